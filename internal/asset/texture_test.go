package asset

import (
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"errors"
	"hash/crc32"
	"image"
	"image/jpeg"
	"slices"
	"strings"
	"testing"

	"github.com/vkrun/vkrun/internal/files"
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
		got, err := DecodeTexture(test.file.bytes())
		if err != nil || string(got.Pixels) != test.want || got.Deep != (test.file.depth == 16) {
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
		texture, err := DecodeTexture(cornersJPEG(byte(orientation)))
		if err != nil {
			t.Fatal(err)
		}
		var got []byte
		for _, i := range []int{0, texture.Width - 1, 32*16 - texture.Width, 32*16 - 1} {
			got = append(got, '0'+(texture.Pixels[4*i]+8)/80)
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
	good, photo := string(pngs["rgb"].file.bytes()), string(cornersJPEG(1))
	for data, want := range map[string]string{
		"": "empty", "hello": "neither", "GIF89a": "GIF", "RIFF1234WEBP": "WebP", "BM12": "BMP", "\xabKTX 20": "KTX",
		lfsSignature: "git lfs pull", "<!DOCTYPE html>": "web page",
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
		_, err := DecodeTexture([]byte(data))
		if err == nil || !strings.Contains(err.Error(), want) || errors.Is(err, files.ErrLimit) != (want == "limit") {
			t.Errorf("%.30q: got %v, want %q", data, err, want)
		}
	}
}

func FuzzDecodeTexture(f *testing.F) {
	for _, test := range pngs {
		f.Add(test.file.bytes())
	}
	f.Add(cornersJPEG(6))
	f.Fuzz(func(t *testing.T, data []byte) {
		texture, err := DecodeTexture(data)
		if err != nil {
			return
		}
		want := 4 * texture.Width * texture.Height
		if texture.Deep {
			want *= 2
		}
		if len(texture.Pixels) != want {
			t.Fatalf("%d bytes, want %d", len(texture.Pixels), want)
		}
	})
}
