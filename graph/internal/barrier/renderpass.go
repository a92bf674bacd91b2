package barrier

// Finds a place for the barriers of draws that share a render pass.
//
// They are derived as for separate draws, so a written barrier after the render pass finds the same state either way.
// One on an attachment that the render pass has used already becomes a subpass dependency, or within a subpass nothing.
// Any other has no hazard with the draws before it there, and comes before the render pass.

import (
	"slices"

	"github.com/vkrun/vkrun/internal/plan"
)

// seat is where a part was last used.
type seat struct {
	run     int // counts render passes, and the steps outside them
	subpass int
}

// order gives a step what one part needs before a use.
func (t *tracker) order(step *plan.Step, use *plan.Use, part int) {
	last := t.seats[part]
	t.seats[part] = seat{t.runs, step.Subpass}
	usedInRenderPass := step.SharesRenderPass && last.run == t.runs
	var reads []access
	if usedInRenderPass && !use.Attachment {
		reads = slices.Clone(t.states[part].reads)
	}
	b, missing := t.barrierBefore(step.Pass, use, part)
	if reads != nil { // the barrier will come before these, so it does not wait for them
		t.states[part].reads = reads
	}
	switch {
	case !missing || !t.warm:
	case usedInRenderPass && use.IsQueryResult: // an earlier draw counts into other bytes, and its barrier serves both
	case !usedInRenderPass || !use.Attachment:
		step.Barriers = appendMerged(step.Barriers, b)
	case last.subpass != step.Subpass:
		step.Dependencies = appendDependency(step.Dependencies, plan.AttachmentDependency{From: last.subpass, Barrier: b})
	}
}

// appendDependency has one entry for an attachment, however many parts it has.
func appendDependency(all []plan.AttachmentDependency, next plan.AttachmentDependency) []plan.AttachmentDependency {
	if n := len(all) - 1; n >= 0 && all[n].From == next.From && alike(all[n].Barrier, next.Barrier) {
		if view := &all[n].Barrier.View; view.Adjoins(next.Barrier.View) {
			*view = view.Enclosing(next.Barrier.View)
			return all
		}
	}
	return append(all, next)
}

// hoist moves the barriers of a render pass's draws to its first.
func hoist(steps []plan.Step) {
	for run := range plan.Runs(steps) {
		for i := 1; i < len(run); i++ {
			run[0].Barriers = append(run[0].Barriers, run[i].Barriers...)
			run[i].Barriers = nil
		}
	}
}
