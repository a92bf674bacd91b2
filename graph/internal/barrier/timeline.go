package barrier

// Looks ahead from the tracker's position to the next uses of a part.

import (
	"iter"

	"github.com/vkrun/vkrun/graph/internal/masks"
	"github.com/vkrun/vkrun/graph/internal/subresource"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
)

// timeline is a frame's steps, and for each part its events in order.
type timeline struct {
	steps  []plan.Step
	events [][]event
}

// event is a pass's use of a part, or a written barrier on it. The zero event is none.
type event struct {
	use  *plan.Use
	pass *plan.Pass
}

func (e event) isBarrier() bool { return e.pass != nil && e.pass.Barrier() != nil }

// worksIn reports whether the event is a use that can work in that layout.
func (e event) worksIn(layout vk.ImageLayout) bool {
	return e.pass != nil && !e.isBarrier() && masks.Serves(layout, e.use.Layout)
}

func newTimeline(steps []plan.Step, parts *subresource.Partition) *timeline {
	t := &timeline{steps: steps, events: make([][]event, parts.Len())}
	for _, step := range steps {
		for i := range step.Uses {
			for part := range parts.Parts(step.Uses[i].View) {
				t.events[part] = append(t.events[part], event{&step.Uses[i], step.Pass})
			}
		}
	}
	return t
}

// ahead yields a part's events, from skip places after the current one. They go on into the next frame if the contents do.
func (t *tracker) ahead(part, skip int) iter.Seq[event] {
	return func(yield func(event) bool) {
		rest := [2][]event{t.now.events[part][t.passed[part]+skip:]}
		if r := t.parts.View(part).Resource; r.HistoryPair != nil {
			rest[1] = t.steady.events[t.parts.HistoryPair(part)]
		} else if r.Persistent {
			rest[1] = t.steady.events[part]
		}
		for _, events := range rest {
			for _, next := range events {
				if !yield(next) {
					return
				}
			}
		}
	}
}

// destination returns the scope that a barrier to that layout should hold back, and the event after the barrier.
// The scope has the next use and, if that reads, the reads that follow in the same layout, so that those need no barriers.
// A written barrier is itself the current event, so it passes 1 for skip.
func (t *tracker) destination(part, skip int, layout vk.ImageLayout) (dst plan.Scope, first event) {
	keepsLayout := skip > 0 || t.states[part].layoutWritten
	for next := range t.ahead(part, skip) {
		isFirst := first.pass == nil
		if isFirst {
			first = next
		}
		if !next.worksIn(layout) {
			break
		}
		changesLayout := next.use.Layout != layout && !keepsLayout
		if !isFirst && (changesLayout || next.use.WritesMemory()) { // it has a barrier of its own
			break
		}
		dst = dst.Union(next.use.Scope)
		if next.use.WritesMemory() {
			break
		}
	}
	return dst, first
}
