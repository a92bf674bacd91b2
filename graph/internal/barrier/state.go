package barrier

// The state of one range of subresources, and the comparison that both derives and checks barriers.

import (
	"slices"

	"github.com/vkrun/vkrun/graph/internal/masks"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
)

// undecidedLayout marks a persistent image that nothing has used yet. The upload will leave it in the layout of its first use.
const undecidedLayout vk.ImageLayout = -1

// access is a read or a write that later ones may have to wait for.
type access struct {
	scope plan.Scope
	by    *plan.Pass // nil for the acquire of a swapchain image
	frame int
	// chain is the stages that barriers have put after it. A barrier that waits for one of them continues the dependency chain.
	chain vk.PipelineStageFlags
}

type state struct {
	layout vk.ImageLayout
	// layoutWritten means that a written barrier set the layout, so uses that can work in it keep it.
	layoutWritten bool
	// writtenThisFrame means that a written barrier which runs in every frame has run in this one.
	writtenThisFrame bool
	lastBarrier      *plan.Pass // the written barrier since the last use, if any

	hasWrite bool
	write    access            // a layout transition counts as a write with no access mask
	visible  masks.AccessScope // the accesses that the write is visible to
	reads    []access          // since the write, one for each stage
	// fullyRead means that one of the reads covered all that was written, so waiting for the reads implies waiting for the write.
	fullyRead bool
	counted   bool // the write is a query's result
}

type hazardKind string

const (
	readAfterWrite  hazardKind = "read after write"
	writeAfterRead  hazardKind = "write after read"
	writeAfterWrite hazardKind = "write after write"
)

// hazard is a race with an earlier access. The zero hazard is none.
type hazard struct {
	src  plan.Scope // the source scope of a barrier that would prevent it
	kind hazardKind
	with access
}

func (h hazard) exists() bool { return h.src.Stage != 0 }

// hazardOf returns what a use in the current layout would race with.
func (s *state) hazardOf(use *plan.Use) (h hazard) {
	// Depth is loaded at the early tests, and the render pass orders its later accesses after that.
	first := plan.Scope{Stage: use.Scope.Stage &^ vk.PipelineStageLateFragmentTests, Access: use.Scope.Access}
	for _, read := range s.reads {
		if use.WritesMemory() && first.Stage&^read.chain != 0 {
			h = hazard{plan.Scope{Stage: h.src.Stage | read.scope.Stage}, writeAfterRead, read}
		}
	}
	if s.fullyRead || h.exists() { // a write that waits for the reads has waited for the write before them
		first.Access &^= masks.Writes
	}
	if s.hasWrite && masks.AccessScopeOf(first)&^s.visible != 0 {
		h = hazard{h.src.Union(s.write.scope), readAfterWrite, s.write}
		if first.Access&^masks.Writes == 0 {
			h.kind = writeAfterWrite
		}
	}
	return h
}

// needsBarrier reports whether a scene under manual sync would have to write a barrier before the use.
func (s *state) needsBarrier(use *plan.Use) bool {
	if use.OwnBarriers {
		return !masks.Serves(s.layout, use.Layout) && !masks.IsTransferLayout(s.layout)
	}
	return !masks.Serves(s.layout, use.Layout) || s.hazardOf(use).exists()
}

// awaitsOnlyCount reports whether all that the use races with is a query's result, for which the scene writes no barrier.
func (s *state) awaitsOnlyCount(use *plan.Use) bool {
	return s.counted && s.lastBarrier == nil && (len(s.reads) == 0 || !use.WritesMemory())
}

// transitionHazard returns what a layout transition, which writes the whole image, would race with.
func (s *state) transitionHazard() (h hazard) {
	for _, read := range s.reads {
		h = hazard{plan.Scope{Stage: h.src.Stage | read.scope.Stage}, writeAfterRead, read}
	}
	if len(s.reads) == 0 && s.hasWrite || s.hasUnreadWrite() {
		h = hazard{h.src.Union(s.write.scope), writeAfterWrite, s.write}
	}
	return h
}

// hasUnreadWrite reports whether a pass wrote something that no read has covered since.
func (s *state) hasUnreadWrite() bool { return s.hasWrite && s.write.scope.Access != 0 && !s.fullyRead }

// pending returns a source scope that covers the write and every read.
func (s *state) pending() plan.Scope {
	if s.hasWrite {
		return s.transitionHazard().src.Union(s.write.scope)
	}
	return s.transitionHazard().src
}

// waitsForWrite reports whether a barrier with that source scope comes after the write, and makes it available.
func (s *state) waitsForWrite(src plan.Scope) bool {
	waited := masks.FirstScope(src.Stage)
	if s.write.chain&waited != 0 {
		return true
	}
	if s.write.scope.Access == 0 { // a layout transition happens at no stage, so without a chain only a wait for all of them follows it
		return waited == masks.DeviceStages
	}
	// Depth is stored at the late tests, after all else that the render pass does to it.
	last := plan.Scope{Stage: s.write.scope.Stage &^ vk.PipelineStageEarlyFragmentTests, Access: s.write.scope.Access}
	return last.Stage&^waited == 0 && masks.AccessScopeOf(last)&^masks.AccessScopeOf(src) == 0
}

// breaksAtHost reports whether a barrier misses the chain from the write. ALL_COMMANDS does not include the host stage,
// so a chain whose last barrier had only HOST as its destination continues only through a source that names HOST.
func (s *state) breaksAtHost(src plan.Scope) bool {
	return s.write.chain == 0 && s.write.scope.Stage&^src.Stage&vk.PipelineStageHost != 0
}

func waitsForRead(read access, src plan.Scope) bool {
	return (read.scope.Stage|read.chain)&masks.FirstScope(src.Stage) != 0
}

// allowsTransition reports whether a source scope waits for all that a layout transition must.
func (s *state) allowsTransition(src plan.Scope) bool {
	// Vulkan is content with an execution dependency on an earlier barrier, but the validation layer wants an access mask in the chain too.
	if s.hasUnreadWrite() && (!s.waitsForWrite(src) || masks.AccessScopeOf(src)&(s.visible|masks.AccessScopeOf(s.write.scope)) == 0) {
		return false
	}
	if len(s.reads) > 0 {
		return !slices.ContainsFunc(s.reads, func(read access) bool { return !waitsForRead(read, src) })
	}
	return !s.hasWrite || s.waitsForWrite(src)
}

func (s *state) applyBarrier(b *plan.Barrier, by *plan.Pass, frame int) {
	heldBack := masks.SecondScope(b.Dst.Stage)
	if b.From != b.To {
		s.layout, s.layoutWritten = b.To, b.Written
		stage := b.Dst.Stage & masks.DeviceStages
		if stage == 0 { // no stage was held back, so the next barrier must wait for all of them, and for the host if that was the destination
			stage = vk.PipelineStageBottomOfPipe | b.Dst.Stage&vk.PipelineStageHost
		}
		s.setWrite(access{scope: plan.Scope{Stage: stage}, by: by, frame: frame, chain: heldBack}, masks.AccessScopeOf(b.Dst))
		return
	}
	s.layoutWritten = s.layoutWritten || b.Written
	if s.hasWrite && s.waitsForWrite(b.Src) && !s.breaksAtHost(b.Src) {
		s.write.chain |= heldBack
		s.visible |= masks.AccessScopeOf(b.Dst)
	}
	for i, read := range s.reads {
		if waitsForRead(read, b.Src) {
			s.reads[i].chain |= heldBack
		}
	}
}

func (s *state) applyUse(use *plan.Use, by *plan.Pass, frame int) {
	s.lastBarrier = nil
	if use.WritesMemory() {
		s.setWrite(access{scope: plan.Scope{Stage: use.Scope.Stage, Access: use.Scope.Access & masks.Writes}, by: by, frame: frame}, 0)
		s.counted = use.IsQueryResult
		return
	}
	s.fullyRead = s.fullyRead || !use.ReadsPart
	for rest := use.Scope.Stage; rest != 0; rest &= rest - 1 {
		stage := rest & -rest
		s.reads = slices.DeleteFunc(s.reads, func(read access) bool { return read.scope.Stage == stage })
		s.reads = append(s.reads, access{scope: plan.Scope{Stage: stage}, by: by, frame: frame})
	}
}

// forgetStaleLayout lets a written layout hold only for the next frame.
// If it stayed with a history image's memory, odd and even frames would differ for ever.
func (s *state) forgetStaleLayout() {
	s.layoutWritten = s.layoutWritten && s.writtenThisFrame
	s.writtenThisFrame = false
}

func (s *state) setWrite(write access, visible masks.AccessScope) {
	s.hasWrite = true
	s.write = write
	s.visible = visible
	s.reads = s.reads[:0]
	s.fullyRead = false
}
