package lower

// An object is one draw call, or one for each material of its model.

import (
	"math/bits"
	"slices"

	"github.com/vkrun/vkrun/graph/internal/resource"
	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/content/asset/mesh"
	"github.com/vkrun/vkrun/internal/plan"
)

// lowerCalls splits an object only if its materials make a difference, so a model is otherwise drawn in the order of its file.
func (d *draw) lowerCalls(o *object, earlier *accessLog) bool {
	if o.source.Mesh.Written() && (o.mesh == nil || o.mesh.Data == nil) { // a plain material stands in, so the mesh's error has no echo
		o.mesh = &resource.Mesh{Pos: o.at}
		c, _ := d.lowerCall(o, mesh.Plain())
		checkObjectHazards(d.pass.log, o.at, c.accesses, earlier)
		return false
	}
	parts := o.parts()
	errors := d.pass.log.Errors()
	first, whole := d.lowerCall(o, parts[0].Material)
	checkObjectHazards(d.pass.log, o.at, first.accesses, earlier)
	if first.tookMaterial {
		d.pass.resources.ReportMaterialFaults(o.mesh)
	}
	sidesDiffer := slices.ContainsFunc(parts, func(part mesh.Part) bool { return d.showsBack(part.Material) != whole.DoubleSided })
	if first.failed || d.pass.log.Errors() > errors || !first.tookMaterial && !sidesDiffer {
		d.addCall(whole)
		return !first.failed
	}
	if len(parts) > 1 && !d.canSplit(o, first) {
		return false
	}
	indices := whole.Indices
	if byMaterial := o.mesh.Data.Mesh.ByMaterial; byMaterial != nil {
		indices = o.useIndices("indices.by_material", byMaterial)
	}
	for i, part := range parts {
		c, out := first, whole
		if i > 0 {
			c, out = d.lowerCall(o, part.Material)
		}
		if c.failed || d.pass.log.Errors() > errors {
			return false
		}
		out.Indices = indices
		out.First = uint32(part.First)
		out.Count = uint32(part.Count)
		out.AfterBarrier = i > 0 && d.work.SelfDependency != 0
		d.addCall(out)
	}
	return true
}

// parts returns what the object draws of each material. There is at least one, whose material is nil unless the mesh is a model or a shape.
func (o *object) parts() (parts []mesh.Part) {
	if o.mesh == nil || len(o.mesh.Data.Mesh.Parts) == 0 {
		return []mesh.Part{{}}
	}
	all := o.mesh.Data.Mesh.Parts
	for _, part := range all {
		from := max(part.First, int(o.out.First))
		to := min(part.First+part.Count, int(o.out.First+o.out.Count))
		if from < to {
			parts = append(parts, mesh.Part{First: from, Count: to - from, Material: part.Material})
		}
	}
	if parts == nil {
		return []mesh.Part{{Material: all[0].Material}}
	}
	return parts
}

// canSplit also gives the draw the dependency that calls which write storage need.
func (d *draw) canSplit(o *object, first *call) bool {
	const hint = "give the shader's material values under uniforms: and bind:, and leave out cull: back if some are double-sided"
	if o.out.Indirect != nil {
		d.pass.log.Errorf(o.at, diag.Conflict, "%s takes a draw call for each of its materials, and an indirect draw cannot be split so",
			o.mesh.Name).Hint = hint
		return false
	}
	for _, written := range first.accesses {
		for _, other := range first.accesses {
			if !written.use.Writes || !written.racesWith(other) {
				continue
			}
			// Inside a render pass, no barrier can make an earlier stage wait for a later one.
			d.work.SelfDependency |= other.use.Scope.Stage
			if bits.OnesCount32(uint32(d.work.SelfDependency)) > 1 {
				d.pass.log.Errorf(o.at, diag.Feedback,
					"%s takes a draw call for each of its materials, and each would write %s. A barrier between them can order only one shader stage",
					o.mesh.Name, written.use.View.Resource.Name).Hint = "use the storage that is written in one stage only, or " + hint
				return false
			}
		}
	}
	return true
}

func (d *draw) lowerCall(o *object, material *mesh.Material) (*call, plan.Object) {
	c := newCall(d.pass, d.program, d.work.Program, o.at, d.work.Extent)
	out := o.out
	c.draw = d
	c.fixedSize = d.hasFixedSize()
	c.surface = surface{o.mesh, material}
	if len(d.work.Colors) > 0 {
		c.colorTarget = d.work.Colors[0].View.Resource
	}
	out.Arguments = c.lower(o.source.Bind, o.source.Uniforms)
	out.DoubleSided = d.showsBack(material)
	return c, out
}

func (d *draw) addCall(out plan.Object) {
	if out.DoubleSided {
		d.needBothStencilFaces()
	}
	d.work.Objects = append(d.work.Objects, out)
}
