package lower

// The draw calls of a draw pass.

import (
	"cmp"
	"slices"

	"github.com/vkrun/vkrun/graph/internal/resource"
	"github.com/vkrun/vkrun/internal/diag"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/vk"
	"github.com/vkrun/vkrun/spec"
)

func (d *draw) lowerObjects() bool {
	objects := d.source.Objects
	if objects == nil {
		objects = []spec.Object{{Pos: d.pass.out.Pos}}
	}
	ok := true
	storage := map[*plan.Resource]bool{} // that earlier objects use, and whether any writes it
	for _, source := range objects {
		if d.pass.log.Full() {
			return false
		}
		o := &object{pass: d.pass, source: overlay(d.source.Object, source), at: source.Pos, vertexShader: d.source.Vertex, inputs: d.work.Program.Modules[0].Inputs}
		ok = o.lowerGeometry() && ok
		call := newCall(d.pass, d.program, o.at, d.work.Extent)
		if len(d.work.Colors) > 0 {
			call.colorTarget = d.work.Colors[0].View.Resource
		}
		o.out.Arguments = call.lower(o.source.Bind, o.source.Uniforms)
		ok = ok && !call.failed
		checkObjectHazards(d.pass.log, o.at, call.storage, storage)
		d.work.Objects = append(d.work.Objects, o.out)
		d.pass.recipe = append(d.pass.recipe, o.out.Count, o.out.Instances)
	}
	return ok
}

// checkObjectHazards refuses storage that one object writes and another uses: no barrier fits between two draws of a render pass.
func checkObjectHazards(log *diag.Log, at diag.Pos, storage []plan.Use, stored map[*plan.Resource]bool) {
	for _, use := range storage {
		if written, used := stored[use.View.Resource]; written || used && use.Writes {
			log.Errorf(at, diag.Feedback, "one object of this draw writes %s and another uses it, with no barrier between them", use.View.Resource.Name).
				Hintf("make each object a draw pass of its own")
		}
	}
	for _, use := range storage {
		stored[use.View.Resource] = stored[use.View.Resource] || use.Writes
	}
}

// overlay returns an item of objects, with what it leaves out taken from its draw.
func overlay(base, over spec.Object) spec.Object {
	if over.Indirect.Written() {
		base.Vertices, base.Instances = spec.Value[int]{}, spec.Value[int]{}
	}
	if over.Vertices.Written() || over.Instances.Written() {
		base.Indirect = spec.Value[string]{}
	}
	return spec.Object{
		Mesh: cmp.Or(over.Mesh, base.Mesh), Vertices: cmp.Or(over.Vertices, base.Vertices),
		Instances: cmp.Or(over.Instances, base.Instances), Indirect: cmp.Or(over.Indirect, base.Indirect),
		// Of two entries with one name, the later counts.
		Attributes: slices.Concat(base.Attributes, over.Attributes), Bind: slices.Concat(base.Bind, over.Bind), Uniforms: slices.Concat(base.Uniforms, over.Uniforms),
	}
}

// useIndirect uses a buffer that holds a command of that many words.
func useIndirect(p *pass, name spec.Value[string], words int) *plan.Resource {
	buffer := p.resources.LookUp(name, resource.Buffer)
	if buffer == nil {
		return nil
	}
	if buffer.Bytes < uint64(4*words) {
		p.log.Errorf(name.Pos, diag.OutOfBounds, "%s has %d bytes, and this indirect command is %d uints", name.V, buffer.Bytes, words).Hintf("declare it with type: uint, count: %d", words)
	} else if buffer.Elements.Type.IsFloat() && p.resources.Details(buffer).Inline {
		p.log.Errorf(name.Pos, diag.Format, "%s holds floats, and an indirect command is uints", name.V).Hintf("declare it with type: uint")
	}
	p.useBuffer(plan.Use{View: buffer.Whole(), Pos: name.Pos, Role: "indirect buffer", Reads: true, ReadsPart: buffer.Bytes > uint64(4*words),
		Scope: plan.Scope{Stage: vk.PipelineStageDrawIndirect, Access: vk.AccessIndirectCommandRead}}, vk.BufferUsageIndirectBuffer)
	return buffer
}
