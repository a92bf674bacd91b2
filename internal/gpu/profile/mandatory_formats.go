package profile

import (
	"strings"

	"github.com/vkrun/vkrun/internal/gpu/vk"
)

// The facts here are from "Required Format Support" in the Vulkan specification.

const (
	sampled  = vk.FormatFeatureSampledImage | vk.FormatFeatureBlitSrc | vk.FormatFeatureTransferSrc | vk.FormatFeatureTransferDst
	filtered = sampled | vk.FormatFeatureSampledImageFilterLinear
	drawn    = vk.FormatFeatureColorAttachment | vk.FormatFeatureBlitDst
	blended  = drawn | vk.FormatFeatureColorAttachmentBlend
	stored   = vk.FormatFeatureStorageImage
	atomic   = stored | vk.FormatFeatureStorageImageAtomic

	vertex       = vk.FormatFeatureVertexBuffer
	texels       = vk.FormatFeatureUniformTexelBuffer
	fetched      = vertex | texels
	storedTexels = fetched | vk.FormatFeatureStorageTexelBuffer
)

// mandatoryFormats gives formats' features in images and in buffers, where a device has the feature given, if any.
// A name that ends in * is a prefix. Depth formats of which a device may choose one are not guaranteed.
var mandatoryFormats = []struct {
	given         string
	image, buffer vk.FormatFeatureFlags
	formats       string
}{
	{"", filtered, 0, "b4g4r4a4_unorm_pack16 e5b9g9r9_ufloat_pack32"},
	{"", filtered, texels, "b10g11r11_ufloat_pack32"},
	{"", filtered, fetched, "r8_snorm r8g8_snorm"},
	{"", filtered, storedTexels, "a8b8g8r8_snorm_pack32"},
	{"", filtered | stored, storedTexels, "r8g8b8a8_snorm"},
	{"", filtered | blended, 0, "r5g6b5_unorm_pack16 a1r5g5b5_unorm_pack16 r8g8b8a8_srgb b8g8r8a8_srgb a8b8g8r8_srgb_pack32"},
	{"", filtered | blended, fetched, "r8_unorm r8g8_unorm b8g8r8a8_unorm a2b10g10r10_unorm_pack32 r16_sfloat r16g16_sfloat"},
	{"", filtered | blended, storedTexels, "a8b8g8r8_unorm_pack32"},
	{"", filtered | blended | stored, storedTexels, "r8g8b8a8_unorm r16g16b16a16_sfloat"},
	{"", sampled | drawn, texels, "a2b10g10r10_uint_pack32"},
	{"", sampled | drawn, fetched, "r8_uint r8_sint r8g8_uint r8g8_sint r16_uint r16_sint r16g16_uint r16g16_sint"},
	{"", sampled | drawn, storedTexels, "a8b8g8r8_uint_pack32 a8b8g8r8_sint_pack32"},
	{"", sampled | drawn | stored, storedTexels, `r8g8b8a8_uint r8g8b8a8_sint r16g16b16a16_uint r16g16b16a16_sint
		r32_sfloat r32g32_* r32g32b32a32_*`},
	{"", sampled | drawn | atomic, storedTexels, "r32_uint r32_sint"},
	{"", 0, vertex, "r16_unorm r16_snorm r16g16_unorm r16g16_snorm r16g16b16a16_unorm r16g16b16a16_snorm r32g32b32_*"},
	{"", sampled | vk.FormatFeatureDepthStencilAttachment, 0, "d16_unorm"},
	{"", sampled, 0, "d32_sfloat"},
	{"shaderStorageImageExtendedFormats", stored, 0, `r8_unorm r8_snorm r8_uint r8_sint r8g8_unorm r8g8_snorm r8g8_uint r8g8_sint
		r16_unorm r16_snorm r16_uint r16_sint r16_sfloat r16g16_unorm r16g16_snorm r16g16_uint r16g16_sint r16g16_sfloat
		r16g16b16a16_unorm r16g16b16a16_snorm a2b10g10r10_unorm_pack32 a2b10g10r10_uint_pack32 b10g11r11_ufloat_pack32`},
	{"shaderImageFloat32Atomics", atomic, 0, "r32_sfloat"},
	{"shaderImageFloat32AtomicAdd", atomic, 0, "r32_sfloat"},
	{"shaderImageFloat32AtomicMinMax", atomic, 0, "r32_sfloat"},
	{"shaderImageInt64Atomics", atomic, 0, "r64_uint r64_sint"},
	{"textureCompressionBC", filtered, 0, "bc*"},
	{"textureCompressionETC2", filtered, 0, "etc2_* eac_*"},
	{"textureCompressionASTC_LDR", filtered, 0, "astc_*"},
}

func (o *offer) guaranteeFormats() {
	if o.exported && len(o.formats) > 0 {
		return
	}
	for _, row := range mandatoryFormats {
		if !o.holds(vk.Version10, row.given) {
			continue
		}
		for pattern := range strings.FieldsSeq(row.formats) {
			for _, format := range coreFormats(pattern) {
				o.addFormat(format, vk.FormatProperties{OptimalTilingFeatures: row.image, BufferFeatures: row.buffer})
			}
		}
	}
}

// coreFormats returns the formats of Vulkan 1.0 that a name or a prefix stands for.
func coreFormats(pattern string) []vk.Format {
	if format, ok := vk.Parse[vk.Format](pattern); ok {
		return []vk.Format{format}
	}
	var formats []vk.Format
	for format := range vk.FormatAstc12x12SrgbBlock + 1 {
		if strings.HasPrefix(format.String(), strings.TrimSuffix(pattern, "*")) {
			formats = append(formats, format)
		}
	}
	return formats
}
