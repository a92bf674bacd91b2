package record

import (
	"github.com/vkrun/vkrun/backend/internal/device"
	"github.com/vkrun/vkrun/backend/internal/resource"
	"github.com/vkrun/vkrun/internal/plan"
)

// Rehearse records the plan's first frames into one command buffer, and runs nothing.
// The validation layer then sees the hazards between frames in flight, which the wait after each headless frame hides.
func (p *Prepared) Rehearse(frames int) error {
	images, commands, err := p.mimicAcquires(frames)
	if err != nil {
		return err
	}
	for n := range frames {
		frame, r := p.Plan.Frame(n), p.newRecorder(0, n%p.parities)
		if images != nil {
			r.substitutes[p.Plan.Swapchain] = images[n]
		}
		for i := range frame.Steps {
			r.record(&frame.Steps[i])
		}
		if r.err != nil {
			return r.err
		}
		commands = append(commands, r.commands...)
	}
	_, err = p.pool.NewBuffer("rehearsal", commands...)
	return err
}

// mimicAcquires gives each frame a swapchain image of its own. A copy from that image imitates the presentation
// engine's read, and a barrier to the frame's wait stage imitates the acquire semaphore.
func (p *Prepared) mimicAcquires(frames int) (images []*resource.Object, commands []device.Command, err error) {
	swapchain := p.Plan.Swapchain
	if swapchain == nil || frames == 0 {
		return nil, nil, nil
	}
	bytes := 4 * swapchain.Bytes // a multiple of 4 and of a texel's size
	if err := p.reserveReadBuffer(uint64(frames) * bytes); err != nil {
		return nil, nil, err
	}
	var waits []device.Command
	for n := range frames {
		image, err := resource.NewOffscreen(p.device, &p.made, swapchain.Image)
		if err != nil {
			return nil, nil, err
		}
		images = append(images, image)
		commands = append(commands, image.Barrier(plan.Barrier{View: image.Whole(), To: transferSrc, Dst: resource.TransferRead}),
			resource.CopyImageToBuffer(image.WholeArea(image.Whole(), transferSrc), p.readBuffer, uint64(n)*bytes))
		wait := &resource.Barriers{Src: resource.TransferRead.Stage, Dst: p.Plan.Frame(n).WaitStage}
		waits = append(waits, wait.Command(p.device))
	}
	return images, append(commands, waits...), nil
}
