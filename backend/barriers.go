package backend

import (
	"cmp"

	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/vk"
)

var (
	transferRead  = plan.Scope{Stage: vk.PipelineStageTransfer, Access: vk.AccessTransferRead}
	transferWrite = plan.Scope{Stage: vk.PipelineStageTransfer, Access: vk.AccessTransferWrite}
	hostRead      = plan.Scope{Stage: vk.PipelineStageHost, Access: vk.AccessHostRead}
	// anyWrite is for taking an image over from a plan, whose last barrier the scene may have written.
	anyWrite = plan.Scope{Stage: vk.PipelineStageAllCommands, Access: vk.AccessMemoryWrite}
)

// barrierBatch gathers barriers into one call.
type barrierBatch struct {
	src, dst vk.PipelineStageFlags
	memory   []vk.MemoryBarrier
	buffers  []vk.BufferMemoryBarrier
	images   []vk.ImageMemoryBarrier
}

// add adds b, of which the view's resource is ignored, for that object.
func (batch *barrierBatch) add(o *object, b plan.Barrier) *barrierBatch {
	batch.src, batch.dst = batch.src|b.Src.Stage, batch.dst|b.Dst.Stage
	if b.Aliased && b.Src.Access != 0 { // the last writes to this memory were to another image
		batch.memory = append(batch.memory, vk.MemoryBarrier{SType: vk.StructureTypeMemoryBarrier, SrcAccessMask: b.Src.Access, DstAccessMask: b.Dst.Access})
	}
	if o.buffer != 0 {
		batch.buffers = append(batch.buffers, vk.BufferMemoryBarrier{SType: vk.StructureTypeBufferMemoryBarrier, SrcAccessMask: b.Src.Access, DstAccessMask: b.Dst.Access,
			SrcQueueFamilyIndex: vk.QueueFamilyIgnored, DstQueueFamilyIndex: vk.QueueFamilyIgnored, Buffer: o.buffer, Size: vk.WholeSize})
		return batch
	}
	batch.images = append(batch.images, vk.ImageMemoryBarrier{SType: vk.StructureTypeImageMemoryBarrier, SrcAccessMask: b.Src.Access, DstAccessMask: b.Dst.Access,
		OldLayout: o.layout(b.From), NewLayout: o.layout(b.To), SrcQueueFamilyIndex: vk.QueueFamilyIgnored, DstQueueFamilyIndex: vk.QueueFamilyIgnored,
		Image: o.image, SubresourceRange: o.subresources(o.Format.Aspects(), b.View.Level, b.View.Levels)})
	return batch
}

// change describes a barrier on one level.
func change(level int, from, to vk.ImageLayout, src, dst plan.Scope) plan.Barrier {
	return plan.Barrier{View: plan.View{Level: level, Levels: 1}, From: from, To: to, Src: src, Dst: dst}
}

func (d *device) barrier(o *object, b plan.Barrier) command {
	return d.barriers(new(barrierBatch).add(o, b))
}

func (d *device) barriers(batch *barrierBatch) command {
	src, dst := cmp.Or(batch.src, vk.PipelineStageTopOfPipe), cmp.Or(batch.dst, vk.PipelineStageBottomOfPipe)
	return func(buffer vk.CommandBuffer) {
		d.CmdPipelineBarrier(buffer, src, dst, 0, count(batch.memory), first(batch.memory), count(batch.buffers), first(batch.buffers), count(batch.images), first(batch.images))
	}
}
