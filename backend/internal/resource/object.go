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
// and the contents are copied. So it is for a buffer with the address of one that moves.
// An image that keeps its picture through a resize is found by its Lineage.
package resource

import (
	"fmt"

	"github.com/vkrun/vkrun/backend/internal/device"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/plan/vkinfo"
)

// Object is an image, a buffer, or an acceleration structure with its buffer.
type Object struct {
	device *device.Device
	Name   string

	Image       vk.Image
	Description plan.Image
	views       map[vkinfo.View]vk.ImageView
	// offscreen marks an image that takes the swapchain's place. PRESENT_SRC is not valid for it, so it has GENERAL instead.
	offscreen bool

	Buffer      vk.Buffer
	Bytes       uint64
	bufferUsage vk.BufferUsageFlags
	Mapped      []byte
	memory      device.Allocation

	// An acceleration structure is at the start of the buffer, and has its scratch memory at that address in it.
	Structure        vk.AccelerationStructureKHR
	Scratch          uint64
	structureAddress uint64
}

// Read returns the first bytes of a device.ToHost buffer, in its own memory, once the work that writes them is over.
func (o *Object) Read(bytes uint64) ([]byte, error) {
	if err := o.device.Invalidate(o.memory); err != nil {
		return nil, err
	}
	return o.Mapped[:bytes:bytes], nil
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

// withUnplannedLayers widens a view of a swapchain that the plan treats as one layer, though it has more.
// Barriers and clears cover the others too, since every layer must be in the layout for presenting.
func (o *Object) withUnplannedLayers(view plan.View) plan.View {
	if view.Resource != nil && view.Resource.Image.Layers == 1 {
		view.Layers = o.Description.Layers
	}
	return view
}

// Address returns the device address of the buffer, or of the acceleration structure.
func (o *Object) Address() uint64 {
	if o.Structure != 0 {
		return o.structureAddress
	}
	return o.bufferAddress()
}

func (o *Object) bufferAddress() uint64 {
	return o.device.VK.GetBufferDeviceAddress(o.device.Handle, &vk.BufferDeviceAddressInfo{
		SType:  vk.StructureTypeBufferDeviceAddressInfo,
		Buffer: o.Buffer,
	})
}

// AttachmentView returns the view that a framebuffer takes.
func (o *Object) AttachmentView(view plan.View) (vk.ImageView, error) {
	return o.viewOf(vkinfo.AttachmentView(o.Image, o.Description, view))
}

// DescriptorView returns the view that a descriptor takes.
func (o *Object) DescriptorView(descriptor plan.Descriptor) (vk.ImageView, error) {
	return o.viewOf(vkinfo.DescriptorView(o.Image, o.Description, descriptor))
}

// viewOf makes each view once. It lives as long as the image.
func (o *Object) viewOf(info vkinfo.View) (vk.ImageView, error) {
	if handle, ok := o.views[info]; ok {
		return handle, nil
	}
	d := o.device
	var handle vk.ImageView
	if err := d.Check("vkCreateImageView", d.VK.CreateImageView(d.Handle, info.CreateInfo(), nil, &handle)); err != nil {
		return 0, fmt.Errorf("the image %s: %w", o.Name, err)
	}
	d.Name(vk.ObjectTypeImageView, uint64(handle), o.Name)
	o.views[info] = handle
	return handle, nil
}
