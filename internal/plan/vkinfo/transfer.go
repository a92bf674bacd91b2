package vkinfo

// The regions of transfer commands.

import (
	"math"

	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
)

// Area is a region of an image.
type Area struct {
	Image  plan.Image
	Region plan.Region
}

func (a Area) subresource() vk.ImageSubresourceLayers {
	view := a.Region.View
	return vk.ImageSubresourceLayers{
		AspectMask:     aspects(a.Image, view),
		MipLevel:       uint32(view.Level),
		BaseArrayLayer: uint32(view.Layer),
		LayerCount:     uint32(view.Layers),
	}
}

func (a Area) offset() vk.Offset3D {
	return vk.Offset3D{X: a.Region.Rect.Offset.X, Y: a.Region.Rect.Offset.Y, Z: int32(a.Region.View.Slice)}
}

func (a Area) extent() vk.Extent3D {
	return extent3D(a.Region.Rect.Extent, slicesOf(a.Image, a.Region.View))
}

func (a Area) corners() [2]vk.Offset3D {
	start, extent := a.offset(), a.extent()
	end := vk.Offset3D{X: start.X + int32(extent.Width), Y: start.Y + int32(extent.Height), Z: start.Z + int32(extent.Depth)}
	return [2]vk.Offset3D{start, end}
}

// BufferImageCopy describes a copy of tightly packed texels. That takes one aspect, so of depth and stencil it takes depth.
func BufferImageCopy(offset uint64, area Area) *vk.BufferImageCopy {
	subresource := area.subresource()
	subresource.AspectMask &= -subresource.AspectMask
	return &vk.BufferImageCopy{BufferOffset: offset, ImageSubresource: subresource, ImageOffset: area.offset(), ImageExtent: area.extent()}
}

// ImageCopy describes a copy between two images.
func ImageCopy(from, to Area) *vk.ImageCopy {
	extent := from.extent()
	extent.Depth = max(extent.Depth, to.extent().Depth) // between layers and slices, the depth is that of the 3D image
	return &vk.ImageCopy{
		SrcSubresource: from.subresource(),
		SrcOffset:      from.offset(),
		DstSubresource: to.subresource(),
		DstOffset:      to.offset(),
		Extent:         extent,
	}
}

// ImageBlit describes a blit.
func ImageBlit(from, to Area) *vk.ImageBlit {
	return &vk.ImageBlit{
		SrcSubresource: from.subresource(),
		SrcOffsets:     from.corners(),
		DstSubresource: to.subresource(),
		DstOffsets:     to.corners(),
	}
}

// ImageResolve describes a resolve.
func ImageResolve(from, to Area) *vk.ImageResolve {
	return &vk.ImageResolve{
		SrcSubresource: from.subresource(),
		SrcOffset:      from.offset(),
		DstSubresource: to.subresource(),
		DstOffset:      to.offset(),
		Extent:         from.extent(),
	}
}

// DepthStencilValue decodes what plan.DepthStencil encodes.
func DepthStencilValue(value vk.ClearValue) *vk.ClearDepthStencilValue {
	return &vk.ClearDepthStencilValue{Depth: math.Float32frombits(value[0]), Stencil: value[1]}
}
