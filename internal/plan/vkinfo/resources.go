// Package vkinfo turns the parts of a plan into the structures that Vulkan's commands take.
// Its functions are pure: they need no device, and take any handle as an argument. So every back end passes the same.
package vkinfo

import (
	"cmp"
	"unsafe"

	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
)

// Image returns the create-info of an image.
func Image(image plan.Image) *vk.ImageCreateInfo {
	return &vk.ImageCreateInfo{
		SType:       vk.StructureTypeImageCreateInfo,
		Flags:       image.Flags(),
		ImageType:   image.Type(),
		Format:      image.Format,
		Extent:      extent3D(image.Extent, image.LevelDepth(0)),
		MipLevels:   uint32(image.Levels),
		ArrayLayers: uint32(image.Layers),
		Samples:     vk.SampleCountFlags(image.Samples),
		Usage:       image.Usage,
	}
}

func extent3D(extent vk.Extent2D, depth int) vk.Extent3D {
	return vk.Extent3D{Width: extent.Width, Height: extent.Height, Depth: uint32(depth)}
}

func aspects(image plan.Image, view plan.View) vk.ImageAspectFlags {
	return cmp.Or(view.Aspects, image.Format.Aspects())
}

// slicesOf returns the number of slices in a view, which is 1 unless the image is 3D.
func slicesOf(image plan.Image, view plan.View) int {
	return cmp.Or(view.Slices, image.LevelDepth(view.Level))
}

// SubresourceRange returns the range of a view in that image. Here and below, the view's own resource does not count.
func SubresourceRange(image plan.Image, view plan.View) vk.ImageSubresourceRange {
	return vk.ImageSubresourceRange{
		AspectMask:     aspects(image, view),
		BaseMipLevel:   uint32(view.Level),
		LevelCount:     uint32(view.Levels),
		BaseArrayLayer: uint32(view.Layer),
		LayerCount:     uint32(view.Layers),
	}
}

// View is all that an image view is made from. It is a value, so that it can be a key.
type View struct {
	Info vk.ImageViewCreateInfo
	// Usage narrows that of a mutable image, which the view's format may not allow all of. It is 0 for any other image.
	Usage vk.ImageUsageFlags
}

// CreateInfo returns the view's create-info.
func (v View) CreateInfo() *vk.ImageViewCreateInfo {
	if v.Usage != 0 {
		v.Info.PNext = unsafe.Pointer(&vk.ImageViewUsageCreateInfo{SType: vk.StructureTypeImageViewUsageCreateInfo, Usage: v.Usage})
	}
	return &v.Info
}

// ImageView returns a view in the image's own format.
func ImageView(handle vk.Image, image plan.Image, view plan.View, viewType vk.ImageViewType) View {
	v := View{Info: vk.ImageViewCreateInfo{
		SType:            vk.StructureTypeImageViewCreateInfo,
		Image:            handle,
		ViewType:         viewType,
		Format:           image.Format,
		SubresourceRange: SubresourceRange(image, view),
	}}
	if image.Mutable {
		v.Usage = image.Usage &^ image.ViewUsage
	}
	return v
}

// DescriptorView returns the view that a descriptor takes.
func DescriptorView(handle vk.Image, image plan.Image, descriptor plan.Descriptor) View {
	view := descriptor.View
	view.Aspects = descriptor.Aspect
	v := ImageView(handle, image, view, descriptor.ViewType)
	if format := descriptor.ViewFormat; format != vk.FormatUndefined && format != image.Format {
		v.Info.Format = format
		v.Usage = vk.ImageUsageSampled
		if descriptor.Binding.Type == vk.DescriptorTypeStorageImage {
			v.Usage = vk.ImageUsageStorage
		}
	}
	return v
}

// AttachmentView returns the view that a framebuffer takes, in which the slices of a 3D image are layers.
func AttachmentView(handle vk.Image, image plan.Image, view plan.View) View {
	one, several := vk.ImageViewType2D, vk.ImageViewType2DArray
	switch image.Shape {
	case plan.Image1D:
		one, several = vk.ImageViewType1D, vk.ImageViewType1DArray
	case plan.Image3D:
		view.Layer = view.Slice
		view.Layers = slicesOf(image, view)
	case plan.Image2D, plan.ImageCube:
	}
	if view.Layers > 1 {
		return ImageView(handle, image, view, several)
	}
	return ImageView(handle, image, view, one)
}

// Buffer returns the create-info of a buffer. Its size is whole words, since vkCmdFillBuffer sets no others.
func Buffer(bytes uint64, usage vk.BufferUsageFlags) *vk.BufferCreateInfo {
	return &vk.BufferCreateInfo{SType: vk.StructureTypeBufferCreateInfo, Size: plan.AlignUp(bytes, 4), Usage: usage}
}

// BufferView returns the create-info of a texel buffer's view.
func BufferView(buffer vk.Buffer, descriptor plan.Descriptor) vk.BufferViewCreateInfo {
	return vk.BufferViewCreateInfo{
		SType:  vk.StructureTypeBufferViewCreateInfo,
		Buffer: buffer,
		Format: descriptor.Format,
		Offset: descriptor.Offset,
		Range:  descriptor.Size,
	}
}

// Sampler returns the create-info of a sampler.
func Sampler(s plan.Sampler) vk.SamplerCreateInfo {
	return vk.SamplerCreateInfo{
		SType:            vk.StructureTypeSamplerCreateInfo,
		MagFilter:        s.MagFilter,
		MinFilter:        s.MinFilter,
		MipmapMode:       s.MipmapMode,
		AddressModeU:     s.Wrap[0],
		AddressModeV:     s.Wrap[1],
		AddressModeW:     s.Wrap[2],
		BorderColor:      s.Border,
		MinLod:           s.MinLod,
		MaxLod:           s.MaxLod,
		MipLodBias:       s.LodBias,
		AnisotropyEnable: vk.Bool(s.Anisotropy > 1),
		MaxAnisotropy:    max(s.Anisotropy, 1),
		CompareEnable:    vk.Bool(s.Shadow),
		CompareOp:        s.Compare,
	}
}
