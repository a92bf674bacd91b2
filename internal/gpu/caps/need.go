package caps

import (
	"fmt"
	"slices"
	"strings"

	"github.com/vkrun/vkrun/internal/gpu/vk"
)

// Need is one thing that a scene asks of a device. It sets one group of fields.
type Need struct {
	Version vk.Version

	Extension string

	Feature string

	Limit string
	// Value means "at least this good", by the limit's kind. One value stands for all components.
	// Flags are masks, and true is 1.
	Value []float64

	Format         vk.Format
	FormatFeatures vk.FormatFeatureFlags // with optimal tiling
	BufferFeatures vk.FormatFeatureFlags
	ShaderFeatures vk.FormatFeatureFlags2 // of ShaderFormatFeatures: a texel buffer's if there are BufferFeatures, else an image's
	Usage          vk.ImageUsageFlags     // of an image, which the rest of this group describes further
	Samples        int
	Extent         vk.Extent2D
	Mips           int
	Is1D           bool
	Depth          int // of a 3D image
	Layers         int
	Flags          vk.ImageCreateFlags

	Portable string // a feature of VK_KHR_portability_subset, which every other device has

	Capability string // of SPIR-V, as vk.xml spells it

	SPIRVExtension string
}

// String describes the need in a few words.
func (n Need) String() string {
	switch {
	case n.Extension != "":
		return "extension " + n.Extension
	case n.Feature != "":
		return "feature " + n.Feature
	case n.Limit != "":
		return fmt.Sprintf("limit %s %s", n.Limit, limitText(n.Limit, n.Value))
	case n.Format != vk.FormatUndefined:
		return n.formatText()
	case n.Portable != "":
		return "portability feature " + n.Portable
	case n.Capability != "":
		return "SPIR-V capability " + n.Capability
	case n.SPIRVExtension != "":
		return "SPIR-V extension " + n.SPIRVExtension
	case n.Version != 0:
		return "Vulkan " + n.Version.String()
	}
	return "nothing"
}

// ImageKind is what vkGetPhysicalDeviceImageFormatProperties is asked about, with optimal tiling.
type ImageKind struct {
	Format vk.Format
	Type   vk.ImageType
	Usage  vk.ImageUsageFlags
	Flags  vk.ImageCreateFlags
}

func (n Need) imageKind() ImageKind {
	kind := ImageKind{n.Format, vk.ImageType2D, n.Usage, n.Flags}
	if n.Is1D {
		kind.Type = vk.ImageType1D
	} else if n.Depth > 0 {
		kind.Type = vk.ImageType3D
	}
	return kind
}

// dimensions names an image's type, as the limits on its size do.
func (n Need) dimensions() string {
	if n.Flags&vk.ImageCreateCubeCompatible != 0 {
		return "Cube"
	}
	return fmt.Sprintf("%dD", n.imageKind().Type+1)
}

func (n Need) formatText() string {
	parts := []string{"format " + n.Format.String()}
	uses := slices.Concat(n.Usage.Names(), (n.FormatFeatures | n.BufferFeatures).Names(), shaderFeatureNames(n.ShaderFeatures))
	if len(uses) > 0 {
		parts[0] += " for " + strings.Join(uses, "|")
	}
	if n.Extent != (vk.Extent2D{}) {
		parts = append(parts, fmt.Sprintf("%dx%d", n.Extent.Width, n.Extent.Height))
	}
	if n.Layers > 1 {
		parts = append(parts, fmt.Sprintf("%d layers", n.Layers))
	}
	if n.Samples > 1 {
		parts = append(parts, fmt.Sprintf("%d samples", n.Samples))
	}
	if n.Mips > 1 {
		parts = append(parts, fmt.Sprintf("%d mip levels", n.Mips))
	}
	return strings.Join(parts, ", ")
}

// Trivial reports whether the need is for a version, a capability or a SPIR-V extension
// that every Vulkan 1.1 device has with nothing enabled.
func Trivial(n Need) bool {
	if n.Version != 0 {
		return n.Version <= vk.Version11
	}
	return slices.ContainsFunc(n.enables(), func(e vk.Enable) bool {
		inVulkan11 := e.Version != 0 && e.Version <= vk.Version11
		asksMore := e.Property != "" || e.Subgroup&^vk.SubgroupFeatureBasic != 0
		return inVulkan11 && !asksMore
	})
}
