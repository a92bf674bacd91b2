package resource

// A mesh's meshlets: MESH.meshlets, and the three buffers that those count in.

import (
	"encoding/binary"
	"slices"

	"github.com/vkrun/vkrun/graph/internal/load"
	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/content/asset/meshlet"
	"github.com/vkrun/vkrun/internal/shader/element"
	"github.com/vkrun/vkrun/internal/shader/spirv"
)

const (
	meshletsPart  = "meshlets"
	meshletStruct = "struct Meshlet { vec4 sphere, cone; uint first_vertex, vertex_count, first_triangle, triangle_count; }"
)

func (t *Table) offerMeshlets(m *Mesh) {
	offerWords := func(name string, words func(*meshlet.Set) []uint32) {
		m.Offer(name, func() Part { return Packed(load.BytesOf(words(t.meshletsOf(m))), spirv.Uint, 1) })
	}
	offerWords("meshlet_vertices", func(set *meshlet.Set) []uint32 { return set.Vertices })
	offerWords("meshlet_triangles", func(set *meshlet.Set) []uint32 { return set.Triangles })
	offerWords("meshlet_materials", func(set *meshlet.Set) []uint32 { return set.Materials })
	m.Offer(meshletsPart, func() Part {
		layout := meshletLayout()
		for _, seen := range t.blocks.OfParts[m.Name+"."+meshletsPart] {
			if !takesMeshlets(seen.Layout, layout) {
				t.log.Errorf(seen.At, diag.Interface, "the shader's block is not laid out as %s.%s is", m.Name, meshletsPart).
					Hintf("give it only an array of %s", meshletStruct)
			}
		}
		data, _ := binary.Append(nil, binary.NativeEndian, t.meshletsOf(m).Meshlets) // which fails only for a type without a fixed size
		return Part{Data: data, Type: element.Float(), Layout: layout}
	})
}

// meshletsOf gives one empty meshlet after an error.
func (t *Table) meshletsOf(m *Mesh) *meshlet.Set {
	var why string
	switch {
	case !slices.Contains(m.attributes, "position") || m.Data.Attribute("position").Components < 2:
		why = "has no attribute position of 2 to 4 numbers"
	case m.Data.HasRestarts:
		why = "is strips"
	case len(m.Data.Meshlets().Meshlets) == 0:
		why = "has no triangle"
	default:
		return m.Data.Meshlets()
	}
	t.log.Errorf(m.Pos, diag.BadValue, "the mesh %s %s, so it has no meshlets", m.Name, why).
		Hintf("give it a position for each vertex, and three vertices or indices for each triangle")
	return &meshlet.Set{Meshlets: make([]meshlet.Meshlet, 1), Vertices: []uint32{0}, Triangles: []uint32{0}, Materials: []uint32{0}}
}

func meshletLayout() element.Layout {
	whole := &spirv.Type{Name: "Meshlet"}
	add := func(t *spirv.Type, names ...string) {
		for _, name := range names {
			whole.Members = append(whole.Members, spirv.Member{Name: name, Offset: whole.Size(), Type: t})
		}
	}
	add(&spirv.Type{Scalar: spirv.Float, Bits: 32, Rows: 4, Columns: 1}, "sphere", "cone")
	add(&spirv.Type{Scalar: spirv.Uint, Bits: 32, Rows: 1, Columns: 1}, "first_vertex", "vertex_count", "first_triangle", "triangle_count")
	return element.Layout{Name: meshletsPart, Element: whole, Stride: whole.Size()}
}

// takesMeshlets reports whether a shader's struct has floats and integers where a meshlet does, and its names in their places.
// An array of plain numbers may take the bytes as it likes.
func takesMeshlets(seen, layout element.Layout) bool {
	if seen.Element.Members == nil {
		return true
	}
	if seen.Start != 0 || seen.Stride != layout.Stride {
		return false
	}
	words := element.WordsOf(layout)
	for _, field := range seen.Fields() {
		if field.Type.Bits != 32 || field.Type.IsFloat() != words.At(field.Offset/4).IsFloat() {
			return false
		}
	}
	return !slices.ContainsFunc(seen.Element.Members, func(member spirv.Member) bool {
		isElsewhere := func(own spirv.Member) bool { return own.Name == member.Name && own.Offset != member.Offset }
		return slices.ContainsFunc(layout.Element.Members, isElsewhere)
	})
}
