package pixel

import (
	"encoding/binary"

	"github.com/vkrun/vkrun/internal/gpu/vk"
)

// Convert returns texels in another colour format, with no change of gamma. The result may be texels itself.
// From unorm and sRGB formats, integer formats get the stored numbers and the others 0 to 1.
// From other formats, a value is kept as far as the new format can hold it.
func Convert(texels []byte, from, to vk.Format) []byte {
	if from == to || from.Info().Compressed {
		return texels
	}
	source, target := layoutOf(from), layoutOf(to)
	if ok, swapped := source.byteOrder(); ok {
		alike, swappedToo := target.byteOrder()
		if alike && swapped == swappedToo {
			return texels
		}
		if alike {
			return copyTexels(texels, true, 0)
		}
	}
	count := len(texels) / source.bytes
	data := make([]byte, count*target.bytes)
	if target.sharedExponent {
		for i := range count {
			values := source.read(texels[i*source.bytes:])
			binary.LittleEndian.PutUint32(data[4*i:], toSharedExponent([3]float64(values[:])))
		}
		return data
	}
	for _, field := range target.fields {
		encode := source.encoder(field, count)
		for i := range count {
			field.store(data[i*target.bytes:], encode(texels[i*source.bytes:]))
		}
	}
	return data
}

// encoder returns the function that gives a field of another format its bits, for that many texels of this one.
func (l *layout) encoder(to field, count int) func(texel []byte) uint64 {
	for _, from := range l.fields {
		if from.channel != to.channel || l.sharedExponent {
			continue
		}
		convert := func(raw uint64) uint64 {
			if to.isInteger() && (from.numeric == vk.Unorm || from.numeric == vk.Srgb) {
				return to.encode(float64(raw))
			}
			return to.encode(from.decode(raw))
		}
		if from.bits > 16 || count < 1<<from.bits {
			return func(texel []byte) uint64 { return convert(from.load(texel)) }
		}
		table := make([]uint64, 1<<from.bits)
		for raw := range table {
			table[raw] = convert(uint64(raw))
		}
		return func(texel []byte) uint64 { return table[from.load(texel)] }
	}
	return func(texel []byte) uint64 { return to.encode(l.read(texel)[to.channel]) }
}
