package pixel

import (
	"encoding/binary"

	"github.com/vkrun/vkrun/internal/asset"
	"github.com/vkrun/vkrun/internal/vk"
)

// FromTexture returns a texture's stored values, with no change of gamma, as texels of a colour format.
// Integer formats get the file's own numbers, and the others 0 to 1. The result may be t.Pixels itself.
func FromTexture(t *asset.Texture, f vk.Format) []byte {
	l := layoutOf(f)
	if ok, swapped := l.byteOrder(); ok && !t.Deep {
		if swapped {
			return copyTexels(t.Pixels, true, 0)
		}
		return t.Pixels
	}
	if t.Deep && (f == vk.FormatR16G16B16A16Unorm || f == vk.FormatR16G16B16A16Uint || f == vk.FormatR16G16B16A16Uscaled) {
		return t.Pixels
	}
	count, full := t.Width*t.Height, uint64(0xff)
	if t.Deep {
		full = 0xffff
	}
	data := make([]byte, count*l.bytes)
	if l.sharedExponent {
		for i := range count {
			var rgb [3]float64
			for c := range rgb {
				rgb[c] = float64(sample(t, i, c)) / float64(full)
			}
			binary.LittleEndian.PutUint32(data[4*i:], toSharedExponent(rgb))
		}
		return data
	}
	encoded := make([]uint64, full+1)
	for _, field := range l.fields {
		for value := range encoded {
			encoded[value] = field.encode(uint64(value), full)
		}
		for i := range count {
			field.store(data[i*l.bytes:], encoded[sample(t, i, field.channel)])
		}
	}
	return data
}

func sample(t *asset.Texture, pixel, channel int) uint16 {
	if t.Deep {
		return binary.LittleEndian.Uint16(t.Pixels[8*pixel+2*channel:])
	}
	return uint16(t.Pixels[4*pixel+channel])
}
