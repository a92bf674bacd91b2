package graph

// Walks the uses of frame after frame, adding the barriers that are missing or, under manual sync, reporting them.

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/vk"
)

// settlingFrames is enough for what the once passes leave behind to wash out, through a history swap too.
const settlingFrames = 4

type tracker struct {
	*compiler
	// judging reports what is wrong. Otherwise the tracker mends it: culling can break a chain of right barriers.
	judging bool
	frame   int
	states  []state
	memory  occupancy
	// inherited is what was outstanding on an image's memory when it moved in this frame.
	inherited map[*plan.Resource]inheritance
	// arrival is what waited for that. Through it the next image also waits for bytes that this one never touched.
	arrival map[*plan.Resource]plan.Scope

	now, next *schedule
	cursor    []int // for each cell, how many of its touches have passed
}

type inheritance struct {
	src  plan.Scope
	from *plan.Resource
}

// schedule is a frame's steps, with each cell's touches in order.
type schedule struct {
	steps   []step
	touches [][]touch
}

type touch struct {
	*plan.Use
	pass *pass
}

func (c *compiler) newSchedule(steps []step) *schedule {
	s := &schedule{steps: steps, touches: make([][]touch, c.cells)}
	for _, step := range steps {
		for i := range step.uses {
			for cell := range c.cellsOf(step.uses[i].View) {
				s.touches[cell] = append(s.touches[cell], touch{&step.uses[i], step.pass})
			}
		}
	}
	return s
}

// synchronize returns the frames with their barriers.
func (c *compiler) synchronize(passes []*pass, judging bool) []*plan.Frame {
	firstSteps, steadySteps := c.framesOf(passes, judging)
	steady := c.newSchedule(steadySteps)
	t := &tracker{compiler: c, states: make([]state, c.cells), memory: newOccupancy(c.plan.Heaps), next: steady, cursor: make([]int, c.cells)}
	t.arrival = map[*plan.Resource]plan.Scope{}
	// The frame is a loop, so it starts from how it ends. History takes a second round to come full circle.
	rounds := 1
	for _, r := range c.resources {
		for cell := range c.cellsOf(r.whole()) {
			if r.Persistent && !r.IsBuffer {
				t.states[cell].layout = openLayout
			}
		}
		if r.Twin != nil {
			rounds = 2
		}
	}
	for range rounds {
		t.run(steady)
	}
	t.judging = judging
	if firstSteps == nil {
		t.start(steady)
		return []*plan.Frame{t.run(steady)}
	}
	first := c.newSchedule(firstSteps)
	t.start(first)
	frames := []*plan.Frame{t.run(first)}
	for len(frames) < settlingFrames {
		frames = append(frames, t.run(steady))
	}
	for len(frames) > 2 && sameCommands(frames[len(frames)-1], frames[len(frames)-2]) {
		frames = slices.Delete(frames, len(frames)-2, len(frames)-1)
	}
	return frames
}

func sameCommands(a, b *plan.Frame) bool {
	sameBarrier := func(a, b plan.Barrier) bool {
		a.Reason, b.Reason = "", ""
		return a == b
	}
	return slices.EqualFunc(a.Steps, b.Steps, func(a, b plan.Step) bool {
		return slices.Equal(a.Uses, b.Uses) && slices.EqualFunc(a.Barriers, b.Barriers, sameBarrier)
	})
}

// start settles the layouts in which the upload leaves persistent images.
func (t *tracker) start(first *schedule) {
	t.now = first
	clear(t.cursor)
	for _, r := range t.resources {
		if !r.Persistent {
			continue
		}
		r.Start = r.Start[:0]
		for cell := range t.cellsOf(r.whole()) {
			s, touches := &t.states[cell], first.touches[cell]
			if len(touches) > 0 && touches[0].pass.Once {
				*s = state{layout: t.wantedLayout(r, cell, touches[0])}
			} else if slices.ContainsFunc(touches, func(next touch) bool { return next.pass.Once }) { // no frame comes before a once pass
				*s = state{layout: s.layout, chosen: s.chosen}
			}
			if s.layout == openLayout {
				s.layout = vk.ImageLayoutGeneral
			}
			r.Start = append(r.Start, s.layout)
		}
	}
}

// wantedLayout returns the layout in which a touch, the next of that cell, would like to find the image.
func (t *tracker) wantedLayout(r *resource, cell int, first touch) vk.ImageLayout {
	switch barrier := first.pass.barrier; {
	case r.IsBuffer:
		return vk.ImageLayoutUndefined
	case barrier == nil:
		return first.Layout
	case barrier.from != vk.ImageLayoutUndefined:
		return barrier.from
	default:
		return t.newLayout(barrier, r, cell, vk.ImageLayoutGeneral)
	}
}

func (t *tracker) run(s *schedule) *plan.Frame {
	t.now, t.inherited = s, map[*plan.Resource]inheritance{}
	t.frame++
	clear(t.cursor)
	frame := &plan.Frame{Steps: make([]plan.Step, len(s.steps)), WaitStage: t.waitStage(), End: map[*plan.Resource][]plan.State{}}
	t.states[t.swapchain.cell] = state{reads: []access{{Scope: plan.Scope{Stage: frame.WaitStage}, frame: t.frame}}}
	for i, step := range s.steps {
		frame.Steps[i] = t.step(step)
	}
	for _, r := range t.resources {
		if r.Persistent || r.readBack || r == t.swapchain {
			frame.End[r.Resource] = t.snapshot(r)
		}
	}
	t.endFrame()
	return frame
}

func (t *tracker) endFrame() {
	for _, r := range t.resources {
		for level := range r.Image.Levels {
			s := &t.states[r.cell+level]
			if !r.Persistent {
				s.layout, s.chosen, s.latest = vk.ImageLayoutUndefined, false, nil
			} else if r.IsPrevious {
				twin := &t.states[t.of[r.Twin].cell+level]
				*s, *twin = *twin, *s
				// A choice that stayed with the memory would hold in every other frame, and no one frame could repeat.
				s.chosen, twin.chosen = s.chosen && s.renewed, twin.chosen && twin.renewed
				s.renewed, twin.renewed = false, false
			}
		}
	}
}

func (t *tracker) snapshot(r *resource) []plan.State {
	states := make([]plan.State, r.Image.Levels)
	for level := range states {
		s := &t.states[r.cell+level]
		states[level] = plan.State{Layout: s.layout, Pending: s.outstanding()}
	}
	return states
}

// waitStage returns the stage at which the frame waits for the acquire: where the swapchain is first used,
// unless the first barrier is written to start from another.
func (t *tracker) waitStage() vk.PipelineStageFlags {
	touches := t.now.touches[t.swapchain.cell]
	stage := vk.PipelineStageColorAttachmentOutput
	if i := slices.IndexFunc(touches, func(next touch) bool { return next.Scope.Stage != 0 }); i >= 0 {
		stage = touches[i].Scope.Stage & -touches[i].Scope.Stage
	}
	if len(touches) > 0 && touches[0].pass.barrier != nil {
		if written := spelledOut(touches[0].pass.barrier.src.Stage) & deviceStages; written != 0 && written&stage == 0 {
			return written & -written
		}
	}
	return stage
}

func (t *tracker) step(s step) plan.Step {
	out := plan.Step{Pass: s.Pass, Uses: slices.Clone(s.uses)}
	for i := range out.Uses {
		use := &out.Uses[i]
		r := t.of[use.View.Resource]
		t.moveIn(r)
		for cell := range t.cellsOf(use.View) {
			if t.states[cell].layout == openLayout {
				t.states[cell].layout = t.wantedLayout(r, cell, touch{use, s.pass})
			}
		}
		if s.barrier != nil {
			out.Barriers, out.Uses = t.applyWritten(s.pass, use.View), nil
			return out
		}
		use.Layout = t.layoutFor(use)
		for level := use.View.Level; level < use.View.Level+use.View.Levels; level++ {
			out.Barriers = t.prepare(out.Barriers, s.pass, use, r, level)
			t.states[r.cell+level].record(use, s.pass, t.frame)
			t.cursor[r.cell+level]++
		}
	}
	for _, use := range out.Uses {
		if t.target.Capture && use.Writes && !use.View.Resource.IsBuffer {
			if out.After == nil {
				out.After = map[*plan.Resource][]plan.State{}
			}
			out.After[use.View.Resource] = t.snapshot(t.of[use.View.Resource])
		}
	}
	return out
}

// moveIn notes, at a transient image's first touch in a frame, what the last users of its memory left outstanding.
func (t *tracker) moveIn(r *resource) {
	if _, moved := t.inherited[r.Resource]; moved || r.Heap == nil {
		return
	}
	var left inheritance
	for _, before := range t.memory.moveIn(r.Resource) {
		left.from, left.src = before, left.src.Union(t.arrival[before])
		for cell := range t.cellsOf(t.of[before].whole()) {
			left.src = left.src.Union(t.states[cell].beforeTransition().src)
		}
	}
	t.inherited[r.Resource] = left
}

// layoutFor keeps a layout that the scene chose, if the use can work in it.
func (t *tracker) layoutFor(use *plan.Use) vk.ImageLayout {
	states := t.states[t.of[use.View.Resource].cell+use.View.Level:][:use.View.Levels]
	for _, s := range states {
		if !s.chosen || s.layout != states[0].layout || !serves(s.layout, use.Layout) {
			return use.Layout
		}
	}
	return states[0].layout
}

// prepare adds the barrier that one level needs before a use, if it needs one.
func (t *tracker) prepare(barriers []plan.Barrier, p *pass, use *plan.Use, r *resource, level int) []plan.Barrier {
	s := &t.states[r.cell+level]
	h, transition := s.hazardOf(use), s.layout != use.Layout
	if transition {
		h = s.beforeTransition()
	} else if !h.exists() {
		return barriers
	}
	b := plan.Barrier{View: plan.View{Resource: r.Resource, Level: level, Levels: 1}, From: s.layout, To: use.Layout, Src: h.src}
	b.Dst, _ = t.upcoming(r, r.cell+level, 0, use.Layout)
	b.Dst = b.Dst.Union(use.Scope)
	b.Internal = use.OwnBarriers && (isTransferLayout(s.layout) || s.layout == use.Layout)
	b.Needed = b.Internal || s.needsBarrier(use)
	b.Reason = t.reason(&b, h, p)
	t.finish(&b, s)
	if t.judging && !r.doubt && !r.broken && !b.Internal {
		t.judgeMissing(&b, h, p, use, s)
	}
	s.pass(&b, p, t.frame)
	return appendLevel(barriers, b)
}

// finish adds what an image's memory still owes to its last user, and fills in empty stage masks.
func (t *tracker) finish(b *plan.Barrier, s *state) {
	if left := t.inherited[b.View.Resource]; left.from != nil && s.layout == vk.ImageLayoutUndefined {
		b.Src, b.Aliased = b.Src.Union(left.src), true
		b.Reason += "; it takes over the memory of " + left.from.Name
	}
	if r := b.View.Resource; r.Heap != nil && s.layout == vk.ImageLayoutUndefined && !fillsItsMemory(r) {
		t.arrival[r] = t.arrival[r].Union(plan.Scope{Stage: b.Dst.Stage, Access: cmp.Or(b.Dst.Access&writeAccesses, b.Dst.Access)})
	}
	b.Src.Stage = cmp.Or(b.Src.Stage, vk.PipelineStageTopOfPipe)
	b.Dst.Stage = cmp.Or(b.Dst.Stage, vk.PipelineStageBottomOfPipe)
}

// appendLevel adds a barrier, as a part of the last one if it differs only in being the next level.
func appendLevel(barriers []plan.Barrier, b plan.Barrier) []plan.Barrier {
	if n := len(barriers); n > 0 {
		last := barriers[n-1]
		last.View.Level, last.View.Levels, last.Reason = last.View.Level+last.View.Levels, 1, b.Reason
		if last == b {
			barriers[n-1].View.Levels++
			return barriers
		}
	}
	return append(barriers, b)
}

// ahead yields a cell's touches from skip places after the current one, on into the next frame if its contents get there.
func (t *tracker) ahead(r *resource, cell, skip int, yield func(touch) bool) {
	for _, next := range t.now.touches[cell][t.cursor[cell]+skip:] {
		if !yield(next) {
			return
		}
	}
	if !r.Persistent {
		return
	}
	if r.Twin != nil {
		cell += t.of[r.Twin].cell - r.cell
	}
	for _, next := range t.next.touches[cell] {
		if !yield(next) {
			return
		}
	}
}

// upcoming returns what a barrier must hold back: the next use and, if that reads, the reads that follow it
// in the same layout, so that none of them needs a barrier of its own. It also returns the next touch.
func (t *tracker) upcoming(r *resource, cell, skip int, layout vk.ImageLayout) (dst plan.Scope, first touch) {
	t.ahead(r, cell, skip, func(next touch) bool {
		isFirst := first.Use == nil
		if isFirst {
			first = next
		}
		usable := next.Layout == layout || (isFirst || skip > 0 || t.states[cell].chosen) && serves(layout, next.Layout)
		if next.pass.barrier != nil || !usable || next.Writes && !isFirst {
			return false
		}
		dst = dst.Union(next.Scope)
		return !next.Writes
	})
	return dst, first
}

func (t *tracker) reason(b *plan.Barrier, h hazard, next *pass) string {
	switch {
	case b.From == b.To:
		return fmt.Sprintf("%s: %s must wait for %s", h.kind, t.nameOf(next), t.culprit(h))
	case h.exists():
		return fmt.Sprintf("%s needs the layout %s, and the change must wait for %s", t.nameOf(next), b.To, t.culprit(h))
	}
	return fmt.Sprintf("%s needs the layout %s", t.nameOf(next), b.To)
}

// culprit names the access that a hazard is with.
func (t *tracker) culprit(h hazard) string {
	if h.with.by == nil {
		return "the acquire"
	}
	what := "the write by "
	if h.kind == "write after read" {
		what = "the read by "
	} else if h.with.Access == 0 {
		what = "the layout change of "
	}
	if h.with.frame < t.frame {
		return what + t.nameOf(h.with.by) + " in the frame before"
	}
	return what + t.nameOf(h.with.by)
}

// nameOf gives a line in an error, and the plan's label in a plan, which is the same however the file is laid out.
func (t *tracker) nameOf(p *pass) string {
	if t.judging {
		return p.String()
	}
	return `"` + p.Label() + `"`
}
