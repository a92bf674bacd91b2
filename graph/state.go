package graph

// What is outstanding on one level of one resource, and the one comparison that both derives and checks barriers.

import (
	"slices"

	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/vk"
)

// openLayout is the layout of a persistent image before anything has asked for one. The upload leaves it in that one.
const openLayout vk.ImageLayout = -1

// access is a read or a write that later ones may have to wait for.
type access struct {
	plan.Scope
	by      *pass // nil for the acquire
	frame   int
	ordered vk.PipelineStageFlags // the stages that barriers have put after it
}

type state struct {
	layout  vk.ImageLayout
	chosen  bool  // a written barrier set the layout
	renewed bool  // one that runs in every frame did so in this one
	latest  *pass // the written barrier since the last use, if any

	write   access // a layout transition is a write with no access
	pending bool
	visible accessSet // who can see the write
	reads   []access  // since the write, one for each stage
	allRead bool      // one of them read all that was written, so what waits for them has waited for the write
}

// hazard is what must be waited for before a use, or nothing if src is empty.
type hazard struct {
	src  plan.Scope
	kind string
	with access
}

func (h hazard) exists() bool { return h.src.Stage != 0 }

// hazardOf compares a use in the current layout with what is outstanding.
func (s *state) hazardOf(use *plan.Use) (h hazard) {
	// Depth is loaded at the early tests, and the render pass orders the rest after that.
	entry := plan.Scope{Stage: use.Scope.Stage &^ vk.PipelineStageLateFragmentTests, Access: use.Scope.Access}
	for _, read := range s.reads {
		if use.Writes && entry.Stage&^read.ordered != 0 {
			h = hazard{plan.Scope{Stage: h.src.Stage | read.Stage}, "write after read", read}
		}
	}
	if s.allRead || h.exists() { // a barrier from the reads continues the chain from the write
		entry.Access &^= writeAccesses
	}
	if s.pending && accessesOf(entry)&^s.visible != 0 {
		h = hazard{h.src.Union(s.write.Scope), "read after write", s.write}
		if entry.Access&^writeAccesses == 0 {
			h.kind = "write after write"
		}
	}
	return h
}

// needsBarrier reports whether a scene under manual sync would have to write one before that use.
func (s *state) needsBarrier(use *plan.Use) bool {
	if use.OwnBarriers {
		return !serves(s.layout, use.Layout) && !isTransferLayout(s.layout)
	}
	return !serves(s.layout, use.Layout) || s.hazardOf(use).exists()
}

// beforeTransition returns what a layout transition must wait for.
func (s *state) beforeTransition() (h hazard) {
	for _, read := range s.reads {
		h = hazard{plan.Scope{Stage: h.src.Stage | read.Stage}, "write after read", read}
	}
	if len(s.reads) == 0 && s.pending || s.leftUnread() {
		h = hazard{h.src.Union(s.write.Scope), "write after write", s.write}
	}
	return h
}

// leftUnread reports whether some of a pass's write has been followed by no read and no layout transition.
func (s *state) leftUnread() bool { return s.pending && s.write.Access != 0 && !s.allRead }

// outstanding returns a source scope that covers everything.
func (s *state) outstanding() plan.Scope {
	if s.pending {
		return s.beforeTransition().src.Union(s.write.Scope)
	}
	return s.beforeTransition().src
}

func (s *state) coversWrite(src plan.Scope) bool {
	waited := waitedFor(src.Stage)
	if s.write.ordered&waited != 0 {
		return true // an earlier barrier covered it, and this one continues the chain
	}
	if s.write.Access == 0 {
		return waited == deviceStages
	}
	// Depth is stored at the late tests, after all else that the render pass does to it.
	exit := plan.Scope{Stage: s.write.Stage &^ vk.PipelineStageEarlyFragmentTests, Access: s.write.Access}
	return exit.Stage&^waited == 0 && accessesOf(exit)&^accessesOf(src) == 0
}

// passesHost reports whether a source scope continues a chain that has led only to the host, if the write's has.
func (s *state) passesHost(src plan.Scope) bool {
	return s.write.ordered != 0 || s.write.Stage&^src.Stage&vk.PipelineStageHost == 0
}

func coversRead(read access, src plan.Scope) bool {
	return (read.Stage|read.ordered)&waitedFor(src.Stage) != 0
}

// allowsTransition reports whether a source scope waits for all that a layout transition must.
func (s *state) allowsTransition(src plan.Scope) bool {
	// Vulkan is content with a chain of stages from an earlier barrier, but the validation layer wants an access in it too.
	if s.leftUnread() && (!s.coversWrite(src) || accessesOf(src)&(s.visible|accessesOf(s.write.Scope)) == 0) {
		return false
	}
	if len(s.reads) > 0 {
		return !slices.ContainsFunc(s.reads, func(read access) bool { return !coversRead(read, src) })
	}
	return !s.pending || s.coversWrite(src)
}

// pass applies a barrier.
func (s *state) pass(b *plan.Barrier, by *pass, frame int) {
	held := heldBack(b.Dst.Stage)
	if b.From != b.To {
		s.layout, s.chosen = b.To, b.Written
		s.write = access{Scope: plan.Scope{Stage: b.Dst.Stage}, by: by, frame: frame, ordered: held}
		if s.write.Stage &= deviceStages; s.write.Stage == 0 {
			// Only waiting for everything is sure to follow it, and everything leaves out the host.
			s.write.Stage = vk.PipelineStageBottomOfPipe | b.Dst.Stage&vk.PipelineStageHost
		}
		s.pending, s.visible, s.reads, s.allRead = true, accessesOf(b.Dst), s.reads[:0], false
		return
	}
	if s.chosen = s.chosen || b.Written; s.pending && s.coversWrite(b.Src) && s.passesHost(b.Src) {
		s.write.ordered |= held
		s.visible |= accessesOf(b.Dst)
	}
	for i, read := range s.reads {
		if coversRead(read, b.Src) {
			s.reads[i].ordered |= held
		}
	}
}

// record applies a use.
func (s *state) record(use *plan.Use, by *pass, frame int) {
	if s.latest = nil; use.Writes {
		s.write = access{Scope: plan.Scope{Stage: use.Scope.Stage, Access: use.Scope.Access & writeAccesses}, by: by, frame: frame}
		s.pending, s.visible, s.reads, s.allRead = true, 0, s.reads[:0], false
		return
	}
	s.allRead = s.allRead || !use.Skips
	for rest := use.Scope.Stage; rest != 0; rest &= rest - 1 {
		stage := rest & -rest
		s.reads = slices.DeleteFunc(s.reads, func(read access) bool { return read.Stage == stage })
		s.reads = append(s.reads, access{Scope: plan.Scope{Stage: stage}, by: by, frame: frame})
	}
}
