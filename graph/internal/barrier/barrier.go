// Package barrier derives the pipeline barriers that a schedule of uses needs, and checks those that a scene writes.
//
// The tracker walks the uses in order. For each range of subresources it keeps a state: the layout, the
// last write, the reads since, and for each of those the stages that barriers have already put after it.
// A use is compared with that state. If the layouts differ, or the use would race with something in it,
// a barrier is missing. Derive then adds one, and Check reports it. Both use the one comparison, in
// state.go, so a derived plan written out by hand always passes the check.
//
// Take an image that a draw renders to, a second draw samples, and a dispatch samples too:
//
//	use                        state before it                    barrier
//	colour attachment (write)  UNDEFINED; the last frame's reads  FRAGMENT_SHADER|COMPUTE_SHADER -> COLOR_ATTACHMENT_OUTPUT,
//	                                                              to COLOR_ATTACHMENT_OPTIMAL
//	sampled by a fragment      written at COLOR_ATTACHMENT_OUTPUT COLOR_ATTACHMENT_OUTPUT -> FRAGMENT_SHADER|COMPUTE_SHADER,
//	                                                              to SHADER_READ_ONLY_OPTIMAL
//	sampled by a dispatch      visible to both shader stages      none
//
// The second barrier looks ahead: its destination has every read up to the next write, so the third use needs none.
//
// The first barrier shows that a frame is a loop: it waits for the reads at the end of the frame before.
// So the tracker runs the frame once only to learn how it ends, and again to derive it. Passes that run
// once make the first few frames differ, and those are derived one by one until they repeat.
//
// An image that takes over another's memory also waits, in its first barrier, for that image's last uses.
package barrier

import (
	"slices"

	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/plan"
)

// settlingFrames is enough for the effects of once passes on the barriers to end, through a history swap too.
const settlingFrames = 4

// Input is the frames to be synchronized.
type Input struct {
	Resources []*plan.Resource
	Schedule  plan.Schedule
	Heaps     []*plan.Heap
	Manual    bool // the scene must write every barrier itself
	Capture   bool // each step gets the states after it
}

// Derive returns the first frames with their barriers, the last of which repeats, and the layouts that
// persistent resources must start in. It also widens a written barrier whose chain culling has broken.
func Derive(in Input) ([]*plan.Frame, map[*plan.Resource]plan.States) {
	return newTracker(in).frames(nil)
}

// Check reports the written barriers that are wrong and, under manual sync, the barriers that are missing.
// It says nothing of the resources in orderUnknown.
func Check(in Input, orderUnknown map[*plan.Resource]bool, log *diag.Log) {
	newTracker(in).frames(&checker{log: log, manual: in.Manual, silenced: orderUnknown})
}

func (t *tracker) frames(check *checker) ([]*plan.Frame, map[*plan.Resource]plan.States) {
	t.run(t.steady)
	if slices.ContainsFunc(t.in.Resources, func(r *plan.Resource) bool { return r.HistoryPair != nil }) {
		t.run(t.steady) // a history image is back in its own memory after two frames
	}
	t.settleWrittenLayouts()
	t.check = check
	t.warm = true
	if t.in.Schedule.First == nil {
		start := t.start(t.steady)
		return []*plan.Frame{t.run(t.steady)}, start
	}
	first := newTimeline(t.in.Schedule.First, t.parts)
	start := t.start(first)
	frames := []*plan.Frame{t.run(first)}
	for len(frames) < settlingFrames {
		frames = append(frames, t.run(t.steady))
	}
	for len(frames) > 2 && sameCommands(frames[len(frames)-1], frames[len(frames)-2]) {
		frames = slices.Delete(frames, len(frames)-2, len(frames)-1)
	}
	return frames, start
}

// settleWrittenLayouts runs the frame until it ends in the layouts that it starts in. A layout that a written barrier
// leaves to the next frame can change the one that a use works in there, and so how that frame ends.
func (t *tracker) settleWrittenLayouts() {
	if !slices.ContainsFunc(t.states, func(s state) bool { return s.layoutWritten }) {
		return
	}
	sameLayout := func(a, b state) bool { return a.layout == b.layout && a.layoutWritten == b.layoutWritten }
	for range settlingFrames {
		before := slices.Clone(t.states)
		t.run(t.steady)
		if slices.EqualFunc(before, t.states, sameLayout) {
			return
		}
	}
}

func sameCommands(a, b *plan.Frame) bool {
	sameBarrier := func(a, b plan.Barrier) bool { return a.View == b.View && alike(a, b) }
	return slices.EqualFunc(a.Steps, b.Steps, func(a, b plan.Step) bool {
		return slices.Equal(a.Uses, b.Uses) && slices.EqualFunc(a.Barriers, b.Barriers, sameBarrier)
	})
}

// alike reports whether two barriers differ only in their subresources and their reasons.
func alike(a, b plan.Barrier) bool {
	a.View, a.Reason = b.View, b.Reason
	return a == b
}

// appendMerged adds a barrier, and merges it with those before it that are alike and adjoin it.
func appendMerged(barriers []plan.Barrier, b plan.Barrier) []plan.Barrier {
	for n := len(barriers) - 1; n >= 0 && alike(barriers[n], b) && barriers[n].View.Adjoins(b.View); n-- {
		view := barriers[n].View.Enclosing(b.View)
		b = barriers[n]
		barriers = barriers[:n]
		b.View = view
	}
	return append(barriers, b)
}
