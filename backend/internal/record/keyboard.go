package record

// Fills the keyboard image before each frame, from a mapped buffer that has a part for each swapchain image.

import (
	"github.com/vkrun/vkrun/backend/internal/device"
	"github.com/vkrun/vkrun/backend/internal/resource"
	"github.com/vkrun/vkrun/internal/content/expression"
	"github.com/vkrun/vkrun/internal/content/input"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
)

type keyboard struct {
	image   *plan.Resource
	staging *resource.Object
}

func (p *Prepared) createKeyboards() error {
	for _, r := range p.Plan.Resources {
		if r.Keyboard == plan.NoKeyboard {
			continue
		}
		bytes := uint64(len(p.images) * input.KeyboardBytes)
		staging, err := resource.NewBuffer(p.device, &p.made, "that stages the keyboard", bytes, vk.BufferUsageTransferSrc, device.ToDevice)
		if err != nil {
			return err
		}
		p.keyboards = append(p.keyboards, keyboard{r, staging})
	}
	return nil
}

func (p *Prepared) updateKeyboards(image int, in *expression.Inputs) {
	for _, k := range p.keyboards {
		in.Input.PaintKeyboard(k.staging.Mapped[image*input.KeyboardBytes:], k.image.Keyboard == plan.KeyboardBottomUp)
	}
}

// uploadKeyboards adds the copies that come before a frame of the plan. They leave each image in the layout that the frame expects.
func (r *recorder) uploadKeyboards(frame int) {
	p := r.prepared
	everything := plan.Scope{Stage: vk.PipelineStageAllCommands, Access: vk.AccessMemoryRead | vk.AccessMemoryWrite}
	for _, k := range p.keyboards {
		o := r.object(k.image)
		whole := k.image.Whole()
		states := p.Plan.Start[k.image]
		if frame > 0 {
			states = p.Plan.Frame(frame - 1).End[k.image]
		}
		layout := transferDst
		if len(states) > 0 && states[0].Layout != vk.ImageLayoutUndefined {
			layout = states[0].Layout
		}
		r.add(o.Barrier(plan.Barrier{View: whole, To: transferDst, Src: resource.AnyWrite, Dst: resource.TransferWrite}),
			resource.CopyBufferToImage(k.staging, uint64(r.image*input.KeyboardBytes), o.WholeArea(whole, transferDst)),
			o.Barrier(plan.Barrier{View: whole, From: transferDst, To: layout, Src: resource.TransferWrite, Dst: everything}))
	}
}
