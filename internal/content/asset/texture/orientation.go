package texture

import (
	"bytes"
	"encoding/binary"
)

// exifOrientation returns a JPEG's orientation tag, or 0. Damaged metadata counts as none.
func exifOrientation(jpeg []byte) int {
	const app1, startOfScan = 0xe1, 0xda
	for rest := jpeg[2:]; len(rest) >= 4 && rest[0] == 0xff && rest[1] != startOfScan; {
		if rest[1] == 0xff { // fill
			rest = rest[1:]
			continue
		}
		end := 2 + int(binary.BigEndian.Uint16(rest[2:]))
		if end < 4 || end > len(rest) {
			break
		}
		if tiff, ok := bytes.CutPrefix(rest[4:end], []byte("Exif\x00\x00")); ok && rest[1] == app1 {
			return tiffOrientation(tiff)
		}
		rest = rest[end:]
	}
	return 0
}

func tiffOrientation(tiff []byte) int {
	const orientationTag, entryBytes = 0x0112, 12
	if len(tiff) < 8 {
		return 0
	}
	var order binary.ByteOrder = binary.BigEndian
	if tiff[0] == 'I' {
		order = binary.LittleEndian
	}
	directory := order.Uint32(tiff[4:])
	if directory > uint32(len(tiff)-2) {
		return 0
	}
	entries := tiff[directory+2:]
	for count := order.Uint16(tiff[directory:]); count > 0 && len(entries) >= entryBytes; count-- {
		if order.Uint16(entries) == orientationTag {
			return int(order.Uint16(entries[8:]))
		}
		entries = entries[entryBytes:]
	}
	return 0
}

// upright returns a picture as a viewer would show it under that EXIF orientation.
func (t *Texture) upright(orientation int) *Texture {
	if orientation < 2 || orientation > 8 {
		return t
	}
	from := t.Levels[0]
	to := make([]byte, len(t.Levels[0]))
	size := t.Format.Info().Bytes
	result := Flat(t.Format, t.Width, t.Height, to)
	// Where the first stored pixel goes, and how far a step along a stored row or column moves it.
	first := 0
	alongRow := 1
	alongColumn := t.Width
	if orientation >= 5 {
		result.Width, result.Height = t.Height, t.Width
		alongRow = t.Height
		alongColumn = 1
	}
	if orientation == 2 || orientation == 3 || orientation == 7 || orientation == 8 {
		first += alongRow * (t.Width - 1)
		alongRow = -alongRow
	}
	if orientation == 3 || orientation == 4 || orientation == 6 || orientation == 7 {
		first += alongColumn * (t.Height - 1)
		alongColumn = -alongColumn
	}
	for y := range t.Height {
		for x := range t.Width {
			copy(to[size*(first+x*alongRow+y*alongColumn):][:size], from[size*(y*t.Width+x):])
		}
	}
	return result
}
