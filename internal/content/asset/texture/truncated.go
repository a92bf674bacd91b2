package texture

// Tells that a picture is cut short without decoding it, which for a large one takes seconds and all its memory.

import (
	"bytes"
	"encoding/binary"
)

// pngIsCut reports whether the file ends before its last chunk does.
func pngIsCut(data []byte) bool {
	const framing = 12 // a chunk's length, type and checksum
	for rest := data[len(pngSignature):]; len(rest) >= framing; {
		if string(rest[4:8]) == "IEND" {
			return false
		}
		rest = rest[min(framing+int64(binary.BigEndian.Uint32(rest)), int64(len(rest))):]
	}
	return true
}

// jpegIsCut reports whether no end marker follows the segments before the first scan, which may hold a whole thumbnail.
func jpegIsCut(data []byte) bool {
	const firstWithLength = 0xdb // after the markers of a scan, and of the start and the end
	rest := data[2:]
	precedesScan := func(marker byte) bool { return marker >= firstWithLength && marker != 0xff || marker&0xf0 == 0xc0 }
	for len(rest) >= 4 && rest[0] == 0xff && precedesScan(rest[1]) {
		rest = rest[min(2+int(binary.BigEndian.Uint16(rest[2:])), len(rest)):]
	}
	return !bytes.Contains(rest, []byte("\xff\xd9"))
}

// webpIsCut allows for a missing byte of padding.
func webpIsCut(data []byte) bool {
	return int64(binary.LittleEndian.Uint32(data[4:]))+8 > int64(len(data))+1
}
