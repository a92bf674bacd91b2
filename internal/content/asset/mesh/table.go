package mesh

// A mesh's materials as tables, for a shader that shades all of it in one call.

import "slices"

// HasMaterials reports whether the mesh is a model or a shape, and not one that a scene lists.
func (m *Mesh) HasMaterials() bool { return len(m.Parts)+len(m.Lines.Parts)+len(m.Points.Parts) > 0 }

// Materials returns each material once, in the order of the parts. A mesh without parts has a plain one.
func (m *Mesh) Materials() (materials []*Material) {
	isListed := map[*Material]bool{}
	for _, part := range slices.Concat(m.Parts, m.Lines.Parts, m.Points.Parts) {
		if !isListed[part.Material] {
			materials = append(materials, part.Material)
			isListed[part.Material] = true
		}
	}
	if materials == nil {
		return []*Material{Plain()}
	}
	return materials
}

// TriangleMaterials returns each triangle's place in Materials, in the order that Parts count in. It is never empty.
func (m *Mesh) TriangleMaterials() []uint32 {
	corners := len(m.Indices)
	if corners == 0 && !m.HasMaterials() {
		corners = m.Vertices
	}
	places := map[*Material]uint32{}
	for i, material := range m.Materials() {
		places[material] = uint32(i)
	}
	result := make([]uint32, max(corners/3, 1))
	for _, part := range m.Parts {
		place := places[part.Material]
		for i := range part.Count / 3 {
			result[part.First/3+i] = place
		}
	}
	return result
}

// TextureUse is a slot of a material, which may have no texture.
type TextureUse struct {
	Material *Material
	Slot     Slot
}

// Sampler returns how the slot is sampled.
func (u TextureUse) Sampler() Sampler {
	if used := u.Material.Maps[u.Slot]; used != nil {
		return used.Sampler
	}
	return Sampler{}
}

// Textures returns one use for each texture of the materials that differs in its pictures, its colour space or its sampler, and
// for each of the two stand-ins that a slot needs. It also returns each slot's place in that list, for each material.
func Textures(materials []*Material) (list []TextureUse, places [][Slots]int) {
	type texture struct {
		source       Source
		sampler      Sampler
		srgb, isFlat bool
	}
	known := map[texture]int{}
	places = make([][Slots]int, len(materials))
	for i, material := range materials {
		for slot := range Slots {
			key := texture{isFlat: slot == Normal}
			if used := material.Maps[slot]; used != nil {
				key = texture{used.Source, used.Sampler, slot.IsSRGB(), slot == Normal}
			}
			if _, isKnown := known[key]; !isKnown {
				known[key] = len(list)
				list = append(list, TextureUse{material, slot})
			}
			places[i][slot] = known[key]
		}
	}
	return list, places
}
