package texture

// KTX 1, which describes its texels in OpenGL's terms.

import (
	"encoding/binary"
	"fmt"
	"slices"
	"strings"

	"github.com/vkrun/vkrun/internal/content/asset"
	"github.com/vkrun/vkrun/internal/gpu/vk"
)

const ktx1HeaderBytes = 64

type ktx1Header struct {
	order         binary.ByteOrder
	storage       storage
	wordBytes     int // that a big-endian file reverses
	metadataBytes int
}

func parseKTX1(start []byte) (t *Texture, header ktx1Header, err error) {
	if len(start) < ktx1HeaderBytes {
		return nil, header, cutShort("KTX", "within its header")
	}
	switch string(start[7:16]) {
	case "\xbb\r\n\x1a\n\x01\x02\x03\x04":
		header.order = binary.LittleEndian
	case "\xbb\r\n\x1a\n\x04\x03\x02\x01":
		header.order = binary.BigEndian
	default:
		return nil, header, damaged("KTX", "its signature has changed, as when a file is copied as text")
	}
	word := func(at int) int { return int(header.order.Uint32(start[at:])) }
	glType, glFormat, internalFormat := word(16), word(24), word(28)
	header.wordBytes, header.metadataBytes = word(20), word(60)
	header.storage.format = glBlockFormat(internalFormat)
	if header.storage.format == vk.FormatUndefined {
		header.storage = glStorage(glType, glFormat, internalFormat)
	}
	if header.storage.format == vk.FormatUndefined {
		name := fmt.Sprintf("the OpenGL format %#x", internalFormat)
		switch internalFormat {
		case 0x8c00, 0x8c01, 0x8c02, 0x8c03, 0x8a54, 0x8a55, 0x8a56, 0x8a57, 0x9137, 0x9138:
			name = "a PVRTC format"
		}
		return nil, header, asset.Errorf(reencodeKTX, "the KTX has %s, which vkrun does not read", name)
	}
	t, err = ktxTexture("KTX", header.storage.format, [6]int{word(36), word(40), word(44), word(48), word(52), word(56)})
	return t, header, err
}

// ktx1Level is where a level's rows lie.
type ktx1Level struct{ at, pitch int }

// findKTX1Levels with alwaysPadded takes rows to be padded even where a level's size leaves that out, as some writers do.
func findKTX1Levels(t *Texture, header ktx1Header, data []byte, alwaysPadded bool) ([]ktx1Level, error) {
	at := ktx1HeaderBytes + header.metadataBytes
	levels := make([]ktx1Level, len(t.Levels))
	for level := range levels {
		if at+4 > len(data) {
			return nil, cutShort("KTX", "before level %d", level)
		}
		rowBytes, rows := header.storage.rows(t, level)
		pitch := (rowBytes + 3) &^ 3
		// The size is that of one face in a lone cube. Some writers give all six, or leave out the padding of rows.
		gives := func(size int) bool {
			return slices.Contains([]int{size, size * t.Layers}, int(header.order.Uint32(data[at:])))
		}
		if !gives(pitch*rows) && (!alwaysPadded || !gives(rowBytes*rows)) {
			pitch = rowBytes
			if !gives(pitch * rows) {
				return nil, damaged("KTX", "level %d claims %d bytes, and its size and format need %d",
					level, header.order.Uint32(data[at:]), pitch*rows*t.Layers)
			}
		}
		levels[level] = ktx1Level{at + 4, pitch}
		at += 4 + pitch*rows*t.Layers
		if at > len(data) {
			return nil, cutShort("KTX", "within level %d", level)
		}
		at = (at + 3) &^ 3
	}
	return levels, nil
}

func readKTX1(t *Texture, header ktx1Header, data []byte) (*Texture, error) {
	levels, err := findKTX1Levels(t, header, data, false)
	if err != nil {
		levels, _ = findKTX1Levels(t, header, data, true)
		if levels == nil {
			return nil, err
		}
	}
	for level, stored := range levels {
		rowBytes, rows := header.storage.rows(t, level)
		for row := range rows * t.Layers {
			header.storage.add(t, level, data[stored.at+row*stored.pitch:][:rowBytes])
		}
		if header.order == binary.BigEndian && (header.wordBytes == 2 || header.wordBytes == 4) {
			swapBytes(t.Levels[level], header.wordBytes)
		}
	}
	orientation := ktxValue(data[ktx1HeaderBytes:][:header.metadataBytes], header.order, "KTXorientation")
	t.turn(strings.Contains(orientation, "S=l"), strings.Contains(orientation, "T=u"))
	return t, nil
}

func glBlockFormat(internalFormat int) vk.Format {
	for _, run := range []struct {
		first          int
		pattern, fills string
	}{
		{0x83f0, "*_unorm_block", "bc1_rgb bc1_rgba bc2 bc3"},
		{0x8c4c, "*_srgb_block", "bc1_rgb bc1_rgba bc2 bc3"},
		{0x8dbb, "*_block", "bc4_unorm bc4_snorm bc5_unorm bc5_snorm"},
		{0x8e8c, "*_block", "bc7_unorm bc7_srgb bc6h_sfloat bc6h_ufloat"},
		{0x8d64, "etc2_*_block", "r8g8b8_unorm"}, // ETC1, which is a part of ETC2
		{0x9270, "eac_*_block", "r11_unorm r11_snorm r11g11_unorm r11g11_snorm"},
		{0x9274, "etc2_*_block", "r8g8b8_unorm r8g8b8_srgb r8g8b8a1_unorm r8g8b8a1_srgb r8g8b8a8_unorm r8g8b8a8_srgb"},
		{0x93b0, "astc_*_unorm_block", astcSizes},
		{0x93d0, "astc_*_srgb_block", astcSizes},
	} {
		if format := numbered(internalFormat-run.first, run.pattern, run.fills); format != vk.FormatUndefined {
			return format
		}
	}
	return vk.FormatUndefined
}

// glStorage spells the Vulkan format of texels that are not compressed.
func glStorage(glType, glFormat, internalFormat int) storage {
	const unsignedByte, alpha, luminance, luminanceAlpha = 0x1401, 0x1906, 0x1909, 0x190a
	if glType == 0 { // some writers give only the internal format
		return storage{format: map[int]vk.Format{0x8229: vk.FormatR8Unorm, 0x822b: vk.FormatR8G8Unorm, 0x8058: vk.FormatR8G8B8A8Unorm,
			0x8c43: vk.FormatR8G8B8A8Srgb, 0x881a: vk.FormatR16G16B16A16Sfloat, 0x8814: vk.FormatR32G32B32A32Sfloat}[internalFormat]}
	}
	grey, isGrey := map[int]storage{
		alpha:          byMasks(1, 0, 0, 0, 0xff),
		luminance:      byMasks(1, 0xff, 0xff, 0xff, 0),
		luminanceAlpha: byMasks(2, 0xff, 0xff, 0xff, 0xff00),
	}[glFormat]
	isSRGB := internalFormat >= 0x8c40 && internalFormat <= 0x8c47 || internalFormat == 0x8fbd || internalFormat == 0x8fbe
	if isGrey && glType == unsignedByte {
		if isSRGB {
			return grey.inSRGB()
		}
		return grey
	}
	channels, isInteger := map[int]string{0x8d94: "r", 0x8228: "rg", 0x8d98: "rgb", 0x8d99: "rgba", 0x8d9a: "bgr", 0x8d9b: "bgra"}[glFormat]
	if !isInteger {
		channels = map[int]string{
			0x1903: "r", 0x8227: "rg", 0x1907: "rgb", 0x8c40: "rgb", 0x1908: "rgba", 0x8c42: "rgba", 0x80e0: "bgr", 0x80e1: "bgra",
		}[glFormat]
	}
	name, isPacked := map[string]string{
		"8363 rgb": "r5g6b5_unorm_pack16", "8364 rgb": "b5g6r5_unorm_pack16",
		"8033 rgba": "r4g4b4a4_unorm_pack16", "8033 bgra": "b4g4r4a4_unorm_pack16",
		"8034 rgba": "r5g5b5a1_unorm_pack16", "8034 bgra": "b5g5r5a1_unorm_pack16", "8366 bgra": "a1r5g5b5_unorm_pack16",
		"8367 rgba": "r8g8b8a8_unorm", "8367 bgra": "b8g8r8a8_unorm",
		"8368 rgba": "a2b10g10r10_unorm_pack32", "8368 bgra": "a2r10g10b10_unorm_pack32",
		"8c3b rgb": "b10g11r11_ufloat_pack32", "8c3e rgb": "e5b9g9r9_ufloat_pack32",
	}[fmt.Sprintf("%x %s", glType, channels)]
	if !isPacked {
		bits, numeric, _ := strings.Cut(map[int]string{0x1400: "8 snorm", unsignedByte: "8 unorm", 0x1402: "16 snorm", 0x1403: "16 unorm",
			0x1404: "32 snorm", 0x1405: "32 unorm", 0x1406: "32 sfloat", 0x140b: "16 sfloat", 0x8d61: "16 sfloat"}[glType], " ")
		name = strings.Join(strings.Split(channels, ""), bits) + bits + "_" + numeric
	}
	if isInteger {
		name = strings.Replace(name, "norm", "int", 1)
	}
	if isSRGB {
		name = strings.Replace(name, "unorm", "srgb", 1)
	}
	return storage{format: formatNamed(name)}
}
