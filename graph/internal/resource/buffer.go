package resource

import (
	"cmp"
	"crypto/sha256"
	"fmt"

	"github.com/vkrun/vkrun/graph/internal/load"
	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/base/limit"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/shader/element"
	"github.com/vkrun/vkrun/internal/shader/spirv"
	"github.com/vkrun/vkrun/spec"
)

// Blocks is how the scene's shaders see its buffers.
type Blocks struct {
	Layouts map[string]element.Layout // by the buffer's name
	Typings map[string]Typing         // likewise
	// Incomplete is set when a shader or a pass has an error, so that a buffer without a layout may yet have one.
	Incomplete bool
	References []Reference // in listed elements
	// OfParts and PartScalars are for the buffers of meshes that the scene names.
	OfParts     map[string][]SeenBlock
	PartScalars map[string]spirv.Scalar
	// Cells lays out listed elements.
	Cells func(items []spec.Data, layout element.Layout) ([]element.Cell, []AddressCell)
}

// SeenBlock is a shader's block, and where the scene gives it a buffer.
type SeenBlock struct {
	Layout element.Layout
	At     diag.Pos
}

func newBuffer(name string, at diag.Pos) *plan.Resource {
	return &plan.Resource{
		Name:       name,
		Pos:        at,
		Kind:       plan.BufferKind,
		Persistent: true,
		Image:      plan.Image{Levels: 1, Layers: 1},
		Elements:   plan.Elements{Type: element.Float(), Layout: element.Plain(element.Float())},
	}
}

func (t *Table) declareBuffer(entry spec.Entry[spec.Buffer], data *load.Data, blocks Blocks) {
	buffer := entry.Value
	before := t.log.Errors()
	details := &Details{
		Invalid: true,
		Inline:  buffer.Data.Written(),
		Typed:   buffer.Type.Written(),
		Counted: buffer.Count.Written() || buffer.Elements.Written(),

		writtenCount: cmp.Or(buffer.Elements.V.Count, buffer.Count.V),
	}
	details.FromFile = buffer.File.Written()
	r := t.add(newBuffer(entry.Name, entry.Pos), details)
	t.checkBufferKeys(buffer)
	layout, isBound := blocks.Layouts[entry.Name]
	lacksLayout := buffer.Elements.Written() && !isBound
	details.AwaitsLayout = lacksLayout && t.switchedOff[entry.Name] && !blocks.Incomplete
	if lacksLayout && !blocks.Incomplete && !details.AwaitsLayout {
		t.log.Errorf(buffer.Elements.Pos, diag.Unbound, "the elements of %s are laid out by a shader's block, and no shader has one for it",
			entry.Name).
			Hintf("bind it, from its start, to a block whose elements are at most %s each, or write count or data in place of elements",
				plan.ByteSize(limit.UniformBytes))
	}
	if data == nil || buffer.Broken || lacksLayout || t.log.Errors() > before {
		return
	}
	e := &r.Elements
	e.Type = element.Named(buffer.Type.V)
	e.Declared = buffer.Elements.Written()
	r.Data = data.Bytes
	if e.Declared && !details.Typed && !details.Inline {
		if only, ok := layout.OnlyType(); ok {
			e.Type = only
		}
	}
	t.sizeBuffer(r, buffer, layout)
	if t.log.Errors() > before {
		return
	}
	// A block that reads the bytes as another type than the scene names is not how the scene thinks of them.
	e.Layout = element.Plain(e.Type)
	if typing, ok := blocks.Typings[entry.Name]; ok && e.Type == element.Float() {
		details.Typing = &typing
	}
	namesType := details.Typed || details.Inline && details.Typing == nil
	blockFits := isBound && layout.Describes(int(r.Bytes)) && (!namesType || layout.Has(e.Type))
	if e.Declared || blockFits {
		e.Layout = layout
	}
	e.Series = t.seriesOf(r, buffer)
	e.Cells, details.addresses = blocks.Cells(buffer.Elements.V.List, layout)
	// What the shaders say is no part of the digest, since a condition may switch them off.
	details.Digest = buffer.Type.V + data.Digest + digestOf(e) + digestOfAddresses(details.addresses)
	details.StartsPacked = !e.Declared && (len(r.Data) > 0 || e.Series != nil)
	if isBound && !e.Declared {
		t.checkTriples(r, buffer, layout)
	}
	t.retypeData(r, buffer.Data)
	t.RetypeSeries(r, e.Series, cmp.Or(buffer.Fill.Pos, buffer.Series.Pos))
	details.Invalid = t.log.Errors() > before
}

func (t *Table) checkBufferKeys(buffer spec.Buffer) {
	fill := diag.KeyAt("fill", buffer.Fill.Pos)
	series := diag.KeyAt("series", buffer.Series.Pos)
	t.log.Exclusive(diag.KeyAt("data", buffer.Data.Pos), diag.KeyAt("file", buffer.File.Pos), fill, series)
	t.log.Exclusive(diag.KeyAt("count", buffer.Count.Pos), diag.KeyAt("size", buffer.Size.Pos), diag.KeyAt("elements", buffer.Elements.Pos))
	if buffer.Elements.V.List != nil {
		t.log.Inapplicable("a buffer whose elements are listed", fill, series)
	}
}

func (t *Table) sizeBuffer(r *plan.Resource, buffer spec.Buffer, layout element.Layout) {
	at := t.log.Place(buffer.Count.Pos, buffer.Size.Pos, buffer.Elements.Pos, r.Pos)
	r.Bytes = uint64(cmp.Or(r.Elements.Type.Bytes()*buffer.Count.V, buffer.Size.V, len(r.Data)))
	if count := buffer.Elements.V.Count; r.Elements.Declared {
		if layout.Length > 0 && count > layout.Length {
			t.log.Errorf(at, diag.OutOfBounds, "%s has %d elements, and the shader's block has room for %d", r.Name, count, layout.Length).
				Hintf("end the block with an array without a size")
			return
		}
		r.Elements.Count = count
		r.Bytes = uint64(layout.Offset(max(count, layout.Length)))
	}
	switch {
	case r.Bytes == 0:
		t.log.Errorf(at, diag.MissingKey, "the buffer %s has no size", r.Name).Hintf("add count, size, elements, data or file")
	case r.Bytes > limit.BufferBytes:
		t.log.Errorf(at, diag.Limit, "%s takes %s, over the limit of %s", r.Name, plan.ByteSize(r.Bytes), plan.ByteSize(limit.BufferBytes)).
			Hintf("make it smaller")
	case r.Bytes < uint64(len(r.Data)):
		t.log.Errorf(at, diag.OutOfBounds, "%s has room for %d bytes, but its data has %d", r.Name, r.Bytes, len(r.Data)).
			Hintf("leave the size out, and it is the data's")
	}
}

// seriesOf returns what fill or series says, or nil. A fill is a series with a step of 0.
func (t *Table) seriesOf(r *plan.Resource, buffer spec.Buffer) *element.Series {
	e := r.Elements
	at := cmp.Or(buffer.Fill.Pos, buffer.Series.Pos)
	if at.Line == 0 {
		return nil
	}
	series := &element.Series{Type: e.Type, From: element.Number(buffer.Fill.V), Count: int(r.Bytes) / e.Type.Bytes()}
	if written := buffer.Series.V; buffer.Series.Written() {
		series.From = element.Number(written.From.V)
		series.Step = element.Number(written.Step.Or(spec.Number{Float: 1}))
	}
	if series.Count == 0 {
		t.log.Errorf(at, diag.OutOfBounds, "%s has %d bytes, too few for one %s", r.Name, r.Bytes, e.Type).
			Hintf("give count in place of size")
	} else if misfit, found := series.Misfit(); found {
		t.log.Errorf(at, diag.BadValue, "%s does not fit %s, a buffer of type %s", misfit, r.Name, e.Type).
			Hintf("that type holds %s", e.Type.Range())
	}
	return series
}

func digestOf(e *plan.Elements) string {
	if e.Series == nil && e.Cells == nil {
		return ""
	}
	hash := sha256.New()
	fmt.Fprint(hash, e.Series, e.Cells)
	return fmt.Sprintf("%x", hash.Sum(nil))
}

// Pattern returns a buffer of the target's size that is filled with one number, as a source for a copy.
func (t *Table) Pattern(target *plan.Resource, fill *element.Series, at diag.Pos) *plan.Resource {
	value, _ := fill.Type.Encode(fill.From)
	name := fmt.Sprintf("%d times %s %s", fill.Count, fill.Type, value)
	if fill.Words != nil {
		name = fmt.Sprintf("%s for each number of %s", value, target.Name)
	}
	if t.patterns[name] == nil {
		r := newBuffer(name, at)
		r.Bytes = target.Bytes
		r.Elements.Type = fill.Type
		r.Elements.Layout = element.Plain(fill.Type)
		r.Elements.Series = fill
		t.All = append(t.All, r)
		t.details[r] = &Details{Digest: fmt.Sprint(name, fill.Words)}
		t.patterns[name] = r
	}
	return t.patterns[name]
}
