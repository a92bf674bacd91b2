package resource

import (
	"encoding/binary"
	"fmt"

	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/shader/element"
)

// DrawCount returns a buffer that holds that number of draws, and is no part of the scene.
func (t *Table) DrawCount(count uint32, at diag.Pos) *plan.Resource {
	name := fmt.Sprintf("a draw count of %d", count)
	if t.patterns[name] == nil {
		r := t.SpareBuffer(name, at, 4)
		r.Elements.Type = element.Named("uint")
		r.Elements.Layout = element.Plain(r.Elements.Type)
		r.Data = binary.LittleEndian.AppendUint32(nil, count)
		t.details[r].Digest = name
		t.patterns[name] = r
	}
	return t.patterns[name]
}

// CountsBuffer adds a buffer of 64-bit counts that is no part of the scene. No other may have its name.
func (t *Table) CountsBuffer(name string, at diag.Pos, count int) *plan.Resource {
	r := t.SpareBuffer(name, at, 8*uint64(count))
	r.Elements.Type = element.Named("uint64")
	r.Elements.Layout = element.Plain(r.Elements.Type)
	return r
}

// SpareBuffer adds a buffer that is no part of the scene. No other may have its name.
func (t *Table) SpareBuffer(name string, at diag.Pos, bytes uint64) *plan.Resource {
	r := newBuffer(name, at)
	r.IsSpare = true
	r.Bytes = bytes
	t.All = append(t.All, r)
	t.details[r] = &Details{}
	return r
}
