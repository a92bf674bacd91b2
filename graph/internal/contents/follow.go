package contents

// The walk forwards: what has been written when each pass starts.

import (
	"slices"

	"github.com/vkrun/vkrun/graph/internal/subresource"
	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
)

// Schedule returns the steps of the first frame and of the others, in which each write knows whether it is the first.
func Schedule(frame Frame) plan.Schedule { return schedule(frame, nil) }

// Check is Schedule for the passes as they are written, and reports what is read before it is written.
// It says nothing of the resources in orderUnknown, and adds those that it reports.
// An image that a clear is added for gets the demand for that.
func Check(frame Frame, orderUnknown map[*plan.Resource]bool, log *diag.Log) plan.Schedule {
	return schedule(frame, &checker{log: log, silenced: orderUnknown})
}

func schedule(frame Frame, check *checker) (s plan.Schedule) {
	parts := frame.partition()
	hasOnce := slices.ContainsFunc(frame.Passes, func(p *plan.Pass) bool { return p.Once })
	if hasOnce {
		s.First = (&walk{frame: frame, parts: parts, check: check, isFirst: true}).run()
	}
	s.Steady = (&walk{frame: frame, parts: parts, check: check, isFirst: !hasOnce, isLater: true}).run()
	return s
}

// walk follows a frame that stands for the first, for the later ones, or for both.
type walk struct {
	frame            Frame
	parts            *subresource.Partition
	check            *checker // nil if nothing is reported
	isFirst, isLater bool

	known []content // by part
	steps []plan.Step
}

// content is what is known of a part at a point of the frame.
type content struct {
	written     bool
	hasBarrier  bool                 // a written barrier has been on it, which an added clear would undo
	discardedBy *plan.WrittenBarrier // from UNDEFINED
}

func (w *walk) run() []plan.Step {
	w.known = make([]content, w.parts.Len())
	w.steps = make([]plan.Step, 0, len(w.frame.Passes))
	for part := range w.known {
		w.known[part].written = w.parts.View(part).Resource.StartsWritten()
	}
	for _, pass := range w.frame.Passes {
		if pass.Once && w.isLater {
			continue
		}
		step := plan.Step{Pass: pass, Uses: slices.Clone(pass.Uses)}
		for i := range step.Uses {
			w.apply(&step, &step.Uses[i])
		}
		w.steps = append(w.steps, step)
		w.readBack(pass.ReadBacks)
	}
	w.readBack(w.frame.ReadBacks)
	for _, r := range w.frame.Resources {
		if r.OutlivesFrame() {
			w.requireWritten(r.Whole(), r.Pos, "kept for the next frame")
		}
	}
	return w.steps
}

func (w *walk) readBack(reads []plan.ReadBack) {
	for _, read := range reads {
		if read.Frame == 0 && w.isFirst || read.Frame > 0 && w.isLater {
			w.requireWritten(read.View, read.Pos, "checked")
		}
	}
}

func (w *walk) apply(step *plan.Step, use *plan.Use) {
	if barrier := step.Pass.Barrier(); barrier != nil {
		for part := range w.parts.Parts(use.View) {
			c := &w.known[part]
			c.hasBarrier = true
			if barrier.Discards() && c.written {
				c.written = false
				c.discardedBy = barrier
			}
		}
		return
	}
	if use.Presents() {
		w.requireWritten(use.View, use.Pos, "presented")
	} else if use.Reads {
		w.requireWritten(use.View, use.Pos, "read")
	}
	if use.Writes {
		w.write(step, use)
	}
}

func (w *walk) write(step *plan.Step, use *plan.Use) {
	w.clearUnwritten(step.Pass, use)
	var fresh []plan.View
	use.Fresh = true
	for part := range w.parts.Parts(use.View) {
		if w.known[part].written {
			use.Fresh = false
		} else {
			fresh = append(fresh, w.parts.View(part))
		}
		w.known[part].written = true
	}
	if work, ok := step.Pass.Work.(*plan.Clear); ok {
		step.ClearRanges = clearRanges(work, use, fresh)
	}
	if use.Attachment && !use.Fresh && !use.Replaces { // its load operation reads
		if use.Layout == vk.ImageLayoutColorAttachmentOptimal {
			use.Scope.Access |= vk.AccessColorAttachmentRead
		} else {
			use.Scope.Access |= vk.AccessDepthStencilAttachmentRead
		}
	}
}

// clearUnwritten adds clears for the parts of a use that it would leave undefined.
// A use that defines its pixels does so only if it is the first to write all of them: a load operation is one for all layers.
func (w *walk) clearUnwritten(pass *plan.Pass, use *plan.Use) {
	if use.Replaces || w.frame.Manual {
		return
	}
	var unwritten []plan.View
	anyWritten := false
	for part := range w.parts.Parts(use.View) {
		if c := w.known[part]; c.written {
			anyWritten = true
		} else if view := w.parts.View(part); !c.hasBarrier {
			unwritten = append(unwritten, view)
		}
	}
	if use.Defines && (!use.Attachment || !anyWritten) {
		return
	}
	for _, view := range plan.Joined(unwritten) {
		w.clearBefore(pass, view)
		for part := range w.parts.Parts(view) {
			w.known[part].written = true
		}
	}
}

// clearBefore adds a clear before a pass that is the first to write an image, and writes only a part of it.
func (w *walk) clearBefore(pass *plan.Pass, view plan.View) {
	work := &plan.Clear{View: view, Aspects: view.Format().Aspects()}
	if !view.Format().IsColor() {
		work.Value = plan.DepthStencil(1, 0)
	}
	use := plan.TransferWrite(view, pass.Pos, "cleared image", true)
	use.Store = true
	use.Fresh = true
	added := &plan.Pass{
		Pos:    pass.Pos,
		Number: pass.Number,
		Kind:   "clear",
		Name:   "zero " + view.Resource.Name,
		Once:   pass.Once,
		Work:   work,
		Added:  `"` + pass.StableLabel() + `" writes only a part of it`,
		Uses:   []plan.Use{use},
	}
	w.steps = append(w.steps, plan.Step{Pass: added, Uses: added.Uses, ClearRanges: []plan.View{view}})
	if w.check != nil {
		view.Resource.Demands = append(view.Resource.Demands, plan.Demand{
			Pos:      pass.Pos,
			Role:     "a cleared image",
			Pass:     pass,
			Usage:    vk.ImageUsageTransferDst,
			Features: vk.FormatFeatureTransferDst,
		})
	}
}

func (w *walk) requireWritten(view plan.View, at diag.Pos, verb string) {
	if w.check == nil {
		return
	}
	for part := range w.parts.Parts(view) {
		if c := w.known[part]; !c.written {
			w.check.report(unwritten{
				view:              w.parts.View(part).FirstLevel(),
				at:                at,
				verb:              verb,
				discardedBy:       c.discardedBy,
				onlyInLaterFrames: !w.isFirst,
				startIsWritten:    w.known[w.parts.First(view.Resource.Whole())].written,
			})
			return
		}
	}
}
