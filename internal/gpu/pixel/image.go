// Package pixel converts between Vulkan's texel formats, numbers and pictures.
// It knows every format that is neither compressed nor planar.
package pixel

import "github.com/vkrun/vkrun/internal/gpu/vk"

// Image holds texels as vkCmdCopyImageToBuffer packs them. Of a format with depth it holds the depth alone.
type Image struct {
	Format        vk.Format
	Width, Height int
	Data          []byte
	Opaque        bool // pictures ignore alpha
	// OnRelease is set if Data is borrowed, and gives it back.
	OnRelease func()
}

// Release says that Data will not be read again. A second call does nothing.
func (m *Image) Release() {
	if release := m.OnRelease; release != nil {
		m.Data = nil
		m.OnRelease = nil
		release()
	}
}

// TexelBytes returns the size of a texel in an Image, or 0 if an Image cannot hold the format.
func TexelBytes(f vk.Format) int { return layoutOf(f).bytes }

// Channels returns how many channels an Image of the format has. Depth is one, with or without stencil.
func Channels(f vk.Format) int { return len(layoutOf(f).fields) }

// At returns what a shader would read: sRGB made linear, integers as they are, and depth
// or stencil first. Channels that the format lacks are those of (0, 0, 0, 1).
func (m *Image) At(x, y int) [4]float64 {
	l := layoutOf(m.Format)
	values := l.read(m.texel(l, y*m.Width+x))
	if len(l.fields) > 0 && l.fields[0].numeric == vk.Srgb {
		for c := range alpha {
			values[c] = ToLinear(values[c])
		}
	}
	return values
}

// Stored is At with sRGB left encoded.
func (m *Image) Stored(x, y int) [4]float64 {
	l := layoutOf(m.Format)
	return l.read(m.texel(l, y*m.Width+x))
}

func (m *Image) texel(l *layout, index int) []byte { return m.Data[index*l.bytes:] }
