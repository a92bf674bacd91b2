package lower

// A clear of a buffer.

import (
	"cmp"

	"github.com/vkrun/vkrun/graph/internal/resource"
	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/shader/element"
	"github.com/vkrun/vkrun/spec"
)

// clearedRange refuses one that begins or ends inside a number.
func clearedRange(p *pass, buffer *plan.Resource, source *spec.Clear) (plan.Region, bool) {
	at := cmp.Or(source.Offset.Pos, source.Size.Pos)
	region, ok := p.resources.ByteRange(buffer, spec.Region{Pos: at, Offset: source.Offset, Size: source.Size})
	t := buffer.Elements.Type
	for _, bytes := range []spec.Value[int]{source.Offset, source.Size} {
		if ok && bytes.V%t.Bytes() != 0 {
			p.log.Errorf(bytes.Pos, diag.BadValue, "%d is no multiple of %d, the bytes of one %s of %s", bytes.V, t.Bytes(), t, buffer.Name).
				Hintf("offset and size count bytes: if this counts numbers, write %d", bytes.V*t.Bytes())
			ok = false
		}
	}
	return region, ok
}

func lowerFill(p *pass, source *spec.Clear) bool {
	name := source.Buffer
	written := source.Value
	buffer := p.resources.LookUp(name, resource.Buffer)
	if buffer == nil {
		return false
	}
	region, ok := clearedRange(p, buffer, source)
	if !ok {
		return false
	}
	t := buffer.Elements.Type
	number := element.Number{Float: written.V, Digits: source.ValueDigits}
	value, fits := t.Encode(number)
	if !fits {
		p.log.Errorf(written.Pos, diag.BadValue, "%s does not fit %s, a buffer of type %s", number, buffer.Name, t).
			Hintf("change the value or the type")
		return false
	}
	series := &element.Series{Type: t, From: number, Count: int(buffer.Bytes) / t.Bytes()}
	p.resources.RetypeSeries(buffer, series, written.Pos)
	isMixed := false
	if series.Words != nil {
		value, _ = series.Words.At(0).Encode(number)
		isMixed = len(series.Words.Types(series.Count)) > 1 || series.Words.Elements > 0
	}
	pattern := value.Bits
	for bits := t.Bits; bits < 64; bits *= 2 {
		pattern |= pattern << bits
	}
	end := region.Offset + region.Size
	fill := &plan.Fill{Buffer: buffer, Offset: region.Offset, Value: uint32(pattern)}
	if end < buffer.Bytes {
		fill.Size = region.Size
	}
	p.out.Work = fill
	p.draft.UseBufferRange(plan.TransferWrite(buffer.Whole(), name.Pos, "cleared buffer", false), vk.BufferUsageTransferDst, region.Offset, end)
	isWholeWords := fill.Offset%4 == 0 && fill.Size%4 == 0
	if isMixed || uint32(pattern) != uint32(pattern>>32) || !isWholeWords { // vkCmdFillBuffer repeats only 4 bytes
		from := p.resources.Pattern(buffer, series, written.Pos)
		p.out.Work = &plan.Copy{
			From: plan.Region{View: from.Whole(), Offset: region.Offset, Size: region.Size},
			To:   region,
		}
		p.draft.UseBuffer(plan.TransferRead(from.Whole(), written.Pos, "clear value"), vk.BufferUsageTransferSrc)
	}
	return true
}
