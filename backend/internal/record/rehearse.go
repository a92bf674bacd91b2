package record

import (
	"maps"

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
		frame := p.Plan.Frame(n)
		r := p.newRecorder(0, n%p.parities)
		maps.Copy(r.substitutes, images[n])
		r.uploadKeyboards(n)
		r.record(frame.Steps...)
		if r.err != nil {
			return r.err
		}
		commands = append(commands, r.commands...)
	}
	_, err = p.pool.NewBuffer("rehearsal", commands...)
	return err
}

// mimicAcquires gives each frame an image of its own for each window. A copy from that image imitates the presentation
// engine's read, and a barrier to the window's wait stage imitates the acquire semaphore.
func (p *Prepared) mimicAcquires(frames int) (images []map[*plan.Resource]*resource.Object, commands []device.Command, err error) {
	const alignment = 96 // a multiple of 4 and of every texel's size
	var bytes, offset uint64
	for window := range p.offscreen {
		bytes += uint64(frames) * (window.Bytes/alignment + 1) * alignment
	}
	if bytes > 0 {
		if err := p.readBuffer.reserve(p.device, bytes); err != nil {
			return nil, nil, err
		}
	}
	var waits []device.Command
	for n := range frames {
		images = append(images, map[*plan.Resource]*resource.Object{})
		for window := range p.offscreen {
			image, err := resource.NewOffscreen(p.device, &p.made, window.Name, window.Image)
			if err != nil {
				return nil, nil, err
			}
			images[n][window] = image
			commands = append(commands, image.Barrier(plan.Barrier{View: image.Whole(), To: transferSrc, Dst: resource.TransferRead}),
				resource.CopyImageToBuffer(image.WholeArea(image.Whole(), transferSrc), p.readBuffer.object, offset))
			offset += (window.Bytes/alignment + 1) * alignment
			wait := &resource.Barriers{}
			wait.Call.Src = resource.TransferRead.Stage
			wait.Call.Dst = p.Plan.Frame(n).WaitStages[window]
			waits = append(waits, wait.Command(p.device))
		}
	}
	return images, append(commands, waits...), nil
}
