package texture

// KTX 2, which names a Vulkan format and may pack each level with Zstandard or zlib; and what both versions share.

import (
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/klauspost/compress/zstd"

	"github.com/vkrun/vkrun/internal/content/asset"
	"github.com/vkrun/vkrun/internal/gpu/pixel"
	"github.com/vkrun/vkrun/internal/gpu/vk"
)

const (
	ktx2HeaderBytes, ktx2IndexBytes = 80, 24

	reencodeKTX = `encode it again in a BC, ETC2, ASTC or RGBA format, as with "ktx create". ` + asset.WhereKTXIs
)

// The schemes of supercompression.
const (
	schemeNone = iota
	schemeBasis
	schemeZstandard
	schemeZlib
)

// ktxTexture makes a texture from the six numbers that both versions have, of which all but the width may be 0.
func ktxTexture(name string, format vk.Format, numbers [6]int) (*Texture, error) {
	width := numbers[0]
	height := numbers[1]
	depth := numbers[2]
	elements := numbers[3]
	faces := max(numbers[4], 1)
	levels := numbers[5]
	if faces != 1 && faces != 6 {
		return nil, damaged(name, "it has %d faces, not 1 or 6", faces)
	}
	t := &Texture{Format: format, Dimensions: 2, Width: width, Height: max(height, 1), Depth: max(depth, 1),
		Layers: max(elements, 1) * faces, Cube: faces == 6, WantsMips: levels == 0}
	switch {
	case depth > 1 || depth == 1 && t.Layers == 1: // some writers give cubes and arrays a depth of 1
		t.Dimensions = 3
	case height == 0:
		t.Dimensions = 1
	}
	return t, t.check(name, levels)
}

// ktxValue returns the text under a key, or "". Damaged metadata counts as none.
func ktxValue(metadata []byte, order binary.ByteOrder, key string) string {
	for len(metadata) >= 4 {
		size := int(order.Uint32(metadata))
		if size > len(metadata)-4 {
			break
		}
		if value, ok := bytes.CutPrefix(metadata[4:4+size], []byte(key+"\x00")); ok {
			return strings.TrimRight(string(value), "\x00")
		}
		metadata = metadata[min(4+(size+3)&^3, len(metadata)):]
	}
	return ""
}

// turn mirrors a texture whose texels run leftwards, or whose rows run upwards. Blocks cannot be turned, and a cube has only one orientation.
func (t *Texture) turn(leftwards, upwards bool) {
	if !leftwards && !upwards || t.Cube {
		return
	}
	if t.Format.Info().Compressed {
		t.Unapplied = "its texels run leftwards"
		if upwards {
			t.Unapplied = "its rows run upwards"
		}
		return
	}
	for level, texels := range t.Levels {
		width, height, _ := t.LevelSize(level)
		texelBytes := t.Format.SizeOf(1, 1)
		turned := make([]byte, 0, len(texels))
		rowBytes := texelBytes * width
		for slice := range slices.Chunk(texels, rowBytes*height) {
			for y := range height {
				if upwards {
					y = height - 1 - y
				}
				row := slice[y*rowBytes:][:rowBytes]
				for ; leftwards && len(row) > 0; row = row[:len(row)-texelBytes] {
					turned = append(turned, row[len(row)-texelBytes:]...)
				}
				turned = append(turned, row...)
			}
		}
		t.Levels[level] = turned
	}
}

func parseKTX2(start []byte) (t *Texture, scheme int, err error) {
	if len(start) < ktx2HeaderBytes {
		return nil, 0, cutShort("KTX2", "within its header")
	}
	word := func(at int) int { return int(binary.LittleEndian.Uint32(start[at:])) }
	format := vk.Format(word(12))
	scheme = word(44)
	switch format {
	case vk.FormatD16Unorm:
		format = vk.FormatR16Unorm
	case vk.FormatD32Sfloat:
		format = vk.FormatR32Sfloat
	}
	// The colour models of ETC1S, UASTC and its two HDR forms. UASTC HDR 4x4 that names its ASTC format is plain ASTC.
	modelAt := word(48) + 12
	isBasis := format == vk.FormatUndefined && (modelAt >= len(start) || slices.Contains([]byte{163, 166, 167, 168}, start[modelAt]))
	needsExtension := !format.Info().Compressed && format > vk.FormatE5B9G9R9UfloatPACK32 && !isFourBit(format)
	switch {
	case string(start[7:12]) != "\xbb\r\n\x1a\n":
		return nil, 0, damaged("KTX2", "its signature has changed, as when a file is copied as text")
	case scheme == schemeBasis || isBasis:
		return nil, 0, asset.Errorf(unpackBasis, "the KTX2 holds Basis Universal data (ETC1S or UASTC), which vkrun does not transcode")
	case scheme > schemeZlib:
		return nil, 0, asset.Errorf("write it again with Zstandard, or with no supercompression",
			"the KTX2 has the supercompression scheme %d, which vkrun does not read", scheme)
	case format == vk.FormatUndefined:
		return nil, 0, asset.Errorf(unpackBasis, "the KTX2 names no Vulkan format, as one with Basis Universal data does not")
	case !format.IsColor() || format.Info().Planar || needsExtension:
		return nil, 0, asset.Errorf(reencodeKTX, "the KTX2 has the format %s, which vkrun does not read", format)
	}
	t, err = ktxTexture("KTX2", format, [6]int{word(20), word(24), word(28), word(32), word(36), word(40)})
	return t, scheme, err
}

// isFourBit knows the two formats that need an extension of Vulkan, and are converted instead.
func isFourBit(format vk.Format) bool {
	return format == vk.FormatA4R4G4B4UnormPACK16 || format == vk.FormatA4B4G4R4UnormPACK16
}

func readKTX2(t *Texture, scheme int, data []byte) (*Texture, error) {
	if len(data) < ktx2HeaderBytes+ktx2IndexBytes*len(t.Levels) {
		return nil, cutShort("KTX2", "within its index of levels")
	}
	section := func(offset, size uint64) ([]byte, bool) {
		if offset > uint64(len(data)) || size > uint64(len(data))-offset {
			return nil, false
		}
		return data[offset:][:size], true
	}
	for level := range t.Levels {
		index := data[ktx2HeaderBytes+ktx2IndexBytes*level:]
		size := t.layerBytes(level) * t.Layers
		stored, ok := section(binary.LittleEndian.Uint64(index), binary.LittleEndian.Uint64(index[8:]))
		if !ok {
			return nil, cutShort("KTX2", "within level %d", level)
		}
		if scheme != schemeNone {
			var err error
			stored, err = inflate(stored, scheme, size)
			if err != nil {
				return nil, damaged("KTX2", "level %d does not unpack to its %d bytes (%v)", level, size, err)
			}
		}
		if len(stored) != size {
			return nil, damaged("KTX2", "level %d has %d bytes, and its size and format need %d", level, len(stored), size)
		}
		t.Levels[level] = stored
		if isFourBit(t.Format) {
			t.Levels[level] = pixel.Convert(stored, t.Format, vk.FormatR8G8B8A8Unorm)
		}
	}
	if isFourBit(t.Format) {
		t.Format = vk.FormatR8G8B8A8Unorm
	}
	metadata, _ := section(uint64(binary.LittleEndian.Uint32(data[56:])), uint64(binary.LittleEndian.Uint32(data[60:])))
	if swizzle := ktxValue(metadata, binary.LittleEndian, "KTXswizzle"); movesChannels(swizzle, t.Format) {
		t.Unapplied = fmt.Sprintf("its channels are to be read as %.8q", swizzle)
	}
	orientation := ktxValue(metadata, binary.LittleEndian, "KTXorientation")
	t.turn(strings.Contains(orientation, "l"), strings.Contains(orientation, "u"))
	return t, nil
}

// movesChannels reports whether a swizzle gives anything but what a shader reads from the format anyway.
func movesChannels(swizzle string, format vk.Format) bool {
	channels := min(len(format.Info().Components), 4)
	return swizzle != "" && swizzle != "rgba" && swizzle != "rgba"[:channels]+"0001"[channels:]
}

// inflate unpacks a level. One that claims to be large and far larger than its file is first unpacked to nowhere, to see whether it is.
func inflate(packed []byte, scheme, size int) ([]byte, error) {
	const largestWindow = 128 << 20 // which Zstandard's highest level uses
	open := func() (io.ReadCloser, error) {
		if scheme == schemeZlib {
			return zlib.NewReader(bytes.NewReader(packed))
		}
		decoder, err := zstd.NewReader(bytes.NewReader(packed), zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(largestWindow))
		if err != nil {
			return nil, err
		}
		return decoder.IOReadCloser(), nil
	}
	unpackTo := func(to io.Writer) error {
		from, err := open()
		if err == nil {
			defer from.Close()
			_, err = io.CopyN(to, from, int64(size))
		}
		return err
	}
	if size > max(16<<20, 4*len(packed)) {
		if err := unpackTo(io.Discard); err != nil {
			return nil, err
		}
	}
	texels := bytes.NewBuffer(make([]byte, 0, size+bytes.MinRead))
	err := unpackTo(texels)
	return texels.Bytes(), err
}
