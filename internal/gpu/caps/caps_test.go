package caps

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/vkrun/vkrun/internal/gpu/vk"
)

func set(names string) map[string]bool {
	members := map[string]bool{}
	for name := range strings.FieldsSeq(names) {
		members[name] = true
	}
	return members
}

func sample() *Device {
	return &Device{
		APIVersion: vk.Version12 + 7,
		Extensions: set(`VK_KHR_swapchain VK_KHR_shader_float16_int8 VK_EXT_shader_atomic_float VK_KHR_portability_subset
			VK_KHR_sampler_mirror_clamp_to_edge VK_KHR_spirv_1_4 VK_KHR_shader_float_controls VK_KHR_push_descriptor`),
		Features: set("wideLines shaderFloat16 shaderOutputLayer events shaderBufferFloat32AtomicAdd shaderSharedFloat32AtomicAdd"),
		Limits: map[string][]float64{
			"shaderDenormPreserveFloat32": {1}, "subgroupSupportedOperations": {float64(vk.SubgroupFeatureBasic | vk.SubgroupFeatureVote)},
			"subgroupSupportedStages": {float64(vk.ShaderStageFragment | vk.ShaderStageCompute)}, "roundingModeIndependence": {1},
			"maxImageDimension2D": {4096}, "maxFramebufferWidth": {2048}, "maxFramebufferHeight": {2048},
			"maxComputeWorkGroupSize": {256, 256, 64}, "minUniformBufferOffsetAlignment": {64}, "lineWidthRange": {1, 8},
			"framebufferColorSampleCounts": {13}, "sampledImageColorSampleCounts": {5}, "strictLines": {0},
		},
		Formats: func(f vk.Format) vk.FormatProperties {
			if f != vk.FormatR8Unorm {
				return vk.FormatProperties{}
			}
			return vk.FormatProperties{OptimalTilingFeatures: vk.FormatFeatureSampledImage | vk.FormatFeatureColorAttachment}
		},
	}
}

func TestLacks(t *testing.T) {
	const r8, color = vk.FormatR8Unorm, vk.ImageUsageColorAttachment
	for _, c := range []struct {
		need Need
		want string
	}{
		{Need{}, ""},
		{Need{Version: vk.Version12}, ""},
		{Need{Version: vk.Version13}, "has Vulkan 1.2.7, and 1.3 is needed"},
		{Need{Extension: "VK_KHR_timeline_semaphore"}, ""},
		{Need{Extension: "VK_KHR_synchronization2"}, "has no extension VK_KHR_synchronization2"},
		{Need{Feature: "samplerMirrorClampToEdge"}, ""},
		{Need{Feature: "geometryShader"}, "has no feature geometryShader"},
		{Need{Portable: "events"}, ""},
		{Need{Portable: "triangleFans"}, "is a portability subset without triangleFans"},
		{Need{Limit: "maxImageDimension2D", Value: []float64{4096}}, ""},
		{Need{Limit: "maxComputeWorkGroupSize", Value: []float64{256, 1, 64}}, ""},
		{Need{Limit: "maxComputeWorkGroupSize", Value: []float64{128}}, "has maxComputeWorkGroupSize [256, 256, 64], and 128 is needed"},
		{Need{Limit: "minUniformBufferOffsetAlignment", Value: []float64{256}}, ""},
		{Need{Limit: "minUniformBufferOffsetAlignment", Value: []float64{16}}, "has minUniformBufferOffsetAlignment 64, and at most 16 is needed"},
		{Need{Limit: "lineWidthRange", Value: []float64{4}}, ""},
		{Need{Limit: "lineWidthRange", Value: []float64{0.5, 2}}, "has lineWidthRange [1, 8], and [0.5, 2] is needed"},
		{Need{Limit: "framebufferColorSampleCounts", Value: []float64{2}}, "has framebufferColorSampleCounts 1|4|8, and 2 is needed"},
		{Need{Limit: "strictLines", Value: []float64{1}}, "has strictLines false, and true is needed"},
		{Need{Limit: "timestampPeriod", Value: []float64{1}}, "does not state the limit timestampPeriod"},
		{Need{Limit: "subgroupSupportedStages", Value: []float64{1}}, "has subgroupSupportedStages fragment|compute, and vertex is needed"},
		{Need{Limit: "roundingModeIndependence", Value: []float64{2}}, "has roundingModeIndependence 32_bit_only, and all is needed"},
		{Need{Format: r8, ShaderFeatures: vk.FormatFeature2StorageReadWithoutFormat}, "cannot use r8_unorm for storage_read_without_format"},
		{Need{Format: vk.FormatR8Snorm}, "has no format r8_snorm"},
		{Need{Format: vk.FormatD24UnormS8Uint, Usage: vk.ImageUsageDepthStencilAttachment},
			"cannot use d24_unorm_s8_uint for depth_stencil_attachment"},
		{Need{Format: r8, FormatFeatures: vk.FormatFeatureBlitSrc, BufferFeatures: vk.FormatFeatureVertexBuffer},
			"cannot use r8_unorm for vertex_buffer, blit_src"},
		{Need{Format: r8, Usage: color, Samples: 8}, ""},
		{Need{Format: r8, Usage: color | vk.ImageUsageSampled, Samples: 8}, "cannot use r8_unorm with 8 samples, only with 1, 4"},
		{Need{Format: r8, Usage: vk.ImageUsageSampled, Extent: vk.Extent2D{Width: 4096, Height: 1}}, ""},
		{Need{Format: r8, Usage: color, Extent: vk.Extent2D{Width: 4096, Height: 1}}, "has maxFramebufferWidth 2048, and 4096 is needed"},
		{Need{Format: r8, Usage: color, Extent: vk.Extent2D{Width: 1, Height: 8192}}, "has maxImageDimension2D 4096, and 8192 is needed"},
		{Need{Capability: "GroupNonUniformVote"}, ""},
		{Need{Capability: "DenormPreserve"}, ""},
		{Need{Capability: "GroupNonUniformQuad"}, "has no SPIR-V capability GroupNonUniformQuad, which takes subgroup operation quad"},
		{Need{Capability: "Float64"}, "has no SPIR-V capability Float64, which takes feature shaderFloat64"},
		{Need{Capability: "Kernel"}, "is not known to have SPIR-V capability Kernel"},
		{Need{SPIRVExtension: "SPV_KHR_non_semantic_info"},
			"has no SPIR-V extension SPV_KHR_non_semantic_info, which takes Vulkan 1.3 or extension VK_KHR_shader_non_semantic_info"},
	} {
		if got := sample().Lacks(c.need); got != c.want {
			t.Errorf("%s: got %q, want %q", c.need, got, c.want)
		}
	}
	if got := new(Device).Lacks(Need{Portable: "triangleFans"}); got != "" {
		t.Errorf("a device that is no subset %s", got)
	}
}

func TestDriverBoundsOnImages(t *testing.T) {
	d := sample()
	d.Images = func(kind ImageKind) (vk.ImageFormatProperties, bool) {
		bounds := vk.ImageFormatProperties{
			MaxExtent:       vk.Extent3D{Width: 64, Height: 64},
			MaxMipLevels:    2,
			SampleCounts:    vk.SampleCount1,
			MaxResourceSize: 100,
		}
		return bounds, kind.Usage == vk.ImageUsageSampled
	}
	for want, n := range map[string]Need{
		"cannot use r8_unorm for color_attachment":                 {Usage: vk.ImageUsageColorAttachment},
		"cannot use r8_unorm with 4 samples, only with 1":          {Usage: vk.ImageUsageSampled, Samples: 4},
		"limits r8_unorm images to 64x64, and 65x1 is needed":      {Usage: vk.ImageUsageSampled, Extent: vk.Extent2D{Width: 65, Height: 1}},
		"limits r8_unorm images to 2 mip levels, and 3 are needed": {Usage: vk.ImageUsageSampled, Mips: 3},
		"limits an image to 100 bytes, and 128 are needed":         {Usage: vk.ImageUsageSampled, Extent: vk.Extent2D{Width: 64, Height: 2}},
	} {
		n.Format = vk.FormatR8Unorm
		if d.Lacks(n) != want {
			t.Errorf("%s: got %q, want %q", n, d.Lacks(n), want)
		}
	}
}

func TestStorageWithoutAFormat(t *testing.T) {
	const write = vk.FormatFeature2StorageWriteWithoutFormat
	d := sample()
	d.Features["shaderStorageImageWriteWithoutFormat"] = true
	d.Formats = func(vk.Format) vk.FormatProperties {
		return vk.FormatProperties{OptimalTilingFeatures: vk.FormatFeatureStorageImage}
	}
	expect := func(when string, rgba, bgra bool) {
		t.Helper()
		for format, want := range map[vk.Format]bool{vk.FormatR8G8B8A8Unorm: rgba, vk.FormatB8G8R8A8Unorm: bgra} {
			if lack := d.Lacks(Need{Format: format, ShaderFeatures: write}); (lack == "") != want {
				t.Errorf("%s, %s: got %q", when, format, lack)
			}
		}
	}
	expect("by the feature alone", true, true)
	d.APIVersion = vk.Version13
	expect("by format, none stated", true, false)
	d.Formats3 = func(f vk.Format) (vk.FormatProperties3, bool) {
		return map[vk.Format]vk.FormatProperties3{vk.FormatB8G8R8A8Unorm: {OptimalTilingFeatures: write}}[f], true
	}
	expect("as stated", false, true)
}

func TestEnabling(t *testing.T) {
	for _, c := range []struct {
		instance vk.Version
		need     Need
		want     string
	}{
		{vk.Version12, Need{Feature: "shaderFloat16"}, "[shaderFloat16] [] 1.2"},
		{vk.Version11, Need{Capability: "Float16"}, "[shaderFloat16] [VK_KHR_shader_float16_int8] 1.1"},
		{vk.Version11, Need{Feature: "shaderOutputLayer"}, "[shaderOutputLayer] [] 1.2"},
		{vk.Version11, Need{Feature: "samplerMirrorClampToEdge"}, "[] [VK_KHR_sampler_mirror_clamp_to_edge] 0.0"},
		{vk.Version11, Need{Extension: "VK_KHR_timeline_semaphore"}, "[] [] 1.2"},
		{vk.Version11, Need{Extension: "VK_KHR_spirv_1_4"}, "[] [VK_KHR_spirv_1_4] 1.1"},
		{vk.Version12, Need{Capability: "DenormPreserve"}, "[] [] 1.2"},
		{vk.Version11, Need{Capability: "DenormPreserve"}, "[] [VK_KHR_shader_float_controls] 1.1"},
		{vk.Version11, Need{SPIRVExtension: "SPV_KHR_float_controls"}, "[] [VK_KHR_shader_float_controls] 1.1"},
		{vk.Version12, Need{Capability: "AtomicFloat32AddEXT"},
			"[shaderBufferFloat32AtomicAdd shaderSharedFloat32AtomicAdd] [VK_EXT_shader_atomic_float] 1.1"},
		{vk.Version12, Need{Format: vk.FormatR8Unorm}, "[] [] 0.0"},
		{vk.Version12, Need{Feature: "pushDescriptor"}, "[] [VK_KHR_push_descriptor] 1.1"},
	} {
		d := sample()
		d.InstanceVersion = c.instance
		features, extensions, version := d.Enabling(c.need)
		if got := fmt.Sprint(features, extensions, version); got != c.want {
			t.Errorf("%s at %s: got %s, want %s", c.need, c.instance, got, c.want)
		}
	}
}

func TestDependencies(t *testing.T) {
	asked := []string{"VK_KHR_spirv_1_4", "VK_KHR_swapchain", "VK_KHR_maintenance1", "VK_NEW_thing", "VK_KHR_swapchain"}
	for version, want := range map[vk.Version]string{
		vk.Version11: "[VK_KHR_spirv_1_4 VK_KHR_swapchain VK_NEW_thing VK_KHR_shader_float_controls]",
		vk.Version12: "[VK_KHR_spirv_1_4 VK_KHR_swapchain VK_NEW_thing]",
	} {
		if got := fmt.Sprint(sample().WithDependencies(asked, version)); got != want {
			t.Errorf("at %s: got %s", version, got)
		}
	}
	got := InstanceExtensionsFor([]string{"VK_EXT_full_screen_exclusive", "VK_EXT_debug_utils"})
	if want := []string{"VK_EXT_debug_utils", "VK_KHR_surface", "VK_KHR_get_surface_capabilities2"}; !slices.Equal(got, want) {
		t.Errorf("instance extensions are %v", got)
	}
}

func TestTrivial(t *testing.T) {
	for _, n := range []Need{
		{Version: vk.Version11}, {Capability: "Shader"}, {Capability: "GroupNonUniform"}, {SPIRVExtension: "SPV_KHR_multiview"},
	} {
		if !Trivial(n) {
			t.Errorf("%s is not trivial", n)
		}
	}
	for _, n := range []Need{{Version: vk.Version12}, {Capability: "MultiView"}, {Capability: "GroupNonUniformVote"}, {Feature: "wideLines"}} {
		if Trivial(n) {
			t.Errorf("%s is trivial", n)
		}
	}
	if vk.CapabilityEnables("Int64") == nil || vk.CapabilityEnables("Kernel") != nil {
		t.Error("the registry must say how to enable Int64, and not Kernel")
	}
}

func TestNeedString(t *testing.T) {
	for want, n := range map[string]Need{
		"Vulkan 1.2":                       {Version: vk.Version12},
		"limit maxViewports 2":             {Limit: "maxViewports", Value: []float64{2}},
		"portability feature triangleFans": {Portable: "triangleFans"},
		"format r8_unorm for sampled|blit_src, 8x4, 3 mip levels": {Format: vk.FormatR8Unorm, Usage: vk.ImageUsageSampled,
			FormatFeatures: vk.FormatFeatureBlitSrc, Extent: vk.Extent2D{Width: 8, Height: 4}, Samples: 1, Mips: 3},
	} {
		if n.String() != want {
			t.Errorf("got %q, want %q", n, want)
		}
	}
}
