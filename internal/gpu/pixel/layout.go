package pixel

import (
	"encoding/binary"
	"strings"
	"sync"

	"github.com/vkrun/vkrun/internal/gpu/vk"
)

const alpha = 3

// layout says where each channel of a format lies in a texel.
type layout struct {
	bytes          int
	fields         []field
	depth          bool
	sharedExponent bool // the fields are mantissas, and the top five bits their exponent
}

// field is some bits of a little-endian word.
type field struct {
	channel           int
	offset, wordBytes int
	shift, bits       int
	numeric           vk.Numeric
}

var layouts sync.Map // of vk.Format to *layout

// layoutOf returns a layout without fields for a compressed, planar or unknown format.
func layoutOf(f vk.Format) *layout {
	l, ok := layouts.Load(f)
	if !ok {
		l, _ = layouts.LoadOrStore(f, newLayout(f))
	}
	return l.(*layout)
}

func newLayout(f vk.Format) *layout {
	info := f.Info()
	if info.Compressed || info.Planar {
		return &layout{}
	}
	if f.HasDepth() {
		d := info.Components[0]
		bytes := (d.Bits + 15) / 16 * 2
		return &layout{bytes: bytes, depth: true, fields: []field{{wordBytes: bytes, bits: d.Bits, numeric: d.Numeric}}}
	}
	l := &layout{bytes: info.Bytes, sharedExponent: f == vk.FormatE5B9G9R9UfloatPACK32}
	offset := 0
	top := info.Packed
	if l.sharedExponent {
		top = exponentShift
	}
	for _, c := range info.Components {
		next := field{channel: max(strings.IndexByte("RGBA", c.Name), 0), offset: offset, bits: c.Bits, numeric: c.Numeric}
		if info.Packed == 8*info.Bytes { // one word holds them all
			top -= c.Bits
			next.wordBytes = info.Bytes
			next.shift = top
		} else { // a word each, padded at the bottom in formats such as r10x6g10x6
			next.wordBytes = info.Bytes / len(info.Components)
			next.shift = 8*next.wordBytes - c.Bits
			offset += next.wordBytes
		}
		l.fields = append(l.fields, next)
	}
	return l
}

func (f *field) mask() uint64 { return ^uint64(0) >> (64 - f.bits) }

func (f *field) load(texel []byte) uint64 {
	var word uint64
	switch at := texel[f.offset:]; f.wordBytes {
	case 1:
		word = uint64(at[0])
	case 2:
		word = uint64(binary.LittleEndian.Uint16(at))
	case 4:
		word = uint64(binary.LittleEndian.Uint32(at))
	default:
		word = binary.LittleEndian.Uint64(at)
	}
	return word >> f.shift & f.mask()
}

// store adds the field's bits to a texel that began as zeros.
func (f *field) store(texel []byte, raw uint64) {
	for i, word := f.offset, raw<<f.shift; word != 0; i, word = i+1, word>>8 {
		texel[i] |= byte(word)
	}
}

// read returns a texel's stored values.
func (l *layout) read(texel []byte) [4]float64 {
	if l.sharedExponent {
		return fromSharedExponent(binary.LittleEndian.Uint32(texel))
	}
	values := [4]float64{alpha: 1}
	for i := range l.fields {
		f := &l.fields[i]
		values[f.channel] = f.decode(f.load(texel))
	}
	return values
}

// isInteger reports whether the values are whole numbers, not shares of a range.
func (l *layout) isInteger() bool { return len(l.fields) > 0 && l.fields[0].isInteger() }

func (l *layout) isGrey() bool { return len(l.fields) == 1 && l.fields[0].channel == 0 }

// byteOrder reports whether a texel is four bytes that are a picture's as they stand,
// and if so whether blue comes first.
func (l *layout) byteOrder() (ok, swapped bool) {
	if l.bytes != 4 || len(l.fields) != 4 {
		return false, false
	}
	var order [4]byte
	for _, f := range l.fields {
		if f.bits != 8 || !f.isUnsigned() {
			return false, false
		}
		order[f.offset+f.shift/8] = "RGBA"[f.channel]
	}
	swapped = string(order[:]) == "BGRA"
	return swapped || string(order[:]) == "RGBA", swapped
}

// copyTexels copies four-byte texels, exchanging red and blue if asked, and setting the bits of fill.
func copyTexels(data []byte, swap bool, fill uint32) []byte {
	result := make([]byte, len(data))
	copy(result, data)
	for rest := result; len(rest) >= 4 && (swap || fill != 0); rest = rest[4:] {
		texel := binary.LittleEndian.Uint32(rest)
		if swap {
			texel = texel&0xff00ff00 | texel>>16&0xff | texel&0xff<<16
		}
		binary.LittleEndian.PutUint32(rest, texel|fill)
	}
	return result
}
