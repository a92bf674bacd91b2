package resource

import (
	"github.com/vkrun/vkrun/backend/internal/device"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
)

// readsBlocksAsZeros reports a fault of SwiftShader. It unpacks an image of blocks when a draw or a blit first reads it,
// but not when a compute shader does, and that then samples zeros.
func readsBlocksAsZeros(d *device.Device, r *plan.Resource) bool {
	return r.Image.Format.Info().Compressed && r.Scope.Stage&vk.PipelineStageComputeShader != 0 && d.Physical.Caps.IsSwiftShader()
}

// unpackBlocks blits every level, as it stands after its upload, to a texel that nothing reads. It returns the layouts that it leaves.
func (w *uploader) unpackBlocks(r *plan.Resource, o *Object) plan.States {
	sink := &plan.Resource{
		Kind: plan.ImageKind,
		Image: plan.Image{Format: vk.FormatR8G8B8A8Unorm, Extent: vk.Extent2D{Width: 1, Height: 1},
			Levels: 1, Layers: r.Image.Layers, Samples: 1, Usage: vk.ImageUsageTransferDst},
	}
	to, err := NewImage(o.device, w.made, "that unpacks "+r.Name, sink.Image)
	if err != nil {
		w.err = err
		return nil
	}
	w.add(o.Barrier(plan.Barrier{View: r.Whole(), From: transferDst, To: transferSrc, Src: TransferWrite, Dst: TransferRead}))
	for level := range r.Image.Levels {
		w.add(to.Barrier(plan.Barrier{View: sink.Whole(), To: transferDst, Src: TransferWrite, Dst: TransferWrite}),
			Blit(o.WholeArea(r.Level(level), transferSrc), to.WholeArea(sink.Whole(), transferDst), vk.FilterNearest))
	}
	return plan.States{{View: r.Whole(), Layout: transferSrc}}
}
