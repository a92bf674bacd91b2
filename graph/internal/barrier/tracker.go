package barrier

// Walks frame after frame, and adds the barrier that each use needs.

import (
	"cmp"
	"slices"

	"github.com/vkrun/vkrun/graph/internal/masks"
	"github.com/vkrun/vkrun/graph/internal/subresource"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
)

type tracker struct {
	in     Input
	parts  *subresource.Partition
	states []state // by part
	memory *aliasing
	check  *checker // nil while deriving
	warm   bool     // the frames that only set the starting state are over

	frame       int
	now, steady *timeline
	passed      []int // for each part, how many of its events in this frame have passed

	runs  int    // render passes so far, and steps outside them
	seats []seat // by part
}

func newTracker(in Input) *tracker {
	parts := subresource.NewPartition(in.Resources, func(yield func(plan.View) bool) {
		for _, steps := range in.Schedule.Frames() {
			for _, step := range steps {
				for _, use := range step.Uses {
					if !yield(use.View) {
						return
					}
				}
			}
		}
	})
	t := &tracker{in: in, parts: parts, states: make([]state, parts.Len()), memory: newAliasing(in.Heaps),
		steady: newTimeline(in.Schedule.Steady, parts), passed: make([]int, parts.Len())}
	t.seats = make([]seat, parts.Len())
	for part := range t.states {
		if r := parts.View(part).Resource; r.Persistent && r.IsImage() {
			t.states[part].layout = undecidedLayout
		}
	}
	return t
}

// start returns the layouts in which the upload must leave persistent images for that first frame.
// They are those that a frame ends with, but for an image that a once pass is the first to use.
func (t *tracker) start(first *timeline) map[*plan.Resource]plan.States {
	t.now = first
	clear(t.passed)
	layouts := map[*plan.Resource]plan.States{}
	for part := range t.states {
		s := &t.states[part]
		events := first.events[part]
		view := t.parts.View(part)
		if !view.Resource.Persistent {
			continue
		}
		if len(events) > 0 && events[0].pass.Once {
			*s = state{layout: t.layoutBefore(part, events[0])}
		} else if slices.ContainsFunc(events, func(e event) bool { return e.pass.Once }) { // no frame comes before a once pass, so nothing is pending
			*s = state{layout: s.layout, layoutWritten: s.layoutWritten}
		}
		if s.layout == undecidedLayout {
			s.layout = vk.ImageLayoutGeneral
		}
		layouts[view.Resource] = append(layouts[view.Resource], plan.State{View: view, Layout: s.layout})
	}
	return layouts
}

// layoutBefore returns the layout in which a part's current event would like to find it.
func (t *tracker) layoutBefore(part int, current event) vk.ImageLayout {
	switch written := current.pass.Barrier(); {
	case !t.parts.View(part).Resource.IsImage():
		return vk.ImageLayoutUndefined
	case written == nil:
		return current.use.Layout
	case written.From != vk.ImageLayoutUndefined:
		return written.From
	default:
		return t.newLayout(written, part, vk.ImageLayoutGeneral)
	}
}

func (t *tracker) run(frame *timeline) *plan.Frame {
	t.now = frame
	t.frame++
	t.memory.startFrame()
	clear(t.passed)
	out := &plan.Frame{Steps: make([]plan.Step, len(frame.steps)), End: map[*plan.Resource]plan.States{}}
	t.acquire(out)
	for i, step := range frame.steps {
		out.Steps[i] = t.step(step)
		out.Steps[i].After = t.statesAfter(&out.Steps[i])
	}
	hoist(out.Steps)
	for _, r := range t.in.Resources {
		if r.Persistent || r.ReadBack || r.IsSwapchain {
			out.End[r] = t.snapshot(r)
		}
	}
	t.endFrame()
	return out
}

// acquire starts each window's image as if the presentation engine had read it at the stage where the frame
// waits for its acquire semaphore, so that its first barrier chains with that wait. It notes those stages.
func (t *tracker) acquire(frame *plan.Frame) {
	frame.WaitStage = vk.PipelineStageColorAttachmentOutput
	frame.WaitStages = map[*plan.Resource]vk.PipelineStageFlags{}
	for _, r := range t.in.Resources {
		if !r.IsSwapchain {
			continue
		}
		stage := waitStage(t.now.events[t.parts.First(r.Whole())])
		frame.WaitStages[r] = stage
		if !r.IsExtraWindow {
			frame.WaitStage = stage
		}
		for part := range t.parts.Parts(r.Whole()) {
			t.states[part] = state{reads: []access{{scope: plan.Scope{Stage: stage}, frame: t.frame}}}
		}
	}
}

// waitStage returns the stage of the swapchain's first use, unless its first barrier is written to start from another.
func waitStage(events []event) vk.PipelineStageFlags {
	stage := vk.PipelineStageColorAttachmentOutput
	if i := slices.IndexFunc(events, func(e event) bool { return e.use.Scope.Stage != 0 }); i >= 0 {
		stage = lowestStage(events[i].use.Scope.Stage)
	}
	if len(events) > 0 && events[0].isBarrier() {
		if written := masks.Named(events[0].pass.Barrier().Src.Scope.Stage); written != 0 && written&stage == 0 {
			return lowestStage(written)
		}
	}
	return stage
}

func lowestStage(mask vk.PipelineStageFlags) vk.PipelineStageFlags { return mask & -mask }

// endFrame discards the transient images, and swaps each history image with its .previous.
func (t *tracker) endFrame() {
	for part := range t.states {
		s := &t.states[part]
		if r := t.parts.View(part).Resource; !r.Persistent {
			s.layout = vk.ImageLayoutUndefined
			s.layoutWritten = false
			s.lastBarrier = nil
		} else if r.IsPrevious {
			pair := &t.states[t.parts.HistoryPair(part)]
			*s, *pair = *pair, *s
			s.forgetStaleLayout()
			pair.forgetStaleLayout()
		}
	}
}

func (t *tracker) snapshot(r *plan.Resource) (states plan.States) {
	for part := range t.parts.Parts(r.Whole()) {
		states = append(states, plan.State{View: t.parts.View(part), Layout: t.states[part].layout, Pending: t.states[part].pending()})
	}
	return states
}

func (t *tracker) step(step plan.Step) plan.Step {
	pass := step.Pass
	step.Uses = slices.Clone(step.Uses)
	if !step.SharesRenderPass {
		t.runs++
	}
	for i := range step.Uses {
		use := &step.Uses[i]
		t.memory.moveIn(use.View.Resource, t.pendingOn)
		for part := range t.parts.Parts(use.View) {
			if t.states[part].layout == undecidedLayout {
				t.states[part].layout = t.layoutBefore(part, event{use, pass})
			}
		}
		if pass.Barrier() != nil {
			step.Barriers = t.applyWritten(pass, use.View)
			step.Uses = nil
			return step
		}
		use.Layout = t.layoutFor(use)
		for part := range t.parts.Parts(use.View) {
			t.order(&step, use, part)
			t.states[part].applyUse(use, pass, t.frame)
			t.passed[part]++
		}
	}
	return step
}

// statesAfter returns the states of what the host may read right after a step, or nil.
func (t *tracker) statesAfter(step *plan.Step) (states map[*plan.Resource]plan.States) {
	add := func(r *plan.Resource) {
		if states == nil {
			states = map[*plan.Resource]plan.States{}
		}
		states[r] = t.snapshot(r)
	}
	for _, use := range step.Uses {
		if t.in.Capture && (use.Writes || use.View.Resource.IsBuffer()) {
			add(use.View.Resource)
		}
	}
	for _, read := range step.Pass.ReadBacks {
		add(read.View.Resource)
	}
	return states
}

// pendingOn returns what must finish before the image's memory is used for another.
func (t *tracker) pendingOn(image *plan.Resource) (src plan.Scope) {
	for part := range t.parts.Parts(image.Whole()) {
		src = src.Union(t.states[part].transitionHazard().src)
	}
	return src
}

// layoutFor keeps a layout that a written barrier set, if the use can work in it.
func (t *tracker) layoutFor(use *plan.Use) vk.ImageLayout {
	layout := t.states[t.parts.First(use.View)].layout
	for part := range t.parts.Parts(use.View) {
		if s := &t.states[part]; use.AllBarriers || !s.layoutWritten || s.layout != layout || !masks.Serves(layout, use.Layout) {
			return use.Layout
		}
	}
	return layout
}

// barrierBefore derives and applies the barrier that one part needs before a use, if it needs one.
func (t *tracker) barrierBefore(pass *plan.Pass, use *plan.Use, part int) (b plan.Barrier, missing bool) {
	s := &t.states[part]
	h := s.hazardOf(use)
	if s.layout != use.Layout {
		h = s.transitionHazard()
	} else if !h.exists() {
		return b, false
	}
	dst, _ := t.destination(part, 0, use.Layout)
	b = plan.Barrier{View: t.parts.View(part), From: s.layout, To: use.Layout, Src: h.src, Dst: dst.Union(use.Scope)}
	b.Internal = use.AllBarriers || use.OwnBarriers && (masks.IsTransferLayout(s.layout) || s.layout == use.Layout)
	b.Internal = b.Internal || s.awaitsOnlyCount(use)
	b.Needed = b.Internal || s.needsBarrier(use)
	if t.warm {
		b.Reason = t.narrator().reason(&b, h, pass)
	}
	t.finish(&b, s)
	if t.check.covers(b.View.Resource) && !b.Internal && t.check.missing(t.narrator(), &b, h, event{use, pass}, s) {
		t.reported(b.View.Resource)
	}
	s.applyBarrier(&b, pass, t.frame)
	return b, true
}

// finish makes an image's first barrier wait for the last user of its memory, and fills in empty stage masks, which Vulkan forbids.
func (t *tracker) finish(b *plan.Barrier, s *state) {
	if s.layout == vk.ImageLayoutUndefined {
		t.memory.takeOver(b)
	}
	b.Src.Stage = cmp.Or(b.Src.Stage, vk.PipelineStageTopOfPipe)
	b.Dst.Stage = cmp.Or(b.Dst.Stage, vk.PipelineStageBottomOfPipe)
}

// reported keeps a fault from being reported again for the image's other parts, or in the next frame.
func (t *tracker) reported(r *plan.Resource) {
	if r.Image.Levels*r.Image.Layers > 1 || r.Persistent || t.now != t.steady {
		t.check.silenced[r] = true
	}
}

func (t *tracker) narrator() narrator { return narrator{frame: t.frame, byLine: t.check != nil} }
