package resource

import (
	"cmp"

	"github.com/vkrun/vkrun/graph/internal/load"
	"github.com/vkrun/vkrun/internal/diag"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/spec"
)

func newBuffer(name string, at diag.Pos) *plan.Resource {
	return &plan.Resource{Name: name, Pos: at, IsBuffer: true, Persistent: true, Image: plan.Image{Levels: 1, Layers: 1}}
}

func (t *Table) declareBuffer(entry spec.Entry[spec.Buffer], data *load.Data) {
	buffer, before, details := entry.Value, t.log.Errors(), &Details{}
	r := t.add(newBuffer(entry.Name, entry.Pos), details)
	r.Element = buffer.Type.Or("float")
	t.log.Exclusive(diag.KeyAt("data", buffer.Data.Pos), diag.KeyAt("file", buffer.File.Pos))
	t.log.Exclusive(diag.KeyAt("count", buffer.Count.Pos), diag.KeyAt("size", buffer.Size.Pos))
	if details.Invalid = data == nil || buffer.Broken; details.Invalid {
		return
	}
	r.Data, details.Digest, details.Inline = data.Bytes, data.Digest, buffer.Data.Written()
	r.Bytes = uint64(cmp.Or(4*buffer.Count.V, buffer.Size.V, len(r.Data)))
	if r.Bytes == 0 {
		t.log.Errorf(entry.Pos, diag.MissingKey, "the buffer %s has no size", entry.Name).Hintf("add count, size, data or file")
	} else if r.Bytes < uint64(len(r.Data)) {
		t.log.Errorf(t.log.Place(buffer.Count.Pos, buffer.Size.Pos), diag.OutOfBounds, "%s has room for %d bytes, but its data has %d", entry.Name, r.Bytes, len(r.Data)).
			Hintf("leave the size out, and it is the data's")
	}
	details.Invalid = t.log.Errors() > before
}
