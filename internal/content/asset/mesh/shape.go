package mesh

import "math"

// Shape returns the "cube", the "sphere" or the "plane", and nil for any other name. Each is 1 across
// and centred, with faces counter-clockwise from outside in a right-handed world whose y is up.
func Shape(name string) *Mesh {
	m := New(0)
	x, y, z := Vector{1, 0, 0}, Vector{0, 1, 0}, Vector{0, 0, 1}
	switch name {
	case "plane":
		m.addSquare(y, z.Times(-1), 0)
	case "cube":
		for _, sign := range []float64{1, -1} {
			m.addSquare(x.Times(sign), y, 0.5)
			m.addSquare(y.Times(sign), z.Times(-sign), 0.5)
			m.addSquare(z.Times(sign), y, 0.5)
		}
	case "sphere":
		m.addSphere()
	default:
		return nil
	}
	m.Parts = []Part{{Count: len(m.Indices), Material: Plain()}}
	return m
}

// addSquare adds a face at a distance along its normal, with the top of the texture towards up.
func (m *Mesh) addSquare(normal, up Vector, distance float64) {
	first := uint32(m.Vertices)
	right := up.Cross(normal)
	for _, uv := range [][2]float64{{0, 0}, {0, 1}, {1, 1}, {1, 0}} {
		position := normal.Times(distance).Plus(right.Times(uv[0] - 0.5)).Plus(up.Times(0.5 - uv[1]))
		m.AddVertex(position, normal, uv[0], uv[1])
	}
	m.Indices = append(m.Indices, first, first+1, first+2, first, first+2, first+3)
}

// addSphere maps the texture like a world map, with its centre towards +z.
func (m *Mesh) addSphere() {
	const rings, segments = 32, 64
	for ring := range rings + 1 {
		v := float64(ring) / rings
		radius, height := math.Sincos(v * math.Pi)
		if ring == rings {
			radius = 0 // exactly, like the seam below, so that no crack opens
		}
		for segment := range segments + 1 {
			sin, cos := math.Sincos(2 * math.Pi * float64(segment%segments) / segments)
			normal := Vector{-radius * sin, height, -radius * cos}
			m.AddVertex(normal.Times(0.5), normal, float64(segment)/segments, v)
		}
	}
	for ring := range uint32(rings) {
		for segment := range uint32(segments) {
			top := ring*(segments+1) + segment
			bottom := top + segments + 1
			if ring < rings-1 {
				m.Indices = append(m.Indices, top, bottom, bottom+1)
			}
			if ring > 0 {
				m.Indices = append(m.Indices, top, bottom+1, top+1)
			}
		}
	}
}
