package expect

// A golden image is a PNG. Where 8 bits from 0 to 1 cannot hold the values, a private chunk has them exactly:
// the VkFormat as 4 bytes, big-endian, then the texels as Vulkan packs them, compressed with zlib.
// Users keep these files, so this layout never changes.

import (
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"errors"
	"hash/crc32"
	"io"
	"slices"

	"github.com/vkrun/vkrun/internal/content/asset/texture"
	"github.com/vkrun/vkrun/internal/gpu/pixel"
	"github.com/vkrun/vkrun/internal/gpu/vk"
)

const (
	// By its letter case, an editor that changes the picture must drop the chunk.
	exactChunk    = "vkRN"
	pngSignature  = "\x89PNG\r\n\x1a\n"
	chunkOverhead = 12 // length, name and checksum
)

// isOrdinary reports whether a picture holds all that an image of the format does.
func isOrdinary(format vk.Format) bool {
	return format.IsColor() && !slices.ContainsFunc(format.Info().Components, func(c vk.Component) bool {
		return c.Bits > 8 || c.Numeric != vk.Unorm && c.Numeric != vk.Srgb
	})
}

func encodeGolden(image *pixel.Image) []byte {
	file := pixel.EncodePNG(image.Picture())
	if isOrdinary(image.Format) {
		return file
	}
	body := bytes.NewBuffer(binary.BigEndian.AppendUint32([]byte(exactChunk), uint32(image.Format)))
	packer := zlib.NewWriter(body)
	_, _ = packer.Write(image.Data)
	_ = packer.Close()
	end := len(file) - chunkOverhead // IEND
	return slices.Concat(file[:end], binary.BigEndian.AppendUint32(nil, uint32(body.Len()-len(exactChunk))), body.Bytes(),
		binary.BigEndian.AppendUint32(nil, crc32.ChecksumIEEE(body.Bytes())), file[end:])
}

func decodeGolden(file []byte) (image *pixel.Image, exact bool, err error) {
	picture, err := texture.Decode(file)
	if err != nil {
		return nil, false, err
	}
	if !picture.IsPicture() || picture.Format != vk.FormatR8G8B8A8Unorm && picture.Format != vk.FormatR16G16B16A16Unorm {
		return nil, false, errors.New("it is a texture, not a plain picture such as a PNG")
	}
	image = &pixel.Image{Format: picture.Format, Width: picture.Width, Height: picture.Height, Data: picture.Levels[0]}
	chunk := findChunk(file, exactChunk)
	if len(chunk) < 4 {
		return image, false, nil
	}
	image.Format = vk.Format(binary.BigEndian.Uint32(chunk))
	size := image.Width * image.Height * pixel.TexelBytes(image.Format)
	unpacker, err := zlib.NewReader(bytes.NewReader(chunk[4:]))
	if err == nil {
		image.Data, err = io.ReadAll(io.LimitReader(unpacker, int64(size)+1))
	}
	if err != nil || size == 0 || len(image.Data) != size {
		return nil, false, errors.New("its exact values are damaged")
	}
	return image, true, nil
}

func findChunk(file []byte, name string) []byte {
	rest, isPNG := bytes.CutPrefix(file, []byte(pngSignature))
	for isPNG && len(rest) >= chunkOverhead {
		size := int(binary.BigEndian.Uint32(rest))
		if size > len(rest)-chunkOverhead {
			break
		}
		if string(rest[4:8]) == name {
			return rest[8 : 8+size]
		}
		rest = rest[size+chunkOverhead:]
	}
	return nil
}
