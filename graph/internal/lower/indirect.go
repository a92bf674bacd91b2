package lower

// Draws and dispatches whose counts are in a buffer.

import (
	"cmp"

	"github.com/vkrun/vkrun/graph/internal/resource"
	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/gpu/caps"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/spec"
)

// indirectOf returns the long form of indirect. Its Buffer is not written if the key is absent.
func indirectOf(name spec.Value[string], long *spec.Indirect) spec.Indirect {
	return *cmp.Or(long, &spec.Indirect{Buffer: name})
}

// lowerIndirect uses a buffer of commands of that many uints each. It is nil after an error.
func lowerIndirect(p *pass, source spec.Indirect, words int) *plan.Indirect {
	buffer := p.resources.LookUp(source.Buffer, resource.Buffer)
	size := 4 * words
	if buffer == nil {
		return nil
	}
	work := &plan.Indirect{
		Buffer: buffer,
		Offset: uint64(source.Offset.V),
		Count:  uint32(source.Count.Or(1)),
		Stride: uint32(source.Stride.Or(size)),
	}
	if work.Offset%4 != 0 || work.Stride%4 != 0 || int(work.Stride) < size {
		p.log.Errorf(p.draft.Place(source.Stride.Pos, source.Offset.Pos), diag.BadValue,
			"offset and stride must be multiples of 4, and the stride at least a command's %d bytes", size).
			Hintf("both count bytes")
		return nil
	}
	if source.CountBuffer.Written() {
		if !useIndirectCount(p, source, work) {
			return nil
		}
		work.Count = uint32((max(buffer.Bytes, work.Offset+uint64(size))-work.Offset-uint64(size))/uint64(work.Stride) + 1) // as many as fit
	} else {
		p.log.Inapplicable("a count that is not in a buffer", diag.KeyAt("count_offset", source.CountOffset.Pos))
	}
	end := work.Offset + uint64(max(work.Count, 1)-1)*uint64(work.Stride) + uint64(size)
	switch {
	case end <= buffer.Bytes:
		requireUints(p, buffer, source.Buffer.Pos, "an indirect command is uints")
	case end == uint64(size):
		p.log.Errorf(source.Buffer.Pos, diag.OutOfBounds, "%s has %d bytes, and this indirect command is %d uints",
			buffer.Name, buffer.Bytes, words).
			Hintf("declare it with type: uint, count: %d", words)
	default:
		p.log.Errorf(source.Buffer.Pos, diag.OutOfBounds, "%s has %d bytes, and these indirect commands, of %d uints each, end at byte %d",
			buffer.Name, buffer.Bytes, words, end).
			Hintf("declare it with type: uint, count: %d", end/4)
	}
	if work.Count > 1 {
		at := cmp.Or(source.Count.Pos, source.CountBuffer.Pos)
		p.draft.Need(at, "several indirect commands", caps.Need{Feature: "multiDrawIndirect"})
		p.draft.NeedLimit(at, "the indirect commands", "maxDrawIndirectCount", float64(work.Count))
	}
	read := indirectRead(buffer, source.Buffer.Pos)
	read.ReadsPart = uint64(work.Count)*uint64(size) < buffer.Bytes
	p.draft.UseBufferRange(read, vk.BufferUsageIndirectBuffer, work.Offset, end)
	return work
}

// lowerIndirectDraw is lowerIndirect for a draw call.
func lowerIndirectDraw(p *pass, source spec.Indirect, words int) *plan.Indirect {
	work := lowerIndirect(p, source, words)
	switch {
	case work == nil:
	case work.CountBuffer != nil:
		p.env.hasCountedDraw = true
	case p.env.hasCountedDraw && p.draft.Device.IsLavapipe():
		// Lavapipe goes on using the last count buffer, so this draw gets one of its own.
		at := source.Buffer.Pos
		work.CountBuffer = p.resources.DrawCount(work.Count, at)
		p.draft.UseBufferRange(indirectRead(work.CountBuffer, at), vk.BufferUsageIndirectBuffer, 0, 4)
		p.draft.Need(at, "a count of draws in a buffer", caps.Need{Feature: "drawIndirectCount"})
	}
	return work
}

func useIndirectCount(p *pass, source spec.Indirect, work *plan.Indirect) bool {
	name := source.CountBuffer
	work.CountBuffer = p.resources.LookUp(name, resource.Buffer)
	work.CountOffset = uint64(source.CountOffset.V)
	if work.CountBuffer == nil {
		return false
	}
	if work.CountOffset%4 != 0 || work.CountOffset+4 > work.CountBuffer.Bytes {
		p.log.Errorf(p.draft.Place(source.CountOffset.Pos, name.Pos), diag.OutOfBounds, "%s, of %d bytes, has no uint at byte %d",
			name.V, work.CountBuffer.Bytes, work.CountOffset).
			Hintf("count_offset counts bytes, and is a multiple of 4")
	}
	requireUints(p, work.CountBuffer, name.Pos, "a count of draws is a uint")
	read := indirectRead(work.CountBuffer, name.Pos)
	read.ReadsPart = work.CountBuffer.Bytes > 4
	p.draft.UseBufferRange(read, vk.BufferUsageIndirectBuffer, work.CountOffset, work.CountOffset+4)
	p.draft.Need(name.Pos, "a count of draws in a buffer", caps.Need{Feature: "drawIndirectCount"})
	return true
}

func indirectRead(buffer *plan.Resource, at diag.Pos) plan.Use {
	return plan.Use{
		View:  buffer.Whole(),
		Pos:   at,
		Role:  "indirect buffer",
		Reads: true,
		Scope: plan.Scope{Stage: vk.PipelineStageDrawIndirect, Access: vk.AccessIndirectCommandRead},
	}
}

// requireUints catches numbers that are listed without type: uint, and so are stored as floats.
func requireUints(p *pass, buffer *plan.Resource, at diag.Pos, why string) {
	if buffer.Elements.Type.IsFloat() && p.resources.Details(buffer).Inline {
		p.log.Errorf(at, diag.Format, "%s holds floats, and %s", buffer.Name, why).Hintf("declare it with type: uint")
	}
}
