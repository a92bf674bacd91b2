package caps

import (
	"slices"

	"github.com/vkrun/vkrun/internal/gpu/vk"
)

// ties pairs each extension that had no feature struct with the feature that stands for it in the core.
var ties = []struct{ extension, feature string }{
	{"VK_KHR_shader_draw_parameters", "shaderDrawParameters"},
	{"VK_KHR_draw_indirect_count", "drawIndirectCount"},
	{"VK_KHR_sampler_mirror_clamp_to_edge", "samplerMirrorClampToEdge"},
	{"VK_EXT_descriptor_indexing", "descriptorIndexing"},
	{"VK_EXT_sampler_filter_minmax", "samplerFilterMinmax"},
	{"VK_EXT_shader_viewport_index_layer", "shaderOutputViewportIndex"},
	{"VK_EXT_shader_viewport_index_layer", "shaderOutputLayer"},
	{"VK_KHR_push_descriptor", "pushDescriptor"},
}

// Rivals returns the features and extensions that VkDeviceCreateInfo forbids together with that one.
func Rivals(name string) (rivals []string) {
	for _, sides := range [][2][]string{
		{{"VK_EXT_buffer_device_address"}, {"VK_KHR_buffer_device_address", "bufferDeviceAddress"}},
		{
			{"shadingRateImage", "fragmentDensityMap"},
			{"pipelineFragmentShadingRate", "primitiveFragmentShadingRate", "attachmentFragmentShadingRate"},
		},
		{{"descriptorBuffer"}, {"VK_AMD_shader_fragment_mask"}},
	} {
		for i, side := range sides {
			if slices.Contains(side, name) {
				rivals = append(rivals, sides[1-i]...)
			}
		}
	}
	return rivals
}

// ImpliedFeatures returns the core features that stand for extensions which the device offers.
func (d *Device) ImpliedFeatures() []string {
	var features []string
	for _, tie := range ties {
		if d.Extensions[tie.extension] {
			features = append(features, tie.feature)
		}
	}
	return features
}

// enabling gathers what a need takes.
type enabling struct {
	device     *Device
	features   []string
	extensions []string
	version    vk.Version
}

func (e *enabling) addExtension(name string) {
	if e.device.Extensions[name] && !slices.Contains(e.extensions, name) {
		e.extensions = append(e.extensions, name)
	}
	e.version = max(e.version, e.device.versionFor(name))
}

// addFeature takes a feature from the core if the instance allows that, and else from its extension.
func (e *enabling) addFeature(name string) {
	d := e.device
	feature, _ := vk.LookupFeature(name)
	if d.Features[name] {
		e.features = append(e.features, name)
	}
	inCore := d.Features[name] && feature.Version != 0 && feature.Version <= d.UsableVersion()
	if extension := d.extensionOf(feature); extension != "" && !inCore {
		e.addExtension(extension)
	} else {
		e.version = max(e.version, feature.Version)
	}
}

// extensionOf returns an offered extension that brings the feature, or "".
func (d *Device) extensionOf(feature vk.Feature) string {
	for _, s := range feature.Structs {
		for _, name := range s.Extensions {
			if d.Extensions[name] {
				return name
			}
		}
	}
	for _, tie := range ties {
		if tie.feature == feature.Name && d.Extensions[tie.extension] {
			return tie.extension
		}
	}
	return ""
}

func (e *enabling) addSPIRV(enables []vk.Enable) {
	d := e.device
	// An enable that the instance already allows goes before one that needs a later instance.
	i := slices.IndexFunc(enables, func(way vk.Enable) bool {
		return d.allows(way) && (way.Version <= d.UsableVersion() || d.Extensions[way.Extension])
	})
	if i < 0 {
		i = slices.IndexFunc(enables, d.allows)
	}
	if i < 0 {
		return
	}
	switch way := enables[i]; {
	case way.Feature != "":
		// One capability can cover buffers, shared memory and images, with a feature for each.
		for _, other := range enables[i:] {
			if d.Features[other.Feature] && shareStruct(way.Feature, other.Feature) {
				e.addFeature(other.Feature)
			}
		}
	case way.Version != 0 && (way.Version <= d.UsableVersion() || !d.Extensions[way.Extension]):
		e.version = max(e.version, way.Version)
	default:
		e.addExtension(way.Extension)
	}
}

func shareStruct(first, second string) bool {
	feature, _ := vk.LookupFeature(first)
	return slices.ContainsFunc(feature.Structs, func(s *vk.FeatureStruct) bool { return slices.Contains(s.Members, second) })
}
