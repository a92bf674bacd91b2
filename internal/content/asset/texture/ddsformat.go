package texture

// The three ways in which a DDS names its format: by masks, by a code of four bytes, and by DXGI's number.

import (
	"slices"

	"github.com/vkrun/vkrun/internal/gpu/vk"
)

// The flags of a DDS's pixel format. The last is NVIDIA's own.
const (
	ddsHasAlpha    = 0x1
	ddsOnlyAlpha   = 0x2
	ddsHasFourCC   = 0x4
	ddsHasPalette  = 0x20
	ddsIsRGB       = 0x40
	ddsIsLuminance = 0x20000
	ddsIsSigned    = 0x80000
	ddsIsSRGB      = 0x40000000
)

func maskedStorage(flags, bits int, m [4]uint32) storage {
	if flags&ddsIsSigned != 0 {
		return storage{format: map[[4]uint32]vk.Format{
			{0xff, 0xff00}:                       vk.FormatR8G8Snorm,
			{0xffff, 0xffff0000}:                 vk.FormatR16G16Snorm,
			{0xff, 0xff00, 0xff0000, 0xff000000}: vk.FormatR8G8B8A8Snorm,
		}[m]}
	}
	if flags&(ddsOnlyAlpha|ddsIsRGB|ddsIsLuminance) == 0 || bits == 0 || bits > 32 || bits%8 != 0 {
		return storage{}
	}
	if flags&(ddsHasAlpha|ddsOnlyAlpha) == 0 {
		m[3] = 0
	}
	if m[0] == 0xff && m[3] == 0xff00 && bits == 8 { // some writers count only the bits of the luminance
		bits = 16
	}
	isLoneRed := bits <= 16 && m[1] == 0 && m[2] == 0 // as NVIDIA's first tools wrote luminance
	if flags&ddsIsLuminance != 0 || isLoneRed {
		m[1], m[2] = m[0], m[0]
	}
	if m[0]|m[2] == 0x3ff003ff && m[3] == 0xc0000000 { // D3DX wrote these two masks exchanged, and other writers followed it
		m[0], m[2] = m[2], m[0]
	}
	if format, ok := map[masks]vk.Format{
		{4, [4]uint32{0xff, 0xff00, 0xff0000, 0xff000000}}: vk.FormatR8G8B8A8Unorm,
		{4, [4]uint32{0xff0000, 0xff00, 0xff, 0xff000000}}: vk.FormatB8G8R8A8Unorm,
		{4, [4]uint32{0xffffffff}}:                         vk.FormatR32Sfloat,
		{4, [4]uint32{0xffff, 0xffff0000}}:                 vk.FormatR16G16Unorm,
		{2, [4]uint32{0xf800, 0x7e0, 0x1f}}:                vk.FormatR5G6B5UnormPACK16,
		{2, [4]uint32{0x7c00, 0x3e0, 0x1f, 0x8000}}:        vk.FormatA1R5G5B5UnormPACK16,
	}[masks{bits / 8, m}]; ok {
		return storage{format: format}
	}
	return byMasks(bits/8, m[0], m[1], m[2], m[3])
}

// paletteStorage is for a byte of index, which a byte of alpha may follow.
func paletteStorage(bits int, palette []byte) storage {
	if bits != 8 && bits != 16 {
		return storage{}
	}
	return storage{format: vk.FormatR8G8B8A8Unorm, masks: masks{bytes: bits / 8}, palette: palette}
}

// isSwizzledBC3 knows the codes under which normal maps keep their channels in other places.
func isSwizzledBC3(code string) bool {
	return slices.Contains([]string{"A2D5", "xGBR", "RxBG", "RBxG", "xRBG", "RGxB", "xGxR", "GXRB", "GRXB", "RXGB", "BRGX"}, code)
}

// fourCCStorage knows the codes of block formats, and the numbers of Direct3D 9's formats.
func fourCCStorage(code string) storage {
	if m, ok := map[byte]masks{
		20: {3, [4]uint32{0xff0000, 0xff00, 0xff}}, 22: {4, [4]uint32{0xff0000, 0xff00, 0xff}}, 24: {2, [4]uint32{0x7c00, 0x3e0, 0x1f}},
		26: {2, [4]uint32{0xf00, 0xf0, 0xf, 0xf000}}, 28: {1, [4]uint32{3: 0xff}}, 33: {4, [4]uint32{0xff, 0xff00, 0xff0000}},
		50: {1, [4]uint32{0xff, 0xff, 0xff}}, 51: {2, [4]uint32{0xff, 0xff, 0xff, 0xff00}}, 81: {2, [4]uint32{0xffff, 0xffff, 0xffff}},
	}[code[0]]; ok && code[1:] == "\x00\x00\x00" {
		return storage{format: m.format(), masks: m}
	}
	return storage{format: fourCCFormat(code)}
}

func fourCCFormat(code string) vk.Format {
	if isSwizzledBC3(code) {
		return vk.FormatBC3UnormBlock
	}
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
		"A2XY": vk.FormatBC5UnormBlock, "BC6H": vk.FormatBC6HUfloatBlock, "BC7L": vk.FormatBC7UnormBlock, "BC7\x00": vk.FormatBC7UnormBlock,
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
		return byMasks(4, 0xff0000, 0xff00, 0xff, 0).inSRGB()
	case 115:
		return byMasks(2, 0xf00, 0xf0, 0xf, 0xf000)
	case 191:
		return byMasks(2, 0xf000, 0xf00, 0xf0, 0xf)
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
