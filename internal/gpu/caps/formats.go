package caps

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/vkrun/vkrun/internal/gpu/vk"
)

const (
	attachable  = vk.FormatFeatureColorAttachment | vk.FormatFeatureDepthStencilAttachment
	attachments = vk.ImageUsageColorAttachment | vk.ImageUsageDepthStencilAttachment | vk.ImageUsageInputAttachment
)

// usageFeatures gives, for each usage, the format features of which it takes one.
var usageFeatures = []struct {
	usage    vk.ImageUsageFlags
	features vk.FormatFeatureFlags
}{
	{vk.ImageUsageTransferSrc, vk.FormatFeatureTransferSrc},
	{vk.ImageUsageTransferDst, vk.FormatFeatureTransferDst},
	{vk.ImageUsageSampled, vk.FormatFeatureSampledImage},
	{vk.ImageUsageStorage, vk.FormatFeatureStorageImage},
	{vk.ImageUsageColorAttachment, vk.FormatFeatureColorAttachment},
	{vk.ImageUsageDepthStencilAttachment, vk.FormatFeatureDepthStencilAttachment},
	{vk.ImageUsageInputAttachment, attachable},
}

// FeaturesFor returns the format features that a usage takes. For an input attachment, those are a colour format's.
func FeaturesFor(usage vk.ImageUsageFlags) (features vk.FormatFeatureFlags) {
	for _, pair := range usageFeatures {
		if usage&pair.usage != 0 {
			features |= pair.features & -pair.features
		}
	}
	return features
}

func cannotUse(format vk.Format, uses []string) string {
	return fmt.Sprintf("cannot use %s for %s", format, strings.Join(uses, ", "))
}

func (d *Device) lacksFormat(n Need) string {
	var offered vk.FormatProperties
	if d.Formats != nil {
		offered = d.Formats(n.Format)
	}
	var usage vk.ImageUsageFlags
	features := n.FormatFeatures&^offered.OptimalTilingFeatures | n.BufferFeatures&^offered.BufferFeatures
	isOfViews := n.Flags&vk.ImageCreateExtendedUsage != 0 // the format of each view is then asked for its features
	for _, u := range usageFeatures {
		if !isOfViews && n.Usage&u.usage != 0 && offered.OptimalTilingFeatures&u.features == 0 {
			usage |= u.usage
			features &^= u.features // said once is enough
		}
	}
	switch {
	case usage != 0 || features != 0:
		return cannotUse(n.Format, slices.Concat(usage.Names(), features.Names()))
	case offered.OptimalTilingFeatures|offered.BufferFeatures == 0:
		return fmt.Sprintf("has no format %s", n.Format)
	}
	if n.ShaderFeatures != 0 {
		if lacking := n.ShaderFeatures &^ d.shaderFeatures(n.Format, n.BufferFeatures != 0); lacking != 0 {
			return cannotUse(n.Format, shaderFeatureNames(lacking))
		}
	}
	return d.lacksImage(n, offered.OptimalTilingFeatures)
}

func (d *Device) lacksImage(n Need, features vk.FormatFeatureFlags) string {
	samples := d.sampleCounts(n, features)
	var beyondBounds string
	if d.Images != nil && n.Usage != 0 {
		bounds, ok := d.Images(n.imageKind())
		if dimensions := n.dimensions(); !ok && dimensions != "2D" {
			return cannotUse(n.Format, n.Usage.Names()) + " in a " + dimensions + " image"
		} else if !ok {
			return cannotUse(n.Format, n.Usage.Names())
		}
		samples &= bounds.SampleCounts
		beyondBounds = exceeds(n, bounds)
	}
	if count := vk.SampleCountFlags(n.Samples); n.Samples > 1 && (samples&count == 0 || count&(count-1) != 0) {
		return fmt.Sprintf("cannot use %s with %d samples, only with %s", n.Format, n.Samples, strings.Join(samples.Names(), ", "))
	}
	return cmp.Or(d.lacksExtent(n), beyondBounds)
}

func (d *Device) lacksExtent(n Need) string {
	if n.Extent == (vk.Extent2D{}) {
		return ""
	}
	width, height := float64(n.Extent.Width), float64(n.Extent.Height)
	lack := d.lacksLimit("maxImageDimension"+n.dimensions(), []float64{max(width, height, float64(n.Depth))})
	if n.Layers > 1 {
		lack = cmp.Or(lack, d.lacksLimit("maxImageArrayLayers", []float64{float64(n.Layers)}))
	}
	if n.Layers > 1 && n.Samples > 1 {
		lack = cmp.Or(lack, d.Lacks(Need{Portable: "multisampleArrayImage"}))
	}
	if n.Usage&attachments == 0 {
		return lack
	}
	return cmp.Or(lack, d.lacksLimit("maxFramebufferWidth", []float64{width}), d.lacksLimit("maxFramebufferHeight", []float64{height}))
}

// exceeds checks an image against what the driver says of its format and usage.
func exceeds(n Need, bounds vk.ImageFormatProperties) string {
	size := uint64(n.Extent.Width) * uint64(n.Extent.Height) * uint64(n.Format.Info().Bytes*max(n.Samples, 1)*max(n.Depth, n.Layers, 1))
	switch {
	case n.Extent.Width > bounds.MaxExtent.Width || n.Extent.Height > bounds.MaxExtent.Height:
		return fmt.Sprintf("limits %s images to %dx%d, and %dx%d is needed", n.Format,
			bounds.MaxExtent.Width, bounds.MaxExtent.Height, n.Extent.Width, n.Extent.Height)
	case n.Depth > 1 && n.Depth > int(bounds.MaxExtent.Depth):
		return fmt.Sprintf("limits %s images to a depth of %d, and %d is needed", n.Format, bounds.MaxExtent.Depth, n.Depth)
	case n.Layers > 1 && n.Layers > int(bounds.MaxArrayLayers):
		return fmt.Sprintf("limits %s images to %d layers, and %d are needed", n.Format, bounds.MaxArrayLayers, n.Layers)
	case n.Mips > int(bounds.MaxMipLevels):
		return fmt.Sprintf("limits %s images to %d mip levels, and %d are needed", n.Format, bounds.MaxMipLevels, n.Mips)
	case size > bounds.MaxResourceSize && !n.Format.Info().Compressed:
		return fmt.Sprintf("limits an image to %d bytes, and %d are needed", bounds.MaxResourceSize, size)
	}
	return ""
}

// sampleCounts follows "Supported Sample Counts" in the specification.
func (d *Device) sampleCounts(n Need, features vk.FormatFeatureFlags) vk.SampleCountFlags {
	if features&attachable == 0 {
		return vk.SampleCount1
	}
	counts := vk.SampleCount64<<1 - 1
	bound := func(applies bool, limit string) {
		if value := d.Limits[limit]; applies && len(value) > 0 {
			counts &= vk.SampleCountFlags(value[0])
		}
	}
	f := n.Format
	integer := f.IsColor() && (f.Numeric() == vk.Uint || f.Numeric() == vk.Sint)
	sampled := n.Usage&vk.ImageUsageSampled != 0
	// Only rendering can fill several samples, so the framebuffer's limits hold whatever the usage.
	bound(f.IsColor() && !integer, "framebufferColorSampleCounts")
	bound(integer, IntegerSampleCounts)
	bound(f.HasDepth(), "framebufferDepthSampleCounts")
	bound(f.HasStencil(), "framebufferStencilSampleCounts")
	bound(sampled && f.IsColor() && !integer, "sampledImageColorSampleCounts")
	bound(sampled && integer, "sampledImageIntegerSampleCounts")
	bound(sampled && f.HasDepth(), "sampledImageDepthSampleCounts")
	bound(sampled && f.HasStencil(), "sampledImageStencilSampleCounts")
	bound(n.Usage&vk.ImageUsageStorage != 0, "storageImageSampleCounts")
	return counts | vk.SampleCount1
}
