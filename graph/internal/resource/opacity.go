package resource

// A model of which only some materials mask or blend.
//
// Vulkan has opacity for each geometry, and counts primitives from 0 in each. So that a triangle keeps its number, each of the
// model's two geometries has all the triangles, but those of the other are collapsed to a point, which no ray hits.

import (
	"slices"

	"github.com/vkrun/vkrun/graph/internal/load"
	"github.com/vkrun/vkrun/internal/content/asset/mesh"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/shader/spirv"
)

func isSeeThrough(part mesh.Part) bool { return part.Material.Blends || part.Material.AlphaCutoff > 0 }

// SplitByOpacity gives such a model of a top level its two geometries, unless a pass writes its indices. Until then, none of it is opaque.
func (t *Table) SplitByOpacity(top *plan.Resource, isWritten func(*plan.Resource) bool) {
	seen := map[*plan.Resource]bool{}
	for _, instance := range top.Structure.Instances {
		bottom := instance.Bottom.Structure
		whole := bottom.Geometries[0]
		if seen[instance.Bottom] || whole.Flags&vk.GeometryOpaqueKHR != 0 || isWritten(whole.Indices) {
			continue
		}
		seen[instance.Bottom] = true
		m := t.meshes[instance.Mesh]
		if slices.ContainsFunc(m.Data.Mesh.Parts, func(part mesh.Part) bool { return !isSeeThrough(part) }) {
			opaque := t.keepingParts(m, whole, "(opaque indices)", false)
			opaque.Flags = vk.GeometryOpaqueKHR
			bottom.Geometries = []plan.Geometry{opaque, t.keepingParts(m, whole, "(see-through indices)", true)}
		}
	}
}

// keepingParts returns the geometry with only the parts that are see-through, or only the others. It ends with the last of those.
func (t *Table) keepingParts(m *Mesh, g plan.Geometry, name string, seeThrough bool) plan.Geometry {
	g.Indices = t.DerivedPart(m, name, func() Part {
		indices := slices.Clone(m.Data.Mesh.Indices)
		end := 0
		for _, part := range m.Data.Mesh.Parts {
			if isSeeThrough(part) == seeThrough {
				end = max(end, part.First+part.Count)
				continue
			}
			for triangle := range slices.Chunk(indices[part.First:][:part.Count], 3) {
				triangle[1] = triangle[0]
				triangle[2] = triangle[0]
			}
		}
		return Packed(load.BytesOf(indices[:max(end, 3)]), spirv.Uint, 3)
	})
	g.Primitives = uint32(g.Indices.Elements.Count)
	return g
}
