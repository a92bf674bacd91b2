package pixel

import (
	"bytes"
	"encoding/binary"
	"hash/crc32"
	"image"
	"slices"
	"sync"

	"github.com/klauspost/compress/zlib"
)

// pngEncoder is the memory that one picture's encoding leaves to the next.
type pngEncoder struct {
	packed     bytes.Buffer
	compressor *zlib.Writer
}

var pngEncoders sync.Pool

// EncodePNG returns an 8-bit PNG, without alpha if the picture is opaque. It is several times as fast
// as image/png at its fastest (see BenchmarkEncodePNG), which tries five filters on every row.
func EncodePNG(picture *image.NRGBA) []byte {
	const rgb, rgba, mostPerChunk = 2, 6, 1 << 30
	e, ok := pngEncoders.Get().(*pngEncoder)
	if !ok {
		e = &pngEncoder{}
		e.compressor, _ = zlib.NewWriterLevel(&e.packed, zlib.BestSpeed) // fails only for a bad level
	}
	defer pngEncoders.Put(e)
	channels := 4
	colorType := byte(rgba)
	if picture.Opaque() {
		channels, colorType = 3, rgb
	}
	e.compress(picture, channels)

	header := binary.BigEndian.AppendUint32(nil, uint32(picture.Rect.Dx()))
	header = binary.BigEndian.AppendUint32(header, uint32(picture.Rect.Dy()))
	file := append(make([]byte, 0, e.packed.Len()+64), "\x89PNG\r\n\x1a\n"...)
	file = appendChunk(file, "IHDR", append(header, 8, colorType, 0, 0, 0))
	for part := range slices.Chunk(e.packed.Bytes(), mostPerChunk) {
		file = appendChunk(file, "IDAT", part)
	}
	return appendChunk(file, "IEND", nil)
}

func appendChunk(file []byte, name string, body []byte) []byte {
	file = binary.BigEndian.AppendUint32(file, uint32(len(body)))
	start := len(file)
	file = append(append(file, name...), body...)
	return binary.BigEndian.AppendUint32(file, crc32.ChecksumIEEE(file[start:]))
}

// compress stores each row as its difference from the one above. Writing to memory cannot fail.
func (e *pngEncoder) compress(picture *image.NRGBA, channels int) {
	const filterUp = 2
	e.packed.Reset()
	e.compressor.Reset(&e.packed)
	width := picture.Rect.Dx()
	above := make([]byte, 4*width)
	line := make([]byte, 1+4*width)
	line[0] = filterUp
	for y := range picture.Rect.Dy() {
		row := picture.Pix[y*picture.Stride:][:4*width]
		subtractRows(line[1:], row, above, channels)
		_, _ = e.compressor.Write(line[:1+channels*width])
		above = row
	}
	_ = e.compressor.Close()
}

// subtractRows works on a pixel's four bytes at once. With three channels, the next pixel overwrites the fourth.
func subtractRows(out, row, above []byte, channels int) {
	const high = 0x80808080
	for len(row) >= 4 && len(above) >= 4 && len(out) >= 4 {
		a, b := binary.LittleEndian.Uint32(row), binary.LittleEndian.Uint32(above)
		binary.LittleEndian.PutUint32(out, ((a|high)-(b&^high))^((a^^b)&high))
		out, row, above = out[channels:], row[4:], above[4:]
	}
}
