// Package resource makes a plan's images and buffers, and gives them their first contents.
//
// An Object is one VkImage or VkBuffer. Its methods return the transfer commands and the barriers on it,
// which passes, uploads and reading back all share. They take a plan.View for its range of subresources
// alone: which object a resource is depends on the swapchain image and on the
// parity of the frame, and only the caller knows those.
//
// A Set has the objects of one plan. A resize, a reload and a pause each compile a new plan, and its Set takes
// over from the old one whatever both describe alike: a heap of transient images by its whole description,
// and a persistent resource by its Identity. If only a resource's usage has changed, a new object is made
// and the contents are copied.
package resource

import (
	"cmp"
	"fmt"

	"github.com/vkrun/vkrun/backend/internal/device"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
)

// Object is an image or a buffer.
type Object struct {
	device *device.Device
	Name   string

	Image       vk.Image
	Description plan.Image
	views       map[viewKey]vk.ImageView
	// offscreen marks an image that takes the swapchain's place. PRESENT_SRC is not valid for it, so it has GENERAL instead.
	offscreen bool

	Buffer      vk.Buffer
	Bytes       uint64
	bufferUsage vk.BufferUsageFlags
	Mapped      []byte
	memory      device.Allocation
}

// Read returns the first bytes of a device.ToHost buffer, in its own memory, once the work that writes them is over.
func (o *Object) Read(bytes uint64) ([]byte, error) {
	if err := o.device.Invalidate(o.memory); err != nil {
		return nil, err
	}
	return o.Mapped[:bytes:bytes], nil
}

type viewKey struct {
	view     plan.View
	viewType vk.ImageViewType
}

// Whole returns the range of all the image's subresources.
func (o *Object) Whole() plan.View {
	return plan.View{Levels: o.Description.Levels, Layers: o.Description.Layers}
}

func (o *Object) layout(layout vk.ImageLayout) vk.ImageLayout {
	if layout == vk.ImageLayoutPresentSrcKHR && o.offscreen {
		return vk.ImageLayoutGeneral
	}
	return layout
}

func (o *Object) aspects(view plan.View) vk.ImageAspectFlags {
	return cmp.Or(view.Aspects, o.Description.Format.Aspects())
}

// withUnplannedLayers widens a view of a swapchain that the plan treats as one layer, though it has more.
// Barriers and clears cover the others too, since every layer must be in the layout for presenting.
func (o *Object) withUnplannedLayers(view plan.View) plan.View {
	if view.Resource != nil && view.Resource.Image.Layers == 1 {
		view.Layers = o.Description.Layers
	}
	return view
}

func (o *Object) subresourceRange(view plan.View) vk.ImageSubresourceRange {
	return vk.ImageSubresourceRange{
		AspectMask:     o.aspects(view),
		BaseMipLevel:   uint32(view.Level),
		LevelCount:     uint32(view.Levels),
		BaseArrayLayer: uint32(view.Layer),
		LayerCount:     uint32(view.Layers),
	}
}

// Address returns the buffer's device address.
func (o *Object) Address() uint64 {
	return o.device.VK.GetBufferDeviceAddress(o.device.Handle, &vk.BufferDeviceAddressInfo{
		SType:  vk.StructureTypeBufferDeviceAddressInfo,
		Buffer: o.Buffer,
	})
}

// AttachmentView returns the view that a framebuffer takes, in which the slices of a 3D image are layers.
func (o *Object) AttachmentView(view plan.View) (vk.ImageView, error) {
	types := [2]vk.ImageViewType{vk.ImageViewType2D, vk.ImageViewType2DArray}
	switch o.Description.Shape {
	case plan.Image1D:
		types = [2]vk.ImageViewType{vk.ImageViewType1D, vk.ImageViewType1DArray}
	case plan.Image3D:
		view.Layer, view.Layers = view.Slice, o.depth(view)
	}
	return o.ImageView(view, types[min(view.Layers, 2)-1])
}

// depth returns the number of slices in a view, which is 1 unless the image is 3D.
func (o *Object) depth(view plan.View) int {
	return cmp.Or(view.Slices, o.Description.LevelDepth(view.Level))
}

// ImageView returns the VkImageView of that range and type, which is made once and lives as long as the image.
func (o *Object) ImageView(view plan.View, viewType vk.ImageViewType) (vk.ImageView, error) {
	view.Resource, view.Aspects = nil, o.aspects(view)
	if handle, ok := o.views[viewKey{view, viewType}]; ok {
		return handle, nil
	}
	info := &vk.ImageViewCreateInfo{
		SType:            vk.StructureTypeImageViewCreateInfo,
		Image:            o.Image,
		ViewType:         viewType,
		Format:           o.Description.Format,
		SubresourceRange: o.subresourceRange(view),
	}
	d := o.device
	var handle vk.ImageView
	if err := d.Check("vkCreateImageView", d.VK.CreateImageView(d.Handle, info, nil, &handle)); err != nil {
		return 0, fmt.Errorf("the image %s: %w", o.Name, err)
	}
	d.Name(vk.ObjectTypeImageView, uint64(handle), o.Name)
	o.views[viewKey{view, viewType}] = handle
	return handle, nil
}
