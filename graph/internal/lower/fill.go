package lower

// A clear of a buffer.

import (
	"github.com/vkrun/vkrun/graph/internal/resource"
	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/shader/element"
	"github.com/vkrun/vkrun/spec"
)

func lowerFill(p *pass, source *spec.Clear) bool {
	name := source.Buffer
	written := source.Value
	buffer := p.resources.LookUp(name, resource.Buffer)
	if buffer == nil {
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
	p.out.Work = &plan.Fill{Buffer: buffer, Value: uint32(pattern)}
	p.draft.UseBuffer(plan.TransferWrite(buffer.Whole(), name.Pos, "cleared buffer", false), vk.BufferUsageTransferDst)
	if isMixed || uint32(pattern) != uint32(pattern>>32) { // vkCmdFillBuffer repeats only 4 bytes
		from := p.resources.Pattern(buffer, series, written.Pos)
		p.out.Work = &plan.Copy{
			From: plan.Region{View: from.Whole(), Size: buffer.Bytes},
			To:   plan.Region{View: buffer.Whole(), Size: buffer.Bytes},
		}
		p.draft.UseBuffer(plan.TransferRead(from.Whole(), written.Pos, "clear value"), vk.BufferUsageTransferSrc)
	}
	return true
}
