package barrier

// Completes a written barrier: what the scene leaves out of it is derived.

import (
	"cmp"

	"github.com/vkrun/vkrun/graph/internal/masks"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
)

func (t *tracker) applyWritten(pass *plan.Pass, view plan.View) (barriers []plan.Barrier) {
	for part := range t.parts.Parts(view) {
		s := &t.states[part]
		b := t.complete(pass, part)
		s.applyBarrier(&b, pass, t.frame)
		s.lastBarrier = pass
		s.writtenThisFrame = s.writtenThisFrame || !pass.Once
		t.passed[part]++
		addLateTests(&b)
		barriers = appendMerged(barriers, b)
	}
	return barriers
}

// addLateTests widens a barrier that makes depth visible to the early tests only. Vulkan is content with that, since the load
// operation runs there and comes before every draw. Current validation layers report the draw's accesses at the late tests all the same.
// The late tests were held back already, so nothing more waits.
func addLateTests(b *plan.Barrier) {
	const attachment = vk.AccessDepthStencilAttachmentRead | vk.AccessDepthStencilAttachmentWrite
	early := masks.AccessScopeOf(plan.Scope{Stage: vk.PipelineStageEarlyFragmentTests, Access: attachment})
	hasEarlyTests := masks.AccessScopeOf(b.Dst)&early != 0
	hasLateTests := masks.Expand(b.Dst.Stage)&vk.PipelineStageLateFragmentTests != 0
	if hasEarlyTests && !hasLateTests && masks.Serves(b.To, vk.ImageLayoutDepthStencilAttachmentOptimal) {
		b.Dst.Stage |= vk.PipelineStageLateFragmentTests
	}
}

// complete returns a written barrier for one part.
func (t *tracker) complete(pass *plan.Pass, part int) plan.Barrier {
	written := pass.Barrier()
	s := &t.states[part]
	view := t.parts.View(part)
	b := plan.Barrier{
		View:     view,
		Written:  !written.HandsBack,
		Internal: written.HandsBack,
		From:     s.layout,
		To:       t.newLayout(written, part, s.layout),
	}
	if written.Discards() {
		b.From = vk.ImageLayoutUndefined
	}
	dst, next := t.destination(part, 1, b.To)
	if dst.Stage == 0 {
		dst = idleDestination(b.To, next)
	}
	var h hazard
	src := s.pending()
	if b.From != b.To {
		h = s.transitionHazard()
		src = h.src
	} else if next.worksIn(b.To) {
		h = s.hazardOf(next.use)
	}
	b.Src, b.Dst = completeScope(written.Src, src), completeScope(written.Dst, dst)
	b.Needed, b.Reason = t.narrator().purpose(&b, h, next, s)
	if b.Needed && pass.Once && view.Resource.Persistent && t.passed[part] == 0 {
		b.Needed = false
		b.Reason = "without it the image would start in the layout that its first pass needs"
	}
	if t.check.covers(view.Resource) && t.check.wrong(t.narrator(), pass, &b, h, s) {
		t.reported(view.Resource)
	}
	if b.From != b.To && !s.allowsTransition(b.Src) {
		b.Src = b.Src.Union(src)
	}
	t.finish(&b, s)
	return b
}

// newLayout returns the layout that a written barrier, the part's current event, changes to: as written, or that of the next use.
func (t *tracker) newLayout(written *plan.WrittenBarrier, part int, current vk.ImageLayout) vk.ImageLayout {
	if written.ToPos.Line > 0 || !t.parts.View(part).Resource.IsImage() {
		return written.To
	}
	for next := range t.ahead(part, 1) {
		if next.isBarrier() && written.HandsBack {
			return cmp.Or(next.pass.Barrier().From, vk.ImageLayoutGeneral)
		}
		if next.isBarrier() {
			break
		}
		return next.use.Layout
	}
	return cmp.Or(current, vk.ImageLayoutGeneral)
}

// idleDestination is for a barrier that no use follows in its layout. It keeps the chain to the next barrier, if there is one.
func idleDestination(layout vk.ImageLayout, next event) plan.Scope {
	if next.isBarrier() {
		if stage := masks.Named(next.pass.Barrier().Src.Scope.Stage); stage != 0 {
			return plan.Scope{Stage: stage}
		}
	}
	_, usual := masks.LayoutRules(layout)
	return usual
}

// completeScope takes the masks that are written, and derives the others so that stage and access go together.
func completeScope(written plan.WrittenScope, derived plan.Scope) plan.Scope {
	scope := written.Scope
	if written.StagePos.Line == 0 {
		scope.Stage = derived.Stage | masks.StagesFor(scope.Access&^masks.AccessesAt(derived.Stage))
	}
	if written.AccessPos.Line == 0 {
		scope.Access = derived.Access & masks.AccessesAt(scope.Stage)
	}
	return scope
}
