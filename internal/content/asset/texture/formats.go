package texture

// Relations between Vulkan's formats.

import (
	"strings"

	"github.com/vkrun/vkrun/internal/gpu/vk"
)

// astcSizes is in the order that OpenGL and DXGI number them.
const astcSizes = "4x4 5x4 5x5 6x5 6x6 8x5 8x6 8x8 10x5 10x6 10x8 10x10 12x10 12x12"

func formatNamed(name string) vk.Format {
	format, _ := vk.Parse[vk.Format](name)
	return format
}

// numbered returns the format whose name is the pattern with one of the fills for its star, or undefined if there are too few.
func numbered(index int, pattern, fills string) vk.Format {
	if words := strings.Fields(fills); index >= 0 && index < len(words) {
		return formatNamed(strings.Replace(pattern, "*", words[index], 1))
	}
	return vk.FormatUndefined
}

// WithCurve returns the format that has the same bytes, read with the sRGB curve or without. It is undefined if there is none.
func WithCurve(format vk.Format, srgb bool) vk.Format {
	from, to := "_srgb", "_unorm"
	if srgb {
		from, to = to, from
	}
	if name := strings.Replace(format.String(), from, to, 1); strings.Contains(name, to) {
		return formatNamed(name)
	}
	return vk.FormatUndefined
}

// Formats returns the formats that an image of the texture may have, best first: its own, and then
// those that every device samples, for a device that lacks that one. Blocks are never converted.
func (t *Texture) Formats() []vk.Format {
	info, numeric := t.Format.Info(), t.Format.Numeric()
	widest := 0
	for _, component := range info.Components {
		widest = max(widest, component.Bits)
	}
	var common vk.Format
	switch {
	case info.Compressed:
		return []vk.Format{t.Format}
	case numeric == vk.Uint:
		common = vk.FormatR32G32B32A32Uint
	case numeric == vk.Sint:
		common = vk.FormatR32G32B32A32Sint
	case numeric == vk.Srgb:
		common = vk.FormatR8G8B8A8Srgb
	case numeric == vk.Unorm && widest <= 8:
		common = vk.FormatR8G8B8A8Unorm
	case numeric == vk.Sfloat && widest >= 32 && t.Format != vk.FormatR32G32B32A32Sfloat:
		return []vk.Format{t.Format, vk.FormatR32G32B32A32Sfloat, vk.FormatR16G16B16A16Sfloat}
	default:
		common = vk.FormatR16G16B16A16Sfloat
	}
	if common == t.Format {
		return []vk.Format{common}
	}
	return []vk.Format{t.Format, common}
}
