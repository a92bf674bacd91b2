package texture

// The BMPs that golang.org/x/image lacks and paint programs write: 16 bits a pixel, channels given by masks, or a gap before the pixels.

import (
	"encoding/binary"
)

// Offsets in the file.
const (
	bmpPixelsAt, bmpHeaderSize, bmpWidth, bmpHeight = 10, 14, 18, 22
	bmpBits, bmpCompression, bmpMasks, bmpMasksEnd  = 28, 30, 54, 70
)

// bmpChannels returns the layout of a BMP that has no palette and is not compressed.
func bmpChannels(start []byte) (m masks, ok bool) {
	const plain, bitFields, alphaBitFields, infoHeader, headerWithAlpha = 0, 3, 6, 40, 56
	if len(start) < bmpMasks {
		return m, false
	}
	word := func(at int) uint32 { return binary.LittleEndian.Uint32(start[at:]) }
	bits := binary.LittleEndian.Uint16(start[bmpBits:])
	compression := word(bmpCompression)
	m.bytes = int(bits / 8)
	hasMasks := (compression == bitFields || compression == alphaBitFields) && len(start) >= bmpMasksEnd
	switch {
	case word(bmpHeaderSize) < infoHeader:
	case compression == plain && bits == 16:
		m.channels = [4]uint32{0x7c00, 0x3e0, 0x1f}
		ok = true
	case compression == plain && bits == 24 && word(bmpPixelsAt) > bmpHeaderSize+word(bmpHeaderSize):
		m.channels = [4]uint32{0xff0000, 0xff00, 0xff}
		ok = true
	case hasMasks && (bits == 16 || bits == 32):
		m.channels = [4]uint32{word(bmpMasks), word(bmpMasks + 4), word(bmpMasks + 8)}
		ok = true
		if compression == alphaBitFields || word(bmpHeaderSize) >= headerWithAlpha {
			m.channels[3] = word(bmpMasks + 12)
		}
	}
	return m, ok
}

func parseBMP(start []byte) (*Texture, masks, error) {
	m, _ := bmpChannels(start)
	width := int(int32(binary.LittleEndian.Uint32(start[bmpWidth:])))
	height := int(int32(binary.LittleEndian.Uint32(start[bmpHeight:])))
	t := Flat(m.format(), width, max(height, -height), nil)
	return t, m, t.check("BMP", 1)
}

func readBMP(t *Texture, m masks, data []byte) (*Texture, error) {
	first := int(binary.LittleEndian.Uint32(data[bmpPixelsAt:]))
	pitch := (t.Width*m.bytes + 3) &^ 3
	if first+pitch*(t.Height-1)+t.Width*m.bytes > len(data) {
		return nil, cutShort("BMP", "at %d bytes, before the last of its %dx%d pixels", len(data), t.Width, t.Height)
	}
	isTopDown := int32(binary.LittleEndian.Uint32(data[bmpHeight:])) < 0
	for y := range t.Height {
		if !isTopDown {
			y = t.Height - 1 - y
		}
		storage{masks: m}.add(t, 0, data[first+y*pitch:][:t.Width*m.bytes])
	}
	return t, nil
}
