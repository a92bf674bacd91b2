package plan

import (
	"fmt"
	"math"
	"strings"

	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/content/asset/texture"
	"github.com/vkrun/vkrun/internal/gpu/caps"
	"github.com/vkrun/vkrun/internal/gpu/vk"
)

// Resource is something that passes use. A mesh is a buffer for each attribute, and one of indices.
// The stage lower fills its fields, but where a comment names another.
type Resource struct {
	Kind     Kind
	Name     string
	Pos      diag.Pos
	Bytes    uint64 // for an image or an acceleration structure, Place fills it
	ReadBack bool   // the host reads it after the frame
	Measured bool   // a dispatch takes its size from it

	IsMeshPart bool
	IsSpare    bool // the compiler added it, to hold something between two passes

	// Persistent contents outlive the frame. They are the same in two plans if Identity is.
	Persistent bool
	Identity   string
	Scope      Scope // of all its uses, for the barrier after the upload
	IsRemade   bool  // it has memory of its own, but each frame writes all of it before anything reads it

	// Of an image.
	Image         Image // needs fills its usage
	FormatPos     diag.Pos
	Demands       []Demand // what its uses ask of its usage and its format
	IsSwapchain   bool     // it is presented, in the main window or another
	IsExtraWindow bool     // it is that of an entry of windows
	FollowsWindow bool
	Opaque        bool     // its alpha is not shown
	Texture       *Texture // its first contents; without them a persistent image starts as zeros
	// HistoryPair leads from a history image to its .previous, and back. The two swap their memory after each frame.
	HistoryPair *Resource
	IsPrevious  bool
	Keyboard    KeyboardRows
	// Resizing says what it takes from an earlier plan's image of another size and the same Lineage.
	Resizing    Resizing
	Lineage     string
	NeverStored bool // merge found that it is an attachment whose contents end with each render pass

	// Of a buffer.
	BufferUsage vk.BufferUsageFlags
	Elements    Elements
	Data        []byte // see FirstBytes
	// Addresses are written over those bytes, and again whenever the contents move to a new buffer, unless ReceivesAddresses
	// says that passes put addresses in it too. The contents then last only as long as all of Reaches stay where they are.
	Addresses         []Address
	ReceivesAddresses bool
	Reaches           []*Resource // the buffers that its addresses may lead to, in any number of steps

	// Of an acceleration structure, which has a BufferUsage too.
	Structure *Structure

	// A transient image lives from pass number First to Last, which contents measures. Place puts it at Offset in Heap.
	First, Last int
	Heap        *Heap
	Offset      uint64
}

// Kind is what sort of Vulkan object a resource is. The linter holds each switch over it to every kind.
type Kind uint8

// The kinds. Zero is none of them, so that a resource cannot be an image by default.
const (
	ImageKind Kind = iota + 1
	BufferKind
	StructureKind
)

func (k Kind) String() string {
	switch k {
	case ImageKind:
		return "image"
	case BufferKind:
		return "buffer"
	case StructureKind:
		return "acceleration structure"
	}
	return "resource"
}

// IsImage reports whether the resource is an image. Code that treats each kind in its own way switches over Kind.
func (r *Resource) IsImage() bool { return r.Kind == ImageKind }

// IsBuffer reports whether the resource is a buffer.
func (r *Resource) IsBuffer() bool { return r.Kind == BufferKind }

// IsStructure reports whether the resource is an acceleration structure.
func (r *Resource) IsStructure() bool { return r.Kind == StructureKind }

// Resizing is what becomes of a persistent image's picture when its size changes.
type Resizing uint8

// The ways.
const (
	StartsAfresh    Resizing = iota
	ScalesLinearly           // each level is blitted
	ScalesToNearest          // likewise
	KeepsCorner              // it cannot be blitted, so the top left that both sizes have is copied, and the rest is zeros
)

// KeyboardRows says whether an image is filled with the keys before each frame, and which way up.
type KeyboardRows uint8

// The ways.
const (
	NoKeyboard KeyboardRows = iota
	KeyboardTopDown
	KeyboardBottomUp
)

// LastingName returns a name that stays the same when a condition switches another use of the resource's module off.
func (r *Resource) LastingName() string {
	if use := r.Pos.Via; use != nil && use.IsUse {
		if inner, ok := strings.CutPrefix(r.Name, use.Name+"/"); ok {
			return use.LastingName + "/" + inner
		}
	}
	return r.Name
}

// HasPixels reports whether it is an image that the host can read. Multisampled stencil is not.
func (r *Resource) HasPixels() bool {
	return r.IsImage() && !r.Image.Format.Info().Compressed && (r.Image.Samples <= 1 || r.Image.Format != vk.FormatS8Uint)
}

// Texture is the contents of an image from a file.
type Texture = texture.Texture

// StoredLevels returns how many of the levels come from the texture. The others are blitted from those.
func (r *Resource) StoredLevels() int { return min(len(r.Texture.Levels), r.Image.Levels) }

// StartsWritten reports whether the resource has contents when a frame begins.
func (r *Resource) StartsWritten() bool {
	return r.Persistent && (r.HistoryPair == nil || r.IsPrevious)
}

// OutlivesFrame reports whether its contents matter when a frame ends.
func (r *Resource) OutlivesFrame() bool { return r.Persistent && !r.IsPrevious && !r.IsRemade }

// Demand is the usage and the format features that one role asks of an image.
type Demand struct {
	Pos            diag.Pos
	Role           string
	Pass           *Pass     // nil if it arises outside the passes
	ViewFormat     vk.Format // in which the role sees the image, and on which the features are; undefined for the image's own
	Usage          vk.ImageUsageFlags
	Features       vk.FormatFeatureFlags
	ShaderFeatures vk.FormatFeatureFlags2 // of caps.ShaderFormatFeatures
}

// Image is what vkCreateImage is told. A buffer has one level, one layer and nothing else.
type Image struct {
	Shape   Shape
	Format  vk.Format
	Extent  vk.Extent2D
	Depth   int // of a 3D image
	Levels  int
	Layers  int
	Samples int
	Usage   vk.ImageUsageFlags
	// Mutable is set if it has views in other formats. ViewUsage is the part of Usage that only those have.
	Mutable   bool
	ViewUsage vk.ImageUsageFlags
}

// Serve adds a demand's usage.
func (i *Image) Serve(d Demand) {
	if d.ViewFormat == vk.FormatUndefined {
		i.ViewUsage &^= d.Usage
	} else {
		i.Mutable = true
		i.ViewUsage |= d.Usage &^ i.Usage
	}
	i.Usage |= d.Usage
}

// Shape is an image's type, with cubes set apart from other 2D images.
type Shape uint8

// The shapes.
const (
	Image2D Shape = iota
	Image1D
	Image3D
	ImageCube
)

func (s Shape) String() string { return [...]string{"2d", "1d", "3d", "cube"}[s] }

// Type returns the image's VkImageType.
func (i Image) Type() vk.ImageType {
	return [...]vk.ImageType{vk.ImageType2D, vk.ImageType1D, vk.ImageType3D, vk.ImageType2D}[i.Shape]
}

// Flags returns the create flags that the image's views need.
func (i Image) Flags() vk.ImageCreateFlags {
	flags := i.shapeFlags()
	if i.Mutable {
		flags |= vk.ImageCreateMutableFormat
	}
	if i.ViewUsage != 0 {
		flags |= vk.ImageCreateExtendedUsage
	}
	return flags
}

func (i Image) shapeFlags() vk.ImageCreateFlags {
	switch {
	case i.Shape == ImageCube:
		return vk.ImageCreateCubeCompatible
	case i.Shape == Image3D && i.Usage&(vk.ImageUsageColorAttachment|vk.ImageUsageInputAttachment) != 0: // a framebuffer takes its slices as layers
		return vk.ImageCreate2DArrayCompatible
	}
	return 0
}

// LevelDepth returns the number of slices in a mip level, which is 1 unless the image is 3D.
func (i Image) LevelDepth(level int) int { return max(i.Depth>>level, 1) }

// SizeText writes the size of the first level for people, without its layers.
func (i Image) SizeText() string {
	switch i.Shape {
	case Image1D:
		return fmt.Sprint(i.Extent.Width)
	case Image3D:
		return fmt.Sprintf("%sx%d", PixelSize(i.Extent), i.Depth)
	case Image2D, ImageCube:
	}
	return PixelSize(i.Extent)
}

// LevelExtent returns the size of a mip level.
func (i Image) LevelExtent(level int) vk.Extent2D {
	return vk.Extent2D{Width: max(i.Extent.Width>>level, 1), Height: max(i.Extent.Height>>level, 1)}
}

// Need returns what creating the image asks of a device.
func (i Image) Need() caps.Need {
	return caps.Need{Format: i.Format, Usage: i.Usage, Samples: i.Samples, Extent: i.Extent, Mips: i.Levels,
		Is1D: i.Shape == Image1D, Depth: i.Depth, Layers: i.Layers, Flags: i.Flags()}
}

// Estimate stands in for vkGetImageMemoryRequirements: the texels, tightly packed.
func (i Image) Estimate() Memory {
	texel := uint64(i.Format.Info().Bytes)
	if i.Format.HasDepth() && i.Format.HasStencil() {
		texel = AlignUp(texel, 4)
	}
	var texels uint64 // or blocks
	block := i.Format.Info().Block
	across, down := uint64(max(block[0], 1)), uint64(max(block[1], 1))
	for level := range i.Levels {
		extent := i.LevelExtent(level)
		texels += AlignUp(uint64(extent.Width), across) / across * AlignUp(uint64(extent.Height), down) / down * uint64(i.LevelDepth(level))
	}
	return Memory{Bytes: texels * texel * uint64(i.Layers*i.Samples), Alignment: 1, Types: math.MaxUint32}
}

// Memory is an image's VkMemoryRequirements.
type Memory struct {
	Bytes, Alignment uint64
	Types            uint32
	Lazy             bool // one of the Types is lazily allocated, and a tiled GPU may never back that
}

// Heap is one allocation, shared by transient images. Those that follow the window
// have heaps of their own, so that a resize leaves the others alone.
type Heap struct {
	Bytes  uint64
	Types  uint32
	Lazy   bool
	Images []*Resource
}

// AlignUp returns the first multiple of alignment that is not below offset.
func AlignUp(offset, alignment uint64) uint64 {
	return (offset + alignment - 1) / alignment * alignment
}

// ByteSize writes a size in bytes for people.
func ByteSize(n uint64) string {
	switch {
	case n >= 1<<20:
		return fmt.Sprintf("%.1f MiB", float64(n)/(1<<20))
	case n >= 1<<10:
		return fmt.Sprintf("%.1f KiB", float64(n)/(1<<10))
	}
	return fmt.Sprintf("%d B", n)
}

// PixelSize writes a size in pixels for people.
func PixelSize(extent vk.Extent2D) string { return fmt.Sprintf("%dx%d", extent.Width, extent.Height) }
