package device

// Hands out memory. A device may allow as few as 4,096 allocations, so small requests share blocks.
//
// Blocks are kept in pools, by memory type and by what is bound to them. Buffers and images never share a pool,
// so bufferImageGranularity needs no padding. A new block is as large as all the others of its pool together,
// within bounds, so a small scene takes little and a large one needs few. An empty block is freed at once.

import (
	"cmp"
	"fmt"
	"slices"
	"sync"
	"unsafe"

	"github.com/vkrun/vkrun/internal/gpu/caps"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/gpu/vk/api"
)

const smallestBlock, largestBlock = 256 << 10, 64 << 20

// Access is who reads and writes some memory.
type Access int

// The kinds of access. Memory for the last two stays mapped.
const (
	OnDevice Access = iota // only the device
	ToDevice               // the host writes, and the device reads
	ToHost                 // the device writes, and the host reads
)

// preferences returns the properties that suit the access, best first.
func (a Access) preferences() []vk.MemoryPropertyFlags {
	const visible, coherent, cached = vk.MemoryPropertyHostVisible, vk.MemoryPropertyHostCoherent, vk.MemoryPropertyHostCached
	switch a {
	case ToDevice: // Vulkan guarantees such a type for every buffer, so a frame never has to flush
		return []vk.MemoryPropertyFlags{visible | coherent}
	case ToHost: // the host reads uncached memory very slowly
		return []vk.MemoryPropertyFlags{visible | cached | coherent, visible | cached, visible | coherent}
	}
	return []vk.MemoryPropertyFlags{vk.MemoryPropertyDeviceLocal, 0}
}

// Request is a request for memory.
type Request struct {
	What    string // in a sentence, such as "the image depth"
	Size    string // its size, for people
	Needs   vk.MemoryRequirements
	Access  Access
	IsImage bool // of optimal tiling; otherwise it is for a buffer
	Lazy    bool // it is for transient attachments, and takes lazily allocated memory if it can
	Alone   bool // it gets a VkDeviceMemory of its own
}

// Allocation is a range of a VkDeviceMemory.
type Allocation struct {
	Memory vk.DeviceMemory
	Offset uint64
	Mapped []byte // nil if it is OnDevice

	nonCoherent bool
}

// allocator is a device's memory. It is safe for concurrent use.
type allocator struct {
	mutex  sync.Mutex
	pools  map[poolKey][]*block
	warned bool // of a heap that is full
}

type poolKey struct {
	memoryType      uint32
	isImage, mapped bool
}

// block is one VkDeviceMemory.
type block struct {
	memory vk.DeviceMemory
	size   uint64
	mapped []byte
	free   freeList
}

// Allocate takes memory of the best type that has room. Releasing made gives it back.
func (d *Device) Allocate(made *Cleanup, request Request) (Allocation, error) {
	if offered := d.Physical.Caps; request.Needs.Size > offered.LargestAllocation() {
		return Allocation{}, Unsupported("%s has %s %d, and with the driver's padding %s takes %d bytes; make it smaller",
			offered.Name, caps.AllocationSize, offered.LargestAllocation(), request.What, request.Needs.Size)
	}
	d.memory.mutex.Lock()
	defer d.memory.mutex.Unlock()
	types := d.memoryTypesFor(request)
	memory := &d.Physical.Memory
	var full []uint32 // heaps
	var failure error
	for _, index := range types {
		heap := memory.MemoryTypes[index].HeapIndex
		if memory.MemoryHeaps[heap].Size < request.Needs.Size || slices.Contains(full, heap) {
			continue
		}
		a, err := d.allocateOfType(made, request, index)
		if FailedWith(err, vk.ErrorOutOfDeviceMemory) || FailedWith(err, vk.ErrorOutOfHostMemory) {
			full = append(full, heap)
			failure = cmp.Or(failure, err)
			continue
		} else if err != nil {
			return a, fmt.Errorf("%s: %w", request.What, err)
		}
		if best := memory.MemoryTypes[types[0]].HeapIndex; heap != best && !d.memory.warned {
			d.memory.warned = true
			d.Instance.Messages.Warnf("memory heap %d of %s has no room for %s (%s), "+
				"so that and whatever else does not fit goes in heap %d, which may be much slower",
				best, d.Physical.Caps.Name, request.What, request.Size, heap)
		}
		return a, nil
	}
	if failure == nil {
		return Allocation{}, fmt.Errorf("out of device memory for %s: no heap of %s holds %s; make it smaller",
			request.What, d.Physical.Caps.Name, request.Size)
	}
	return Allocation{}, fmt.Errorf("out of device memory for %s (%s): %w; make it smaller, or close other programs",
		request.What, request.Size, failure)
}

// memoryTypesFor returns the indexes of the types that can serve a request, best first.
// It leaves out those that need a feature or a usage of their own, such as protected memory.
func (d *Device) memoryTypesFor(request Request) (types []uint32) {
	const ordinary = vk.MemoryPropertyDeviceLocal | vk.MemoryPropertyHostVisible | vk.MemoryPropertyHostCoherent | vk.MemoryPropertyHostCached
	memory := &d.Physical.Memory
	preferences := request.Access.preferences()
	allowed := ordinary
	if request.Lazy {
		preferences = slices.Insert(preferences, 0, vk.MemoryPropertyLazilyAllocated)
		allowed |= vk.MemoryPropertyLazilyAllocated
	}
	for _, wanted := range preferences {
		for index := range memory.MemoryTypeCount {
			has := memory.MemoryTypes[index].PropertyFlags
			suits := has&wanted == wanted && has&^allowed == 0
			if suits && request.Needs.MemoryTypeBits>>index&1 == 1 && !slices.Contains(types, index) {
				types = append(types, index)
			}
		}
	}
	return types
}

// LazyMemoryTypes returns a bit for each type that is lazily allocated.
func (d *Device) LazyMemoryTypes() (types uint32) {
	memory := &d.Physical.Memory
	for index := range memory.MemoryTypeCount {
		if memory.MemoryTypes[index].PropertyFlags&vk.MemoryPropertyLazilyAllocated != 0 {
			types |= 1 << index
		}
	}
	return types
}

func (d *Device) allocateOfType(made *Cleanup, request Request, memoryType uint32) (Allocation, error) {
	key := poolKey{memoryType: memoryType, isImage: request.IsImage, mapped: request.Access != OnDevice}
	nonCoherent := key.mapped && d.Physical.Memory.MemoryTypes[memoryType].PropertyFlags&vk.MemoryPropertyHostCoherent == 0
	alignment := max(request.Needs.Alignment, 1)
	if nonCoherent { // it is invalidated in whole atoms, which must not reach into a neighbour
		alignment = max(alignment, uint64(d.Physical.Caps.Limits["nonCoherentAtomSize"][0]))
	}
	size := alignUp(request.Needs.Size, alignment)
	b, offset, err := d.findRoom(key, request, size, alignment)
	if err != nil {
		return Allocation{}, err
	}
	made.Add(func() { d.giveBack(key, b, span{offset, offset + size}) })
	a := Allocation{Memory: b.memory, Offset: offset, nonCoherent: nonCoherent}
	if key.mapped {
		a.Mapped = b.mapped[offset:][:size:size]
	}
	return a, nil
}

// findRoom takes a range of a block, and allocates a new block if it must.
func (d *Device) findRoom(key poolKey, request Request, size, alignment uint64) (*block, uint64, error) {
	if request.Alone {
		b, err := d.newBlock(key, size, request.What)
		return b, 0, err
	}
	var pooled uint64
	for _, b := range d.memory.pools[key] {
		if offset, ok := b.free.take(size, alignment); ok {
			return b, offset, nil
		}
		pooled += b.size
	}
	least := max(size, smallestBlock)
	for blockSize := max(min(pooled, largestBlock), least); ; blockSize = max(blockSize/2, least) {
		b, err := d.newBlock(key, blockSize, "shared, first by "+request.What)
		if FailedWith(err, vk.ErrorOutOfDeviceMemory) && blockSize > least { // a heap that is nearly full may hold a smaller one
			continue
		} else if err != nil {
			return nil, 0, err
		}
		b.free.give(span{size, blockSize})
		d.memory.pools[key] = append(d.memory.pools[key], b)
		return b, 0, nil
	}
}

// newBlock allocates a block with nothing free in it.
func (d *Device) newBlock(key poolKey, size uint64, name string) (*block, error) {
	b := &block{size: size}
	memory := &d.Physical.Memory
	if size > memory.MemoryHeaps[memory.MemoryTypes[key.memoryType].HeapIndex].Size { // Vulkan forbids even asking for this
		return nil, &api.Error{Call: "vkAllocateMemory", Result: vk.ErrorOutOfDeviceMemory}
	}
	info := &vk.MemoryAllocateInfo{SType: vk.StructureTypeMemoryAllocateInfo, AllocationSize: size, MemoryTypeIndex: key.memoryType}
	if !key.isImage && slices.Contains(d.Wants.Features, "bufferDeviceAddress") { // any buffer in the block may have its address taken
		info.PNext = unsafe.Pointer(&vk.MemoryAllocateFlagsInfo{
			SType: vk.StructureTypeMemoryAllocateFlagsInfo,
			Flags: vk.MemoryAllocateDeviceAddress,
		})
	}
	if err := d.Check("vkAllocateMemory", d.VK.AllocateMemory(d.Handle, info, nil, &b.memory)); err != nil {
		return nil, err
	}
	d.Name(vk.ObjectTypeDeviceMemory, uint64(b.memory), name)
	if !key.mapped {
		return b, nil
	}
	var address unsafe.Pointer
	if err := d.Check("vkMapMemory", d.VK.MapMemory(d.Handle, b.memory, 0, vk.WholeSize, 0, &address)); err != nil {
		d.VK.FreeMemory(d.Handle, b.memory, nil)
		return nil, err
	}
	b.mapped = unsafe.Slice((*byte)(address), size)
	return b, nil
}

func (d *Device) giveBack(key poolKey, b *block, used span) {
	d.memory.mutex.Lock()
	defer d.memory.mutex.Unlock()
	b.free.give(used)
	if b.free[0] == (span{0, b.size}) {
		d.VK.FreeMemory(d.Handle, b.memory, nil)
		d.memory.pools[key] = slices.DeleteFunc(d.memory.pools[key], func(other *block) bool { return other == b })
	}
}

// Invalidate lets the host see what the device has written to a mapped allocation, once that work is over.
func (d *Device) Invalidate(a Allocation) error {
	if !a.nonCoherent {
		return nil
	}
	mapped := &vk.MappedMemoryRange{
		SType:  vk.StructureTypeMappedMemoryRange,
		Memory: a.Memory,
		Offset: a.Offset,
		Size:   uint64(len(a.Mapped)),
	}
	return d.Check("vkInvalidateMappedMemoryRanges", d.VK.InvalidateMappedMemoryRanges(d.Handle, 1, mapped))
}
