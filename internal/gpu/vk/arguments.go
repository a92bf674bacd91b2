package vk

// First returns the pointer by which Vulkan takes an array, which is nil for an empty one.
func First[T any](items []T) *T {
	if len(items) == 0 {
		return nil
	}
	return &items[0]
}

// Count returns the length of an array, as Vulkan takes it.
func Count[T any](items []T) uint32 { return uint32(len(items)) }

// Bool returns a VkBool32.
func Bool(is bool) Bool32 {
	if is {
		return True
	}
	return False
}
