package caps

// The three format features that only VkFormatProperties3 has. Each is about what a shader may do with a format.

import "github.com/vkrun/vkrun/internal/gpu/vk"

// FormatFeatureFlags2 is the extension that brings VkFormatProperties3 before Vulkan 1.3.
const FormatFeatureFlags2 = "VK_KHR_format_feature_flags2"

// ShaderFormatFeature is one of the three, with its short name and the feature that grants it to the usual formats.
type ShaderFormatFeature struct {
	Bit           vk.FormatFeatureFlags2
	Name, Feature string
}

// ShaderFormatFeatures returns the three.
func ShaderFormatFeatures() []ShaderFormatFeature {
	return []ShaderFormatFeature{
		{vk.FormatFeature2StorageReadWithoutFormat, "storage_read_without_format", "shaderStorageImageReadWithoutFormat"},
		{vk.FormatFeature2StorageWriteWithoutFormat, "storage_write_without_format", "shaderStorageImageWriteWithoutFormat"},
		{vk.FormatFeature2SampledImageDepthComparison, "sampled_image_depth_comparison", ""},
	}
}

func shaderFeatureNames(features vk.FormatFeatureFlags2) (names []string) {
	for _, f := range ShaderFormatFeatures() {
		if features&f.Bit != 0 {
			names = append(names, f.Name)
		}
	}
	return names
}

// HasFormatProperties3 reports whether the device grants the three features format by format.
func (d *Device) HasFormatProperties3() bool {
	return d.UsableVersion() >= vk.Version13 || d.Extensions[FormatFeatureFlags2]
}

// shaderFeatures returns those that a format has, in a texel buffer or else in an image of optimal tiling.
func (d *Device) shaderFeatures(format vk.Format, inBuffer bool) (features vk.FormatFeatureFlags2) {
	if d.Formats3 != nil {
		if stated, ok := d.Formats3(format); ok && inBuffer {
			return stated.BufferFeatures
		} else if ok {
			return stated.OptimalTilingFeatures
		}
	}
	if format.HasDepth() {
		return vk.FormatFeature2SampledImageDepthComparison
	}
	// Where support goes by format, the features promise only those formats that SPIR-V can name.
	for _, f := range ShaderFormatFeatures() {
		if d.Features[f.Feature] && (format.Info().SPIRV != "" || !d.HasFormatProperties3()) {
			features |= f.Bit
		}
	}
	return features
}
