package load

import (
	"github.com/vkrun/vkrun/internal/content/asset/meshlet"
)

// Meshlets cuts up a mesh that has the attribute position, and no index that restarts a strip.
func (d *Data) Meshlets() *meshlet.Set {
	return derive(d, "meshlets", func() *meshlet.Set {
		m := d.Mesh
		positions := m.Attribute("position")
		source := meshlet.Source{Position: positions.At, Vertices: m.Vertices, Indices: m.Indices}
		if m.ByMaterial != nil {
			source.Indices = m.ByMaterial
		}
		if len(m.Indices) == 0 && m.Parts == nil {
			for vertex := range uint32(m.Vertices) {
				source.Indices = append(source.Indices, vertex)
			}
		}
		source.Materials = m.TriangleMaterials()[:len(source.Indices)/3]
		for _, material := range m.Materials() {
			source.DoubleSided = append(source.DoubleSided, material.DoubleSided)
		}
		return meshlet.Build(source)
	})
}
