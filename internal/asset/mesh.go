package asset

import "math"

// Mesh is a list of indexed triangles.
type Mesh struct {
	Vertices   int
	Attributes []Attribute // position, normal, uv, and color if an OBJ has vertex colours
	Indices    []uint32
}

// Attribute is one value for every vertex.
type Attribute struct {
	Name       string
	Components int
	Data       []float32
}

func newMesh(capacity int) *Mesh {
	return &Mesh{Attributes: []Attribute{
		{"position", 3, make([]float32, 0, 3*capacity)},
		{"normal", 3, make([]float32, 0, 3*capacity)},
		{"uv", 2, make([]float32, 0, 2*capacity)},
	}}
}

func (m *Mesh) addVertex(position, normal vector, u, v float64) {
	m.Attributes[0].add(position)
	m.Attributes[1].add(normal)
	m.Attributes[2].add(vector{u, v})
	m.Vertices++
}

func (a *Attribute) add(v vector) {
	for _, x := range v[:a.Components] {
		a.Data = append(a.Data, float32(x))
	}
}

type vector [3]float64

func (a vector) plus(b vector) vector   { return vector{a[0] + b[0], a[1] + b[1], a[2] + b[2]} }
func (a vector) minus(b vector) vector  { return vector{a[0] - b[0], a[1] - b[1], a[2] - b[2]} }
func (a vector) times(s float64) vector { return vector{a[0] * s, a[1] * s, a[2] * s} }
func (a vector) dot(b vector) float64   { return a[0]*b[0] + a[1]*b[1] + a[2]*b[2] }
func (a vector) length() float64        { return math.Sqrt(a.dot(a)) }
func (a vector) angle(b vector) float64 { return math.Atan2(a.cross(b).length(), a.dot(b)) }

func (a vector) cross(b vector) vector {
	return vector{a[1]*b[2] - a[2]*b[1], a[2]*b[0] - a[0]*b[2], a[0]*b[1] - a[1]*b[0]}
}

// unitOr returns a at length 1, or the fallback if it has no direction.
func (a vector) unitOr(fallback vector) vector {
	if length := a.length(); length > 0 {
		return a.times(1 / length)
	}
	return fallback
}
