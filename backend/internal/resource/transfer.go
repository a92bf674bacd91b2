package resource

// Transfer commands.

import (
	"github.com/vkrun/vkrun/backend/internal/device"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/plan/vkinfo"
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

func (a Area) info() vkinfo.Area { return vkinfo.Area{Image: a.Image.Description, Region: a.Region} }

// Clear clears a range of the image.
func (o *Object) Clear(view plan.View, layout vk.ImageLayout, value vk.ClearValue) device.Command {
	d := o.device
	subresources := vkinfo.SubresourceRange(o.Description, o.withUnplannedLayers(view))
	if o.Description.Format.IsColor() {
		return func(buffer vk.CommandBuffer) {
			d.VK.CmdClearColorImage(buffer, o.Image, layout, &value, 1, &subresources)
		}
	}
	depth := vkinfo.DepthStencilValue(value)
	return func(buffer vk.CommandBuffer) {
		d.VK.CmdClearDepthStencilImage(buffer, o.Image, layout, depth, 1, &subresources)
	}
}

// Fill fills the buffer from an offset to its end.
func (o *Object) Fill(offset uint64, value uint32) device.Command {
	return o.FillRange(offset, vk.WholeSize, value)
}

// FillRange fills whole words of the buffer.
func (o *Object) FillRange(offset, size uint64, value uint32) device.Command {
	return func(buffer vk.CommandBuffer) { o.device.VK.CmdFillBuffer(buffer, o.Buffer, offset, size, value) }
}

func (o *Object) setWord(offset uint64, value uint32) device.Command {
	return o.FillRange(offset, 4, value)
}

// CopyBuffer copies from one buffer to another.
func CopyBuffer(from, to *Object, region vk.BufferCopy) device.Command {
	return func(buffer vk.CommandBuffer) {
		from.device.VK.CmdCopyBuffer(buffer, from.Buffer, to.Buffer, 1, &region)
	}
}

// CopyBufferToImage copies tightly packed texels, from an offset in a buffer.
func CopyBufferToImage(from *Object, offset uint64, to Area) device.Command {
	region := vkinfo.BufferImageCopy(offset, to.info())
	return func(buffer vk.CommandBuffer) {
		from.device.VK.CmdCopyBufferToImage(buffer, from.Buffer, to.Image.Image, to.Layout, 1, region)
	}
}

// CopyImageToBuffer packs texels tightly, at an offset in a buffer.
func CopyImageToBuffer(from Area, to *Object, offset uint64) device.Command {
	region := vkinfo.BufferImageCopy(offset, from.info())
	return func(buffer vk.CommandBuffer) {
		to.device.VK.CmdCopyImageToBuffer(buffer, from.Image.Image, from.Layout, to.Buffer, 1, region)
	}
}

// CopyImage copies from one image to another.
func CopyImage(from, to Area) device.Command {
	region := vkinfo.ImageCopy(from.info(), to.info())
	return func(buffer vk.CommandBuffer) {
		from.Image.device.VK.CmdCopyImage(buffer, from.Image.Image, from.Layout, to.Image.Image, to.Layout, 1, region)
	}
}

// Blit scales and converts from one image to another.
func Blit(from, to Area, filter vk.Filter) device.Command {
	region := vkinfo.ImageBlit(from.info(), to.info())
	return func(buffer vk.CommandBuffer) {
		from.Image.device.VK.CmdBlitImage(buffer, from.Image.Image, from.Layout, to.Image.Image, to.Layout, 1, region, filter)
	}
}

// Resolve averages the samples of a colour image into another.
func Resolve(from, to Area) device.Command {
	region := vkinfo.ImageResolve(from.info(), to.info())
	return func(buffer vk.CommandBuffer) {
		from.Image.device.VK.CmdResolveImage(buffer, from.Image.Image, from.Layout, to.Image.Image, to.Layout, 1, region)
	}
}
