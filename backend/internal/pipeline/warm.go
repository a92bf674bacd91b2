package pipeline

import "github.com/vkrun/vkrun/internal/plan"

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

func (*warmer) Clear(*plan.Clear) {}
func (*warmer) Fill(*plan.Fill)   {}
func (*warmer) Copy(*plan.Copy)   {}
func (*warmer) Blit(*plan.Blit)   {}

func (w *warmer) Draw(draw *plan.Draw) {
	for _, attachments := range w.cache.RenderPassesOf(w.step, draw) {
		for i := 0; i < len(draw.Objects) && w.err == nil; i++ {
			if !SameAsBefore(draw, i) {
				_, w.err = w.cache.Graphics(w.step.Pass, attachments, draw, &draw.Objects[i])
			}
		}
	}
}

func (w *warmer) Dispatch(dispatch *plan.Dispatch) {
	_, w.err = w.cache.Compute(w.step.Pass, dispatch.Program)
}
