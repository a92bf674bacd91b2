package backend

// Images, buffers and the memory behind them.

import (
	"fmt"
	"unsafe"

	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/vk"
)

// object is an image or a buffer.
type object struct {
	plan.Image
	name   string
	image  vk.Image
	layers uint32
	views  map[viewKey]vk.ImageView
	// offscreen marks an image that stands for the swapchain. It has no present_src, so general takes its place.
	offscreen bool

	buffer      vk.Buffer
	bytes       uint64
	bufferUsage vk.BufferUsageFlags
	mapped      []byte
}

type viewKey struct {
	level, levels int
	aspects       vk.ImageAspectFlags
}

func (o *object) layout(layout vk.ImageLayout) vk.ImageLayout {
	if layout == vk.ImageLayoutPresentSrcKHR && o.offscreen {
		return vk.ImageLayoutGeneral
	}
	return layout
}

func (o *object) subresources(aspects vk.ImageAspectFlags, level, levels int) vk.ImageSubresourceRange {
	return vk.ImageSubresourceRange{AspectMask: aspects, BaseMipLevel: uint32(level), LevelCount: uint32(levels), LayerCount: o.layers}
}

// allocate takes memory of a type that has the required properties, and the preferred ones if it can.
func (d *device) allocate(made *cleanup, what string, need plan.Memory, required, preferred vk.MemoryPropertyFlags) (memory vk.DeviceMemory, err error) {
	properties := &d.adapter.memory
	info := &vk.MemoryAllocateInfo{SType: vk.StructureTypeMemoryAllocateInfo, AllocationSize: need.Bytes}
	fits := func(flags vk.MemoryPropertyFlags) bool {
		const ordinary = vk.MemoryPropertyDeviceLocal | vk.MemoryPropertyHostVisible | vk.MemoryPropertyHostCoherent | vk.MemoryPropertyHostCached
		for index, kind := range properties.MemoryTypes[:properties.MemoryTypeCount] {
			if need.Types>>index&1 == 1 && kind.PropertyFlags&flags == flags && kind.PropertyFlags&^ordinary == 0 && properties.MemoryHeaps[kind.HeapIndex].Size >= need.Bytes {
				info.MemoryTypeIndex = uint32(index)
				return true
			}
		}
		return false
	}
	if !fits(required|preferred) && !fits(required) {
		return 0, fmt.Errorf("out of device memory for %s: no heap of %s holds %s; make it smaller", what, d.adapter.Name, plan.ByteSize(need.Bytes))
	}
	result := d.AllocateMemory(d.handle, info, nil, &memory)
	if err := d.check("vkAllocateMemory", result); result == vk.ErrorOutOfDeviceMemory || result == vk.ErrorOutOfHostMemory {
		return 0, fmt.Errorf("out of device memory for %s (%s): %w; make it smaller, or close other programs", what, plan.ByteSize(need.Bytes), err)
	} else if err != nil {
		return 0, fmt.Errorf("%s: %w", what, err)
	}
	made.add(func() { d.FreeMemory(d.handle, memory, nil) })
	d.name(vk.ObjectTypeDeviceMemory, uint64(memory), what)
	return memory, nil
}

// newImage makes an image without memory.
func (d *device) newImage(made *cleanup, name string, description plan.Image) (*object, error) {
	var image vk.Image
	if err := d.check("vkCreateImage", d.CreateImage(d.handle, &vk.ImageCreateInfo{
		SType: vk.StructureTypeImageCreateInfo, ImageType: vk.ImageType2D, Format: description.Format,
		Extent: extent3D(description.Extent), MipLevels: uint32(description.Levels), ArrayLayers: 1,
		Samples: vk.SampleCountFlags(description.Samples), Usage: description.Usage,
	}, nil, &image)); err != nil {
		return nil, fmt.Errorf("the image %s: %w", name, err)
	}
	made.add(func() { d.DestroyImage(d.handle, image, nil) })
	return d.wrapImage(made, name, description, image), nil
}

// wrapImage looks after the views of an image.
func (d *device) wrapImage(made *cleanup, name string, description plan.Image, image vk.Image) *object {
	o := &object{Image: description, name: name, image: image, layers: 1, views: map[viewKey]vk.ImageView{}}
	d.name(vk.ObjectTypeImage, uint64(image), name)
	made.add(func() {
		for _, view := range o.views {
			d.DestroyImageView(d.handle, view, nil)
		}
	})
	return o
}

func extent3D(extent vk.Extent2D) vk.Extent3D {
	return vk.Extent3D{Width: extent.Width, Height: extent.Height, Depth: 1}
}

func (d *device) imageMemory(o *object) plan.Memory {
	var need vk.MemoryRequirements
	d.GetImageMemoryRequirements(d.handle, o.image, &need)
	return plan.Memory{Bytes: need.Size, Alignment: need.Alignment, Types: need.MemoryTypeBits}
}

// measure tells the graph what an image would take. If it cannot be made, the real attempt reports that.
func (d *device) measure(description plan.Image) plan.Memory {
	var made cleanup
	defer made.release()
	o, err := d.newImage(&made, "measured", description)
	if err != nil {
		return plan.Memory{Bytes: 1, Alignment: 1}
	}
	return d.imageMemory(o)
}

func (d *device) bindImage(o *object, memory vk.DeviceMemory, offset uint64) error {
	return d.check("vkBindImageMemory", d.BindImageMemory(d.handle, o.image, memory, offset))
}

// newOwnImage makes an image with memory of its own.
func (d *device) newOwnImage(made *cleanup, name string, description plan.Image) (*object, error) {
	var image cleanup // goes before its memory
	defer func() { made.add(image.release) }()
	o, err := d.newImage(&image, name, description)
	if err != nil {
		return nil, err
	}
	memory, err := d.allocate(made, "the image "+name, d.imageMemory(o), 0, vk.MemoryPropertyDeviceLocal)
	if err != nil {
		return nil, err
	}
	return o, d.bindImage(o, memory, 0)
}

// Where a buffer's memory is.
const (
	onDevice = vk.MemoryPropertyDeviceLocal
	toDevice = vk.MemoryPropertyHostVisible | vk.MemoryPropertyHostCoherent
	toHost   = toDevice | vk.MemoryPropertyHostCached
)

// newBuffer makes a buffer, which is mapped for good unless it is onDevice.
func (d *device) newBuffer(made *cleanup, name string, bytes uint64, usage vk.BufferUsageFlags, where vk.MemoryPropertyFlags) (*object, error) {
	o := &object{name: name, bytes: bytes, bufferUsage: usage}
	info := &vk.BufferCreateInfo{SType: vk.StructureTypeBufferCreateInfo, Size: plan.AlignUp(bytes, 4), Usage: usage} // a fill writes whole words
	if err := d.check("vkCreateBuffer", d.CreateBuffer(d.handle, info, nil, &o.buffer)); err != nil {
		return nil, fmt.Errorf("the buffer %s: %w", name, err)
	}
	defer made.add(func() { d.DestroyBuffer(d.handle, o.buffer, nil) })
	d.name(vk.ObjectTypeBuffer, uint64(o.buffer), name)
	var need vk.MemoryRequirements
	d.GetBufferMemoryRequirements(d.handle, o.buffer, &need)
	memory, err := d.allocate(made, "the buffer "+name, plan.Memory{Bytes: need.Size, Types: need.MemoryTypeBits}, where&toDevice, where)
	if err != nil {
		return nil, err
	}
	if err := d.check("vkBindBufferMemory", d.BindBufferMemory(d.handle, o.buffer, memory, 0)); err != nil || where == onDevice {
		return o, err
	}
	var address unsafe.Pointer
	if err := d.check("vkMapMemory", d.MapMemory(d.handle, memory, 0, vk.WholeSize, 0, &address)); err != nil {
		return nil, err
	}
	o.mapped = unsafe.Slice((*byte)(address), bytes)
	return o, nil
}

func (d *device) viewOf(o *object, key viewKey) (vk.ImageView, error) {
	if view, ok := o.views[key]; ok {
		return view, nil
	}
	info := &vk.ImageViewCreateInfo{SType: vk.StructureTypeImageViewCreateInfo, Image: o.image, ViewType: vk.ImageViewType2D, Format: o.Format,
		SubresourceRange: o.subresources(key.aspects, key.level, key.levels)}
	info.SubresourceRange.LayerCount = 1
	var view vk.ImageView
	if err := d.check("vkCreateImageView", d.CreateImageView(d.handle, info, nil, &view)); err != nil {
		return 0, fmt.Errorf("the image %s: %w", o.name, err)
	}
	d.name(vk.ObjectTypeImageView, uint64(view), o.name)
	o.views[key] = view
	return view, nil
}
