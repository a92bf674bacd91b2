package backend

import (
	"github.com/vkrun/vkrun/backend/internal/record"
	"github.com/vkrun/vkrun/internal/content/expression"
	"github.com/vkrun/vkrun/internal/gpu/pixel"
	"github.com/vkrun/vkrun/internal/plan"
)

// Reader reads images, buffers and uniforms at one point of a frame.
// Its methods are for vkrun's own commands: Pixels, Bytes, BufferRange, Uniforms.
type Reader = record.Reader

// StepInParts is Step, but waits after each step that stopsAfter picks, and calls look. That can read what the pass's
// ReadBacks name and, if the target had Capture set, its buffers and the images that it wrote. It is for vkrun's own commands.
func (r *Renderer) StepInParts(stopsAfter func(*plan.Step) bool, look func(step int, reader *Reader) error) error {
	return r.play(func(in *expression.Inputs) error { return r.prepared.RunInParts(in, stopsAfter, look) })
}

// NextSteps returns what the next frame runs. From then on, Plan is that frame's. It is for vkrun's own commands.
func (r *Renderer) NextSteps() (_ []plan.Step, err error) {
	defer publish(&err)
	if err := r.ready(); err != nil {
		return nil, err
	}
	return r.Plan().Frame(r.prepared.FramesRun()).Steps, nil
}

// AfterFrame returns a reader of what the last frame left. It is for vkrun's own commands.
func (r *Renderer) AfterFrame() *Reader { return r.prepared.AfterFrame() }

// Capture runs the next frame pass by pass, and shows each image after each pass that writes it.
// The target must have had Capture set. It is for vkrun's own commands.
func (r *Renderer) Capture(show func(step int, view plan.View, image *pixel.Image)) error {
	steps, err := r.NextSteps()
	if err != nil {
		return err
	}
	return r.StepInParts(func(*plan.Step) bool { return true }, func(i int, reader *Reader) error {
		for _, use := range steps[i].Uses {
			if !use.Writes || !use.View.Resource.HasPixels() {
				continue
			}
			image, err := reader.Pixels(use.View, false)
			if err != nil {
				return err
			}
			show(i, use.View, image)
		}
		return nil
	})
}
