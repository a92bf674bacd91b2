package lower

// The draw calls of a draw pass.

import (
	"cmp"
	"slices"

	"github.com/vkrun/vkrun/graph/internal/binding"
	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/spec"
)

func (d *draw) lowerObjects() bool {
	objects := d.source.Objects
	if objects == nil {
		objects = []spec.Object{{Pos: d.pass.out.Pos}}
	}
	ok := true
	binds := [][]spec.Entry[[]spec.Binding]{d.source.Bind}
	for _, source := range objects {
		binds = append(binds, source.Bind)
	}
	binding.SizeArrays(d.pass.resources, d.program, d.work.Program, binds...)
	for _, source := range objects {
		if d.pass.log.Full() {
			return false
		}
		o := &object{
			pass:         d.pass,
			source:       overlay(d.source.Object, source),
			at:           source.Pos,
			vertexShader: d.source.Vertex,
			restarts:     d.work.State.PrimitiveRestart,
			topology:     d.work.State.Topology,
			inputs:       d.work.Program.Shaders[0].Module.Inputs,
		}
		if d.work.HasMeshShader() {
			ok = o.lowerGroups(d.work.Program) && ok
		} else {
			d.pass.log.Inapplicable("a draw without a mesh shader", diag.KeyAt("groups", o.source.Groups.Pos))
			ok = o.lowerGeometry() && ok
		}
		ok = d.lowerCalls(o) && ok
		if last := uint64(o.out.FirstInstance) + uint64(o.out.Instances); d.work.Views > 0 && last > 1<<27 { // every device takes that many
			d.pass.draft.NeedLimit(o.at, "the instances", "maxMultiviewInstanceIndex", float64(last-1))
		}
	}
	d.putSeeThroughLast()
	return ok
}

// overlay returns an item of objects, with what it leaves out taken from its draw.
func overlay(base, over spec.Object) spec.Object {
	if over.Indirect.Written() || over.Commands != nil {
		base = spec.Object{Mesh: base.Mesh, Indices: base.Indices, Attributes: base.Attributes, Bind: base.Bind, Uniforms: base.Uniforms}
	}
	starts := cmp.Or(over.FirstVertex.Pos, over.FirstInstance.Pos, over.VertexOffset.Pos)
	if cmp.Or(over.Vertices.Pos, over.Instances.Pos, over.Groups.Pos, starts).Line > 0 {
		base.Indirect = spec.Value[string]{}
		base.Commands = nil
	}
	if over.Groups.Written() {
		base.Groups = over.Groups
	}
	return spec.Object{
		Groups:        base.Groups,
		Mesh:          cmp.Or(over.Mesh, base.Mesh),
		Vertices:      cmp.Or(over.Vertices, base.Vertices),
		Instances:     cmp.Or(over.Instances, base.Instances),
		Indirect:      cmp.Or(over.Indirect, base.Indirect),
		Commands:      cmp.Or(over.Commands, base.Commands),
		FirstVertex:   cmp.Or(over.FirstVertex, base.FirstVertex),
		FirstInstance: cmp.Or(over.FirstInstance, base.FirstInstance),
		Indices:       cmp.Or(over.Indices, base.Indices),
		VertexOffset:  cmp.Or(over.VertexOffset, base.VertexOffset),
		// Of two entries with one name, the later counts.
		Attributes: slices.Concat(base.Attributes, over.Attributes),
		Bind:       slices.Concat(base.Bind, over.Bind),
		Uniforms:   slices.Concat(base.Uniforms, over.Uniforms),
	}
}
