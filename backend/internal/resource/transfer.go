package resource

// Transfer commands.

import (
	"math"

	"github.com/vkrun/vkrun/backend/internal/device"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
)

// Area is the source or the destination of a transfer: a region of an image, and the layout that it is in.
type Area struct {
	Image  *Object
	Layout vk.ImageLayout
	Region plan.Region
}

// WholeArea returns the area that is every texel of a view's first level.
func (o *Object) WholeArea(view plan.View, layout vk.ImageLayout) Area {
	return Area{o, layout, plan.Region{View: view.FirstLevel(), Rect: vk.Rect2D{Extent: o.Description.LevelExtent(view.Level)}}}
}

func (a Area) subresource() vk.ImageSubresourceLayers {
	view := a.Region.View
	return vk.ImageSubresourceLayers{
		AspectMask:     a.Image.aspects(view),
		MipLevel:       uint32(view.Level),
		BaseArrayLayer: uint32(view.Layer),
		LayerCount:     uint32(view.Layers),
	}
}

func (a Area) corners() [2]vk.Offset3D {
	offset := a.Region.Rect.Offset
	z := int32(a.Region.View.Slice)
	extent := a.extent()
	return [2]vk.Offset3D{{X: offset.X, Y: offset.Y, Z: z}, {X: offset.X + int32(extent.Width), Y: offset.Y + int32(extent.Height), Z: z + int32(extent.Depth)}}
}

func (a Area) extent() vk.Extent3D {
	return extent3D(a.Region.Rect.Extent, a.Image.depth(a.Region.View))
}

func extent3D(extent vk.Extent2D, depth int) vk.Extent3D {
	return vk.Extent3D{Width: extent.Width, Height: extent.Height, Depth: uint32(depth)}
}

// bufferCopy describes a copy to or from a buffer. That takes one aspect, so of depth and stencil it takes depth.
func (a Area) bufferCopy(offset uint64) *vk.BufferImageCopy {
	region := &vk.BufferImageCopy{
		BufferOffset:     offset,
		ImageSubresource: a.subresource(),
		ImageOffset:      a.corners()[0],
		ImageExtent:      a.extent(),
	}
	region.ImageSubresource.AspectMask &= -region.ImageSubresource.AspectMask
	return region
}

// Clear clears a range of the image.
func (o *Object) Clear(view plan.View, layout vk.ImageLayout, value vk.ClearValue) device.Command {
	d := o.device
	subresources := o.subresourceRange(o.withUnplannedLayers(view))
	if o.Description.Format.IsColor() {
		return func(buffer vk.CommandBuffer) {
			d.VK.CmdClearColorImage(buffer, o.Image, layout, &value, 1, &subresources)
		}
	}
	depth := &vk.ClearDepthStencilValue{Depth: math.Float32frombits(value[0]), Stencil: value[1]}
	return func(buffer vk.CommandBuffer) {
		d.VK.CmdClearDepthStencilImage(buffer, o.Image, layout, depth, 1, &subresources)
	}
}

// Fill fills the buffer from an offset to its end.
func (o *Object) Fill(offset uint64, value uint32) device.Command {
	return func(buffer vk.CommandBuffer) {
		o.device.VK.CmdFillBuffer(buffer, o.Buffer, offset, vk.WholeSize, value)
	}
}

// CopyBuffer copies from one buffer to another.
func CopyBuffer(from, to *Object, region vk.BufferCopy) device.Command {
	return func(buffer vk.CommandBuffer) {
		from.device.VK.CmdCopyBuffer(buffer, from.Buffer, to.Buffer, 1, &region)
	}
}

// CopyBufferToImage copies tightly packed texels, from an offset in a buffer.
func CopyBufferToImage(from *Object, offset uint64, to Area) device.Command {
	region := to.bufferCopy(offset)
	return func(buffer vk.CommandBuffer) {
		from.device.VK.CmdCopyBufferToImage(buffer, from.Buffer, to.Image.Image, to.Layout, 1, region)
	}
}

// CopyImageToBuffer packs texels tightly, at an offset in a buffer.
func CopyImageToBuffer(from Area, to *Object, offset uint64) device.Command {
	region := from.bufferCopy(offset)
	return func(buffer vk.CommandBuffer) {
		to.device.VK.CmdCopyImageToBuffer(buffer, from.Image.Image, from.Layout, to.Buffer, 1, region)
	}
}

// CopyImage copies from one image to another.
func CopyImage(from, to Area) device.Command {
	region := &vk.ImageCopy{
		SrcSubresource: from.subresource(),
		SrcOffset:      from.corners()[0],
		DstSubresource: to.subresource(),
		DstOffset:      to.corners()[0],
		Extent:         from.extent(),
	}
	region.Extent.Depth = max(region.Extent.Depth, to.extent().Depth) // between layers and slices, the depth is that of the 3D image
	return func(buffer vk.CommandBuffer) {
		from.Image.device.VK.CmdCopyImage(buffer, from.Image.Image, from.Layout, to.Image.Image, to.Layout, 1, region)
	}
}

// Blit scales and converts from one image to another.
func Blit(from, to Area, filter vk.Filter) device.Command {
	region := &vk.ImageBlit{
		SrcSubresource: from.subresource(),
		SrcOffsets:     from.corners(),
		DstSubresource: to.subresource(),
		DstOffsets:     to.corners(),
	}
	return func(buffer vk.CommandBuffer) {
		from.Image.device.VK.CmdBlitImage(buffer, from.Image.Image, from.Layout, to.Image.Image, to.Layout, 1, region, filter)
	}
}

// Resolve averages the samples of a colour image into another.
func Resolve(from, to Area) device.Command {
	region := &vk.ImageResolve{
		SrcSubresource: from.subresource(),
		SrcOffset:      from.corners()[0],
		DstSubresource: to.subresource(),
		DstOffset:      to.corners()[0],
		Extent:         from.extent(),
	}
	return func(buffer vk.CommandBuffer) {
		from.Image.device.VK.CmdResolveImage(buffer, from.Image.Image, from.Layout, to.Image.Image, to.Layout, 1, region)
	}
}
