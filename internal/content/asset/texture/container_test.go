package texture

import (
	"bytes"
	"compress/zlib"
	"errors"
	"fmt"
	"io"
	"runtime"
	"strings"
	"testing"

	"github.com/klauspost/compress/zstd"

	"github.com/vkrun/vkrun/internal/content/asset"
	"github.com/vkrun/vkrun/internal/gpu/pixel"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/testkit/bytesof"
)

// shape is a KTX's width, height, depth, array elements, faces and levels.
type shape [6]uint32

func ktx1(glType, glFormat, internalFormat int, size shape, metadata string, levels ...any) []byte {
	header := bytesof.Parts("\xabKTX 11\xbb\r\n\x1a\n", 0x04030201, glType, 1, glFormat, internalFormat, glFormat, size)
	return bytesof.Parts(header, len(metadata), metadata, bytesof.Parts(levels...))
}

func ktx2(format vk.Format, size shape, scheme int, levels ...string) []byte {
	file := bytesof.Parts("\xabKTX 20\xbb\r\n\x1a\n", int(format), 1, size, scheme, [8]uint32{})
	at := 80 + 24*len(levels)
	for _, level := range levels {
		file = append(file, bytesof.Parts(uint64(at), uint64(len(level)), uint64(0))...)
		at += len(level)
	}
	return append(file, strings.Join(levels, "")...)
}

func dds(width, height, depth, levels int, format []byte, caps2 int, rest ...any) []byte {
	header := bytesof.Parts("DDS ", 124, 0, height, width, 0, depth, levels, [11]uint32{}, 32, format, 0x1000, caps2, [3]uint32{})
	return append(header, bytesof.Parts(rest...)...)
}

func fourCC(code string) []byte { return bytesof.Parts(4, code, [5]uint32{}) }

// patched returns the file with other bytes at an offset.
func patched(file []byte, at int, parts ...any) []byte {
	copy(file[at:], bytesof.Parts(parts...))
	return file
}

func tga(kind, bits, descriptor byte, width, height uint16, palette, texels string) []byte {
	colorMap := bytesof.Parts(uint16(0), uint16(len(palette)/3), byte(24))
	return bytesof.Parts(byte(1), byte(min(len(palette), 1)), kind, colorMap, 0, width, height, bits, descriptor, "i", palette, texels)
}

func deflated(text string) string {
	var packed bytes.Buffer
	w := zlib.NewWriter(&packed)
	_, _ = io.WriteString(w, text)
	_ = w.Close()
	return packed.String()
}

func zstandard(text string) string {
	w, _ := zstd.NewWriter(nil, zstd.WithEncoderConcurrency(1))
	return string(w.EncodeAll([]byte(text), nil))
}

func summary(t *Texture) string {
	return fmt.Sprintf("%s %dd %dx%dx%d*%d cube=%v %q", t.Format, t.Dimensions, t.Width, t.Height, t.Depth, t.Layers, t.Cube, t.Levels)
}

const glByte, glRed, glRGB, glLuminance = 0x1401, 0x1903, 0x1907, 0x1909

// sample is a good file, and the summary of its texture.
type sample struct {
	want string
	file []byte
}

func containers() []sample {
	const block = "12345678"
	return []sample{
		{`r8_unorm 2d 2x2x1*1 cube=false ["abcd" "e"]`, ktx1(glByte, glRed, 0, shape{2, 2, 0, 0, 1, 2}, "", 8, "ab..cd..", 4, "e...")},
		{`r8_unorm 2d 2x2x1*1 cube=false ["cdab"]`,
			ktx1(glByte, glRed, 0, shape{2, 2, 0, 0, 1, 1}, string(bytesof.Parts(23, "KTXorientation\x00S=r,T=u\x00.")), 4, "abcd")},
		{`r8_unorm 2d 2x2x1*1 cube=false ["badc"]`,
			ktx1(glByte, glRed, 0, shape{2, 2, 0, 0, 1, 1}, string(bytesof.Parts(23, "KTXorientation\x00S=l,T=d\x00.")), 4, "abcd")},
		{`r8g8b8_srgb 2d 1x1x1*6 cube=true ["aaabbbcccdddeeefff"]`,
			ktx1(glByte, glRGB, 0x8c41, shape{1, 1, 0, 0, 6, 1}, "", 4, "aaa.bbb.ccc.ddd.eee.fff.")},
		{`r8g8b8a8_srgb 1d 1x1x1*1 cube=false ["ggg\xff"]`, ktx1(glByte, glLuminance, 0x8c47, shape{1, 0, 0, 0, 1, 1}, "", 4, "g...")},
		{`r8g8b8a8_unorm 1d 1x1x1*1 cube=false ["ggg\xff"]`, ktx1(glByte, glLuminance, 0, shape{1, 0, 0, 0, 1, 1}, "", 4, "g...")},
		{`etc2_r8g8b8_srgb_block 2d 3x3x1*1 cube=false ["12345678"]`, ktx1(0, 0, 0x9275, shape{3, 3, 0, 0, 1, 1}, "", 8, block)},
		{`r8_uint 3d 1x1x2*1 cube=false ["ab" "c"]`, ktx2(vk.FormatR8Uint, shape{1, 1, 2, 0, 1, 2}, schemeNone, "ab", "c")},
		{`r8_unorm 2d 1x1x1*3 cube=false ["abc"]`, ktx2(vk.FormatR8Unorm, shape{1, 1, 0, 3, 1, 1}, schemeZlib, deflated("abc"))},
		{`bc4_unorm_block 2d 4x1x1*1 cube=false ["12345678"]`,
			ktx2(vk.FormatBC4UnormBlock, shape{4, 1, 0, 0, 1, 0}, schemeZstandard, zstandard(block))},
		{`bc1_rgba_unorm_block 2d 2x2x1*1 cube=false ["12345678" "abcdefgh"]`, dds(2, 2, 0, 2, fourCC("DXT1"), 0, block, "abcdefgh")},
		{`r8_unorm 2d 2x1x1*2 cube=false ["aabb" "AB"]`, dds(2, 1, 0, 2, fourCC("DX10"), 0, 61, 3, 0, 2, 0, "aaAbbB")},
		{`r16_sfloat 2d 1x1x1*6 cube=true ["aabbccddeeff"]`, dds(1, 1, 0, 0, fourCC("o\x00\x00\x00"), 0xfe00, "aabbccddeeff")},
		{`r8g8b8a8_unorm 3d 1x1x2*1 cube=false ["rgb\xffRGB\xff"]`,
			dds(1, 1, 2, 1, bytesof.Parts(0x40, 0, 24, 0xff0000, 0xff00, 0xff, 0), 0x200000, "bgrBGR")},
		{`r8g8b8a8_unorm 2d 1x1x1*1 cube=false ["lll\xff"]`, dds(1, 1, 0, 0, bytesof.Parts(0x20000, "DX10", 8, 0xff, 0, 0, 0), 0, "l")},
		{`r8g8b8a8_unorm 2d 1x1x1*1 cube=false ["3DUf"]`, dds(1, 1, 0, 0, fourCC("\x1a\x00\x00\x00"), 0, "\x45\x63")},
		{`bc5_unorm_block 2d 1x1x1*1 cube=false ["1234567812345678"]`,
			dds(1, 1, 0, 0, bytesof.Parts(0, "ATI2", [5]uint32{}), 0, block, block)},
		{`r8g8b8a8_unorm 2d 1x2x1*1 cube=false ["RGB\xffrgb\xff"]`, tga(tgaColor, 24, 0, 1, 2, "", "bgrBGR")},
		{`r8g8b8a8_unorm 2d 3x1x1*1 cube=false ["RGBArgbargba"]`, tga(tgaColor|tgaPacked, 32, 0x38, 3, 1, "", "\x81bgra\x00BGRA")},
		{`r8g8b8a8_unorm 2d 2x1x1*1 cube=false ["RGB\xffrgb\xff"]`, tga(tgaMapped, 8, 0x20, 2, 1, "bgrBGR", "\x01\x00")},
		{`r8g8b8a8_unorm 2d 1x1x1*1 cube=false ["\xff\x00\x00\xff"]`, tga(tgaColor, 16, 0, 1, 1, "", "\x00\x7c")},
		{`r8g8b8a8_unorm 2d 1x1x1*1 cube=false ["rgb\xff"]`, tga(tgaColor, 32, 0, 1, 1, "", "bgr\x00")},
	}
}

func TestContainers(t *testing.T) {
	for _, test := range containers() {
		want, file := test.want, test.file
		got, err := Decode(file)
		if err != nil || summary(got) != want {
			t.Fatalf("got %v, %v; want %s", got, err, want)
		}
		if header, err := Describe(io.NewSectionReader(bytes.NewReader(file), 0, int64(len(file)))); err != nil || header.Bytes() != got.Bytes() {
			t.Errorf("%s: described as %v, %v", want, header, err)
		}
		if _, err := Decode(file[:len(file)-1]); err == nil || !strings.Contains(err.Error(), "cut short") {
			t.Errorf("%s, without its last byte: got %v", want, err)
		}
	}
}

func TestOlderDDSHeaders(t *testing.T) {
	const rgba, luminance, block = ddsIsRGB | ddsHasAlpha, ddsIsLuminance | ddsHasAlpha, "12345678"
	masked := func(flags, bits int, r, g, b, a uint32) []byte {
		return bytesof.Parts(flags, 0, bits, [4]uint32{r, g, b, a})
	}
	grey := masked(ddsIsLuminance, 8, 0xff, 0, 0, 0)
	palette := "rgbaRGBA" + strings.Repeat(".", ddsPaletteBytes-8)
	for _, test := range []sample{
		{`bc1_rgba_unorm_block 2d 4x4x1*1 cube=false ["12345678"]`, dds(4, 4, 0, 0, fourCC("DX10"), 0, 71, 0, 0, 1, 0, block)},
		{`bc1_rgba_srgb_block 2d 4x4x1*1 cube=false ["12345678"]`,
			patched(dds(4, 4, 0, 0, bytesof.Parts(ddsIsSRGB|ddsHasFourCC, "DXT1", [5]uint32{}), 0, block), ddsWriter, "NVTT")},
		{`bc1_rgba_unorm_block 2d 4x4x1*1 cube=false ["12345678"]`,
			dds(4, 4, 0, 0, bytesof.Parts(ddsIsSRGB|ddsHasFourCC, "DXT1", [5]uint32{}), 0, block)},
		{`bc7_unorm_block 2d 4x4x1*1 cube=false ["1234567812345678"]`, dds(4, 4, 0, 0, fourCC("BC7L"), 0, block, block)},
		{`r32_sfloat 2d 1x1x1*1 cube=false ["1234"]`, dds(1, 1, 0, 0, masked(ddsIsRGB, 32, 0xffffffff, 0, 0, 0), 0, "1234")},
		{`r16g16b16a16_unorm 2d 1x1x1*1 cube=false ["\xff\xff\x00\x00\x00\x00\x00\x00"]`,
			dds(1, 1, 0, 0, masked(rgba, 32, 0x3ff00000, 0xffc00, 0x3ff, 0xc0000000), 0, 0x3ff)},
		{`r8g8b8a8_unorm 2d 2x1x1*1 cube=false ["lllaLLLA"]`, dds(2, 1, 0, 0, masked(luminance, 8, 0xff, 0, 0, 0xff00), 0, "laLA")},
		{`r8g8b8a8_unorm 2d 1x1x1*1 cube=false ["llla"]`, dds(1, 1, 0, 0, masked(rgba, 16, 0xff, 0, 0, 0xff00), 0, "la")},
		{`r8g8b8a8_unorm 2d 2x1x1*1 cube=false ["RGBArgba"]`, dds(2, 1, 0, 0, masked(ddsHasPalette, 8, 0, 0, 0, 0), 0, palette, "\x01\x00")},
		{`r8g8b8a8_unorm 2d 1x1x1*1 cube=false ["RGBx"]`, dds(1, 1, 0, 0, masked(ddsHasPalette, 16, 0, 0, 0, 0), 0, palette, "\x01x")},
		{`r8g8b8a8_unorm 3d 1x1x2*1 cube=false ["aaa\xffbbb\xff"]`, patched(dds(1, 1, 2, 0, grey, 0, "ab"), ddsFlags, 0x800000)},
		{`r8g8b8a8_unorm 2d 1x2x1*1 cube=false ["aaa\xffbbb\xff"]`, dds(1, 2, 0, 0, grey, 0, "a...b...")},
		{`r16_sfloat 2d 1x1x1*6 cube=true ["aabbccddeeff"]`, dds(1, 1, 0, 2, fourCC("o\x00\x00\x00"), 0xfe00, "aa..bb..cc..dd..ee..ff..")},
		{`r16_sfloat 2d 1x1x1*6 cube=true ["aabbccddeeff"]`, dds(1, 1, 0, 2, fourCC("o\x00\x00\x00"), 0xfe00, "aabbccddeeff")},
	} {
		if got, err := Decode(test.file); err != nil || summary(got) != test.want {
			t.Errorf("got %v, %v; want %s", got, err, test.want)
		}
	}
}

func TestWhatIsLeftToTheShaderIsSaid(t *testing.T) {
	const block = "12345678"
	swizzled := func(swizzle string) []byte {
		file := ktx2(vk.FormatR8Unorm, shape{1, 1, 0, 0, 1, 1}, schemeNone, "a")
		return bytesof.Parts(patched(file, 56, len(file), 20), 16, "KTXswizzle\x00"+swizzle+"\x00")
	}
	upwards := string(bytesof.Parts(23, "KTXorientation\x00S=r,T=u\x00."))
	for want, file := range map[string][]byte{
		`its channels are in the order of the format "RXGB"`: dds(4, 4, 0, 0, fourCC("RXGB"), 0, block, block),
		`its channels are to be read as "rrr1"`:              swizzled("rrr1"),
		"its rows run upwards":                               ktx1(0, 0, 0x83f0, shape{4, 4, 0, 0, 1, 1}, upwards, 8, block),
		"":                                                   swizzled("r001"),
	} {
		if got, err := Decode(file); err != nil || got.Unapplied != want {
			t.Errorf("got %v, %v; want %q", got, err, want)
		}
	}
}

func TestRadianceHeaders(t *testing.T) {
	const texels = "\x80\x00\x00\x81\x80\x00\x00\x81"
	for _, file := range []string{
		"#?RADIANCE\nin.hdr:\n\tFORMAT=32-bit_rle_xyze\nFORMAT=32-bit_rle_rgbe\n\n-Y 1 +X 2\n" + texels,
		"#?RADIANCE\nFORMAT=32-bit_rle_xyze\nFORMAT= 32-bit_rle_rgbe  remark\n\n-Y 1 +X 2\n" + texels,
		"#?RADIANCE\n\t\nEXPOSURE=2\r\n\r\n-Y1+X2\r\n" + texels,
		"#?RADIANCE\n \n-Y 1 +X 2\n" + texels,
		"rpict -x 2\nFORMAT=32-bit_rle_rgbe\n\n-Y 1 X 2\n" + texels,
		"#?RGBE\n\n-Y 1 +X 2\n\x80\x00\x00\x81\x01\x01\x01\x09",
		"#?RGBE\n\n-Y 1 +X 2\n\x02\x02\x00\x02\x00\x82\x80\x82\x00\x82\x00\x82\x81",
	} {
		got, err := Decode([]byte(file))
		if err != nil || got.Width != 2 || string(got.Levels[0]) != strings.Repeat("\x00\x3c\x00\x00\x00\x00\x00\x3c", 2) {
			t.Errorf("%q: got %v, %v", file, got, err)
		}
	}
}

const radianceStart = "#?RADIANCE\n# a comment\nFORMAT=32-bit_rle_rgbe\n\n"

var radiances = []struct {
	body        string
	format      vk.Format
	first, last [4]float64
}{
	{"-Y 2 +X 1\n\x80\x40\x00\x84\x80\x80\x80\x00", vk.FormatR16G16B16A16Sfloat, [4]float64{8, 4, 0, 1}, [4]float64{0, 0, 0, 1}},
	{"+Y 2 +X 1\n\x80\x40\x00\x84\x80\x00\x00\x95", vk.FormatR32G32B32A32Sfloat, [4]float64{1 << 20, 0, 0, 1}, [4]float64{8, 4, 0, 1}},
	{"-Y 1 +X 3\n\x80\x00\x00\x81\x01\x01\x01\x02", vk.FormatR16G16B16A16Sfloat, [4]float64{1, 0, 0, 1}, [4]float64{1, 0, 0, 1}},
	{"-Y 1 +X 8\n\x02\x02\x00\x08\x87\x80\x01\x40\x88\x00\x88\x00\x88\x82",
		vk.FormatR16G16B16A16Sfloat, [4]float64{2, 0, 0, 1}, [4]float64{1, 0, 0, 1}},
}

func TestKTX1WhoseSizesLeaveOutPadding(t *testing.T) {
	got, err := Decode(ktx1(glByte, glRed, 0, shape{2, 2, 0, 0, 1, 2}, "", 4, "ab..cd..", 1, "e..."))
	if err != nil || string(got.Levels[0]) != "abcd" || string(got.Levels[1]) != "e" {
		t.Errorf("got %v, %v", got, err)
	}
}

func TestRadiance(t *testing.T) {
	for _, test := range radiances {
		got, err := Decode([]byte(radianceStart + test.body))
		if err != nil {
			t.Fatalf("%q: %v", test.body, err)
		}
		m := pixel.Image{Format: got.Format, Width: got.Width, Height: got.Height, Data: got.Levels[0]}
		first := m.At(0, 0)
		last := m.At(m.Width-1, m.Height-1)
		if got.Format != test.format || first != test.first || last != test.last {
			t.Errorf("%q: got %s from %v to %v", test.body, got.Format, first, last)
		}
	}
}

func TestContainerFaultsTakeNoMemory(t *testing.T) {
	const huge = 8192
	for want, file := range map[string][]byte{
		"HDR is cut short in row 0":  []byte(radianceStart + "-Y 8192 +X 8192\n"),
		"do not add up":              []byte(radianceStart + "-Y 1 +X 8\n\x02\x02\x00\x08\x89\x00"),
		"32-bit_rle_xyze":            []byte("#?RADIANCE\nFORMAT=32-bit_rle_xyze\n\n"),
		"TGA is cut short":           tga(tgaColor|tgaPacked, 32, 0, huge, huge, "", "\xffbgra"),
		"its map has 1":              tga(tgaMapped, 8, 0, 1, 1, "bgr", "\x01"),
		"DDS is cut short":           dds(huge, huge, 0, 0, fourCC("q\x00\x00\x00"), 0),
		"lacks some faces":           dds(1, 1, 0, 0, fourCC("DXT1"), 0x600),
		`the format "UYVY"`:          dds(2, 2, 0, 0, fourCC("UYVY"), 0),
		"over the limit of 2048":     dds(1, 1, 0, 0, fourCC("DX10"), 0, 61, 3, 0, 1<<31, 0),
		"claims 4 bytes":             ktx1(glByte, glRed, 0, shape{huge, huge, 0, 0, 1, 1}, "", 4, "abcd"),
		"PVRTC":                      ktx1(0, 0, 0x8c00, shape{8, 8, 0, 0, 1, 1}, ""),
		"does not unpack":            ktx2(vk.FormatR16G16B16A16Sfloat, shape{huge, huge, 0, 0, 1, 1}, schemeZlib, deflated("a")),
		"over the limit of 1024 MiB": ktx2(vk.FormatR8Unorm, shape{huge, huge, huge, 0, 1, 1}, schemeNone, ""),
		"claims 40 mip levels":       ktx2(vk.FormatR8Unorm, shape{2, 2, 0, 0, 1, 40}, schemeNone),
		"are square":                 ktx2(vk.FormatR8Unorm, shape{2, 1, 0, 0, 6, 1}, schemeNone),
		"KTX-Software/releases":      ktx2(vk.FormatUndefined, shape{4, 4, 0, 0, 1, 1}, schemeNone),
		"Basis Universal":            ktx2(vk.FormatUndefined, shape{4, 4, 0, 0, 1, 1}, schemeBasis),
		"d24_unorm_s8_uint":          ktx2(vk.FormatD24UnormS8Uint, shape{1, 1, 0, 0, 1, 1}, schemeNone),
	} {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, err := Decode(file)
		runtime.ReadMemStats(&after)
		if taken := after.TotalAlloc - before.TotalAlloc; err == nil || !strings.Contains(err.Error(), want) || taken > 1<<20 {
			t.Errorf("got %v after taking %d bytes, want %q", err, taken, want)
		}
	}
}

// fuzz starts from those of the good files that begin with the prefix.
func fuzz(f *testing.F, prefix string, more ...[]byte) {
	for _, test := range containers() {
		if bytes.HasPrefix(test.file, []byte(prefix)) {
			f.Add(test.file)
		}
	}
	for _, file := range more {
		f.Add(file)
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		if header, err := Describe(io.NewSectionReader(bytes.NewReader(data), 0, int64(len(data)))); err == nil && header.Bytes() > 1<<24 {
			return // slow, and no different
		}
		got, err := Decode(data)
		if err != nil {
			if fault, ok := errors.AsType[*asset.Error](err); !ok || fault.Hint == "" {
				t.Fatalf("bad error %#v", err)
			}
			return
		}
		for level, texels := range got.Levels {
			if want := got.layerBytes(level) * got.Layers; len(texels) != want || want == 0 {
				t.Fatalf("level %d has %d bytes, want %d", level, len(texels), want)
			}
		}
	})
}

func FuzzKTX1(f *testing.F) { fuzz(f, "\xabKTX 11") }
func FuzzKTX2(f *testing.F) { fuzz(f, "\xabKTX 20") }
func FuzzDDS(f *testing.F)  { fuzz(f, "DDS ") }
func FuzzTGA(f *testing.F)  { fuzz(f, "\x01") }

func FuzzRadiance(f *testing.F) {
	var files [][]byte
	for _, test := range radiances {
		files = append(files, []byte(radianceStart+test.body))
	}
	fuzz(f, "#?", files...)
}

func FuzzPictures(f *testing.F) {
	files := [][]byte{cornersJPEG(6), []byte(losslessWebP)}
	for _, test := range pngs {
		files = append(files, test.file.bytes())
	}
	for _, file := range libraryFiles() {
		files = append(files, file)
	}
	fuzz(f, "BM", files...)
}
