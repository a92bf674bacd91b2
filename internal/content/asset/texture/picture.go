package texture

// The formats that Go's libraries decode: PNG, JPEG, BMP, TIFF and WebP.

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"image"
	"image/color"
	"image/jpeg"
	"image/png"
	"io"
	"strings"

	"golang.org/x/image/bmp"
	"golang.org/x/image/tiff"
	"golang.org/x/image/webp"

	"github.com/vkrun/vkrun/internal/base/limit"
	"github.com/vkrun/vkrun/internal/content/asset"
	"github.com/vkrun/vkrun/internal/gpu/vk"
)

const (
	pngSignature  = "\x89PNG\r\n\x1a\n"
	jpegSignature = "\xff\xd8\xff"
)

type pictureFormat struct {
	name        string
	config      func(io.Reader) (image.Config, error)
	decode      func(io.Reader) (image.Image, error)
	leastBytes  func(data []byte, pixels int) int // below this, no file can hold that many pixels
	orientation func(data []byte) int             // may be nil
	isCut       func(data []byte) bool            // may be nil
}

// pixelsPerByte is the leastBytes of a format that packs at most that many pixels into a byte.
func pixelsPerByte(most int) func([]byte, int) int {
	return func(_ []byte, pixels int) int { return pixels / most }
}

func pngFormat() pictureFormat {
	return pictureFormat{"PNG", pngConfig, png.Decode, leastPNGBytes, nil, pngIsCut}
}

// In a JPEG, each block of 8x8 pixels takes at least a bit.
func jpegFormat() pictureFormat {
	return pictureFormat{"JPEG", jpeg.DecodeConfig, jpeg.Decode, pixelsPerByte(64 * 8), exifOrientation, jpegIsCut}
}

func bmpFormat() pictureFormat {
	return pictureFormat{"BMP", bmp.DecodeConfig, bmp.Decode, pixelsPerByte(8), nil, nil}
}

// A TIFF of one bit a pixel may be deflated.
func tiffFormat() pictureFormat {
	return pictureFormat{"TIFF", tiff.DecodeConfig, tiff.Decode, pixelsPerByte(8 * deflateRatio), tiffOrientation, nil}
}

// A lossless WebP of one colour takes a few bytes at any size.
func webpFormat() pictureFormat {
	return pictureFormat{"WebP", webp.DecodeConfig, decodeWebP, pixelsPerByte(limit.TexturePixels), nil, webpIsCut}
}

// deflateRatio is the most bytes that deflate packs into one.
const deflateRatio = 1032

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
	return pixels / 8 * channels * int(data[depthAt]) / deflateRatio
}

func pngConfig(file io.Reader) (image.Config, error) {
	buffered := bufio.NewReader(file)
	if start, _ := buffered.Peek(16); len(start) == 16 && string(start[12:]) != "IHDR" {
		return image.Config{}, asset.Errorf("export it again", "the PNG does not begin with its header, as in those that Xcode optimises")
	}
	return png.DecodeConfig(buffered)
}

func (f pictureFormat) codec() codec { return codec{f.describe, f.read} }

func (f pictureFormat) describe(file *io.SectionReader) (*Texture, error) {
	config, err := f.config(file)
	if err != nil {
		return nil, f.explain(err)
	}
	t := Flat(vk.FormatR8G8B8A8Unorm, config.Width, config.Height, nil)
	if model := config.ColorModel; model == color.RGBA64Model || model == color.NRGBA64Model || model == color.Gray16Model {
		t.Format = vk.FormatR16G16B16A16Unorm
	}
	return t, t.check(f.name, 1)
}

func (f pictureFormat) read(data []byte) (t *Texture, err error) {
	defer func() {
		if cause := recover(); cause != nil { // the libraries have had such faults on damaged files
			t = nil
			err = f.explain(fmt.Errorf("%v", cause))
		}
	}()
	t, err = f.describe(io.NewSectionReader(bytes.NewReader(data), 0, int64(len(data))))
	if err != nil {
		return nil, err
	}
	if len(data) < f.leastBytes(data, t.Width*t.Height) {
		return nil, cutShort(f.name, "at %d bytes, which cannot hold %dx%d pixels", len(data), t.Width, t.Height)
	}
	if f.isCut != nil && f.isCut(data) {
		return nil, f.explain(io.ErrUnexpectedEOF)
	}
	picture, err := f.decode(bytes.NewReader(data))
	if err != nil {
		return nil, f.explain(err)
	}
	t = fromImage(picture)
	if f.orientation != nil {
		t = t.upright(f.orientation(data))
	}
	return t, nil
}

func (f pictureFormat) explain(err error) error {
	cause := err.Error()
	mentions := func(text string) bool { return strings.Contains(cause, text) }
	_, feature, isFeature := strings.Cut(cause, "feature: ")
	if _, explained := errors.AsType[*asset.Error](err); explained {
		return err
	}
	hasEnded := errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF)
	lacksData := mentions("not enough pixel data") || mentions("short Huffman") || mentions("short chunk")
	switch {
	case hasEnded || lacksData:
		return asset.Errorf(copyAgain, "the %s is cut short", f.name)
	case mentions("dimension overflow") || mentions("too large"):
		return asset.Limitf("scale it down", "it is over the limit of %d pixels", limit.TexturePixels)
	case feature == "sample format":
		return asset.Errorf(keepRange, "the TIFF holds floats or signed numbers, which vkrun does not read from a TIFF")
	case errors.Is(err, bmp.ErrUnsupported):
		return asset.Errorf(toPNG, "this kind of BMP is not supported: it is compressed, or has an unusual header")
	case isFeature:
		return asset.Errorf("export it as a plain PNG", "this kind of %s is not supported (%s)", f.name, feature)
	}
	if _, detail, ok := strings.Cut(cause, "format: "); ok {
		cause = detail
	}
	return asset.Errorf(copyAgain, "the %s is damaged (%s)", f.name, cause)
}

// decodeWebP converts a lossy picture itself. Its luma runs from 16 to 235, and image.YCbCr assumes JPEG's 0 to 255.
func decodeWebP(file io.Reader) (image.Image, error) {
	const flagsAt, animated = 20, 2
	buffered := bufio.NewReader(file)
	if start, _ := buffered.Peek(flagsAt + 1); len(start) > flagsAt && string(start[12:16]) == "VP8X" && start[flagsAt]&animated != 0 {
		return nil, asset.Errorf("export one frame of it", "the WebP is an animation")
	}
	picture, err := webp.Decode(buffered)
	lossy, ok := picture.(*image.NYCbCrA)
	if opaque, isOpaque := picture.(*image.YCbCr); isOpaque {
		lossy = &image.NYCbCrA{YCbCr: *opaque}
	} else if !ok {
		return picture, err
	}
	result := image.NewNRGBA(lossy.Rect)
	toByte := func(v int) byte { return byte(min(max((v+1<<15)>>16, 0), 255)) }
	for y := range lossy.Rect.Dy() {
		for x := range lossy.Rect.Dx() { // BT.601, in 16 bits of fraction
			at := lossy.COffset(x, y)
			luma := 76309 * (int(lossy.Y[lossy.YOffset(x, y)]) - 16)
			cb := int(lossy.Cb[at]) - 128
			cr := int(lossy.Cr[at]) - 128
			texel := [4]byte{toByte(luma + 104597*cr), toByte(luma - 25675*cb - 53279*cr), toByte(luma + 132201*cb), 0xff}
			if lossy.A != nil {
				texel[3] = lossy.A[lossy.AOffset(x, y)]
			}
			*(*[4]byte)(result.Pix[result.PixOffset(x, y):]) = texel
		}
	}
	return result, nil
}
