package shape

// The other spellings of formats: GLSL's, which mean Vulkan's, and the near misses that a hint can mend.

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/vkrun/vkrun/internal/base/diag"
)

const formatPrefix = "VK_FORMAT_"

// fromGLSL returns Vulkan's name for a format qualifier of GLSL, such as rgba16f. Other text stays as it is.
func fromGLSL(name string) string {
	switch name {
	case "r11f_g11f_b10f":
		return "b10g11r11_ufloat_pack32"
	case "rgb10_a2":
		return "a2b10g10r10_unorm_pack32"
	case "rgb10_a2ui":
		return "a2b10g10r10_uint_pack32"
	}
	channels, suffix := spellChannels(name)
	numeric := map[string]string{"": "unorm", "_snorm": "snorm", "f": "sfloat", "i": "sint", "ui": "uint"}[suffix]
	if channels == "" || numeric == "" {
		return name
	}
	return channels + "_" + numeric
}

// spellChannels turns the "rg16" that starts a name into "r16g16", and returns the rest of the name too.
func spellChannels(name string) (channels, rest string) {
	afterLetters := strings.TrimLeft(name, "rgbad")
	rest = strings.TrimLeft(afterLetters, "0123456789")
	letters := name[:len(name)-len(afterLetters)]
	bits := afterLetters[:len(afterLetters)-len(rest)]
	if bits == "" || !slices.Contains([]string{"r", "rg", "rgb", "rgba", "bgr", "bgra", "d"}, letters) {
		return "", name
	}
	for _, letter := range letters {
		channels += string(letter) + bits
	}
	return channels, rest
}

// suggestFormat knows how Direct3D, Metal, WebGPU and OpenGL spell formats, and how people mix those with Vulkan's.
func suggestFormat(name string, valid []string) (hint, meant string) {
	name = strings.NewReplacer(
		"dxgi_format_", "", "mtlpixelformat", "", "gl_", "", "depth_component", "d", "depth", "d", "-", "_", " ", "_").Replace(name)
	for _, guess := range guessFormats(name, valid) {
		if slices.Contains(valid, guess) {
			return fmt.Sprintf("did you mean %q?", guess), guess
		}
	}
	meant = diag.Nearest(name, valid)
	if meant == "" {
		return "write Vulkan's name, such as r8g8b8a8_unorm or r16g16b16a16_sfloat, or GLSL's, such as rgba8 or rgba16f", ""
	}
	return diag.Suggest(name, "valid values", valid), meant
}

// guessFormats returns what a name may stand for, the likeliest first. Not all need be formats.
func guessFormats(name string, valid []string) []string {
	irregular := map[string]string{
		"srgb8_alpha8":    "r8g8b8a8_srgb",
		"d24_stencil8":    "d24_unorm_s8_uint",
		"d24s8":           "d24_unorm_s8_uint",
		"d32f_stencil8":   "d32_sfloat_s8_uint",
		"r11g11b10_float": "b10g11r11_ufloat_pack32",
		"rg11b10ufloat":   "b10g11r11_ufloat_pack32",
		"rgb9_e5":         "e5b9g9r9_ufloat_pack32",
	}
	guesses := []string{
		fromGLSL(name),
		strings.Replace(name, "_float", "_sfloat", 1),
		irregular[name],
		strings.Replace(name, "unorm_srgb", "srgb", 1),
	}
	channels, rest := spellChannels(name)
	if strings.ContainsAny(rest, "0123456789") { // each channel has its bits already
		end := strings.LastIndexAny(name, "0123456789") + 1
		channels = name[:end]
		rest = name[end:]
	}
	rest = strings.TrimPrefix(rest, "_")
	numerics := map[string]string{"f": "sfloat", "float": "sfloat", "i": "sint", "int": "sint", "ui": "uint", "u": "uint", "unorm_srgb": "srgb"}
	numeric := cmp.Or(numerics[rest], rest)
	if numeric == "" {
		guesses = append(guesses, channels+"_unorm", channels+"_sfloat")
	}
	return append(guesses, channels+"_"+numeric, diag.Nearest(channels+"_"+numeric, valid))
}
