package resource

// What count, size, levels and the like give in an expression.

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/content/expression"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
)

// Measure is the scene's expression.Measurer. It knows nothing of a resource that has an error. What it measures counts as used.
func (t *Table) Measure(m expression.Measure) expression.Measurement {
	if expression.IsCameraPlane(m.Of) && t.scene.Camera == nil { // it could not be read
		return expression.Measurement{}
	}
	switch m.Of {
	case expression.Resolution:
		return sidesOf(t.window, true)
	case expression.Near:
		return oneNumber(t.scene.Camera.Near.V, false)
	case expression.Far:
		return oneNumber(t.scene.Camera.Far.V, false)
	case expression.Count:
		return t.count(m)
	}
	r := t.Named(m.Resource)
	if r == nil || !r.IsImage() {
		return t.cannotMeasure(m, Image)
	}
	r.Measured = true
	follows := r.FollowsWindow || t.scene.DeclaredByFormula(r.Name) // the second for an image from a file
	switch {
	case t.details[r].Invalid:
		return expression.Measurement{}
	case m.Of == expression.Levels:
		return oneNumber(float64(r.Image.Levels), follows)
	}
	size := sidesOf(r.Image.Extent, follows)
	if r.Image.Shape == plan.Image3D {
		size.Numbers[2] = float64(r.Image.Depth)
		size.Rows = 3
	}
	return size
}

func oneNumber(number float64, follows bool) expression.Measurement {
	return expression.Measurement{Numbers: [3]float64{number}, Rows: 1, FollowsWindow: follows}
}

func sidesOf(extent vk.Extent2D, follows bool) expression.Measurement {
	return expression.Measurement{Numbers: [3]float64{float64(extent.Width), float64(extent.Height)}, Rows: 2, FollowsWindow: follows}
}

func (t *Table) count(m expression.Measure) expression.Measurement {
	owner := cmp.Or(t.meshes[m.Resource], t.meshes[m.Resource[:max(strings.LastIndexByte(m.Resource, '.'), 0)]])
	follows := t.scene.DeclaredByFormula(m.Resource)
	if owner != nil {
		owner.Used = true
		follows = follows || t.scene.DeclaredByFormula(owner.Name)
	}
	r := t.Named(m.Resource)
	switch {
	case r == nil && owner != nil && owner.hasError():
		return expression.Measurement{}
	case r == nil && owner != nil && owner.Name == m.Resource && owner.HasBoxes:
		return oneNumber(float64(owner.countBoxes()), follows || t.scene.DeclaredByFormula(owner.boxes.Name))
	case r == nil && owner != nil && owner.Name == m.Resource:
		shape := owner.Data.Mesh
		drawn := cmp.Or(len(shape.Indices), len(shape.Lines.Indices), len(shape.Points.Indices), shape.Vertices)
		return oneNumber(float64(drawn), follows)
	case r == nil || !r.IsBuffer():
		return t.cannotMeasure(m, Buffer)
	}
	r.Measured = true
	switch details := t.details[r]; {
	case details.writtenCount > 0: // which holds before a shader has laid the elements out
		return oneNumber(float64(details.writtenCount), follows)
	case details.Invalid:
		return expression.Measurement{}
	}
	return oneNumber(float64(ElementCount(r)), follows)
}

// ElementCount returns how many elements a buffer has: those of a shader's array if the scene counts such, and else numbers.
func ElementCount(buffer *plan.Resource) int {
	if buffer.Elements.Declared {
		return buffer.Elements.Count
	}
	size := buffer.Elements.Type.Bytes()
	return (int(buffer.Bytes) + size - 1) / size
}

func (t *Table) cannotMeasure(m expression.Measure, kind Kind) expression.Measurement {
	takes := string(kind)
	names := t.namesOf(kind)
	if kind == Buffer {
		takes = "buffer or mesh"
		names = append(names, t.namesOf(meshKind)...)
	}
	if t.named[m.Resource] != nil || t.meshes[m.Resource] != nil {
		return expression.Measurement{
			Fault: fmt.Sprintf("%s takes %s, and %s is none", m.Of, diag.Article(takes), m.Resource),
			Hint:  "size and levels are an image's, and count is a buffer's or a mesh's",
		}
	}
	return expression.Measurement{
		Fault: fmt.Sprintf("there is no %s named %q", takes, m.Resource),
		Hint:  diag.Suggest(m.Resource, "declared names", names),
	}
}
