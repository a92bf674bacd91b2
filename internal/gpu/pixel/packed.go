package pixel

import (
	"encoding/binary"
	"math"

	"github.com/vkrun/vkrun/internal/gpu/vk"
)

// Packed is an image's exact values, for a reader that knows no formats.
type Packed struct {
	TexelBytes int
	Channels   []PackedChannel
	// Data is compressed with zlib. It has the first byte of every texel, then the second, and so on,
	// each as its difference from the byte before.
	Data []byte `json:"-"`
}

// PackedChannel is some bits of a texel, which is one little-endian number.
type PackedChannel struct {
	Name        string
	Shift, Bits int
	Kind        string // unorm, snorm, uint, sint, float or ufloat
}

// Pack returns the image's exact values.
func (m *Image) Pack() Packed {
	l := layoutOf(m.Format)
	if l.sharedExponent {
		return m.asFloats().Pack()
	}
	packed := Packed{TexelBytes: l.bytes, Data: packBytePlanes(m.Data, l.bytes, 0)}
	for channel, name := range []string{"r", "g", "b", "a"} {
		if l.depth {
			name = "depth"
		} else if m.Format == vk.FormatS8Uint {
			name = "stencil"
		}
		for _, f := range l.fields {
			if f.channel == channel {
				packed.Channels = append(packed.Channels, PackedChannel{name, 8*f.offset + f.shift, f.bits, kindOf(f.numeric)})
			}
		}
	}
	return packed
}

func kindOf(numeric vk.Numeric) string {
	switch numeric {
	case vk.Unorm, vk.Srgb:
		return "unorm"
	case vk.Snorm:
		return "snorm"
	case vk.Uint, vk.Uscaled:
		return "uint"
	case vk.Sint, vk.Sscaled:
		return "sint"
	case vk.Ufloat:
		return "ufloat"
	}
	return "float"
}

func (m *Image) asFloats() *Image {
	floats := &Image{Format: vk.FormatR32G32B32Sfloat, Width: m.Width, Height: m.Height}
	for i := range m.Width * m.Height {
		values := m.At(i%m.Width, i/m.Width)
		for _, v := range values[:alpha] {
			floats.Data = binary.LittleEndian.AppendUint32(floats.Data, math.Float32bits(float32(v)))
		}
	}
	return floats
}
