package pipeline

import (
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/plan/vkinfo"
)

// Warm makes a plan's pipelines ahead of time.
func (c *Cache) Warm(p *plan.Plan) error {
	w := &warmer{cache: c}
	steps := p.Frames[0].Steps // the first frame has every pass
	for i := 0; i < len(steps) && w.err == nil; i++ {
		w.step = &steps[i]
		w.step.Pass.Work.Record(w)
	}
	return w.err
}

// warmer is a plan.Recorder that records nothing, and only looks up each pipeline.
type warmer struct {
	cache *Cache
	step  *plan.Step
	err   error
}

func (*warmer) Clear(*plan.Clear)     {}
func (*warmer) Fill(*plan.Fill)       {}
func (*warmer) Copy(*plan.Copy)       {}
func (*warmer) Build(*plan.Build)     {}
func (*warmer) Blit(*plan.Blit)       {}
func (*warmer) Resolve(*plan.Resolve) {}
func (*warmer) Pose(*plan.Pose)       {}

func (w *warmer) Draw(draw *plan.Draw) {
	for _, viewMask := range w.step.RenderPass.ViewMasks {
		var renderPass *RenderPass
		renderPass, w.err = w.cache.RenderPass(w.step.RenderPass, viewMask)
		for i := 0; i < len(draw.Objects) && w.err == nil; i++ {
			if !vkinfo.SameAsBefore(draw, i) {
				_, w.err = w.cache.Graphics(w.step, renderPass, &draw.Objects[i])
			}
		}
		if w.err == nil && draw.ThenBinds != nil {
			_, w.err = w.cache.Idle(w.step, renderPass)
		}
		if w.err != nil {
			return
		}
	}
}

func (w *warmer) Dispatch(dispatch *plan.Dispatch) {
	_, w.err = w.cache.Compute(w.step.Pass, dispatch.Program)
}
