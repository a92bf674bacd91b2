package resource

import (
	"cmp"

	"github.com/vkrun/vkrun/backend/internal/device"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
)

// The scopes of the barriers around a frame.
var (
	TransferRead  = plan.Scope{Stage: vk.PipelineStageTransfer, Access: vk.AccessTransferRead}
	TransferWrite = plan.Scope{Stage: vk.PipelineStageTransfer, Access: vk.AccessTransferWrite}
	// AnyWrite is the source scope after a frame. The scene may have written the frame's last barrier, with any stages.
	AnyWrite = plan.Scope{Stage: vk.PipelineStageAllCommands, Access: vk.AccessMemoryWrite}
)

// Barriers gathers barriers into one vkCmdPipelineBarrier.
type Barriers struct {
	Src, Dst vk.PipelineStageFlags

	memory  []vk.MemoryBarrier
	buffers []vk.BufferMemoryBarrier
	images  []vk.ImageMemoryBarrier
}

// Add adds a barrier on an object.
func (batch *Barriers) Add(o *Object, b plan.Barrier) {
	batch.Src, batch.Dst = batch.Src|b.Src.Stage, batch.Dst|b.Dst.Stage
	if b.Aliased && b.Src.Access != 0 { // the last writes to this memory were to another image, which an image barrier does not cover
		batch.memory = append(batch.memory, vk.MemoryBarrier{
			SType:         vk.StructureTypeMemoryBarrier,
			SrcAccessMask: b.Src.Access,
			DstAccessMask: b.Dst.Access,
		})
	}
	if o.Buffer != 0 {
		batch.buffers = append(batch.buffers, vk.BufferMemoryBarrier{
			SType:               vk.StructureTypeBufferMemoryBarrier,
			SrcAccessMask:       b.Src.Access,
			DstAccessMask:       b.Dst.Access,
			SrcQueueFamilyIndex: vk.QueueFamilyIgnored,
			DstQueueFamilyIndex: vk.QueueFamilyIgnored,
			Buffer:              o.Buffer,
			Size:                vk.WholeSize,
		})
		return
	}
	batch.images = append(batch.images, vk.ImageMemoryBarrier{
		SType:               vk.StructureTypeImageMemoryBarrier,
		SrcAccessMask:       b.Src.Access,
		DstAccessMask:       b.Dst.Access,
		OldLayout:           o.layout(b.From),
		NewLayout:           o.layout(b.To),
		SrcQueueFamilyIndex: vk.QueueFamilyIgnored,
		DstQueueFamilyIndex: vk.QueueFamilyIgnored,
		Image:               o.Image,
		SubresourceRange:    o.subresourceRange(o.withUnplannedLayers(b.View)),
	})
}

// Command returns the call. Vulkan forbids an empty stage mask, so one becomes the stage that waits for nothing.
func (batch *Barriers) Command(d *device.Device) device.Command {
	src := cmp.Or(batch.Src, vk.PipelineStageTopOfPipe)
	dst := cmp.Or(batch.Dst, vk.PipelineStageBottomOfPipe)
	return func(buffer vk.CommandBuffer) {
		d.VK.CmdPipelineBarrier(buffer, src, dst, 0, vk.Count(batch.memory), vk.First(batch.memory),
			vk.Count(batch.buffers), vk.First(batch.buffers), vk.Count(batch.images), vk.First(batch.images))
	}
}

// MemoryBarrier returns a barrier that orders everything after it against everything before it.
func MemoryBarrier(d *device.Device) device.Command {
	batch := &Barriers{Src: AnyWrite.Stage, Dst: AnyWrite.Stage, memory: []vk.MemoryBarrier{
		{SType: vk.StructureTypeMemoryBarrier, SrcAccessMask: AnyWrite.Access, DstAccessMask: vk.AccessMemoryRead | vk.AccessMemoryWrite}}}
	return batch.Command(d)
}

// Barrier returns one vkCmdPipelineBarrier with those barriers on the object.
func (o *Object) Barrier(barriers ...plan.Barrier) device.Command {
	batch := &Barriers{}
	for _, b := range barriers {
		batch.Add(o, b)
	}
	return batch.Command(o.device)
}
