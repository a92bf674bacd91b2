package backend

// Transfer commands, for passes, uploads and reading back alike.

import (
	"math"

	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/vk"
)

func wholeLevel(o *object, level int) plan.Region {
	return plan.Region{View: plan.View{Level: level, Levels: 1}, Rect: vk.Rect2D{Extent: o.LevelExtent(level)}}
}

func layerOf(aspects vk.ImageAspectFlags, region plan.Region) vk.ImageSubresourceLayers {
	return vk.ImageSubresourceLayers{AspectMask: aspects, MipLevel: uint32(region.View.Level), LayerCount: 1}
}

func corners(rect vk.Rect2D) [2]vk.Offset3D {
	x, y := rect.Offset.X, rect.Offset.Y
	return [2]vk.Offset3D{{X: x, Y: y}, {X: x + int32(rect.Extent.Width), Y: y + int32(rect.Extent.Height), Z: 1}}
}

// mainAspect is the one that a buffer exchanges with an image: depth, where there is stencil too.
func mainAspect(format vk.Format) vk.ImageAspectFlags {
	aspects := format.Aspects()
	return aspects & -aspects
}

func (d *device) clear(o *object, layout vk.ImageLayout, levels vk.ImageSubresourceRange, value vk.ClearValue) command {
	if o.Format.IsColor() {
		return func(buffer vk.CommandBuffer) { d.CmdClearColorImage(buffer, o.image, layout, &value, 1, &levels) }
	}
	depth := &vk.ClearDepthStencilValue{Depth: math.Float32frombits(value[0]), Stencil: value[1]}
	return func(buffer vk.CommandBuffer) { d.CmdClearDepthStencilImage(buffer, o.image, layout, depth, 1, &levels) }
}

func (d *device) fill(o *object, offset uint64, value uint32) command {
	return func(buffer vk.CommandBuffer) { d.CmdFillBuffer(buffer, o.buffer, offset, vk.WholeSize, value) }
}

func (d *device) copyBuffer(from, to *object, region vk.BufferCopy) command {
	return func(buffer vk.CommandBuffer) { d.CmdCopyBuffer(buffer, from.buffer, to.buffer, 1, &region) }
}

func (d *device) copyImage(from *object, fromLayout vk.ImageLayout, source plan.Region, to *object, toLayout vk.ImageLayout, destination plan.Region) command {
	region := &vk.ImageCopy{
		SrcSubresource: layerOf(from.Format.Aspects(), source), SrcOffset: corners(source.Rect)[0],
		DstSubresource: layerOf(to.Format.Aspects(), destination), DstOffset: corners(destination.Rect)[0], Extent: extent3D(source.Rect.Extent),
	}
	return func(buffer vk.CommandBuffer) {
		d.CmdCopyImage(buffer, from.image, fromLayout, to.image, toLayout, 1, region)
	}
}

// copyPixels copies between a buffer and an image, in either direction.
func (d *device) copyPixels(data *object, offset uint64, image *object, layout vk.ImageLayout, area plan.Region, aspect vk.ImageAspectFlags, toImage bool) command {
	region := &vk.BufferImageCopy{BufferOffset: offset, ImageSubresource: layerOf(aspect, area), ImageOffset: corners(area.Rect)[0], ImageExtent: extent3D(area.Rect.Extent)}
	if toImage {
		return func(buffer vk.CommandBuffer) {
			d.CmdCopyBufferToImage(buffer, data.buffer, image.image, layout, 1, region)
		}
	}
	return func(buffer vk.CommandBuffer) {
		d.CmdCopyImageToBuffer(buffer, image.image, layout, data.buffer, 1, region)
	}
}

func (d *device) blit(from *object, fromLayout vk.ImageLayout, source plan.Region, to *object, toLayout vk.ImageLayout, destination plan.Region, filter vk.Filter) command {
	region := &vk.ImageBlit{
		SrcSubresource: layerOf(from.Format.Aspects(), source), SrcOffsets: corners(source.Rect),
		DstSubresource: layerOf(to.Format.Aspects(), destination), DstOffsets: corners(destination.Rect),
	}
	return func(buffer vk.CommandBuffer) {
		d.CmdBlitImage(buffer, from.image, fromLayout, to.image, toLayout, 1, region, filter)
	}
}
