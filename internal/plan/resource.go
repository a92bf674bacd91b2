package plan

import (
	"fmt"

	"github.com/vkrun/vkrun/internal/asset"
	"github.com/vkrun/vkrun/internal/diag"
	"github.com/vkrun/vkrun/internal/vk"
)

// Resource is an image or a buffer. A mesh is a buffer for each attribute, and one of indices.
type Resource struct {
	Name     string
	Pos      diag.Pos
	IsBuffer bool
	Bytes    uint64

	Image         Image
	FollowsWindow bool
	Opaque        bool           // its alpha is not shown
	Texture       *asset.Texture // the first level's pixels; without them a persistent image starts as zeros
	// Twin pairs a history image with its .previous. The two swap their memory after each frame.
	Twin       *Resource
	IsPrevious bool

	BufferUsage vk.BufferUsageFlags
	Element     string // float, int or uint
	Data        []byte // the first bytes; the rest start as zeros

	// Persistent contents outlive the frame. They are the same in two plans if Identity is.
	Persistent bool
	Identity   string
	Start      []vk.ImageLayout // of each level, before the first frame
	Scope      Scope            // every use, for the barrier after the upload

	// A transient image lives from pass number First to Last, at Offset in Heap.
	First, Last int
	Heap        *Heap
	Offset      uint64
}

// Image is what vkCreateImage is told. A buffer has one level and nothing else.
type Image struct {
	Format  vk.Format
	Extent  vk.Extent2D
	Levels  int
	Samples int
	Usage   vk.ImageUsageFlags
}

// LevelExtent returns the size of a mip level.
func (i Image) LevelExtent(level int) vk.Extent2D {
	return vk.Extent2D{Width: max(i.Extent.Width>>level, 1), Height: max(i.Extent.Height>>level, 1)}
}

// Memory is what an image asks of the memory behind it.
type Memory struct {
	Bytes, Alignment uint64
	Types            uint32
}

// Heap is one allocation, shared by transient images. Those that follow the window
// have heaps of their own, so that a resize leaves the others alone.
type Heap struct {
	Bytes  uint64
	Types  uint32
	Images []*Resource
}

// View is some levels of an image, or a whole buffer.
type View struct {
	Resource      *Resource
	Level, Levels int
}

// Extent returns the size of the view's first level.
func (v View) Extent() vk.Extent2D { return v.Resource.Image.LevelExtent(v.Level) }

func (v View) String() string {
	switch v.Levels {
	case v.Resource.Image.Levels:
		return v.Resource.Name
	case 1:
		return fmt.Sprintf("%s (mip %d)", v.Resource.Name, v.Level)
	}
	return fmt.Sprintf("%s (mips %d to %d)", v.Resource.Name, v.Level, v.Level+v.Levels-1)
}

// AlignUp returns the first multiple of alignment that is not below offset.
func AlignUp(offset, alignment uint64) uint64 {
	return (offset + alignment - 1) / alignment * alignment
}
