package api

import (
	"errors"
	"runtime"
	"unsafe"

	"github.com/vkrun/vkrun/internal/gpu/vk"
)

// metalSurfaceCreateInfo is VkMetalSurfaceCreateInfoEXT. The generator leaves out what names a platform's own types.
type metalSurfaceCreateInfo struct {
	sType vk.StructureType
	_     uintptr // pNext
	_     uint32  // flags
	layer uintptr
}

const structureTypeMetalSurfaceCreateInfo vk.StructureType = 1000217000

// CreateMetalSurface calls vkCreateMetalSurfaceEXT for a CAMetalLayer, through the loader that Load opens.
func CreateMetalSurface(instance vk.Instance, layer uintptr) (vk.SurfaceKHR, error) {
	address, err := entryPoint()
	if err != nil {
		return 0, err
	}
	return createMetalSurface(finderOf(address, uintptr(instance)), instance, layer)
}

func createMetalSurface(find finder, instance vk.Instance, layer uintptr) (vk.SurfaceKHR, error) {
	create := find("vkCreateMetalSurfaceEXT")
	if create == 0 {
		return 0, errors.New("the driver lacks VK_EXT_metal_surface; update MoltenVK")
	}
	info := &metalSurfaceCreateInfo{sType: structureTypeMetalSurfaceCreateInfo, layer: layer}
	surface := new(vk.SurfaceKHR)
	var pinner runtime.Pinner // which also moves both to the heap
	defer pinner.Unpin()
	pinner.Pin(info)
	pinner.Pin(surface)
	result := call(create, uintptr(instance), uintptr(unsafe.Pointer(info)), 0, uintptr(unsafe.Pointer(surface)))
	return *surface, Check("vkCreateMetalSurfaceEXT", vk.Result(result))
}
