package backend

// What the property tests need of a renderer: the two things that otherwise happen only in a window.

import (
	"github.com/vkrun/vkrun/graph"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/vk"
)

// Rehearse records the plan's first frames into one command buffer, and runs nothing. The validation layer then sees
// the hazards between frames in flight, which Step's wait hides. It is for vkrun's own tests.
func (r *Renderer) Rehearse(frames int) error {
	s := r.stage
	images, commands, err := r.mimicAcquires(frames)
	if err != nil {
		return err
	}
	for n := range frames {
		frame, work := s.plan.Frame(n), s.recorder(0, n%s.parities)
		others := work.objectOf
		work.objectOf = func(resource *plan.Resource) *object {
			if resource == s.plan.Swapchain {
				return images[n]
			}
			return others(resource)
		}
		for i := range frame.Steps {
			work.step(&frame.Steps[i])
		}
		if work.err != nil {
			return work.err
		}
		commands = append(commands, work.commands...)
	}
	_, err = s.recorded("rehearsal", commands)
	return err
}

// mimicAcquires gives each frame an image of its own. A read of it stands for the presentation engine's,
// and a barrier to the frame's wait stage for the acquire semaphore.
func (r *Renderer) mimicAcquires(frames int) (images []*object, commands []command, err error) {
	const layout = vk.ImageLayoutTransferSrcOptimal
	s, swapchain := r.stage, r.stage.plan.Swapchain
	if swapchain == nil || frames == 0 {
		return nil, nil, nil
	}
	bytes := 4 * swapchain.Bytes // a multiple of 4 and of a pixel's size
	if err := s.reserveReadBuffer(uint64(frames) * bytes); err != nil {
		return nil, nil, err
	}
	var waits []command
	for n := range frames {
		image, err := s.newOffscreen(&r.made, swapchain.Image)
		if err != nil {
			return nil, nil, err
		}
		images = append(images, image)
		commands = append(commands, s.barrier(image, change(0, vk.ImageLayoutUndefined, layout, plan.Scope{}, transferRead)),
			s.copyPixels(s.readBuffer, uint64(n)*bytes, image, layout, wholeLevel(image, 0), vk.ImageAspectColor, false))
		waits = append(waits, s.barriers(&barrierBatch{src: vk.PipelineStageTransfer, dst: s.plan.Frame(n).WaitStage}))
	}
	return images, append(commands, waits...), nil
}

// Recompile goes on with another plan that takes over the persistent contents, as a window does after a resize or a reload.
// Both targets must have Reloads set. It is for vkrun's own tests.
func (r *Renderer) Recompile(g *graph.Graph, target graph.Target) error {
	old := r.stage
	target.Kept = old.handOver().holds
	p, err := old.compile(g, target)
	if err != nil {
		return err
	}
	return r.enter(stageOptions{library: old.library, giveUp: old.giveUp}, p)
}
