package mesh

import (
	"math"
	"slices"
	"testing"
)

// area returns a triangle's normal, as long as its area.
func area(a *Attribute, triangle []uint32) Vector {
	return a.At(triangle[1]).Minus(a.At(triangle[0])).Cross(a.At(triangle[2]).Minus(a.At(triangle[0]))).Times(0.5)
}

func TestShapes(t *testing.T) {
	for name, want := range map[string]float64{"cube": 6, "plane": 1, "sphere": math.Pi} {
		m, surface := Shape(name), 0.0
		positions := &m.Attributes[Positions]
		normals := &m.Attributes[Normals]
		uvs := &m.Attributes[UVs]
		for triangle := range slices.Chunk(m.Indices, 3) {
			normal := normals.At(triangle[0])
			// With v down, a texture that is not mirrored has the opposite winding.
			if area(positions, triangle).Dot(normal) <= 0 || normal.Dot(positions.At(triangle[0])) < 0 || area(uvs, triangle)[2] >= 0 {
				t.Fatalf("%s: triangle %v is inside out or mirrored", name, triangle)
			}
			surface += area(positions, triangle).Length()
		}
		if math.Abs(surface-want) > 0.01 || slices.Min(positions.Data) != -0.5 || slices.Max(positions.Data) != 0.5 {
			t.Errorf("%s: surface %v, from %v to %v", name, surface, slices.Min(positions.Data), slices.Max(positions.Data))
		}
	}
	plane := Shape("plane").Attributes
	if plane[Positions].At(0) != (Vector{-0.5, 0, -0.5}) || plane[Normals].At(0) != (Vector{0, 1, 0}) || plane[UVs].At(0) != (Vector{}) {
		t.Errorf("plane: %v", plane)
	}
	if Shape("torus") != nil {
		t.Error("an unknown shape is not nil")
	}
}

func TestTangents(t *testing.T) {
	for _, test := range []struct {
		name string
		uvs  [3][2]float64 // at the origin, +x and +y
		want []float32
	}{
		{"upright", [3][2]float64{{0, 1}, {1, 1}, {0, 0}}, []float32{1, 0, 0, 1}},
		{"mirrored", [3][2]float64{{1, 1}, {0, 1}, {1, 0}}, []float32{-1, 0, 0, -1}},
		{"turned", [3][2]float64{{0, 0}, {0, 1}, {1, 0}}, []float32{0, 1, 0, 1}},
		{"no coordinates", [3][2]float64{}, []float32{1, 0, 0, 1}},
	} {
		m := New(3)
		m.Indices = []uint32{0, 1, 2}
		m.Parts = []Part{{Count: 3, Material: Plain()}}
		for i, position := range []Vector{{}, {2, 0, 0}, {0, 3, 0}} {
			m.AddVertex(position, Vector{0, 0, 1}, test.uvs[i][0], test.uvs[i][1])
		}
		if got := m.Attribute("tangent").Data; !slices.Equal(got, slices.Repeat(test.want, 3)) {
			t.Errorf("%s: got %v, want %v", test.name, got, test.want)
		}
	}
}

func TestVertexColorsHaveAlphaWhateverTheFileHas(t *testing.T) {
	m := Grid(1, 1)
	if got := m.Attribute("vertex_color"); got.Components != 4 || !slices.Equal(got.Data[12:], []float32{1, 1, 1, 1}) {
		t.Errorf("without colours: %v", got)
	}
	m.Attributes = append(m.Attributes, Attribute{"color", 3, slices.Repeat([]float32{0.25, 0.5, 0.75}, m.Vertices)})
	if got := m.Attribute("vertex_color"); got.Components != 4 || !slices.Equal(got.Data[12:], []float32{0.25, 0.5, 0.75, 1}) {
		t.Errorf("with colours of three channels: %v", got)
	}
}
