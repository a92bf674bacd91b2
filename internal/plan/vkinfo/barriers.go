package vkinfo

import (
	"cmp"
	"slices"

	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
)

// PipelineBarrier is the arguments of one vkCmdPipelineBarrier.
type PipelineBarrier struct {
	Src, Dst vk.PipelineStageFlags
	Flags    vk.DependencyFlags
	Memory   []vk.MemoryBarrier
	Buffers  []vk.BufferMemoryBarrier
	Images   []vk.ImageMemoryBarrier
}

// Calls groups a step's barriers by vkCmdPipelineBarrier. Those of acceleration structures have a call of their own: without
// the feature rayQuery, no call may have both a read of one and the stage of another barrier's compute or graphics shader.
func Calls(barriers []plan.Barrier) [][]plan.Barrier {
	var structures, others []plan.Barrier
	for _, b := range barriers {
		if b.View.Resource.IsStructure() {
			structures = append(structures, b)
		} else {
			others = append(others, b)
		}
	}
	return slices.DeleteFunc([][]plan.Barrier{others, structures}, func(call []plan.Barrier) bool { return call == nil })
}

// Stages returns the two stage masks. Vulkan forbids an empty one, so that becomes the stage which waits for nothing.
func (p *PipelineBarrier) Stages() (src, dst vk.PipelineStageFlags) {
	return cmp.Or(p.Src, vk.PipelineStageTopOfPipe), cmp.Or(p.Dst, vk.PipelineStageBottomOfPipe)
}

// AddMemory adds a barrier on all resources.
func (p *PipelineBarrier) AddMemory(b plan.MemoryBarrier) {
	p.addStages(b.Src, b.Dst)
	p.Flags |= b.Flags
	p.Memory = append(p.Memory, vk.MemoryBarrier{SType: vk.StructureTypeMemoryBarrier, SrcAccessMask: b.Src.Access, DstAccessMask: b.Dst.Access})
}

// AddBuffer adds a barrier on all of a buffer.
func (p *PipelineBarrier) AddBuffer(buffer vk.Buffer, b plan.Barrier) {
	p.addStages(b.Src, b.Dst)
	p.Buffers = append(p.Buffers, vk.BufferMemoryBarrier{
		SType:               vk.StructureTypeBufferMemoryBarrier,
		SrcAccessMask:       b.Src.Access,
		DstAccessMask:       b.Dst.Access,
		SrcQueueFamilyIndex: vk.QueueFamilyIgnored,
		DstQueueFamilyIndex: vk.QueueFamilyIgnored,
		Buffer:              buffer,
		Size:                vk.WholeSize,
	})
}

// AddImage adds a barrier on an image.
func (p *PipelineBarrier) AddImage(handle vk.Image, image plan.Image, b plan.Barrier) {
	p.addStages(b.Src, b.Dst)
	if b.Aliased && b.Src.Access != 0 { // the last writes to this memory were to another image, which an image barrier does not cover
		p.AddMemory(plan.MemoryBarrier{Src: b.Src, Dst: b.Dst})
	}
	p.Images = append(p.Images, vk.ImageMemoryBarrier{
		SType:               vk.StructureTypeImageMemoryBarrier,
		SrcAccessMask:       b.Src.Access,
		DstAccessMask:       b.Dst.Access,
		OldLayout:           b.From,
		NewLayout:           b.To,
		SrcQueueFamilyIndex: vk.QueueFamilyIgnored,
		DstQueueFamilyIndex: vk.QueueFamilyIgnored,
		Image:               handle,
		SubresourceRange:    SubresourceRange(image, b.View),
	})
}

func (p *PipelineBarrier) addStages(src, dst plan.Scope) {
	p.Src |= src.Stage
	p.Dst |= dst.Stage
}
