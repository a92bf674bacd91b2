package resource

// Meshes of boxes, in which an intersection shader or a ray query decides what is hit.

import (
	"cmp"
	"math"

	"github.com/vkrun/vkrun/graph/internal/load"
	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/spec"
)

func (t *Table) declareBoxes(entry spec.Entry[spec.Mesh]) {
	source := entry.Value
	m := &Mesh{Name: entry.Name, Pos: entry.Pos, HasBoxes: true}
	t.meshes[entry.Name] = m
	t.log.Inapplicable("a mesh of boxes", diag.KeyAt("attributes", source.Attributes.Pos), diag.KeyAt("indices", source.Indices.Pos),
		diag.KeyAt("shape", source.Shape.Pos), diag.KeyAt("file", source.File.Pos), diag.KeyAt("fit", source.Fit.Pos))
	var buffer *plan.Resource
	if source.BoxBuffer.Written() {
		buffer = t.namedBoxes(source.BoxBuffer)
	} else {
		buffer = t.listedBoxes(m, source.Boxes.V)
	}
	if buffer != nil {
		m.boxes = []plan.Geometry{{
			Type:       vk.GeometryTypeAabbsKHR,
			Flags:      vk.GeometryOpaqueKHR,
			Primitives: uint32(buffer.Bytes / plan.BoxBytes),
			Data:       buffer,
			Stride:     plan.BoxBytes,
		}}
	}
}

func (t *Table) namedBoxes(name spec.Value[string]) *plan.Resource {
	buffer := t.LookUp(name, Buffer)
	if buffer != nil && buffer.Bytes%plan.BoxBytes != 0 {
		t.log.Errorf(name.Pos, diag.BadValue, "%s has %d bytes, which is no whole number of boxes", buffer.Name, buffer.Bytes).
			Hintf("a box is six floats with no padding, %d bytes: its least corner, and then its greatest", plan.BoxBytes)
		return nil
	}
	return buffer
}

// listedBoxes returns the buffer MESH.boxes, or nil after an error.
func (t *Table) listedBoxes(m *Mesh, boxes []spec.Value[[6]float64]) *plan.Resource {
	var numbers []float32
	for _, box := range boxes {
		for _, number := range box.V {
			numbers = append(numbers, float32(number))
		}
		if fault := faultOfBox(numbers[len(numbers)-6:]); fault != "" {
			t.log.Errorf(cmp.Or(box.Pos, m.Pos), diag.BadValue, "this box %s", fault).
				Hintf("write [min x, min y, min z, max x, max y, max z]")
			return nil
		}
	}
	r := newBuffer(m.Name+".boxes", m.Pos)
	r.Data = load.BytesOf(numbers)
	r.Bytes = uint64(len(r.Data))
	r.IsMeshPart = true
	return t.add(r, &Details{Digest: load.Digest(r.Data)})
}

func faultOfBox(box []float32) string {
	for axis, name := range []string{"x", "y", "z"} {
		least, most := float64(box[axis]), float64(box[axis+3])
		if math.IsInf(least, 0) || math.IsInf(most, 0) {
			return "is too large along " + name + " for floats"
		}
		if least > most {
			return "ends before it starts, along " + name
		}
	}
	return ""
}
