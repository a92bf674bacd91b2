package lower

import (
	"github.com/vkrun/vkrun/graph/internal/resource"
	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/gpu/caps"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/spec"
)

// lowerPredicate is nil if the pass has none, and after an error.
func lowerPredicate(p *pass, source *spec.Predicate) *plan.Predicate {
	if source == nil || !source.Buffer.Written() {
		return nil
	}
	at := source.Buffer.Pos
	buffer := p.resources.LookUp(source.Buffer, resource.Buffer)
	offset := uint64(source.Offset.V)
	if buffer == nil || !holdsNumber(p, buffer, source.Buffer, source.Offset, 4) {
		return nil
	}
	read := plan.Use{
		View:      buffer.Whole(),
		Pos:       at,
		Role:      "predicate",
		Reads:     true,
		ReadsPart: true, // the validation layer does not see the read, so to it no barrier chains through this one
		Scope:     plan.Scope{Stage: vk.PipelineStageConditionalRenderingEXT, Access: vk.AccessConditionalRenderingReadEXT},
	}
	p.draft.UseBufferRange(read, vk.BufferUsageConditionalRenderingEXT, offset, offset+4)
	p.draft.Need(at, "a predicate", caps.Need{Feature: "conditionalRendering"})
	p.draft.AfterFormats(func() {
		for i := range p.out.Uses {
			if use := &p.out.Uses[i]; !use.Attachment { // only load and resolve operations happen whatever the predicate says
				use.Replaces = false
				use.Defines = false
			}
		}
	})
	return &plan.Predicate{Buffer: buffer, Offset: offset, Inverted: source.Inverted.V}
}

// holdsNumber reports whether a buffer has a number of that many bytes at an offset.
func holdsNumber(p *pass, buffer *plan.Resource, name spec.Value[string], offset spec.Value[int], bytes int) bool {
	if offset.V%bytes == 0 && uint64(offset.V+bytes) <= buffer.Bytes {
		return true
	}
	p.log.Errorf(p.draft.Place(offset.Pos, name.Pos), diag.OutOfBounds, "%s, of %d bytes, has no %d-bit number at byte %d",
		name.V, buffer.Bytes, 8*bytes, offset.V).
		Hintf("offset counts bytes, and is a multiple of %d", bytes)
	return false
}
