package plan

import "github.com/vkrun/vkrun/internal/shader/element"

// Elements is what a buffer holds.
type Elements struct {
	Type element.Type // in which the scene writes its numbers
	// Layout is how the buffer is shown: by a shader's block if one describes it, and else as numbers of its Type.
	Layout element.Layout
	// Declared is set when the scene gives the buffer elements. Offsets and dispatches then count those of the Layout.
	Declared bool
	Count    int // of the declared elements

	// What the buffer starts with, beside its Data. These are written out only for the upload, so that checking a scene stays cheap.
	Series *element.Series
	Cells  []element.Cell
}

// FirstBytes returns what a buffer starts with. The bytes after those are zeros.
func (r *Resource) FirstBytes() []byte {
	if r.Elements.Series == nil && r.Elements.Cells == nil {
		return r.Data
	}
	data := make([]byte, r.Bytes)
	copy(data, r.Data)
	if r.Elements.Series != nil {
		r.Elements.Series.Store(data)
	}
	for _, cell := range r.Elements.Cells {
		cell.Value.Store(data[cell.Offset:])
	}
	return data
}

// CountFirstBytes returns the length of FirstBytes, without making them.
func (r *Resource) CountFirstBytes() uint64 {
	if r.Elements.Series == nil && r.Elements.Cells == nil {
		return uint64(len(r.Data))
	}
	return r.Bytes
}
