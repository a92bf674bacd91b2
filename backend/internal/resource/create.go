package resource

// Creating images and buffers, and binding memory to them.

import (
	"fmt"

	"github.com/vkrun/vkrun/backend/internal/device"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/plan/vkinfo"
)

// newUnboundImage makes an image without memory.
func newUnboundImage(d *device.Device, made *device.Cleanup, name string, description plan.Image) (*Object, error) {
	var image vk.Image
	if err := d.Check("vkCreateImage", d.VK.CreateImage(d.Handle, vkinfo.Image(description), nil, &image)); err != nil {
		return nil, fmt.Errorf("the image %s: %w", name, err)
	}
	made.Add(func() { d.VK.DestroyImage(d.Handle, image, nil) })
	return wrapImage(d, made, name, description, image), nil
}

// wrapImage returns the object of an image. Releasing made destroys its views.
func wrapImage(d *device.Device, made *device.Cleanup, name string, description plan.Image, image vk.Image) *Object {
	o := &Object{device: d, Name: name, Image: image, Description: description, views: map[vkinfo.View]vk.ImageView{}}
	d.Name(vk.ObjectTypeImage, uint64(image), name)
	made.Add(func() {
		for _, view := range o.views {
			d.VK.DestroyImageView(d.Handle, view, nil)
		}
	})
	return o
}

// WrapSwapchainImage returns the object of an image that a swapchain owns.
func WrapSwapchainImage(d *device.Device, made *device.Cleanup, name string, description plan.Image, image vk.Image) *Object {
	return wrapImage(d, made, name, description, image)
}

func (o *Object) imageRequirements() (needs vk.MemoryRequirements) {
	o.device.VK.GetImageMemoryRequirements(o.device.Handle, o.Image, &needs)
	return needs
}

// Measurer returns a function that tells the graph how much memory an image takes on a device.
func Measurer(d *device.Device) func(plan.Image) plan.Memory {
	return func(description plan.Image) plan.Memory {
		var made device.Cleanup
		defer made.Release()
		o, err := newUnboundImage(d, &made, "measured", description)
		if err != nil { // making the real image will fail too, and that error has its name
			return plan.Memory{Bytes: 1, Alignment: 1}
		}
		needs := o.imageRequirements()
		memory := plan.Memory{Bytes: needs.Size, Alignment: needs.Alignment, Types: needs.MemoryTypeBits}
		if description.Usage&vk.ImageUsageTransientAttachment != 0 {
			memory.Lazy = memory.Types&d.LazyMemoryTypes() != 0
		}
		return memory
	}
}

// allocate completes a request for memory, and makes it.
func allocate(d *device.Device, made *device.Cleanup, request device.Request) (device.Allocation, error) {
	request.Size = plan.ByteSize(request.Needs.Size)
	request.Alone = request.Alone || request.Needs.Size >= plan.OwnAllocationBytes
	return d.Allocate(made, request)
}

func (o *Object) bindImage(memory vk.DeviceMemory, offset uint64) error {
	d := o.device
	return d.Check("vkBindImageMemory", d.VK.BindImageMemory(d.Handle, o.Image, memory, offset))
}

// NewImage makes an image whose memory no other image aliases.
func NewImage(d *device.Device, made *device.Cleanup, name string, description plan.Image) (*Object, error) {
	var image device.Cleanup
	defer func() { made.Add(image.Release) }() // added last, so that the image is destroyed before its memory is freed
	o, err := newUnboundImage(d, &image, name, description)
	if err != nil {
		return nil, err
	}
	memory, err := allocate(d, made, device.Request{What: "the image " + name, Needs: o.imageRequirements(), IsImage: true})
	if err != nil {
		return nil, err
	}
	return o, o.bindImage(memory.Memory, memory.Offset)
}

// NewOffscreen makes an image that takes the swapchain's place, and can be read back.
func NewOffscreen(d *device.Device, made *device.Cleanup, name string, description plan.Image) (*Object, error) {
	description.Usage |= vk.ImageUsageTransferSrc
	o, err := NewImage(d, made, name, description)
	if err == nil {
		o.offscreen = true
	}
	return o, err
}

// NewBuffer makes a buffer, which stays mapped unless its memory is device.OnDevice.
func NewBuffer(d *device.Device, made *device.Cleanup, name string, bytes uint64, usage vk.BufferUsageFlags, access device.Access) (*Object, error) {
	o := &Object{device: d, Name: name, Bytes: bytes, bufferUsage: usage}
	if err := d.Check("vkCreateBuffer", d.VK.CreateBuffer(d.Handle, vkinfo.Buffer(bytes, usage), nil, &o.Buffer)); err != nil {
		return nil, fmt.Errorf("the buffer %s: %w", name, err)
	}
	defer made.Add(func() { d.VK.DestroyBuffer(d.Handle, o.Buffer, nil) })
	d.Name(vk.ObjectTypeBuffer, uint64(o.Buffer), name)
	var needs vk.MemoryRequirements
	d.VK.GetBufferMemoryRequirements(d.Handle, o.Buffer, &needs)
	if usage&vk.BufferUsageAccelerationStructureBuildInputReadOnlyKHR != 0 {
		needs.Alignment = max(needs.Alignment, plan.InstanceAlignment)
	}
	memory, err := allocate(d, made, device.Request{What: "the buffer " + name, Needs: needs, Access: access})
	if err != nil {
		return nil, err
	}
	o.memory = memory
	if memory.Mapped != nil {
		o.Mapped = memory.Mapped[:bytes]
	}
	return o, d.Check("vkBindBufferMemory", d.VK.BindBufferMemory(d.Handle, o.Buffer, memory.Memory, memory.Offset))
}
