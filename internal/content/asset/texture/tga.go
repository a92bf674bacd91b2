package texture

// Truevision TGA, with or without a colour map and run lengths.

import (
	"encoding/binary"
	"slices"

	"github.com/vkrun/vkrun/internal/gpu/vk"
)

const tgaHeaderBytes = 18

// The types of TGA, to which tgaPacked is added for one with run lengths.
const (
	tgaMapped = 1 + iota
	tgaColor
	tgaGrey
	tgaPacked = 8
)

// looksLikeTGA judges the header, since the format has no signature.
func looksLikeTGA(start []byte) bool {
	if len(start) < tgaHeaderBytes || start[1] > 1 {
		return false
	}
	isColor := func(bits byte) bool { return bits == 15 || bits == 16 || bits == 24 || bits == 32 }
	switch bits := start[16]; start[2] &^ tgaPacked {
	case tgaMapped:
		return start[1] == 1 && isColor(start[7]) && (bits == 8 || bits == 16)
	case tgaColor:
		return isColor(bits)
	case tgaGrey:
		return bits == 8 || bits == 16
	}
	return false
}

type tgaHeader struct {
	kind                       byte
	packed                     bool
	texelBytes                 int
	mapAt, mapFirst, mapLength int
	mapEntryBytes              int
	alphaBits                  int
	orientation                int // as EXIF counts them
}

func parseTGA(start []byte) (*Texture, tgaHeader, error) {
	short := func(at int) int { return int(binary.LittleEndian.Uint16(start[at:])) }
	header := tgaHeader{
		kind:        start[2] &^ tgaPacked,
		packed:      start[2]&tgaPacked != 0,
		texelBytes:  (int(start[16]) + 7) / 8,
		mapAt:       tgaHeaderBytes + int(start[0]),
		alphaBits:   int(start[17] & 15),
		orientation: [...]int{4, 3, 1, 2}[start[17]>>4&3],
	}
	if start[1] == 1 {
		header.mapFirst = short(3)
		header.mapLength = short(5)
		header.mapEntryBytes = (int(start[7]) + 7) / 8
	}
	t := Flat(vk.FormatR8G8B8A8Unorm, short(12), short(14), nil)
	return t, header, t.check("TGA", 1)
}

// layout returns the masks of a colour of that size.
func (h tgaHeader) layout(bytes int) masks {
	switch {
	case h.kind == tgaGrey:
		return masks{bytes, [4]uint32{0xff, 0xff, 0xff, 0xff00 * uint32(bytes-1)}}
	case bytes == 2:
		return masks{bytes, [4]uint32{0x7c00, 0x3e0, 0x1f, 0x8000 * uint32(min(h.alphaBits, 1))}}
	}
	return masks{bytes, [4]uint32{0xff0000, 0xff00, 0xff, 0xff000000 * uint32(bytes-3)}}
}

func readTGA(t *Texture, header tgaHeader, data []byte) (*Texture, error) {
	mapEnd := header.mapAt + header.mapLength*header.mapEntryBytes
	if mapEnd > len(data) {
		return nil, cutShort("TGA", "before its pixels")
	}
	stored := data[mapEnd:]
	size := t.Width * t.Height * header.texelBytes
	if header.packed && unpackTGA(nil, stored, size, header.texelBytes) {
		unpacked := make([]byte, size)
		unpackTGA(unpacked, stored, size, header.texelBytes)
		stored = unpacked
	} else if header.packed || len(stored) < size {
		return nil, cutShort("TGA", "at %d bytes, before the last of its %dx%d pixels", len(data), t.Width, t.Height)
	}
	texels := make([]byte, 0, t.Bytes())
	if header.kind != tgaMapped {
		texels = header.layout(header.texelBytes).expand(texels, stored[:size])
	} else {
		palette := header.layout(header.mapEntryBytes).expand(nil, data[header.mapAt:mapEnd])
		for index := range slices.Chunk(stored[:size], header.texelBytes) {
			entry := int(index[0]) + int(index[len(index)-1])<<8*(len(index)-1) - header.mapFirst
			if entry < 0 || entry >= header.mapLength {
				return nil, damaged("TGA", "a pixel has the colour %d, and its map has %d", entry, header.mapLength)
			}
			texels = append(texels, palette[4*entry:][:4]...)
		}
	}
	makeVisible(texels)
	t.Levels[0] = texels
	return t.upright(header.orientation), nil
}

// unpackTGA reports whether the runs give that many bytes, and writes them unless to is nil.
func unpackTGA(to, runs []byte, size, texelBytes int) bool {
	for done := 0; done < size; {
		if len(runs) == 0 {
			return false
		}
		gives := min((int(runs[0]&0x7f)+1)*texelBytes, size-done)
		takes := gives
		if runs[0]&0x80 != 0 {
			takes = texelBytes
		}
		if len(runs) <= takes {
			return false
		}
		for at := done; to != nil && at < done+gives; at += takes {
			copy(to[at:], runs[1:1+takes])
		}
		done += gives
		runs = runs[1+takes:]
	}
	return true
}

// makeVisible takes an alpha that is 0 everywhere for padding, as many writers mean it.
func makeVisible(texels []byte) {
	for i := 3; i < len(texels); i += 4 {
		if texels[i] != 0 {
			return
		}
	}
	for i := 3; i < len(texels); i += 4 {
		texels[i] = 0xff
	}
}
