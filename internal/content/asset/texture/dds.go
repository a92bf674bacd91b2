package texture

// DirectDraw Surface, with the header of Direct3D 9 or that of Direct3D 10.

import (
	"encoding/binary"

	"github.com/vkrun/vkrun/internal/content/asset"
	"github.com/vkrun/vkrun/internal/gpu/vk"
)

// Offsets in the file.
const (
	ddsHeight, ddsWidth, ddsDepth, ddsLevels       = 12, 16, 24, 28
	ddsPixelFlags, ddsFourCC, ddsBits, ddsMasks    = 80, 84, 88, 92
	ddsCaps2, ddsHeaderBytes                       = 112, 128
	dxgiFormat, dxgiDimension, dxgiFlags, dxgiSize = 128, 132, 136, 140
	dxgiHeaderBytes                                = 148
)

type ddsHeader struct {
	bytes   int
	storage storage
}

func parseDDS(start []byte) (t *Texture, header ddsHeader, err error) {
	const isCube, allFaces, isVolume, dxgiCube = 0x200, 0xfc00, 0x200000, 0x4
	header.bytes = ddsHeaderBytes
	if len(start) >= header.bytes && string(start[ddsFourCC:][:4]) == "DX10" && !isMasked(start) {
		header.bytes = dxgiHeaderBytes
	}
	if len(start) < header.bytes {
		return nil, header, cutShort("DDS", "within its header")
	}
	word := func(at int) int { return int(binary.LittleEndian.Uint32(start[at:])) }
	t = &Texture{Dimensions: 2, Width: word(ddsWidth), Height: word(ddsHeight), Depth: 1, Layers: 1}
	switch caps := word(ddsCaps2); {
	case header.bytes == dxgiHeaderBytes:
		t.Dimensions = word(dxgiDimension) - 1
		t.Layers = max(word(dxgiSize), 1)
		t.Cube = word(dxgiFlags)&dxgiCube != 0
		if t.Dimensions < 1 || t.Dimensions > 3 || t.Dimensions == 1 && t.Height > 1 {
			return nil, header, damaged("DDS", "its resource dimension, %d, is not that of this texture", word(dxgiDimension))
		}
		t.Height = max(t.Height, 1)
	case caps&isCube != 0 && caps&allFaces != allFaces:
		return nil, header, asset.Errorf("export it with all six", "the DDS is a cube that lacks some faces")
	case caps&isCube != 0:
		t.Cube = true
	case caps&isVolume != 0:
		t.Dimensions = 3
	}
	if t.Cube {
		t.Layers *= 6
	}
	if t.Dimensions == 3 {
		t.Depth = max(word(ddsDepth), 1)
	}
	const convert = `convert it to a BC or RGBA format, as with "texconv -f BC7_UNORM IN.dds", or BC6H_UF16 to keep the range of an HDR one`
	switch fourCC := string(start[ddsFourCC:][:4]); {
	case header.bytes == dxgiHeaderBytes:
		header.storage = dxgiStorage(word(dxgiFormat))
		if header.storage.format == vk.FormatUndefined {
			err = asset.Errorf(convert, "the DDS has the DXGI format %d, which vkrun does not read", word(dxgiFormat))
		}
	case !isMasked(start):
		header.storage = fourCCStorage(fourCC)
		if header.storage.format == vk.FormatUndefined {
			err = asset.Errorf(convert, "the DDS has the format %q, which vkrun does not read", fourCC)
		}
	default:
		channels := [4]uint32{uint32(word(ddsMasks)), uint32(word(ddsMasks + 4)), uint32(word(ddsMasks + 8)), uint32(word(ddsMasks + 12))}
		header.storage = maskedStorage(word(ddsPixelFlags), word(ddsBits), channels)
		if header.storage.format == vk.FormatUndefined {
			err = asset.Errorf(convert, "the DDS has a format of %d bits with the flags %#x, which vkrun does not read",
				word(ddsBits), word(ddsPixelFlags))
		}
	}
	t.Format = header.storage.format
	if err != nil {
		return nil, header, err
	}
	return t, header, t.check("DDS", word(ddsLevels))
}

// isMasked reports whether masks give the format. Some writers leave a stale code beside them, and some forget the flag of their code.
func isMasked(header []byte) bool {
	const hasFourCC = 0x4
	word := func(at int) uint32 { return binary.LittleEndian.Uint32(header[at:]) }
	return word(ddsPixelFlags)&hasFourCC == 0 && (word(ddsFourCC) == 0 || word(ddsPixelFlags) != 0 && word(ddsBits) != 0)
}

// readDDS regroups the texels, since a DDS has all the levels of one layer before the next layer.
func readDDS(t *Texture, header ddsHeader, data []byte) (*Texture, error) {
	sizes := make([]int, len(t.Levels))
	total := header.bytes
	for level := range sizes {
		rowBytes, rows := header.storage.rows(t, level)
		sizes[level] = rowBytes * rows
		total += sizes[level] * t.Layers
	}
	if len(data) < total {
		return nil, cutShort("DDS", "at %d bytes: its levels and layers need %d", len(data), total)
	}
	rest := data[header.bytes:]
	for range t.Layers {
		for level, size := range sizes {
			header.storage.add(t, level, rest[:size])
			rest = rest[size:]
		}
	}
	return t, nil
}

func maskedStorage(flags, bits int, m [4]uint32) storage {
	const hasAlpha, onlyAlpha, isRGB, isLuminance, isSigned = 0x1, 0x2, 0x40, 0x20000, 0x80000
	if flags&isSigned != 0 {
		return storage{format: map[[4]uint32]vk.Format{
			{0xff, 0xff00}:                       vk.FormatR8G8Snorm,
			{0xffff, 0xffff0000}:                 vk.FormatR16G16Snorm,
			{0xff, 0xff00, 0xff0000, 0xff000000}: vk.FormatR8G8B8A8Snorm,
		}[m]}
	}
	if flags&(onlyAlpha|isRGB|isLuminance) == 0 || bits == 0 || bits > 32 || bits%8 != 0 {
		return storage{}
	}
	if flags&(hasAlpha|onlyAlpha) == 0 {
		m[3] = 0
	}
	if flags&isLuminance != 0 {
		m[1], m[2] = m[0], m[0]
	}
	if format, ok := map[masks]vk.Format{
		{4, [4]uint32{0xff, 0xff00, 0xff0000, 0xff000000}}: vk.FormatR8G8B8A8Unorm,
		{4, [4]uint32{0xff0000, 0xff00, 0xff, 0xff000000}}: vk.FormatB8G8R8A8Unorm,
		{4, [4]uint32{0xffff, 0xffff0000}}:                 vk.FormatR16G16Unorm,
		{2, [4]uint32{0xf800, 0x7e0, 0x1f}}:                vk.FormatR5G6B5UnormPACK16,
		{2, [4]uint32{0x7c00, 0x3e0, 0x1f, 0x8000}}:        vk.FormatA1R5G5B5UnormPACK16,
	}[masks{bits / 8, m}]; ok {
		return storage{format: format}
	}
	return byMasks(bits/8, m[0], m[1], m[2], m[3])
}

// fourCCStorage knows the codes of block formats, and the numbers of Direct3D 9's formats.
func fourCCStorage(code string) storage {
	if m, ok := map[byte]masks{
		20: {3, [4]uint32{0xff0000, 0xff00, 0xff}}, 22: {4, [4]uint32{0xff0000, 0xff00, 0xff}}, 24: {2, [4]uint32{0x7c00, 0x3e0, 0x1f}},
		26: {2, [4]uint32{0xf00, 0xf0, 0xf, 0xf000}}, 28: {1, [4]uint32{3: 0xff}}, 33: {4, [4]uint32{0xff, 0xff00, 0xff0000}},
		50: {1, [4]uint32{0xff, 0xff, 0xff}}, 51: {2, [4]uint32{0xff, 0xff, 0xff, 0xff00}}, 81: {2, [4]uint32{0xffff, 0xffff, 0xffff}},
	}[code[0]]; ok && code[1:] == "\x00\x00\x00" {
		return storage{m.format(), m}
	}
	return storage{format: fourCCFormat(code)}
}

func fourCCFormat(code string) vk.Format {
	if code[1:] == "\x00\x00\x00" {
		return map[byte]vk.Format{
			21: vk.FormatB8G8R8A8Unorm, 32: vk.FormatR8G8B8A8Unorm, 34: vk.FormatR16G16Unorm,
			23: vk.FormatR5G6B5UnormPACK16, 25: vk.FormatA1R5G5B5UnormPACK16, 36: vk.FormatR16G16B16A16Unorm, 110: vk.FormatR16G16B16A16Snorm,
			111: vk.FormatR16Sfloat, 112: vk.FormatR16G16Sfloat, 113: vk.FormatR16G16B16A16Sfloat,
			114: vk.FormatR32Sfloat, 115: vk.FormatR32G32Sfloat, 116: vk.FormatR32G32B32A32Sfloat,
		}[code[0]]
	}
	return map[string]vk.Format{
		"DXT1": vk.FormatBC1RgbaUnormBlock, "DXT2": vk.FormatBC2UnormBlock, "DXT3": vk.FormatBC2UnormBlock,
		"DXT4": vk.FormatBC3UnormBlock, "DXT5": vk.FormatBC3UnormBlock,
		"ATI1": vk.FormatBC4UnormBlock, "BC4U": vk.FormatBC4UnormBlock, "BC4S": vk.FormatBC4SnormBlock,
		"ATI2": vk.FormatBC5UnormBlock, "BC5U": vk.FormatBC5UnormBlock, "BC5S": vk.FormatBC5SnormBlock,
		"ETC1": vk.FormatETC2R8G8B8UnormBlock, "ETC ": vk.FormatETC2R8G8B8UnormBlock,
	}[code]
}

// dxgiStorage reads a typeless format as its usual typed one.
func dxgiStorage(number int) storage {
	switch number {
	case 65:
		return byMasks(1, 0, 0, 0, 0xff)
	case 88, 92:
		return byMasks(4, 0xff0000, 0xff00, 0xff, 0)
	case 93:
		return storage{vk.FormatR8G8B8A8Srgb, byMasks(4, 0xff0000, 0xff00, 0xff, 0).masks}
	case 115:
		return byMasks(2, 0xf00, 0xf0, 0xf, 0xf000)
	}
	const firstASTC = 133 // each size has four numbers: typeless, unorm, sRGB and one unused
	if n := number - firstASTC; n >= 0 && n%4 < 3 {
		return storage{format: WithCurve(numbered(n/4, "astc_*_unorm_block", astcSizes), n%4 == 2)}
	}
	for _, run := range []struct {
		first   int
		pattern string
		fills   string
	}{
		{1, "r32g32b32a32_*", "sfloat sfloat uint sint"},
		{5, "r32g32b32_*", "sfloat sfloat uint sint"},
		{9, "r16g16b16a16_*", "sfloat sfloat unorm uint snorm sint"},
		{15, "r32g32_*", "sfloat sfloat uint sint"},
		{23, "a2b10g10r10_*_pack32", "unorm unorm uint"},
		{26, "b10g11r11_*_pack32", "ufloat"},
		{27, "r8g8b8a8_*", "unorm unorm srgb uint snorm sint"},
		{33, "r16g16_*", "sfloat sfloat unorm uint snorm sint"},
		{39, "r32_*", "sfloat sfloat sfloat uint sint"}, // the second is depth
		{48, "r8g8_*", "unorm unorm uint snorm sint"},
		{53, "r16_*", "unorm sfloat unorm unorm uint snorm sint"}, // the third is depth
		{60, "r8_*", "unorm unorm uint snorm sint"},
		{67, "e5b9g9r9_*_pack32", "ufloat"},
		{70, "bc1_rgba_*_block", "unorm unorm srgb"},
		{73, "bc2_*_block", "unorm unorm srgb"},
		{76, "bc3_*_block", "unorm unorm srgb"},
		{79, "bc4_*_block", "unorm unorm snorm"},
		{82, "bc5_*_block", "unorm unorm snorm"},
		{85, "*_unorm_pack16", "r5g6b5 a1r5g5b5"},
		{87, "b8g8r8a8_*", "unorm"},
		{90, "b8g8r8a8_*", "unorm srgb"},
		{94, "bc6h_*_block", "ufloat ufloat sfloat"},
		{97, "bc7_*_block", "unorm unorm srgb"},
	} {
		if format := numbered(number-run.first, run.pattern, run.fills); format != vk.FormatUndefined {
			return storage{format: format}
		}
	}
	return storage{}
}
