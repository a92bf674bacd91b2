// Package mesh is the form that every model is read into: one list of triangles, with a range of it for each material.
package mesh

import (
	"cmp"
	"slices"

	"github.com/vkrun/vkrun/internal/content/asset"
)

// Mesh is a list of indexed triangles.
type Mesh struct {
	Vertices   int
	Attributes []Attribute // a shape's or a model's begin with position, normal and uv
	Indices    []uint32

	// Parts has the triangles of each material, those that blend last. A mesh that a scene lists has no parts.
	Parts []Part
	// ByMaterial holds the indices that Parts count in, if those are not Indices. An OBJ may return to a material,
	// and a draw that ignores materials keeps the order of the file.
	ByMaterial []uint32
	// Points and Lines index the same vertices. A model has them only if they were asked for, and may then have no triangles.
	Points, Lines List

	Bounds  Box            // of a model, as its file has it
	Fitted  bool           // the positions are centred on the origin, and their longest side is 1
	LeftOut []string       // what the file shows and the mesh lacks, beside what its materials ignore
	Doubts  []*asset.Error // why its shape is likely wrong
}

// PointsAndLines is their entry in LeftOut.
const PointsAndLines = "points and lines"

// AddCoordinates is the hint for a material whose textures have none.
const AddCoordinates = "export the model with its texture coordinates; without them, each texture gives one texel"

// List is the indices of a point list or a line list, with a part for each material.
type List struct {
	Indices []uint32
	Parts   []Part
}

// Part is a range of indices with one material.
type Part struct {
	First, Count int
	Material     *Material
}

// Attribute is one value for every vertex.
type Attribute struct {
	Name       string
	Components int
	Data       []float32
}

// NewAttribute returns an empty attribute with room for that many vertices.
func NewAttribute(name string, components, capacity int) Attribute {
	return Attribute{name, components, make([]float32, 0, components*capacity)}
}

// Add appends a value of up to three components.
func (a *Attribute) Add(v Vector) {
	for _, x := range v[:a.Components] {
		a.Data = append(a.Data, float32(x))
	}
}

// Set replaces the first three components of a vertex's value.
func (a *Attribute) Set(vertex uint32, v Vector) {
	for c, x := range v {
		a.Data[int(vertex)*a.Components+c] = float32(x)
	}
}

// At returns the first three components of a vertex's value.
func (a *Attribute) At(vertex uint32) Vector {
	value := a.Data[int(vertex)*a.Components:]
	if a.Components == 2 {
		return Vector{float64(value[0]), float64(value[1])}
	}
	return Vector{float64(value[0]), float64(value[1]), float64(value[2])}
}

// Where a shape or a model keeps the attributes that all of them have.
const (
	Positions = iota
	Normals
	UVs
)

// New returns an empty mesh with room for that many vertices.
func New(capacity int) *Mesh {
	return &Mesh{Attributes: []Attribute{NewAttribute("position", 3, capacity), NewAttribute("normal", 3, capacity), NewAttribute("uv", 2, capacity)}}
}

// AddVertex appends to the attributes that New made.
func (m *Mesh) AddVertex(position, normal Vector, u, v float64) {
	m.Attributes[Positions].Add(position)
	m.Attributes[Normals].Add(normal)
	m.Attributes[UVs].Add(Vector{u, v})
	m.Vertices++
}

// Measure sets the bounds of a model whose positions are counted from origin, and fits them if asked.
// A reader that is to fit counts from a point of the model, because far from the origin a float32 loses its detail.
func (m *Mesh) Measure(origin Vector, fit bool) {
	positions := m.Attributes[Positions].Data
	var box Box
	for axis := range 3 {
		least, most := positions[axis], positions[axis]
		for i := axis; i < len(positions); i += 3 {
			least, most = min(least, positions[i]), max(most, positions[i])
		}
		box.Min[axis], box.Max[axis] = float64(least), float64(most)
	}
	m.Bounds = Box{box.Min.Plus(origin), box.Max.Plus(origin)}
	m.Fitted = fit
	if !fit {
		return
	}
	centre, side := box.Centre(), box.LongestSide()
	if side == 0 {
		side = 1
	}
	for i, x := range positions {
		positions[i] = float32((float64(x) - centre[i%3]) / side)
	}
}

// FitTransform returns what takes a point of the file to where the mesh has it.
func (m *Mesh) FitTransform() Transform {
	if !m.Fitted {
		return Identity()
	}
	scale := 1 / cmp.Or(m.Bounds.LongestSide(), 1)
	return Transform{{scale, 0, 0}, {0, scale, 0}, {0, 0, scale}, m.Bounds.Centre().Times(-scale)}
}

// stored returns the attribute of that name among Attributes, or nil.
func (m *Mesh) stored(name string) *Attribute {
	if i := slices.IndexFunc(m.Attributes, func(a Attribute) bool { return a.Name == name }); i >= 0 {
		return &m.Attributes[i]
	}
	return nil
}
