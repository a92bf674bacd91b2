package spec_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/vkrun/vkrun/spec"
)

// The pairs are those of the Vulkan specification's table of SPIR-V image formats.
func TestGLSLFormatsMeanVulkans(t *testing.T) {
	pairs := strings.Fields(`rgba32f r32g32b32a32_sfloat  rgba16f r16g16b16a16_sfloat  rg32f r32g32_sfloat  rg16f r16g16_sfloat
		r11f_g11f_b10f b10g11r11_ufloat_pack32  r32f r32_sfloat  r16f r16_sfloat  rgba16 r16g16b16a16_unorm  rgb10_a2 a2b10g10r10_unorm_pack32
		RGBA8 r8g8b8a8_unorm  rg16 r16g16_unorm  rg8 r8g8_unorm  r16 r16_unorm  r8 r8_unorm  rgba16_snorm r16g16b16a16_snorm
		rgba8_snorm r8g8b8a8_snorm  rg16_snorm r16g16_snorm  rg8_snorm r8g8_snorm  r16_snorm r16_snorm  r8_snorm r8_snorm
		rgba32i r32g32b32a32_sint  rgba16i r16g16b16a16_sint  rgba8i r8g8b8a8_sint  rg32i r32g32_sint  rg16i r16g16_sint  rg8i r8g8_sint
		r32i r32_sint  r16i r16_sint  r8i r8_sint  r64i r64_sint  rgba32ui r32g32b32a32_uint  rgba16ui r16g16b16a16_uint
		rgb10_a2ui a2b10g10r10_uint_pack32  rgba8ui r8g8b8a8_uint  rg32ui r32g32_uint  rg16ui r16g16_uint  rg8ui r8g8_uint
		r32ui r32_uint  r16ui r16_uint  r8ui r8_uint  r64ui r64_uint`)
	for i := 0; i < len(pairs); i += 2 {
		scene := parse(t, fmt.Sprintf("swapchain: {formats: [%s]}\nimages: {a: {format: %[1]s}}\npasses: present", pairs[i]))
		if image, swapchain := scene.Images[0].Value.Formats.V[0], scene.Swapchain.Formats.V[0]; image != pairs[i+1] || swapchain != image {
			t.Errorf("%s is %s and %s, want %s", pairs[i], image, swapchain, pairs[i+1])
		}
	}
}

func TestNearlyRightFormatsAreNamed(t *testing.T) {
	for written, want := range map[string]string{
		"rgba16_sfloat": "r16g16b16a16_sfloat", "rgba16float": "r16g16b16a16_sfloat", "r16g16b16a16f": "r16g16b16a16_sfloat",
		"DXGI_FORMAT_R32G32_FLOAT": "r32g32_sfloat", "bgra8unorm-srgb": "b8g8r8a8_srgb", "GL_RGBA8": "r8g8b8a8_unorm", "r8g8b8a8": "r8g8b8a8_unorm",
		"rgba32": "r32g32b32a32_sfloat", "depth32float": "d32_sfloat", "rgba8_srgb": "r8g8b8a8_srgb", "rgba8_unrom": "r8g8b8a8_unorm", "r32_float": "r32_sfloat",
	} {
		_, found := spec.Parse("scene.yaml", []byte("passes: present\nimages: {a: {format: "+written+"}}"))
		if len(found) != 1 || found[0].Hint != fmt.Sprintf("did you mean %q?", want) {
			t.Errorf("%s: got %#v, want %s", written, found, want)
		}
	}
}
