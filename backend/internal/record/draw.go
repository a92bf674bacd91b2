package record

// Records render passes, and the draws in them.

import (
	"github.com/vkrun/vkrun/backend/internal/device"
	"github.com/vkrun/vkrun/backend/internal/pipeline"
	"github.com/vkrun/vkrun/backend/internal/resource"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/plan/vkinfo"
)

// recordRenderPass records the draws that share one, without the barriers before it.
func (r *recorder) recordRenderPass(steps []plan.Step) {
	pass := steps[0].RenderPass
	for i, viewMask := range pass.ViewMasks {
		if i > 0 {
			r.memoryBarrier(pass.BetweenViews)
		}
		r.beginRenderPass(pass, viewMask)
		if r.err != nil {
			return
		}
		r.viewMask = viewMask
		r.viewRun = uint32(i)
		r.recordSubpasses(steps)
		r.viewMask = 0
		r.viewRun = 0
		r.add(func(buffer vk.CommandBuffer) { r.vk.CmdEndRenderPass(buffer) })
		r.bound = bound{}
		if i < len(pass.ViewMasks)-1 {
			r.stopwatch.lap(r, steps[len(steps)-1].Pass)
		}
	}
	for i := range pass.LateResolves {
		r.recordRun(pass.LateResolves[i : i+1])
	}
}

func (r *recorder) beginRenderPass(pass *plan.RenderPass, viewMask uint32) {
	var err error
	r.renderPass, err = r.prepared.pipelines.RenderPass(pass, viewMask)
	if r.failed(err) {
		return
	}
	begin := vkinfo.RenderPassBegin(pass, r.renderPass.Handle, r.framebuffer(pass))
	r.add(func(buffer vk.CommandBuffer) { r.vk.CmdBeginRenderPass(buffer, begin, vk.SubpassContentsInline) })
	r.bound = bound{}
}

func (r *recorder) recordSubpasses(steps []plan.Step) {
	for i := range steps {
		r.step = &steps[i]
		if i > 0 && r.step.Subpass != steps[i-1].Subpass {
			r.add(func(buffer vk.CommandBuffer) { r.vk.CmdNextSubpass(buffer, vk.SubpassContentsInline) })
			r.bound = bound{}
		}
		if len(steps) == 1 {
			r.step.Pass.Work.Record(r)
			return
		}
		r.labelled(r.step.Pass.Label(), func() { r.step.Pass.Work.Record(r) })
		if i < len(steps)-1 { // the last draw's time takes in the store operations
			r.stopwatch.lap(r, r.step.Pass)
		}
	}
}

func (r *recorder) memoryBarrier(barrier plan.MemoryBarrier) {
	batch := &resource.Barriers{}
	batch.Call.AddMemory(barrier)
	r.add(batch.Command(r.prepared.device))
}

func (r *recorder) framebuffer(pass *plan.RenderPass) vk.Framebuffer {
	views := make([]vk.ImageView, len(pass.Attachments))
	for i, attachment := range pass.Attachments {
		var err error
		views[i], err = r.object(attachment.View.Resource).AttachmentView(attachment.View)
		if r.failed(err) {
			return 0
		}
	}
	d := r.prepared.device
	key := pipeline.Key(r.renderPass.Handle, views, pass.Extent, pass.Layers)
	handle, err := pipeline.LookUp(r.prepared.views, key, func(made *device.Cleanup) (handle vk.Framebuffer, err error) {
		info := vkinfo.Framebuffer(pass, r.renderPass.Handle, views)
		if err := d.Check("vkCreateFramebuffer", d.VK.CreateFramebuffer(d.Handle, info, nil, &handle)); err != nil {
			return 0, err
		}
		made.Add(func() { d.VK.DestroyFramebuffer(d.Handle, handle, nil) })
		d.Name(vk.ObjectTypeFramebuffer, uint64(handle), pass.Name)
		return handle, nil
	})
	r.failed(err)
	return handle
}

func (r *recorder) Draw(work *plan.Draw) {
	if clears := r.step.AttachmentClears; clears != nil {
		rect := vkinfo.ClearRect(r.step.RenderPass)
		r.add(func(buffer vk.CommandBuffer) {
			r.vk.CmdClearAttachments(buffer, vk.Count(clears), vk.First(clears), 1, rect)
		})
	}
	if work.Program != nil {
		r.setViewports(work)
	}
	r.counted(work.Counters, work.Predicate, func() { r.drawObjects(work) })
	if work.ThenBinds == nil {
		return
	}
	idle, err := r.prepared.pipelines.Idle(r.step, r.renderPass)
	if !r.failed(err) {
		r.bindPipeline(vk.PipelineBindPointGraphics, idle)
	}
}

func (r *recorder) drawObjects(work *plan.Draw) {
	for i := range work.Objects {
		object := &work.Objects[i]
		if object.AfterBarrier {
			r.memoryBarrier(work.BarrierBetweenCalls())
		}
		if !vkinfo.SameAsBefore(work, i) {
			graphics, err := r.prepared.pipelines.Graphics(r.step, r.renderPass, object)
			if r.failed(err) {
				return
			}
			r.bindPipeline(vk.PipelineBindPointGraphics, graphics)
		}
		r.bindArguments(vk.PipelineBindPointGraphics, work.Program, &object.Arguments)
		r.bindVertices(object)
		r.drawCall(work, object)
	}
}

func (r *recorder) drawCall(work *plan.Draw, object *plan.Object) {
	switch {
	case object.Indirect != nil:
		r.drawIndirect(work, object)
	case work.HasMeshShader():
		drawMeshTasks := r.vk.Optional().CmdDrawMeshTasksEXT
		r.add(func(buffer vk.CommandBuffer) {
			drawMeshTasks(buffer, object.Groups[0], object.Groups[1], object.Groups[2])
		})
	case object.Indices != nil:
		r.add(func(buffer vk.CommandBuffer) {
			r.vk.CmdDrawIndexed(buffer, object.Count, object.Instances, object.First, object.VertexOffset, object.FirstInstance)
		})
	default:
		r.add(func(buffer vk.CommandBuffer) {
			r.vk.CmdDraw(buffer, object.Count, object.Instances, object.First, object.FirstInstance)
		})
	}
}

func (r *recorder) drawIndirect(of *plan.Draw, object *plan.Object) {
	work := object.Indirect
	commands := r.object(work.Buffer).Buffer
	draw := r.vk.CmdDrawIndirect
	drawCounted := r.vk.CmdDrawIndirectCount
	switch {
	case of.HasMeshShader():
		draw = r.vk.Optional().CmdDrawMeshTasksIndirectEXT
		drawCounted = r.vk.Optional().CmdDrawMeshTasksIndirectCountEXT
	case object.Indices != nil:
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
