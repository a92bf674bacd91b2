package texture

// The older layouts that Vulkan has no format for, such as luminance, or colours with unused bits.

import (
	"cmp"
	"encoding/binary"
	"math/bits"
	"slices"

	"github.com/vkrun/vkrun/internal/gpu/vk"
)

// masks says which bits of a little-endian word hold red, green, blue and alpha. A missing colour is 0, and a missing alpha 1.
type masks struct {
	bytes    int
	channels [4]uint32
}

// format returns the format that expand gives.
func (m masks) format() vk.Format {
	if slices.ContainsFunc(m.channels[:], func(mask uint32) bool { return bits.OnesCount32(mask) > 8 }) {
		return vk.FormatR16G16B16A16Unorm
	}
	return vk.FormatR8G8B8A8Unorm
}

// expand appends the texels with four channels each.
func (m masks) expand(to, texels []byte) []byte {
	full := uint64(0xff)
	if m.format() == vk.FormatR16G16B16A16Unorm {
		full = 0xffff
	}
	for ; len(texels) >= m.bytes; texels = texels[m.bytes:] {
		var word uint32
		for i, b := range texels[:m.bytes] {
			word |= uint32(b) << (8 * i)
		}
		for c, mask := range m.channels {
			shift := bits.TrailingZeros32(mask)
			value := uint64(word & mask >> shift)
			most := uint64(mask >> shift)
			switch {
			case mask == 0 && c == 3:
				value = full
			case mask != 0 && most != full:
				value = (value*full + most/2) / most
			}
			if full == 0xff {
				to = append(to, byte(value))
			} else {
				to = binary.LittleEndian.AppendUint16(to, uint16(value))
			}
		}
	}
	return to
}

// storage is how a container holds its texels: in a Vulkan format, or by masks if their size is not 0.
type storage struct {
	format vk.Format
	masks  masks
	// palette has four bytes for each colour. With one, the masks give only the size of a texel.
	palette []byte
}

// inSRGB returns the same storage with the sRGB curve, if its format can have that.
func (s storage) inSRGB() storage {
	s.format = cmp.Or(WithCurve(s.format, true), s.format)
	return s
}

func byMasks(bytes int, r, g, b, a uint32) storage {
	m := masks{bytes, [4]uint32{r, g, b, a}}
	return storage{format: m.format(), masks: m}
}

// rows returns the size and the number of the rows of texels, or of blocks, in one layer of a level.
func (s storage) rows(t *Texture, level int) (rowBytes, count int) {
	width, _, _ := t.LevelSize(level)
	rowBytes = s.format.SizeOf(width, 1)
	count = t.layerBytes(level) / rowBytes
	if s.masks.bytes > 0 {
		rowBytes = width * s.masks.bytes
	}
	return rowBytes, count
}

// add appends stored texels to a level.
func (s storage) add(t *Texture, level int, texels []byte) {
	if t.Levels[level] == nil {
		t.Levels[level] = make([]byte, 0, t.layerBytes(level)*t.Layers)
	}
	switch {
	case s.palette != nil:
		for texel := range slices.Chunk(texels, s.masks.bytes) {
			color := [4]byte(s.palette[4*int(texel[0]):])
			copy(color[3:], texel[1:])
			t.Levels[level] = append(t.Levels[level], color[:]...)
		}
	case s.masks.bytes > 0:
		t.Levels[level] = s.masks.expand(t.Levels[level], texels)
	default:
		t.Levels[level] = append(t.Levels[level], texels...)
	}
}
