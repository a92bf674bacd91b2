// Package vk holds Vulkan's types, constants and tables, and makes no calls: those are in package api.
// Names are C's without the prefix. Structs have C's layout on 64-bit platforms.
package vk

//go:generate go run ./gen

// Bool32 is VkBool32.
type Bool32 uint32

// The values of Bool32.
const (
	False Bool32 = 0
	True  Bool32 = 1
)

// Values with a special meaning.
const (
	QueueFamilyIgnored   = 1<<32 - 1
	RemainingMipLevels   = 1<<32 - 1
	RemainingArrayLayers = 1<<32 - 1
	AttachmentUnused     = 1<<32 - 1
	SubpassExternal      = 1<<32 - 1
	ShaderUnusedKHR      = 1<<32 - 1
	WholeSize            = 1<<64 - 1
	LodClampNone         = 1000.0
)
