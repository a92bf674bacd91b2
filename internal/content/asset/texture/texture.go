// Package texture reads pictures and texture containers into the layout that is copied to an image.
// Its errors are *asset.Error.
package texture

import (
	"bytes"
	"io"
	"math/bits"
	"slices"
	"strings"

	"github.com/vkrun/vkrun/internal/base/limit"
	"github.com/vkrun/vkrun/internal/content/asset"
	"github.com/vkrun/vkrun/internal/gpu/vk"
)

// Texture is the contents of an image. A picture has four channels, with straight alpha.
type Texture struct {
	Format               vk.Format
	Dimensions           int // 1, 2 or 3
	Width, Height, Depth int
	Layers               int  // a cube has six for each of its elements
	Cube                 bool // the layers are faces: +x, -x, +y, -y, +z, -z
	WantsMips            bool // the file asks for its levels to be generated
	// Levels has the texels of each mip level, tightly packed: layer after layer, or slice after slice, top row first.
	Levels [][]byte
	// Unapplied is what the file says of its texels and vkrun leaves to the shader, such as "its rows run upwards".
	Unapplied string

	held *held // see Releasable
}

// Flat returns a texture of one level and one layer.
func Flat(format vk.Format, width, height int, texels []byte) *Texture {
	return &Texture{Format: format, Dimensions: 2, Width: width, Height: height, Depth: 1, Layers: 1, Levels: [][]byte{texels}}
}

// LevelSize returns the width, height and depth of a mip level.
func (t *Texture) LevelSize(level int) (width, height, depth int) {
	return max(t.Width>>level, 1), max(t.Height>>level, 1), max(t.Depth>>level, 1)
}

// layerBytes returns the size of one layer of a level.
func (t *Texture) layerBytes(level int) int {
	width, height, depth := t.LevelSize(level)
	return t.Format.SizeOf(width, height) * depth
}

// Bytes returns the size of all its levels.
func (t *Texture) Bytes() (sum int64) {
	for level := range t.Levels {
		sum += int64(t.layerBytes(level)) * int64(t.Layers)
	}
	return sum
}

// codec is a file format.
type codec struct {
	// describe reads only the header. The texture that it returns has room for its levels, and has been checked.
	describe func(file *io.SectionReader) (*Texture, error)
	decode   func(data []byte) (*Texture, error)
}

// headBytes is enough for the header of any container.
const headBytes = 64 << 10

// signatureBytes is how much of a file tells its format.
const signatureBytes = 256

func head(file *io.SectionReader) []byte {
	data := make([]byte, min(file.Size(), headBytes))
	n, _ := file.ReadAt(data, 0)
	return data[:n]
}

// container makes the codec of a format whose header is at its start.
func container[Header any](parse func([]byte) (*Texture, Header, error), read func(*Texture, Header, []byte) (*Texture, error)) codec {
	return codec{
		describe: func(file *io.SectionReader) (*Texture, error) {
			t, _, err := parse(head(file))
			return t, err
		},
		decode: func(data []byte) (*Texture, error) {
			t, header, err := parse(data[:min(len(data), headBytes)])
			if err != nil {
				return nil, err
			}
			return read(t, header, data)
		},
	}
}

func codecOf(start []byte) (codec, error) {
	has := func(signatures ...string) bool {
		return slices.ContainsFunc(signatures, func(s string) bool { return bytes.HasPrefix(start, []byte(s)) })
	}
	switch {
	case has(pngSignature):
		return pngFormat().codec(), nil
	case has(jpegSignature):
		return jpegFormat().codec(), nil
	case has("BM"):
		if _, ok := bmpChannels(start); ok {
			return container(parseBMP, readBMP), nil
		}
		return bmpFormat().codec(), nil
	case has("II*\x00", "MM\x00*"):
		return tiffFormat().codec(), nil
	case has("RIFF") && bytes.HasPrefix(start[min(8, len(start)):], []byte("WEBP")):
		return webpFormat().codec(), nil
	case has("#?"):
		return container(parseRadiance, readRadiance), nil
	case has("\xabKTX 11"):
		return container(parseKTX1, readKTX1), nil
	case has("\xabKTX 20"):
		return container(parseKTX2, readKTX2), nil
	case has("DDS "):
		return container(parseDDS, readDDS), nil
	case looksLikeTGA(start):
		return container(parseTGA, readTGA), nil
	case bytes.Contains(start[:min(len(start), signatureBytes)], []byte("FORMAT=32-bit_rle_")): // Radiance itself needs no signature
		return container(parseRadiance, readRadiance), nil
	}
	return codec{}, refusal(start)
}

// Decode reads a texture, whose format it tells by content. The result may share memory with data, which it does not change.
func Decode(data []byte) (*Texture, error) {
	c, err := codecOf(data)
	if err != nil {
		return nil, err
	}
	return c.decode(data)
}

// Describe reads only a file's header, and returns a texture whose levels are empty.
func Describe(file *io.SectionReader) (*Texture, error) {
	start := make([]byte, signatureBytes)
	n, _ := file.ReadAt(start, 0)
	c, err := codecOf(start[:n])
	if err != nil {
		return nil, err
	}
	return c.describe(file)
}

// check judges what a header says, and makes room for that many levels.
func (t *Texture) check(name string, levels int) error {
	const shrink = "scale it down"
	switch side := max(t.Width, t.Height, t.Depth); {
	case min(t.Width, t.Height, t.Depth, t.Layers) <= 0:
		return asset.Errorf("export it again", "the %s has no pixels", name)
	case side > limit.ImageSide:
		return asset.Limitf(shrink, "it is %dx%d, over the limit of %d pixels a side", t.Width, max(t.Height, t.Depth), limit.ImageSide)
	case t.Width*t.Height > limit.TexturePixels && !t.Format.Info().Compressed:
		return asset.Limitf(shrink, "it is %dx%d, over the limit of %d pixels", t.Width, t.Height, limit.TexturePixels)
	case t.Layers > limit.TextureLayers:
		return asset.Limitf("split it into several files", "it has %d layers, over the limit of %d", t.Layers, limit.TextureLayers)
	case t.Dimensions == 3 && t.Layers > 1:
		return asset.Errorf("give each a file of its own", "the %s is an array of 3D textures, which Vulkan lacks", name)
	case t.Cube && (t.Width != t.Height || t.Dimensions != 2):
		return damaged(name, "its faces are %dx%d, and those of a cube are square", t.Width, t.Height)
	case levels > bits.Len(uint(side)):
		return damaged(name, "it claims %d mip levels, and a side of %d has at most %d", levels, side, bits.Len(uint(side)))
	}
	t.Levels = make([][]byte, max(levels, 1))
	if t.Bytes() > limit.TextureDecodedBytes {
		return asset.Limitf(shrink, "its levels and layers take %d MiB, over the limit of %d MiB", t.Bytes()>>20, limit.TextureDecodedBytes>>20)
	}
	return nil
}

const copyAgain = "copy or export it again"

func damaged(name, format string, args ...any) error {
	return asset.Errorf(copyAgain, "the "+name+" is damaged: "+format, args...)
}

func cutShort(name, format string, args ...any) error {
	return asset.Errorf(copyAgain, "the "+name+" is cut short "+format, args...)
}

// Hints for what cannot be read.
const (
	keepRange   = `convert it to Radiance .hdr, which keeps its range, as with OpenImageIO's "oiiotool IN -o OUT.hdr"`
	toPNG       = "convert it to PNG"
	unpackBasis = `transcode it to a block format or to plain texels, as with "ktx transcode --target bc7 IN.ktx2 OUT.ktx2"; ` +
		`for HDR, bc6hu keeps the range. ` + asset.WhereKTXIs
	unpackBareBasis = `unpack it to KTX with "basisu -unpack IN.basis", which keeps the range of an HDR one. ` +
		`basisu is at https://github.com/BinomialLLC/basis_universal`
)

// refusal says what a file is that is no texture that vkrun reads.
func refusal(data []byte) error {
	const readable = "PNG, JPEG, Radiance HDR, KTX, KTX2, DDS, TGA, BMP, TIFF or WebP"
	start := string(data[:min(len(data), 256)])
	if fault := asset.FailedDownload(data); fault != nil {
		return fault
	}
	switch {
	case start == "":
		return asset.Errorf(copyAgain, "the file is empty")
	case strings.HasPrefix(start, pngSignature[:4]):
		return asset.Errorf("copy it again as binary", "the PNG's signature is damaged, as when a file is copied as text")
	}
	for _, other := range [...]struct {
		offset                int
		signature, name, hint string
	}{
		{0, "v/1\x01", "an OpenEXR image", keepRange},
		{0, "PF\n", "a PFM image", keepRange},
		{0, "sB", "a Basis Universal texture", unpackBareBasis},
		{0, "GIF8", "a GIF", toPNG},
		{0, "8BPS", "a Photoshop file", toPNG},
		{0, "II+\x00", "a BigTIFF", toPNG},
		{4, "ftypavif", "an AVIF", toPNG},
		{4, "ftypheic", "a HEIC", toPNG},
		{0, "<svg", "an SVG", toPNG},
		{0, "PVR\x03", "a PVR texture", "convert it to KTX2"},
		{0, "\x13\xab\xa1\x5c", "a bare ASTC file", "convert it to KTX2"},
	} {
		if strings.HasPrefix(start[min(other.offset, len(start)):], other.signature) {
			return asset.Errorf(other.hint, "it is %s, which vkrun does not read", other.name)
		}
	}
	return asset.Errorf("convert it to "+readable, "it is in no format of picture that vkrun knows")
}
