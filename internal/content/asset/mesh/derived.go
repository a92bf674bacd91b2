package mesh

// The attributes that every shape and model offers, whether its file has them or not. They are made only when a shader asks.

import (
	"math"
	"slices"
)

// PreviousPosition is the attribute that has the last frame's positions. It starts as the positions.
const PreviousPosition = "previous_position"

// OffersPreviousPosition reports whether the mesh has positions, and no attribute of its own by that name.
func (m *Mesh) OffersPreviousPosition() bool {
	return m.stored("position") != nil && m.stored(PreviousPosition) == nil
}

// HasOwnTangent reports whether a vertex's tangent is from the file, and not computed.
func (m *Mesh) HasOwnTangent(vertex int) bool {
	given := m.stored("tangent")
	return given != nil && given.Data[4*vertex+3] != 0
}

// Offers returns the names of the attributes that a shader may ask for.
func (m *Mesh) Offers() (names []string) {
	for _, attribute := range m.Attributes {
		names = append(names, attribute.Name)
	}
	if m.OffersPreviousPosition() {
		names = append(names, PreviousPosition)
	}
	if !m.HasMaterials() {
		return names
	}
	derived := []string{"tangent", "vertex_color"}
	for slot := range Slots {
		derived = append(derived, slot.UVName())
	}
	return append(names, slices.DeleteFunc(derived, func(name string) bool { return m.stored(name) != nil })...)
}

// Attribute returns one of the attributes that the mesh offers. One that only stands for another has the other's name.
func (m *Mesh) Attribute(name string) Attribute {
	switch stored := m.stored(name); {
	case name == "tangent" && m.HasMaterials():
		return m.tangents(stored)
	case stored != nil:
		return *stored
	case name == PreviousPosition && m.OffersPreviousPosition():
		previous := *m.stored("position")
		previous.Name = name
		return previous
	case name != "vertex_color":
		return m.Attributes[UVs]
	}
	return m.vertexColors()
}

// vertexColors has four components whatever the file has, so that one shader can read the buffer of any model.
func (m *Mesh) vertexColors() Attribute {
	given := m.stored("color")
	if given != nil && given.Components == 4 {
		return *given
	}
	colors := Attribute{"vertex_color", 4, slices.Repeat([]float32{1}, 4*m.Vertices)}
	for vertex := uint32(0); given != nil && int(vertex) < m.Vertices; vertex++ {
		colors.Set(vertex, given.At(vertex))
	}
	return colors
}

// tangents completes those that the file gives, in which a w of 0 marks a vertex without one.
// As in glTF, a tangent follows u, and cross(normal, tangent) * w points to the top of the normal map.
func (m *Mesh) tangents(given *Attribute) Attribute {
	result := Attribute{"tangent", 4, make([]float32, 4*m.Vertices)}
	positions := &m.Attributes[Positions]
	normals := &m.Attributes[Normals]
	uvs := m.Attribute(Normal.UVName())
	for _, indices := range [][]uint32{m.Indices, m.ByMaterial} {
		for triangle := range slices.Chunk(indices, 3) {
			corner, uv := positions.At(triangle[0]), uvs.At(triangle[0])
			a := positions.At(triangle[1]).Minus(corner)
			b := positions.At(triangle[2]).Minus(corner)
			s, t := uvs.At(triangle[1]).Minus(uv), uvs.At(triangle[2]).Minus(uv)
			winding := s[0]*t[1] - s[1]*t[0]
			if winding == 0 {
				continue
			}
			sign := math.Copysign(1, winding)
			right := a.Times(t[1]).Minus(b.Times(s[1])).Times(sign).UnitOr(Vector{})
			up := a.Times(t[0]).Minus(b.Times(s[0])).Times(sign)
			for _, vertex := range triangle {
				sum := result.Data[4*vertex:][:4]
				for c, x := range right {
					sum[c] += float32(x)
				}
				sum[3] += float32(math.Copysign(1, normals.At(vertex).Cross(right).Dot(up)))
			}
		}
	}
	for vertex := range uint32(m.Vertices) {
		value := result.Data[4*vertex:][:4]
		if given != nil && given.Data[4*vertex+3] != 0 {
			copy(value, given.Data[4*vertex:])
			continue
		}
		result.Set(vertex, perpendicular(normals.At(vertex), result.At(vertex)))
		value[3] = float32(math.Copysign(1, float64(value[3])))
	}
	return result
}

// perpendicular returns the unit vector across a normal that is nearest to a direction, or to an axis if that is no guide.
func perpendicular(normal, direction Vector) Vector {
	for _, guide := range [...]Vector{direction, {1, 0, 0}} {
		if across := guide.Minus(normal.Times(normal.Dot(guide))); across.Length() > 1e-3 {
			return across.UnitOr(guide)
		}
	}
	return Vector{0, 0, 1}
}
