package texture

import (
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"errors"
	"hash/crc32"
	"image"
	"image/jpeg"
	"image/png"
	"runtime"
	"slices"
	"strings"
	"testing"

	"image/draw"

	"golang.org/x/image/tiff"

	"github.com/vkrun/vkrun/internal/base/files"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/testkit/bytesof"
)

type pngFile struct {
	width, height               uint32
	depth, colorType, interlace byte
	palette, transparency, rows string
}

func (p pngFile) bytes() []byte {
	file := []byte(pngSignature)
	chunk := func(name, body string) {
		if body != "" || name == "IEND" {
			file = append(binary.BigEndian.AppendUint32(file, uint32(len(body))), name+body...)
			file = binary.BigEndian.AppendUint32(file, crc32.ChecksumIEEE([]byte(name+body)))
		}
	}
	size := binary.BigEndian.AppendUint32(binary.BigEndian.AppendUint32(nil, p.width), p.height)
	chunk("IHDR", string(append(size, p.depth, p.colorType, 0, 0, p.interlace)))
	chunk("PLTE", p.palette)
	chunk("tRNS", p.transparency)
	var packed bytes.Buffer
	w := zlib.NewWriter(&packed)
	_, _ = w.Write([]byte(p.rows))
	_ = w.Close()
	chunk("IDAT", packed.String())
	chunk("IEND", "")
	return file
}

var pngs = map[string]struct {
	file pngFile
	want string
}{
	"grey 1":       {pngFile{2, 1, 1, 0, 0, "", "", "\x00\x80"}, "\xff\xff\xff\xff\x00\x00\x00\xff"},
	"grey 4, tRNS": {pngFile{2, 1, 4, 0, 0, "", "\x00\x03", "\x00\x34"}, "333\x00DDD\xff"},
	"grey 16":      {pngFile{1, 1, 16, 0, 0, "", "", "\x00ab"}, "bababa\xff\xff"},
	"grey alpha":   {pngFile{1, 1, 8, 4, 0, "", "", "\x00g\x00"}, "ggg\x00"},
	"rgb":          {pngFile{1, 2, 8, 2, 0, "", "", "\x00rgb\x00RGB"}, "rgb\xffRGB\xff"},
	"rgb, tRNS":    {pngFile{1, 1, 8, 2, 0, "", "\x00r\x00g\x00b", "\x00rgb"}, "rgb\x00"},
	"rgb 16":       {pngFile{1, 1, 16, 2, 0, "", "", "\x00RrGgBb"}, "rRgGbB\xff\xff"},
	"rgba":         {pngFile{1, 1, 8, 6, 0, "", "", "\x00rgb\x01"}, "rgb\x01"},
	"rgba 16":      {pngFile{1, 1, 16, 6, 0, "", "", "\x00RrGgBbAa"}, "rRgGbBaA"},
	"palette 2":    {pngFile{2, 1, 2, 3, 0, "rgbRGB", "\x00", "\x00\x10"}, "rgb\x00RGB\xff"},
	"interlaced":   {pngFile{2, 2, 8, 0, 1, "", "", "\x00a\x00b\x00cd"}, "aaa\xffbbb\xffccc\xffddd\xff"},
}

func TestPNG(t *testing.T) {
	for name, test := range pngs {
		got, err := Decode(test.file.bytes())
		if err != nil || string(got.Levels[0]) != test.want || (got.Format == vk.FormatR16G16B16A16Unorm) != (test.file.depth == 16) {
			t.Errorf("%s: got %v, %v; want %q", name, got, err, test.want)
		}
	}
}

// cornersJPEG is 32x16, and its quarters are the greys 0, 80, 160 and 240 in reading order.
func cornersJPEG(orientation byte) []byte {
	picture := image.NewGray(image.Rect(0, 0, 32, 16))
	for i := range picture.Pix {
		picture.Pix[i] = byte(80*(i%32/16) + 160*(i/32/8))
	}
	var file bytes.Buffer
	_ = jpeg.Encode(&file, picture, &jpeg.Options{Quality: 100})
	exif := "\xff\xe1\x00\x1eExif\x00\x00II*\x00\x08\x00\x00\x00\x01\x00\x12\x01\x03\x00\x01\x00\x00\x00" + string([]byte{orientation, 0, 0, 0})
	return slices.Insert(file.Bytes(), 2, []byte(exif)...)
}

func TestJPEGOrientation(t *testing.T) {
	for orientation, want := range []string{"0123", "0123", "1032", "3210", "2301", "0213", "2031", "3120", "1302"} {
		texture, err := Decode(cornersJPEG(byte(orientation)))
		if err != nil {
			t.Fatal(err)
		}
		var got []byte
		for _, i := range []int{0, texture.Width - 1, 32*16 - texture.Width, 32*16 - 1} {
			got = append(got, '0'+(texture.Levels[0][4*i]+8)/80)
		}
		if string(got) != want || (texture.Height == 32) != (orientation >= 5) {
			t.Errorf("orientation %d: corners %s, height %d; want %s", orientation, got, texture.Height, want)
		}
	}
}

func TestTextureFaults(t *testing.T) {
	claim := func(width, height uint32) string {
		return string(pngFile{width, height, 16, 6, 0, "", "", "\x00"}.bytes())
	}
	good := string(pngs["rgb"].file.bytes())
	photo := string(cornersJPEG(1))
	for data, want := range map[string]string{
		"": "empty", "hello": "no format", "GIF89a": "GIF", "RIFF1234WEBP": "WebP", "BM12": "BMP", "\xabKTX 20": "KTX2 is cut short",
		"v/1\x01": "OpenEXR image, which vkrun does not read; convert it to Radiance", "sB\x13\x00": "Basis",
		"version https://git-lfs": "git lfs pull", "<!DOCTYPE html>": "web page",
		strings.ReplaceAll(good, "\r\n", "\n"): "as text",
		good[:20]:                              "cut short",
		good[:len(good)-1] + "x":               "damaged",
		photo[:len(photo)-20]:                  "cut short",
		claim(40000, 1):                        "limit",
		claim(9000, 9000):                      "limit",
		claim(1<<31-1, 1<<31-1):                "limit",
		claim(8192, 8192):                      "cannot hold 8192x8192",
		strings.Replace(photo, "\x08\x00\x10\x00\x20", "\x08\x20\x00\x20\x00", 1): "cannot hold 8192x8192",
	} {
		_, err := Decode([]byte(data))
		if err == nil || !strings.Contains(err.Error(), want) || errors.Is(err, files.ErrLimit) != (want == "limit") {
			t.Errorf("%.30q: got %v, want %q", data, err, want)
		}
	}
}

func TestTruncationIsFoundBeforeDecoding(t *testing.T) {
	var flat, photo bytes.Buffer
	picture := image.NewGray(image.Rect(0, 0, 1024, 1024))
	_ = png.Encode(&flat, picture)
	_ = jpeg.Encode(&photo, picture, nil)
	for _, file := range [][]byte{flat.Bytes(), photo.Bytes()} {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, err := Decode(file[:len(file)-20])
		runtime.ReadMemStats(&after)
		if taken := after.TotalAlloc - before.TotalAlloc; err == nil || !strings.Contains(err.Error(), "cut short") || taken > 1<<19 {
			t.Errorf("%.4q: got %v, after taking %d bytes", file, err, taken)
		}
	}
}

// halves is 4x2, with a red left half and a half-transparent blue right half.
func halves() *image.NRGBA {
	const red, blue = "\xff\x00\x00\xff", "\x00\x00\xff\x80"
	return &image.NRGBA{Pix: []byte(strings.Repeat(red+red+blue+blue, 2)), Stride: 16, Rect: image.Rect(0, 0, 4, 2)}
}

func libraryFiles() map[string][]byte {
	var straight, premultiplied bytes.Buffer
	multiplied := image.NewRGBA(halves().Rect)
	draw.Draw(multiplied, multiplied.Rect, halves(), image.Point{}, draw.Src)
	_ = tiff.Encode(&straight, halves(), nil)
	_ = tiff.Encode(&premultiplied, multiplied, &tiff.Options{Compression: tiff.Deflate})
	masked := bytesof.Parts("BM", 0, 0, 70, 56, 4, 2, uint16(1), uint16(32), 3, 0, 0, 0, 0, 0,
		0xff, 0xff00, 0xff0000, 0xff000000, string(halves().Pix))
	return map[string][]byte{"TIFF": straight.Bytes(), "premultiplied TIFF": premultiplied.Bytes(), "BMP with masks": masked}
}

func TestAlphaIsStraight(t *testing.T) {
	for name, file := range libraryFiles() {
		if got, err := Decode(file); err != nil || !bytes.Equal(got.Levels[0], halves().Pix) {
			t.Errorf("%s: got %v, %v", name, got, err)
		}
	}
}

func TestBMPRowsRunUpwards(t *testing.T) {
	for bits, rows := range map[uint16]string{24: "\xff\x00\x00 \x00\x00\xff ", 16: "\x1f\x00  \x00\x7c  "} {
		got, err := Decode(bytesof.Parts("BM", 0, 0, 54, 40, 1, 2, uint16(1), bits, 0, 0, 0, 0, 0, 0, rows))
		if err != nil || string(got.Levels[0]) != "\xff\x00\x00\xff\x00\x00\xff\xff" {
			t.Errorf("%d bits: got %v, %v", bits, got, err)
		}
	}
}
