package record

// Binds what a call needs, and leaves out what is bound already.

import (
	"slices"
	"unsafe"

	"github.com/vkrun/vkrun/backend/internal/pipeline"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
)

// bound is what a command buffer's last call had. Draws and dispatches share it, since a subpass begins
// with nothing anyway: with multiview, Vulkan makes all such state undefined there.
type bound struct {
	pipeline  pipeline.Pipeline
	sets      []boundSet // by number
	inputs    []plan.VertexInput
	indices   boundIndices
	viewports []vk.Viewport
	scissors  []vk.Rect2D
}

type boundSet struct {
	handle  vk.DescriptorSet
	offsets []uint32 // of its dynamic descriptors
}

func (r *recorder) setViewports(draw *plan.Draw) {
	count := vk.Count(draw.Viewports)
	if !slices.Equal(draw.Viewports, r.bound.viewports) {
		r.bound.viewports = draw.Viewports
		r.add(func(buffer vk.CommandBuffer) { r.vk.CmdSetViewport(buffer, 0, count, vk.First(draw.Viewports)) })
	}
	if !slices.Equal(draw.Scissors, r.bound.scissors) {
		r.bound.scissors = draw.Scissors
		r.add(func(buffer vk.CommandBuffer) { r.vk.CmdSetScissor(buffer, 0, count, vk.First(draw.Scissors)) })
	}
}

func (r *recorder) bindPipeline(point vk.PipelineBindPoint, next pipeline.Pipeline) {
	last := r.bound.pipeline
	if last.Layout != next.Layout { // Vulkan keeps the sets of a compatible layout too, but those are few
		r.bound.sets = make([]boundSet, len(next.Layout.Sets))
	}
	r.bound.pipeline = next
	if last.Handle != next.Handle {
		r.add(func(buffer vk.CommandBuffer) { r.vk.CmdBindPipeline(buffer, point, next.Handle) })
	}
}

// bindArguments gives the bound pipeline its descriptor sets and push constants.
func (r *recorder) bindArguments(point vk.PipelineBindPoint, program *plan.Program, arguments *plan.Arguments) {
	layout := r.bound.pipeline.Layout
	for rest := arguments.Descriptors; len(rest) > 0 && r.err == nil; {
		number := rest[0].Binding.Set
		end := 1
		for end < len(rest) && rest[end].Binding.Set == number {
			end++
		}
		set := r.descriptorSet(layout, rest[:end])
		last := &r.bound.sets[number]
		if set.handle != last.handle || !slices.Equal(set.offsets, last.offsets) {
			r.add(func(buffer vk.CommandBuffer) {
				r.vk.CmdBindDescriptorSets(buffer, point, layout.Handle, number, 1, &set.handle, vk.Count(set.offsets), vk.First(set.offsets))
			})
		}
		*last = set
		rest = rest[end:]
	}
	if push := arguments.Push; push != nil {
		data := push.Data // of a draw that is no part of the plan
		r.animatedPush = r.animatedPush || len(push.Animated) > 0
		if own := r.prepared.uniforms.pushData[push]; own != nil {
			data = own
			r.pushes = true
		}
		r.add(func(buffer vk.CommandBuffer) {
			r.vk.CmdPushConstants(buffer, layout.Handle, program.PushStages, 0, program.PushBytes, unsafe.Pointer(&data[0]))
		})
	}
}

func (r *recorder) bindVertices(object *plan.Object) {
	if len(object.Inputs) > 0 && !slices.Equal(object.Inputs, r.bound.inputs) {
		r.bound.inputs = object.Inputs
		buffers := make([]vk.Buffer, len(object.Inputs))
		offsets := make([]uint64, len(object.Inputs))
		for i, input := range object.Inputs {
			buffers[i] = r.object(input.Buffer).Buffer
			offsets[i] = input.Offset
		}
		r.add(func(buffer vk.CommandBuffer) {
			r.vk.CmdBindVertexBuffers(buffer, 0, vk.Count(buffers), vk.First(buffers), vk.First(offsets))
		})
	}
	indices := boundIndices{object.Indices, object.IndexOffset, object.IndexType}
	if object.Indices != nil && indices != r.bound.indices {
		r.bound.indices = indices
		handle := r.object(object.Indices).Buffer
		r.add(func(buffer vk.CommandBuffer) {
			r.vk.CmdBindIndexBuffer(buffer, handle, indices.offset, indices.indexType)
		})
	}
}

type boundIndices struct {
	buffer    *plan.Resource
	offset    uint64
	indexType vk.IndexType
}
