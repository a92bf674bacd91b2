package resource

// Meshes of boxes, in which an intersection shader or a ray query decides what is hit.

import (
	"cmp"
	"math"

	"github.com/vkrun/vkrun/graph/internal/load"
	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/shader/element"
	"github.com/vkrun/vkrun/internal/shader/spirv"
	"github.com/vkrun/vkrun/spec"
)

// boxesPart is the name of the one buffer that such a mesh has.
const boxesPart = "boxes"

const boxHint = "a box is six floats with no padding: its least corner, and then its greatest"

func (t *Table) declareBoxes(entry spec.Entry[spec.Mesh]) {
	source := entry.Value
	m := &Mesh{Name: entry.Name, Pos: entry.Pos, HasBoxes: true}
	t.meshes[entry.Name] = m
	t.log.Inapplicable("a mesh of boxes",
		diag.KeyAt("attributes", source.Attributes.Pos),
		diag.KeyAt("indices", source.Indices.Pos),
		diag.KeyAt("shape", source.Shape.Pos),
		diag.KeyAt("divisions", source.Divisions.Pos),
		diag.KeyAt("file", source.File.Pos),
		diag.KeyAt("fit", source.Fit.Pos),
		diag.KeyAt("node", cmp.Or(source.Node.Pos, source.NodeIndex.Pos)),
	)
	if source.BoxBuffer.Written() {
		m.boxes = t.namedBoxes(source.BoxBuffer)
	} else {
		m.boxes = t.listedBoxes(m, source.Boxes.V)
	}
}

// hasError reports whether the mesh's own declaration has one, which has been reported.
func (m *Mesh) hasError() bool { return m.Data == nil && m.boxes == nil }

func (m *Mesh) countBoxes() int { return int(m.boxes.Bytes / plan.BoxBytes) }

func (m *Mesh) boxGeometries() []plan.Geometry {
	return []plan.Geometry{{
		Type:       vk.GeometryTypeAabbsKHR,
		Flags:      vk.GeometryOpaqueKHR,
		Primitives: uint32(m.countBoxes()),
		Data:       m.boxes,
		Stride:     plan.BoxBytes,
	}}
}

// namedBoxes returns nil after an error.
func (t *Table) namedBoxes(name spec.Value[string]) *plan.Resource {
	buffer := t.LookUp(name, Buffer)
	switch {
	case buffer == nil:
	case !buffer.Elements.Type.IsFloat() || buffer.Elements.Type.Bits != 32:
		t.log.Errorf(name.Pos, diag.BadValue, "%s holds %ss, which are no boxes", buffer.Name, buffer.Elements.Type).Hint = boxHint
	case buffer.Bytes%plan.BoxBytes != 0:
		t.log.Errorf(name.Pos, diag.BadValue, "%s has %d bytes, which is no whole number of boxes", buffer.Name, buffer.Bytes).Hint = boxHint
	case t.checkBoxLayout(buffer.Name, buffer.Elements.Layout, name.Pos):
		return buffer
	}
	return nil
}

// checkBoxLayout reports a shader's array whose elements cut across the boxes, as those with a vec3 do unless the block is scalar.
func (t *Table) checkBoxLayout(name string, layout element.Layout, at diag.Pos) bool {
	isAligned := plan.BoxBytes%layout.Stride == 0 || layout.Stride%plan.BoxBytes == 0
	if layout.Length == 1 || isAligned && layout.Start == 0 {
		return true
	}
	t.log.Errorf(at, diag.Interface, "a shader has one %s in %s every %d bytes from byte %d, and there is a box every %d from 0",
		layout.Element, name, layout.Stride, layout.Start, plan.BoxBytes).
		Hintf("declare an array of floats, or give the block layout(scalar), from GL_EXT_scalar_block_layout")
	return false
}

// listedBoxes returns the buffer MESH.boxes, or nil after an error.
func (t *Table) listedBoxes(m *Mesh, boxes []spec.Value[[6]float64]) *plan.Resource {
	var numbers []float32
	for _, listed := range boxes {
		var box [6]float32
		for i, number := range listed.V {
			box[i] = float32(number)
		}
		if fault := FaultOfBox(box); fault != "" {
			t.log.Errorf(cmp.Or(listed.Pos, m.Pos), diag.BadValue, "this box %s", fault).
				Hintf("write [min x, min y, min z, max x, max y, max z]")
			return nil
		}
		numbers = append(numbers, box[:]...)
	}
	corner := &spirv.Type{Scalar: spirv.Float, Bits: 32, Rows: 3, Columns: 1}
	box := &spirv.Type{Name: "Box", Members: []spirv.Member{{Name: "min", Type: corner}, {Name: "max", Offset: corner.Size(), Type: corner}}}
	r := newBuffer(m.Name+"."+boxesPart, m.Pos)
	r.Data = load.BytesOf(numbers)
	r.Bytes = uint64(len(r.Data))
	r.IsMeshPart = true
	r.Elements.Layout = element.Layout{Name: boxesPart, Element: box, Stride: plan.BoxBytes}
	r.Elements.Declared = true
	r.Elements.Count = len(boxes)
	for _, seen := range t.blocks.OfParts[r.Name] {
		t.checkBoxLayout(r.Name, seen.Layout, seen.At)
	}
	return t.add(r, &Details{Digest: load.Digest(r.Data), Typed: true, Counted: true})
}

// FaultOfBox says what Vulkan forbids in a box, or returns "". One whose first number is NaN is inactive, and may hold anything.
func FaultOfBox(box [6]float32) string {
	if math.IsNaN(float64(box[0])) {
		return ""
	}
	for axis, name := range []string{"x", "y", "z"} {
		least := float64(box[axis])
		most := float64(box[axis+3])
		if length := most - least; math.IsInf(length, 0) || math.IsNaN(length) {
			return "is not finite along " + name
		}
		if least > most {
			return "ends before it starts, along " + name
		}
	}
	return ""
}
