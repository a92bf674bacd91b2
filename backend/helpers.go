package backend

import "github.com/vkrun/vkrun/internal/vk"

// cleanup destroys objects in the reverse of the order in which they were made.
type cleanup []func()

func (c *cleanup) add(destroy func()) { *c = append(*c, destroy) }

func (c *cleanup) release() {
	for i := len(*c) - 1; i >= 0; i-- {
		(*c)[i]()
	}
	*c = nil
}

// first is how Vulkan takes an array.
func first[T any](items []T) *T {
	if len(items) == 0 {
		return nil
	}
	return &items[0]
}

func count[T any](items []T) uint32 { return uint32(len(items)) }

func bool32(is bool) vk.Bool32 {
	if is {
		return vk.True
	}
	return vk.False
}

// enum reads a value that the schema has already checked.
func enum[T vk.Named](name string) T {
	value, _ := vk.Parse[T](name)
	return value
}
