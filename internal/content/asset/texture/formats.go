package texture

// Relations between Vulkan's formats.

import (
	"slices"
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

// Formats returns the formats that an image of the texture may have, best first: its own, then wider ones, and last one
// that every device samples and filters. Only that last one may round its values. Blocks are never converted.
func (t *Texture) Formats() []vk.Format {
	const halves, floats = vk.FormatR16G16B16A16Sfloat, vk.FormatR32G32B32A32Sfloat
	var others []vk.Format
	bits := widestBits(t.Format)
	switch numeric := t.Format.Numeric(); {
	case t.Format.Info().Compressed:
	case numeric == vk.Uint:
		others = []vk.Format{vk.FormatR32G32B32A32Uint}
	case numeric == vk.Sint:
		others = []vk.Format{vk.FormatR32G32B32A32Sint}
	case numeric == vk.Srgb:
		others = []vk.Format{vk.FormatR8G8B8A8Srgb}
	case numeric == vk.Unorm && bits <= 8:
		others = []vk.Format{vk.FormatR8G8B8A8Unorm}
	case numeric == vk.Unorm:
		others = []vk.Format{vk.FormatR16G16B16A16Unorm, floats, halves}
	case numeric == vk.Snorm && bits <= 8:
		others = []vk.Format{vk.FormatR8G8B8A8Snorm, halves}
	case numeric == vk.Snorm:
		others = []vk.Format{vk.FormatR16G16B16A16Snorm, floats, halves}
	case Keeps(halves, t.Format):
		others = []vk.Format{halves}
	default:
		others = []vk.Format{floats, halves}
	}
	others = slices.DeleteFunc(others, func(format vk.Format) bool { return format == t.Format })
	return append([]vk.Format{t.Format}, others...)
}

// IsDeep reports whether the texture has plain texels with more than 8 bits in a channel.
func (t *Texture) IsDeep() bool { return !t.Format.Info().Compressed && widestBits(t.Format) > 8 }

func widestBits(format vk.Format) (bits int) {
	for _, component := range format.Info().Components {
		bits = max(bits, component.Bits)
	}
	return bits
}

// Keeps reports whether a format can tell apart all the values of a source format, in all its channels.
func Keeps(format, source vk.Format) bool {
	if format == source {
		return true
	}
	if len(format.Info().Components) < len(source.Info().Components) {
		return false
	}
	bits, sourceBits := widestBits(format), widestBits(source)
	isFraction := func(f vk.Format) bool { return f.Numeric() == vk.Unorm || f.Numeric() == vk.Srgb }
	switch {
	case format.Numeric() == source.Numeric(), isFraction(format) && isFraction(source):
		return bits >= sourceBits
	case format.Numeric() != vk.Sfloat:
		return false
	case source.Numeric() == vk.Ufloat:
		return true
	}
	significantBits := map[int]int{16: 11, 32: 24, 64: 53}[bits]
	return significantBits >= sourceBits
}
