// Package asset decodes textures and meshes into the layouts that are uploaded to the GPU.
// Its errors do not name the file, and those for size wrap files.ErrLimit.
package asset

import (
	"bytes"
	"errors"
	"fmt"
	"image"
	"image/color"
	"image/draw"
	"image/jpeg"
	"image/png"
	"io"
	"strings"

	"github.com/vkrun/vkrun/internal/files"
	"github.com/vkrun/vkrun/internal/limit"
)

// Texture is a decoded picture, with the values that its file stores.
type Texture struct {
	Width, Height int
	Deep          bool   // 16 bits per channel, little-endian, in place of 8
	Pixels        []byte // RGBA with straight alpha, top row first
}

const (
	pngSignature  = "\x89PNG\r\n\x1a\n"
	jpegSignature = "\xff\xd8\xff"
	lfsSignature  = "version https://git-lfs"
	lfsMessage    = "it is a Git LFS pointer, not the file itself"
	lfsHint       = `run "git lfs pull"`
)

// DecodeTexture decodes a PNG or a JPEG, which it tells apart by content.
func DecodeTexture(data []byte) (*Texture, error) {
	switch {
	case bytes.HasPrefix(data, []byte(pngSignature)):
		return decode(data, codec{"PNG", png.DecodeConfig, png.Decode, leastPNGBytes})
	case bytes.HasPrefix(data, []byte(jpegSignature)):
		texture, err := decode(data, codec{"JPEG", jpeg.DecodeConfig, jpeg.Decode, leastJPEGBytes})
		if err != nil {
			return nil, err
		}
		return texture.upright(exifOrientation(data)), nil
	}
	return nil, notATexture(string(data[:min(len(data), 256)]))
}

type codec struct {
	name       string
	config     func(io.Reader) (image.Config, error)
	decode     func(io.Reader) (image.Image, error)
	leastBytes func(data []byte, pixels int) int // below this, no file can hold that many pixels
}

// leastPNGBytes relies on deflate packing at most 1032 bytes into one.
func leastPNGBytes(data []byte, pixels int) int {
	const depthAt, colorTypeAt = 24, 25 // in the header, which comes first
	channels := 1
	switch data[colorTypeAt] {
	case 2:
		channels = 3
	case 4:
		channels = 2
	case 6:
		channels = 4
	}
	return pixels / 8 * channels * int(data[depthAt]) / 1032
}

// leastJPEGBytes relies on each block of 8x8 pixels taking at least a bit.
func leastJPEGBytes(_ []byte, pixels int) int { return pixels / 64 / 8 }

func decode(data []byte, c codec) (*Texture, error) {
	if c.name == "PNG" && len(data) >= 16 && string(data[12:16]) != "IHDR" {
		return nil, errors.New("the PNG does not begin with its header, as in those that Xcode optimises; export it again")
	}
	config, err := c.config(bytes.NewReader(data))
	if err != nil {
		return nil, c.explain(err)
	}
	width, height := config.Width, config.Height
	switch {
	case width <= 0 || height <= 0:
		return nil, fmt.Errorf("the %s has no pixels; export it again", c.name)
	case max(width, height) > limit.ImageSide:
		return nil, fmt.Errorf("it is %dx%d, over the %w of %d pixels a side; scale it down", width, height, files.ErrLimit, limit.ImageSide)
	case width*height > limit.TexturePixels:
		return nil, fmt.Errorf("it is %dx%d, over the %w of %d pixels; scale it down", width, height, files.ErrLimit, limit.TexturePixels)
	case len(data) < c.leastBytes(data, width*height):
		return nil, fmt.Errorf("the %s is cut short: %d bytes cannot hold %dx%d pixels; copy or export it again", c.name, len(data), width, height)
	}
	picture, err := c.decode(bytes.NewReader(data))
	if err != nil {
		return nil, c.explain(err)
	}
	texture := &Texture{Width: width, Height: height}
	texture.Pixels, texture.Deep = straightRGBA(picture)
	return texture, nil
}

func (c codec) explain(err error) error {
	cause := err.Error()
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) || strings.Contains(cause, "not enough pixel data") || strings.Contains(cause, "short Huffman") {
		return fmt.Errorf("the %s is cut short; copy or export it again", c.name)
	}
	if strings.Contains(cause, "dimension overflow") {
		return fmt.Errorf("it is over the %w of %d pixels; scale it down", files.ErrLimit, limit.TexturePixels)
	}
	if _, feature, ok := strings.Cut(cause, "feature: "); ok {
		return fmt.Errorf("this kind of %s is not supported (%s); export it as a plain PNG", c.name, feature)
	}
	if _, detail, ok := strings.Cut(cause, "format: "); ok {
		cause = detail
	}
	return fmt.Errorf("the %s is damaged (%s); copy or export it again", c.name, cause)
}

// straightRGBA reuses the decoder's memory where it can. The decoders give
// premultiplied types only to opaque pictures, so those need no conversion.
func straightRGBA(picture image.Image) (pixels []byte, deep bool) {
	switch p := picture.(type) {
	case *image.NRGBA:
		return p.Pix, false
	case *image.NRGBA64:
		return swapBytes(p.Pix), true
	case *image.RGBA64:
		return swapBytes(p.Pix), true
	case *image.RGBA:
		if p.Stride == 4*p.Rect.Dx() {
			return p.Pix[:p.Stride*p.Rect.Dy()], false
		}
	case *image.Gray16:
		pixels = make([]byte, 0, 4*len(p.Pix))
		for i := 0; i < len(p.Pix); i += 2 {
			high, low := p.Pix[i], p.Pix[i+1]
			pixels = append(pixels, low, high, low, high, low, high, 0xff, 0xff)
		}
		return pixels, true
	case *image.Paletted:
		var palette [256]color.NRGBA
		for i, entry := range p.Palette {
			palette[i] = color.NRGBAModel.Convert(entry).(color.NRGBA)
		}
		pixels = make([]byte, 0, 4*len(p.Pix))
		for _, index := range p.Pix {
			c := palette[index]
			pixels = append(pixels, c.R, c.G, c.B, c.A)
		}
		return pixels, false
	}
	opaque := image.NewRGBA(picture.Bounds())
	draw.Draw(opaque, opaque.Rect, picture, image.Point{}, draw.Src)
	return opaque.Pix, false
}

func swapBytes(words []byte) []byte {
	for i := 0; i+1 < len(words); i += 2 {
		words[i], words[i+1] = words[i+1], words[i]
	}
	return words
}

var otherFormats = []struct {
	offset          int
	signature, name string
}{
	{0, "GIF8", "a GIF"},
	{8, "WEBP", "a WebP"},
	{0, "BM", "a BMP"},
	{0, "\xabKTX", "a KTX texture"},
	{0, "DDS ", "a DDS texture"},
	{0, "II*\x00", "a TIFF"},
	{0, "MM\x00*", "a TIFF"},
	{0, "8BPS", "a Photoshop file"},
	{0, "v/1\x01", "an OpenEXR image"},
	{0, "#?RADIANCE", "a Radiance HDR image"},
	{4, "ftypavif", "an AVIF"},
	{4, "ftypheic", "a HEIC"},
	{0, "<svg", "an SVG"},
}

func notATexture(start string) error {
	switch lower := strings.ToLower(start); {
	case start == "":
		return errors.New("the file is empty; a texture is a PNG or a JPEG")
	case strings.HasPrefix(start, lfsSignature):
		return errors.New(lfsMessage + "; " + lfsHint)
	case strings.HasPrefix(start, pngSignature[:4]):
		return errors.New("the PNG's signature is damaged, as when a file is copied as text; copy it again as binary")
	case strings.Contains(lower, "<!doctype html") || strings.Contains(lower, "<html"):
		return errors.New("it is a web page, not a PNG or a JPEG; download the picture itself")
	}
	for _, format := range otherFormats {
		if strings.HasPrefix(start[min(format.offset, len(start)):], format.signature) {
			return fmt.Errorf("it is %s, which is not supported; convert it to PNG or JPEG", format.name)
		}
	}
	return errors.New("it is neither a PNG nor a JPEG; convert it to one of them")
}
