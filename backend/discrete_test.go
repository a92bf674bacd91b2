package backend

// Makes the real driver, which has one memory type that starts as zeros, look like a discrete card.

import (
	"bytes"
	"slices"
	"testing"
	"unsafe"

	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/gpu/vk/api"
)

// The card's memory types. The one for the device alone is not the first, and that for the host is not coherent if it is cached.
const (
	lazyType = iota
	systemType
	videoType
	coherentType
	cachedType
)

const (
	videoHeap, systemHeap = 0, 1

	atomBytes        = 256
	granularityBytes = 64 << 10
	garbage          = 0xa7
)

type card struct {
	t        *testing.T
	room     [2]uint64 // by heap
	memories map[vk.DeviceMemory]*cardMemory
	spoiler  spoiler

	allocations, invalidations int
	bound                      [cachedType + 1]int // resources, by memory type
}

type cardMemory struct {
	memoryType uint32
	real       []byte
	host       []byte // what the host sees, which for the cached type lags behind
	bound      []binding
}

type binding struct {
	start, end uint64
	isImage    bool
}

func heapOf(memoryType uint32) uint32 {
	if memoryType == lazyType || memoryType == videoType {
		return videoHeap
	}
	return systemHeap
}

// newCard changes the instance's first device. Its video heap says that it has 8 GiB, but has room for only that many bytes.
func newCard(t *testing.T, i *Instance, videoBytes uint64) *card {
	const visible = vk.MemoryPropertyHostVisible
	c, p := &card{t: t, room: [2]uint64{videoBytes, 8 << 30}, memories: map[vk.DeviceMemory]*cardMemory{}}, i.vulkan.Physical[0]
	p.Memory = vk.PhysicalDeviceMemoryProperties{MemoryTypeCount: cachedType + 1, MemoryHeapCount: 2}
	p.Memory.MemoryHeaps[videoHeap].Size, p.Memory.MemoryHeaps[systemHeap].Size = 8<<30, 8<<30
	for index, flags := range []vk.MemoryPropertyFlags{
		lazyType: vk.MemoryPropertyDeviceLocal | vk.MemoryPropertyLazilyAllocated, videoType: vk.MemoryPropertyDeviceLocal,
		coherentType: visible | vk.MemoryPropertyHostCoherent, cachedType: visible | vk.MemoryPropertyHostCached,
	} {
		p.Memory.MemoryTypes[index] = vk.MemoryType{PropertyFlags: flags, HeapIndex: heapOf(uint32(index))}
	}
	p.Caps.Limits["nonCoherentAtomSize"], p.Caps.Limits["bufferImageGranularity"] = []float64{atomBytes}, []float64{granularityBytes}
	i.vulkan.OnDevice = func(d *api.Device) {
		c.imitateMemory(d)
		c.spoiler.install(d)
		c.checkBindings(d) // last, so that it sees each image's usage before the spoiler changes it
	}
	return c
}

func (c *card) imitateMemory(d *api.Device) {
	real := *d
	d.AllocateMemory = func(device vk.Device, info *vk.MemoryAllocateInfo, _ unsafe.Pointer, memory *vk.DeviceMemory) vk.Result {
		m, heap, onlyType := &cardMemory{memoryType: info.MemoryTypeIndex}, heapOf(info.MemoryTypeIndex), *info
		if info.AllocationSize > c.room[heap] {
			return vk.ErrorOutOfDeviceMemory
		}
		onlyType.MemoryTypeIndex = 0
		var address unsafe.Pointer
		if real.AllocateMemory(device, &onlyType, nil, memory) != vk.Success || real.MapMemory(device, *memory, 0, vk.WholeSize, 0, &address) != vk.Success {
			c.t.Fatal("the real driver is out of memory")
		}
		m.real = unsafe.Slice((*byte)(address), info.AllocationSize)
		copy(m.real, bytes.Repeat([]byte{garbage}, len(m.real)))
		if m.host = m.real; m.memoryType == cachedType {
			m.host = slices.Clone(m.real)
		}
		c.memories[*memory], c.room[heap], c.allocations = m, c.room[heap]-info.AllocationSize, c.allocations+1
		return vk.Success
	}
	d.FreeMemory = func(device vk.Device, memory vk.DeviceMemory, _ unsafe.Pointer) {
		c.room[heapOf(c.memories[memory].memoryType)] += uint64(len(c.memories[memory].real))
		delete(c.memories, memory)
		real.FreeMemory(device, memory, nil)
	}
	d.MapMemory = func(_ vk.Device, memory vk.DeviceMemory, offset, _ uint64, _ vk.MemoryMapFlags, address *unsafe.Pointer) vk.Result {
		m := c.memories[memory]
		if m.memoryType < coherentType {
			return vk.ErrorMemoryMapFailed
		}
		*address = unsafe.Pointer(&m.host[offset])
		return vk.Success
	}
	d.InvalidateMappedMemoryRanges = func(_ vk.Device, count uint32, ranges *vk.MappedMemoryRange) vk.Result {
		for _, r := range unsafe.Slice(ranges, count) {
			if c.invalidations++; r.Offset%atomBytes != 0 || r.Size%atomBytes != 0 {
				c.t.Errorf("%d bytes at %d are not whole atoms", r.Size, r.Offset)
			}
			m := c.memories[r.Memory]
			copy(m.host[r.Offset:], m.real[r.Offset:][:r.Size])
		}
		return vk.Success
	}
}

// checkBindings lets images have only memory that the host cannot see, and holds each binding to bufferImageGranularity.
func (c *card) checkBindings(d *api.Device) {
	const imageTypes, bufferTypes = 1<<systemType | 1<<videoType, 1<<(cachedType+1) - 1 - 1<<lazyType
	real := *d
	isTransient := map[vk.Image]bool{}
	d.CreateImage = func(device vk.Device, info *vk.ImageCreateInfo, _ unsafe.Pointer, image *vk.Image) vk.Result {
		result := real.CreateImage(device, info, nil, image)
		isTransient[*image] = info.Usage&vk.ImageUsageTransientAttachment != 0
		return result
	}
	bind := func(memory vk.DeviceMemory, offset uint64, needs vk.MemoryRequirements, isImage bool) {
		m := c.memories[memory]
		if needs.MemoryTypeBits>>m.memoryType&1 == 0 {
			c.t.Errorf("memory of type %d is bound where %b is allowed", m.memoryType, needs.MemoryTypeBits)
		}
		pages := binding{offset / granularityBytes, (offset + needs.Size - 1) / granularityBytes, isImage}
		if slices.ContainsFunc(m.bound, func(b binding) bool { return b.isImage != isImage && b.start <= pages.end && pages.start <= b.end }) {
			c.t.Error("a buffer and an image share a page")
		}
		if c.bound[m.memoryType]++; !slices.Contains(m.bound, pages) {
			m.bound = append(m.bound, pages)
		}
	}
	d.GetImageMemoryRequirements = func(device vk.Device, image vk.Image, needs *vk.MemoryRequirements) {
		real.GetImageMemoryRequirements(device, image, needs)
		needs.MemoryTypeBits = imageTypes
		if isTransient[image] {
			needs.MemoryTypeBits |= 1 << lazyType
		}
	}
	d.GetBufferMemoryRequirements = func(device vk.Device, buffer vk.Buffer, needs *vk.MemoryRequirements) {
		real.GetBufferMemoryRequirements(device, buffer, needs)
		needs.MemoryTypeBits = bufferTypes
	}
	d.BindImageMemory = func(device vk.Device, image vk.Image, memory vk.DeviceMemory, offset uint64) vk.Result {
		var needs vk.MemoryRequirements
		d.GetImageMemoryRequirements(device, image, &needs)
		bind(memory, offset, needs, true)
		return real.BindImageMemory(device, image, memory, offset)
	}
	d.BindBufferMemory = func(device vk.Device, buffer vk.Buffer, memory vk.DeviceMemory, offset uint64) vk.Result {
		var needs vk.MemoryRequirements
		d.GetBufferMemoryRequirements(device, buffer, &needs)
		bind(memory, offset, needs, false)
		return real.BindBufferMemory(device, buffer, memory, offset)
	}
}
