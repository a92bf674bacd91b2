// Package merge decides which draws share a render pass, and which of those a subpass.
//
// No pipeline barrier fits inside a render pass, so the barriers of all its draws come before it. A draw can therefore
// join only if it needs none after an earlier one. Attachments are the exception. In one subpass the rasterization
// order keeps their writes in order, and between subpasses a dependency does, since a fragment sees only its own pixel.
//
//	draw                                        render pass   subpass
//	a G-buffer and depth                        1             0
//	decals, on the same targets                 1             0
//	light, from the G-buffer as inputs          1             1
//	bloom, which samples the light's target     2             0
//
// An image that no render pass stores never needs to leave a tiled GPU's own memory, and is marked so.
package merge

import (
	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/plan/renderpass"
)

// Options says what keeps draws apart, beside their uses.
type Options struct {
	Manual  bool // the scene orders everything itself
	Capture bool // the host reads after each pass
	Off     bool
	Quirks  renderpass.Quirks
}

type merger struct {
	options Options
	// managed has the images that written barriers give layouts to. Only the barrier stage knows which those are.
	managed map[*plan.Resource]bool
	// partedByOnce has the draws that follow a once pass. They begin a render pass in later frames too, which then have the same pipelines.
	partedByOnce map[*plan.Pass]bool
	stored       map[*plan.Resource]bool // for each attachment, whether some render pass stores it
}

// Draws sets SharesRenderPass, Subpass and EndsBecause in the steps, and NeverStored in the images.
// It lengthens the lives of images to whole render passes.
func Draws(schedule plan.Schedule, options Options) {
	m := &merger{
		options:      options,
		managed:      map[*plan.Resource]bool{},
		partedByOnce: map[*plan.Pass]bool{},
		stored:       map[*plan.Resource]bool{},
	}
	for _, steps := range schedule.Frames() {
		m.survey(steps)
	}
	for _, steps := range schedule.Frames() {
		m.merge(steps)
		widenLives(steps)
	}
	for image, stored := range m.stored {
		image.NeverStored = !stored && !image.Persistent && !image.IsSwapchain && !options.Off
	}
}

func (m *merger) survey(steps []plan.Step) {
	for i, step := range steps {
		if step.Pass.Barrier() != nil {
			image := step.Uses[0].View.Resource
			m.managed[image] = true
			m.managed[image.HistoryPair] = true
		}
		if i > 0 && steps[i-1].Pass.Once != step.Pass.Once {
			m.partedByOnce[step.Pass] = true
		}
	}
}

func (m *merger) merge(steps []plan.Step) {
	var open *group
	for i := range steps {
		step := &steps[i]
		if step.Pass.Draw() == nil {
			continue
		}
		if open == nil {
			open = newGroup(m)
		}
		open.add(step)
		step.EndsBecause = "the frame ends"
		if i+1 < len(steps) {
			step.EndsBecause = m.whyApart(open, step, &steps[i+1])
		}
		if step.EndsBecause != "" {
			open.noteStores(m.stored)
			open = nil
		}
	}
}

// whyApart returns why the next step cannot join the render pass that ends with the last, or "" if it can.
func (m *merger) whyApart(open *group, last, next *plan.Step) string {
	switch {
	case next.Pass.Barrier() != nil && next.Pass.Added == "":
		return "a written barrier follows"
	case next.Pass.Draw() == nil:
		return diag.Article(next.Pass.Kind) + " pass follows"
	case m.options.Manual:
		return "under sync: manual each draw has its own"
	case m.options.Off:
		return "merging is off"
	case m.options.Capture || last.Pass.ReadBacks != nil:
		return "the host reads the results of " + quoted(last.Pass)
	case m.partedByOnce[next.Pass]:
		return "passes that run once are kept apart from the others"
	case m.resolvesLate(last.Pass.Draw()):
		return "this device needs a command of its own to resolve the targets of " + quoted(last.Pass)
	}
	return open.whyNot(next)
}

func (m *merger) resolvesLate(draw *plan.Draw) bool {
	for _, color := range draw.Colors {
		if m.options.Quirks.ResolvesLate(color) {
			return true
		}
	}
	return false
}

func quoted(pass *plan.Pass) string { return `"` + pass.StableLabel() + `"` }

// widenLives keeps the images of one render pass out of each other's memory, since no barrier could hand it over.
func widenLives(steps []plan.Step) {
	for run := range plan.Runs(steps) {
		first, last := run[0].Pass.Number, run[len(run)-1].Pass.Number
		for _, step := range run {
			for _, use := range step.Uses {
				r := use.View.Resource
				r.First = min(r.First, first)
				r.Last = max(r.Last, last)
			}
		}
	}
}
