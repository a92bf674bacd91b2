package record

// Records a draw, as a render pass with one subpass.

import (
	"fmt"

	"github.com/vkrun/vkrun/backend/internal/device"
	"github.com/vkrun/vkrun/backend/internal/pipeline"
	"github.com/vkrun/vkrun/backend/internal/resource"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
)

func (r *recorder) Draw(work *plan.Draw) {
	renderPasses := r.prepared.pipelines.RenderPassesOf(r.step, work)
	for i, attachments := range renderPasses {
		if i > 0 { // each loads and stores the same image views
			r.add(resource.MemoryBarrier(r.prepared.device))
		}
		r.renderPass(work, attachments)
	}
	for _, color := range renderPasses[0].LateResolves {
		r.resolve(color.View, color.Resolve)
	}
}

// resolve does what a resolve attachment would have, and leaves both images as the plan's next barriers expect them.
func (r *recorder) resolve(from, to plan.View) {
	source := r.object(from.Resource)
	destination := r.object(to.Resource)
	fromUse := r.step.Use(from)
	toUse := r.step.Use(to)
	r.add(source.Barrier(plan.Barrier{View: from, From: fromUse.Layout, To: transferSrc, Src: colorWrite, Dst: resource.TransferRead}),
		destination.Barrier(plan.Barrier{View: to, From: toUse.Layout, To: transferDst, Src: colorWrite, Dst: resource.TransferWrite}))
	for i := range from.FlatCount() {
		r.add(resource.Resolve(source.WholeArea(from.Flat(i, 1), transferSrc), destination.WholeArea(to.Flat(i, 1), transferDst)))
	}
	r.add(source.Barrier(plan.Barrier{View: from, From: transferSrc, To: fromUse.Layout, Src: resource.TransferRead, Dst: colorWrite}),
		destination.Barrier(plan.Barrier{View: to, From: transferDst, To: toUse.Layout, Src: resource.TransferWrite, Dst: colorWrite}))
}

func (r *recorder) renderPass(work *plan.Draw, attachments *pipeline.Attachments) {
	pipelines := r.prepared.pipelines
	renderPass, err := pipelines.RenderPass(r.step.Pass, attachments)
	if r.failed(err) {
		return
	}
	begin := &vk.RenderPassBeginInfo{
		SType:           vk.StructureTypeRenderPassBeginInfo,
		RenderPass:      renderPass,
		Framebuffer:     r.framebuffer(renderPass, attachments.Views, work),
		RenderArea:      vk.Rect2D{Extent: work.Extent},
		ClearValueCount: vk.Count(attachments.ClearValues),
		PClearValues:    vk.First(attachments.ClearValues),
	}
	r.add(func(buffer vk.CommandBuffer) {
		r.vk.CmdBeginRenderPass(buffer, begin, vk.SubpassContentsInline)
		if work.Program != nil {
			r.vk.CmdSetViewport(buffer, 0, 1, &work.Viewport)
			r.vk.CmdSetScissor(buffer, 0, 1, &work.Scissor)
		}
	})
	r.bound = bound{}
	for i := range work.Objects {
		object := &work.Objects[i]
		if object.AfterBarrier {
			r.barrierInSubpass(attachments.SelfDependency[0])
		}
		if !pipeline.SameAsBefore(work, i) {
			graphics, err := pipelines.Graphics(r.step.Pass, attachments, work, object)
			if r.failed(err) {
				return
			}
			r.bindPipeline(vk.PipelineBindPointGraphics, graphics)
		}
		r.bindArguments(vk.PipelineBindPointGraphics, work.Program, &object.Arguments)
		r.bindVertices(object)
		r.drawCall(object)
	}
	r.add(func(buffer vk.CommandBuffer) { r.vk.CmdEndRenderPass(buffer) })
	r.bound = bound{}
}

func (r *recorder) barrierInSubpass(self vk.SubpassDependency) {
	barrier := &vk.MemoryBarrier{
		SType:         vk.StructureTypeMemoryBarrier,
		SrcAccessMask: self.SrcAccessMask,
		DstAccessMask: self.DstAccessMask,
	}
	r.add(func(buffer vk.CommandBuffer) {
		r.vk.CmdPipelineBarrier(buffer, self.SrcStageMask, self.DstStageMask, self.DependencyFlags, 1, barrier, 0, nil, 0, nil)
	})
}

func (r *recorder) framebuffer(renderPass vk.RenderPass, attachments []plan.View, work *plan.Draw) vk.Framebuffer {
	views := make([]vk.ImageView, len(attachments))
	for i, view := range attachments {
		var err error
		views[i], err = r.object(view.Resource).AttachmentView(view)
		r.failed(err)
	}
	if r.err != nil {
		return 0
	}
	d := r.prepared.device
	handle, err := pipeline.LookUp(r.prepared.views, fmt.Sprint(renderPass, views, work.Extent), func(made *device.Cleanup) (handle vk.Framebuffer, err error) {
		info := &vk.FramebufferCreateInfo{
			SType:           vk.StructureTypeFramebufferCreateInfo,
			RenderPass:      renderPass,
			AttachmentCount: vk.Count(views),
			PAttachments:    vk.First(views),
			Width:           work.Extent.Width,
			Height:          work.Extent.Height,
			Layers:          uint32(work.Layers),
		}
		if err := d.Check("vkCreateFramebuffer", d.VK.CreateFramebuffer(d.Handle, info, nil, &handle)); err != nil {
			return 0, err
		}
		made.Add(func() { d.VK.DestroyFramebuffer(d.Handle, handle, nil) })
		d.Name(vk.ObjectTypeFramebuffer, uint64(handle), r.step.Pass.Label())
		return handle, nil
	})
	r.failed(err)
	return handle
}

func (r *recorder) drawCall(object *plan.Object) {
	switch {
	case object.Indirect != nil:
		r.drawIndirect(object.Indirect, object.Indices != nil)
	case object.Indices != nil:
		r.add(func(buffer vk.CommandBuffer) {
			r.vk.CmdDrawIndexed(buffer, object.Count, object.Instances, object.First, 0, object.FirstInstance)
		})
	default:
		r.add(func(buffer vk.CommandBuffer) {
			r.vk.CmdDraw(buffer, object.Count, object.Instances, object.First, object.FirstInstance)
		})
	}
}

func (r *recorder) drawIndirect(work *plan.Indirect, indexed bool) {
	commands := r.object(work.Buffer).Buffer
	draw := r.vk.CmdDrawIndirect
	drawCounted := r.vk.CmdDrawIndirectCount
	if indexed {
		draw = r.vk.CmdDrawIndexedIndirect
		drawCounted = r.vk.CmdDrawIndexedIndirectCount
	}
	if work.CountBuffer == nil {
		r.add(func(buffer vk.CommandBuffer) { draw(buffer, commands, work.Offset, work.Count, work.Stride) })
		return
	}
	count := r.object(work.CountBuffer).Buffer
	r.add(func(buffer vk.CommandBuffer) {
		drawCounted(buffer, commands, work.Offset, count, work.CountOffset, work.Count, work.Stride)
	})
}
