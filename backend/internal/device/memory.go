package device

import (
	"fmt"
	"unsafe"

	"github.com/vkrun/vkrun/internal/vk"
)

// The properties of memory for each direction that data takes.
const (
	OnDevice = vk.MemoryPropertyDeviceLocal
	ToDevice = vk.MemoryPropertyHostVisible | vk.MemoryPropertyHostCoherent
	ToHost   = ToDevice | vk.MemoryPropertyHostCached
)

// Request is a request for memory.
type Request struct {
	What       string // in a sentence, such as "the image depth"
	Size       string // its size, for people
	Needs      vk.MemoryRequirements
	Properties vk.MemoryPropertyFlags // OnDevice, ToDevice or ToHost
}

// Allocation is a range of a VkDeviceMemory.
type Allocation struct {
	Memory vk.DeviceMemory
	Offset uint64
	Mapped []byte // nil if it is OnDevice
}

// Allocate takes memory, which stays mapped unless it is OnDevice. Device-local and cached memory are preferred, not required.
func (d *Device) Allocate(made *Cleanup, request Request) (a Allocation, err error) {
	properties, need := &d.Physical.Memory, request.Needs
	info := &vk.MemoryAllocateInfo{SType: vk.StructureTypeMemoryAllocateInfo, AllocationSize: need.Size}
	fits := func(flags vk.MemoryPropertyFlags) bool {
		for index, kind := range properties.MemoryTypes[:properties.MemoryTypeCount] {
			if need.MemoryTypeBits>>index&1 == 1 && kind.PropertyFlags&flags == flags && kind.PropertyFlags&^(OnDevice|ToHost) == 0 && properties.MemoryHeaps[kind.HeapIndex].Size >= need.Size {
				info.MemoryTypeIndex = uint32(index)
				return true
			}
		}
		return false
	}
	if !fits(request.Properties) && !fits(request.Properties&ToDevice) {
		return a, fmt.Errorf("out of device memory for %s: no heap of %s holds %s; make it smaller", request.What, d.Physical.Caps.Name, request.Size)
	}
	result := d.VK.AllocateMemory(d.Handle, info, nil, &a.Memory)
	if err := d.Check("vkAllocateMemory", result); result == vk.ErrorOutOfDeviceMemory || result == vk.ErrorOutOfHostMemory {
		return a, fmt.Errorf("out of device memory for %s (%s): %w; make it smaller, or close other programs", request.What, request.Size, err)
	} else if err != nil {
		return a, fmt.Errorf("%s: %w", request.What, err)
	}
	made.Add(func() { d.VK.FreeMemory(d.Handle, a.Memory, nil) })
	d.Name(vk.ObjectTypeDeviceMemory, uint64(a.Memory), request.What)
	if request.Properties == OnDevice {
		return a, nil
	}
	var address unsafe.Pointer
	if err := d.Check("vkMapMemory", d.VK.MapMemory(d.Handle, a.Memory, 0, vk.WholeSize, 0, &address)); err != nil {
		return a, err
	}
	a.Mapped = unsafe.Slice((*byte)(address), need.Size)
	return a, nil
}
