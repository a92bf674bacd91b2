package resource

import (
	"github.com/vkrun/vkrun/backend/internal/device"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/plan/vkinfo"
)

// The scopes of the barriers around a frame.
var (
	TransferRead  = plan.Scope{Stage: vk.PipelineStageTransfer, Access: vk.AccessTransferRead}
	TransferWrite = plan.Scope{Stage: vk.PipelineStageTransfer, Access: vk.AccessTransferWrite}
	// AnyWrite is the source scope after a frame. The scene may have written the frame's last barrier, with any stages.
	AnyWrite = plan.Scope{Stage: vk.PipelineStageAllCommands, Access: vk.AccessMemoryWrite}
)

// Barriers gathers barriers into one vkCmdPipelineBarrier.
type Barriers struct{ Call vkinfo.PipelineBarrier }

// Add adds a barrier on an object.
func (batch *Barriers) Add(o *Object, b plan.Barrier) {
	if o.Buffer != 0 {
		batch.Call.AddBuffer(o.Buffer, b)
		return
	}
	b.From, b.To = o.layout(b.From), o.layout(b.To)
	b.View = o.withUnplannedLayers(b.View)
	batch.Call.AddImage(o.Image, o.Description, b)
}

// Command returns the call.
func (batch *Barriers) Command(d *device.Device) device.Command {
	call := &batch.Call
	src, dst := call.Stages()
	return func(buffer vk.CommandBuffer) {
		d.VK.CmdPipelineBarrier(buffer, src, dst, call.Flags, vk.Count(call.Memory), vk.First(call.Memory),
			vk.Count(call.Buffers), vk.First(call.Buffers), vk.Count(call.Images), vk.First(call.Images))
	}
}

// Barrier returns one vkCmdPipelineBarrier with those barriers on the object.
func (o *Object) Barrier(barriers ...plan.Barrier) device.Command {
	batch := &Barriers{}
	for _, b := range barriers {
		batch.Add(o, b)
	}
	return batch.Command(o.device)
}
