package backend

// Turns a plan's steps into commands.

import (
	"cmp"
	"fmt"
	"slices"
	"unsafe"

	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/vk"
)

// recorder makes the commands of one command buffer. After its first error it makes no more.
type recorder struct {
	*stage
	slot     int
	objectOf func(*plan.Resource) *object

	commands []command
	animated bool // it has push constants that change, so it must be recorded for each frame
	err      error
}

// must keeps the first error.
func must[T any](r *recorder, value T, err error) T {
	r.err = cmp.Or(r.err, err)
	return value
}

func (r *recorder) add(c command) { r.commands = append(r.commands, c) }

func (r *recorder) step(step *plan.Step) {
	if r.named() {
		label := &vk.DebugUtilsLabelEXT{SType: vk.StructureTypeDebugUtilsLabelEXT, PLabelName: vk.CString(step.Pass.Label())}
		r.add(func(buffer vk.CommandBuffer) { r.CmdBeginDebugUtilsLabelEXT(buffer, label) })
		defer r.add(func(buffer vk.CommandBuffer) { r.CmdEndDebugUtilsLabelEXT(buffer) })
	}
	if len(step.Barriers) > 0 {
		batch := &barrierBatch{}
		for _, barrier := range step.Barriers {
			batch.add(r.objectOf(barrier.View.Resource), barrier)
		}
		r.add(r.barriers(batch))
	}
	switch work := step.Pass.Work.(type) {
	case *plan.Clear:
		r.clearImage(step, work)
	case *plan.Fill:
		r.add(r.fill(r.objectOf(work.Buffer), 0, work.Value))
	case *plan.Copy:
		r.copy(step, work)
	case *plan.Blit:
		from, to := work.From, work.To
		r.add(r.blit(r.objectOf(from.View.Resource), layoutIn(step, from.View), from, r.objectOf(to.View.Resource), layoutIn(step, to.View), to, work.Filter))
	case *plan.Draw:
		r.draw(step, work)
	case *plan.Dispatch:
		r.dispatch(step, work)
	}
}

func layoutIn(step *plan.Step, view plan.View) vk.ImageLayout {
	return step.Use(view).Layout
}

func (r *recorder) clearImage(step *plan.Step, work *plan.Clear) {
	o, use, aspects := r.objectOf(work.View.Resource), step.Use(work.View), work.Aspects
	if use.Fresh {
		aspects = o.Format.Aspects()
	}
	if aspects == o.Format.Aspects() {
		r.add(r.clear(o, use.Layout, o.subresources(aspects, use.View.Level, use.View.Levels), work.Value))
		return
	}
	for level := use.View.Level; level < use.View.Level+use.View.Levels; level++ {
		if aspects = work.Aspects; slices.ContainsFunc(step.FreshParts, work.View.Resource.Level(level).Overlaps) {
			aspects = o.Format.Aspects()
		}
		r.add(r.clear(o, use.Layout, o.subresources(aspects, level, 1), work.Value))
	}
}

func (r *recorder) copy(step *plan.Step, work *plan.Copy) {
	from, to := r.objectOf(work.From.View.Resource), r.objectOf(work.To.View.Resource)
	fromLayout, toLayout := layoutIn(step, work.From.View), layoutIn(step, work.To.View)
	switch {
	case from.buffer != 0 && to.buffer != 0:
		r.add(r.copyBuffer(from, to, vk.BufferCopy{SrcOffset: work.From.Offset, DstOffset: work.To.Offset, Size: work.From.Size}))
	case from.buffer != 0:
		r.add(r.copyPixels(from, work.From.Offset, to, toLayout, work.To, mainAspect(to.Format), true))
	case to.buffer != 0:
		r.add(r.copyPixels(to, work.To.Offset, from, fromLayout, work.From, mainAspect(from.Format), false))
	default:
		r.add(r.copyImage(from, fromLayout, work.From, to, toLayout, work.To))
	}
}

func (r *recorder) dispatch(step *plan.Step, work *plan.Dispatch) {
	pipeline, err := r.library.computePipeline(step.Pass, work.Program)
	if r.err = cmp.Or(r.err, err); r.err != nil {
		return
	}
	r.add(func(buffer vk.CommandBuffer) { r.CmdBindPipeline(buffer, vk.PipelineBindPointCompute, pipeline.handle) })
	r.bind(step, vk.PipelineBindPointCompute, pipeline.layout, work.Program, &work.Arguments)
	if work.Indirect != nil {
		indirect := r.objectOf(work.Indirect).buffer
		r.add(func(buffer vk.CommandBuffer) { r.CmdDispatchIndirect(buffer, indirect, 0) })
		return
	}
	r.add(func(buffer vk.CommandBuffer) { r.CmdDispatch(buffer, work.Groups[0], work.Groups[1], work.Groups[2]) })
}

func (r *recorder) draw(step *plan.Step, work *plan.Draw) {
	targets := targetsOf(step, work)
	renderPass, err := r.library.renderPass(step.Pass, targets)
	if r.err = cmp.Or(r.err, err); r.err != nil {
		return
	}
	begin := &vk.RenderPassBeginInfo{SType: vk.StructureTypeRenderPassBeginInfo, RenderPass: renderPass, Framebuffer: r.framebuffer(step.Pass, renderPass, targets, work.Extent),
		RenderArea: vk.Rect2D{Extent: work.Extent}, ClearValueCount: count(targets.values), PClearValues: first(targets.values)}
	r.add(func(buffer vk.CommandBuffer) {
		r.CmdBeginRenderPass(buffer, begin, vk.SubpassContentsInline)
		r.CmdSetViewport(buffer, 0, 1, &work.Viewport)
		r.CmdSetScissor(buffer, 0, 1, &work.Scissor)
	})
	var bound vk.Pipeline
	for i := range work.Objects {
		object := &work.Objects[i]
		pipeline, err := r.library.graphicsPipeline(step, work, object)
		if r.err = cmp.Or(r.err, err); r.err != nil {
			return
		}
		if pipeline.handle != bound {
			r.add(func(buffer vk.CommandBuffer) {
				r.CmdBindPipeline(buffer, vk.PipelineBindPointGraphics, pipeline.handle)
			})
		}
		bound = pipeline.handle
		r.bind(step, vk.PipelineBindPointGraphics, pipeline.layout, work.Program, &object.Arguments)
		r.bindVertices(object)
		r.drawCall(object)
	}
	r.add(func(buffer vk.CommandBuffer) { r.CmdEndRenderPass(buffer) })
}

func (r *recorder) framebuffer(pass *plan.Pass, renderPass vk.RenderPass, t *targets, extent vk.Extent2D) vk.Framebuffer {
	views := make([]vk.ImageView, len(t.views))
	for i, view := range t.views {
		views[i] = r.view(view, view.Resource.Image.Format.Aspects())
	}
	if r.err != nil {
		return 0
	}
	handle, err := lookUp(r.parts, fmt.Sprint("framebuffer", renderPass, views), func(made *cleanup) (handle vk.Framebuffer, err error) {
		if err := r.check("vkCreateFramebuffer", r.CreateFramebuffer(r.handle, &vk.FramebufferCreateInfo{SType: vk.StructureTypeFramebufferCreateInfo,
			RenderPass: renderPass, AttachmentCount: count(views), PAttachments: first(views), Width: extent.Width, Height: extent.Height, Layers: 1}, nil, &handle)); err != nil {
			return 0, err
		}
		made.add(func() { r.DestroyFramebuffer(r.handle, handle, nil) })
		r.name(vk.ObjectTypeFramebuffer, uint64(handle), pass.Label())
		return handle, nil
	})
	return must(r, handle, err)
}

func (r *recorder) view(view plan.View, aspects vk.ImageAspectFlags) vk.ImageView {
	handle, err := r.viewOf(r.objectOf(view.Resource), viewKey{view.Level, view.Levels, aspects})
	return must(r, handle, err)
}

func (r *recorder) bindVertices(object *plan.Object) {
	if len(object.Inputs) > 0 {
		buffers, offsets := make([]vk.Buffer, len(object.Inputs)), make([]uint64, len(object.Inputs))
		for i, input := range object.Inputs {
			buffers[i], offsets[i] = r.objectOf(input.Buffer).buffer, input.Offset
		}
		r.add(func(buffer vk.CommandBuffer) {
			r.CmdBindVertexBuffers(buffer, 0, count(buffers), first(buffers), first(offsets))
		})
	}
	if object.Indices != nil {
		indices := r.objectOf(object.Indices).buffer
		r.add(func(buffer vk.CommandBuffer) { r.CmdBindIndexBuffer(buffer, indices, 0, vk.IndexTypeUINT32) })
	}
}

func (r *recorder) drawCall(object *plan.Object) {
	switch {
	case object.Indirect != nil:
		indirect, draw := r.objectOf(object.Indirect).buffer, r.CmdDrawIndirect
		if object.Indices != nil {
			draw = r.CmdDrawIndexedIndirect
		}
		r.add(func(buffer vk.CommandBuffer) { draw(buffer, indirect, 0, 1, 0) })
	case object.Indices != nil:
		r.add(func(buffer vk.CommandBuffer) { r.CmdDrawIndexed(buffer, object.Count, object.Instances, 0, 0, 0) })
	default:
		r.add(func(buffer vk.CommandBuffer) { r.CmdDraw(buffer, object.Count, object.Instances, 0, 0) })
	}
}

// bind gives a program its descriptor sets and push constants.
func (r *recorder) bind(step *plan.Step, point vk.PipelineBindPoint, layout *layout, program *plan.Program, arguments *plan.Arguments) {
	for rest := arguments.Descriptors; len(rest) > 0 && r.err == nil; {
		number, end := rest[0].Binding.Set, 1
		for end < len(rest) && rest[end].Binding.Set == number {
			end++
		}
		set := r.descriptorSet(step, layout.sets[number], rest[:end])
		r.add(func(buffer vk.CommandBuffer) {
			r.CmdBindDescriptorSets(buffer, point, layout.handle, number, 1, &set, 0, nil)
		})
		rest = rest[end:]
	}
	if push := arguments.Push; push != nil {
		data := push.Data
		if len(push.Animated) > 0 {
			data, r.animated = r.uniforms.pushes[push], true
		}
		r.add(func(buffer vk.CommandBuffer) {
			r.CmdPushConstants(buffer, layout.handle, program.PushStages, 0, program.PushBytes, unsafe.Pointer(&data[0]))
		})
	}
}
