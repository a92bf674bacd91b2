package lower

// An object is one draw call, or one for each material of its model.

import (
	"slices"

	"github.com/vkrun/vkrun/graph/internal/binding"
	"github.com/vkrun/vkrun/graph/internal/draft"
	"github.com/vkrun/vkrun/graph/internal/load"
	"github.com/vkrun/vkrun/graph/internal/resource"
	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/content/asset/mesh"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/shader/spirv"
)

// lowerCalls splits an object only if its materials make a difference, so a model is otherwise drawn in the order of its file.
func (d *draw) lowerCalls(o *object) bool {
	if o.source.Mesh.Written() && (o.mesh == nil || o.mesh.Data == nil) { // a plain material stands in, so the mesh's error has no echo
		o.mesh = &resource.Mesh{Pos: o.at}
		d.lowerCall(o, mesh.Plain())
		return false
	}
	parts := o.parts()
	errors := d.pass.log.Errors()
	first, whole := d.lowerCall(o, parts[0].Material)
	if first.TookMaterial {
		d.pass.resources.ReportMaterialFaults(o.mesh)
	}
	sidesDiffer := slices.ContainsFunc(parts, func(part mesh.Part) bool { return d.showsBack(part.Material) != whole.DoubleSided })
	if o.hasOtherIndices || o.looksUpMaterials(first) && len(parts) > 1 {
		return d.addWholeCall(o, first, whole, parts)
	}
	materialsMatter := first.TookMaterial || sidesDiffer
	if first.Failed || d.pass.log.Errors() > errors || !materialsMatter {
		d.addCall(whole, drawCall{Call: first, at: o.at})
		return !first.Failed
	}
	if len(parts) > 1 && o.out.Indirect != nil {
		d.pass.log.Errorf(o.at, diag.Conflict, "%s takes a draw call for each of its materials, and an indirect draw cannot be split so",
			o.mesh.Name).
			Hintf("look them up in %[1]s.triangle_materials and %[1]s.materials, or %s", o.mesh.Name, noMaterialsHint)
		return false
	}
	indices := whole.Indices
	if byMaterial := o.mesh.Data.Mesh.ByMaterial; byMaterial != nil { // only an OBJ has that, and it has no points or lines
		contents := func() resource.Part { return resource.Packed(load.BytesOf(byMaterial), spirv.Uint, 1) }
		indices = o.useIndices(d.pass.resources.DerivedPart(o.mesh, "indices.by_material", contents), o.source.Mesh.Pos)
	}
	for i, part := range parts {
		c, out := first, whole
		if i > 0 {
			c, out = d.lowerCall(o, part.Material)
		}
		if c.Failed || d.pass.log.Errors() > errors {
			return false
		}
		out.Indices = indices
		out.First = uint32(part.First)
		out.Count = uint32(part.Count)
		call := drawCall{Call: c, at: o.at}
		if i > 0 {
			call.splitOf = o.mesh.Name
		}
		d.addCall(out, call)
	}
	return true
}

// looksUpMaterials reports whether the call's shaders find each triangle's material for themselves.
func (o *object) looksUpMaterials(c *binding.Call) bool {
	isTheTable := func(a draft.Access) bool { return o.mesh.HasTriangleMaterials(a.Use.View.Resource) }
	return o.mesh != nil && slices.ContainsFunc(c.Accesses, isTheTable)
}

// addWholeCall never splits a model: other indices than its own have no materials, and each call would count its triangles from 0.
func (d *draw) addWholeCall(o *object, c *binding.Call, whole plan.Object, parts []mesh.Part) bool {
	switch {
	case !c.TookMaterial || len(parts) == 1:
	case o.hasOtherIndices:
		d.pass.log.Errorf(o.source.Indices.Buffer.Pos, diag.Conflict,
			"%s takes a draw call for each of its materials, and these indices do not say which has which", o.mesh.Name).
			Hintf("read the materials from %[1]s.materials and %[1]s.textures, or give their values under uniforms: and bind:", o.mesh.Name)
		return false
	default:
		d.pass.log.Errorf(o.at, diag.Conflict, "this draw looks up %s.triangle_materials, but its shaders also take one material's "+
			"uniforms or textures, and a call for each material would count its triangles from 0", o.mesh.Name).
			Hintf("read those from %[1]s.materials and %[1]s.textures", o.mesh.Name)
		return false
	}
	whole.DoubleSided = slices.ContainsFunc(parts, func(part mesh.Part) bool { return d.showsBack(part.Material) })
	d.addCall(whole, drawCall{Call: c, at: o.at})
	return !c.Failed
}

// parts returns what the object draws of each material. There is at least one, whose material is nil unless the mesh is a model or a shape.
func (o *object) parts() (parts []mesh.Part) {
	if o.mesh == nil || !o.mesh.Data.Mesh.HasMaterials() {
		return []mesh.Part{{}}
	}
	list, _ := o.meshList()
	all := list.Parts
	if o.hasOtherIndices || len(all) == 0 { // any of the materials may be meant
		for _, material := range o.mesh.Data.Mesh.Materials() {
			parts = append(parts, mesh.Part{Material: material})
		}
		return parts
	}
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

func (d *draw) lowerCall(o *object, material *mesh.Material) (*binding.Call, plan.Object) {
	c := binding.NewCall(d.pass.draft, d.pass.env.params, d.program, d.work.Program, o.at)
	c.Draw = &binding.Draw{Work: d.work, TargetView: d.targetView, PicksLayers: d.picksLayers}
	c.TargetSize = d.work.Extent
	c.FixedSize = d.hasFixedSize()
	c.Surface = binding.Surface{Model: o.mesh, Material: material}
	if len(d.work.Colors) > 0 {
		c.ColorTarget = d.work.Colors[0].View.Resource
	}
	out := o.out
	out.Arguments = c.Lower(o.source.Bind, o.source.Uniforms)
	out.DoubleSided = d.showsBack(material)
	out.SeeThrough = c.TookMaterial && d.isSeeThrough(material)
	return c, out
}

func (d *draw) addCall(out plan.Object, call drawCall) {
	if out.DoubleSided {
		d.needBothStencilFaces()
	}
	d.work.Objects = append(d.work.Objects, out)
	d.calls = append(d.calls, call)
	d.pass.calls = append(d.pass.calls, call.Call)
}

// showsBack reports whether a material is exempt from the draw's culling.
func (d *draw) showsBack(material *mesh.Material) bool {
	return material != nil && material.DoubleSided && d.work.State.Cull == vk.CullModeBack
}
