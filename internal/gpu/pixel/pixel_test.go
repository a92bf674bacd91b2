package pixel

import (
	"bytes"
	"encoding/binary"
	"image"
	"image/png"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/vkrun/vkrun/internal/gpu/vk"
)

func pack(values any) []byte {
	data, _ := binary.Append(nil, binary.LittleEndian, values)
	return data
}

func row(f vk.Format, values any) *Image {
	data := pack(values)
	return &Image{Format: f, Width: len(data) / TexelBytes(f), Height: 1, Data: data}
}

func TestAt(t *testing.T) {
	for _, test := range []struct {
		format vk.Format
		texel  any
		want   [4]float64
	}{
		{vk.FormatB8G8R8A8Unorm, []byte{0, 51, 255, 102}, [4]float64{1, 0.2, 0, 0.4}},
		{vk.FormatR8G8B8A8Srgb, []byte{188, 10, 255, 51}, [4]float64{0.5028865, 0.0030353, 1, 0.2}},
		{vk.FormatR8G8B8Snorm, []int8{-128, -127, 127}, [4]float64{-1, -1, 1, 1}},
		{vk.FormatR16G16Sint, []int16{-300, 7}, [4]float64{-300, 7, 0, 1}},
		{vk.FormatR32Uint, uint32(4e9), [4]float64{4e9, 0, 0, 1}},
		{vk.FormatR64G64Sfloat, []float64{-2.5, 1e100}, [4]float64{-2.5, 1e100, 0, 1}},
		{vk.FormatR16G16B16A16Sfloat, []uint16{0xc100, 0x7bff, 0x0200, 0x3800}, [4]float64{-2.5, 65504, 0x1p-15, 0.5}},
		{vk.FormatR5G6B5UnormPACK16, uint16(31<<11 | 21<<5), [4]float64{1, 1.0 / 3, 0, 1}},
		{vk.FormatA2B10G10R10SintPACK32, uint32(2<<30 | 3<<20 | 1023<<10 | 5), [4]float64{5, -1, 3, -2}},
		{vk.FormatB10G11R11UfloatPACK32, uint32((14<<5)<<22 | (16<<6|32)<<11 | 15<<6), [4]float64{1, 3, 0.5, 1}},
		{vk.FormatE5B9G9R9UfloatPACK32, uint32(17<<27 | 64<<18 | 384<<9 | 128), [4]float64{1, 3, 0.5, 1}},
		{vk.FormatR10X6G10X6Unorm2PACK16, []uint16{0xffc0, 341 << 6}, [4]float64{1, 1.0 / 3, 0, 1}},
		{vk.FormatD16UnormS8Uint, uint16(0x3333), [4]float64{0.2, 0, 0, 1}},
		{vk.FormatD24UnormS8Uint, uint32(0xab333333), [4]float64{0.2, 0, 0, 1}},
		{vk.FormatX8D24UnormPACK32, uint32(0xab333333), [4]float64{0.2, 0, 0, 1}},
		{vk.FormatD32SfloatS8Uint, float32(0.25), [4]float64{0.25, 0, 0, 1}},
		{vk.FormatS8Uint, uint8(9), [4]float64{9, 0, 0, 1}},
	} {
		m := row(test.format, test.texel)
		for c, got := range m.At(0, 0) {
			if math.IsNaN(got) || math.Abs(got-test.want[c]) > 1e-6 || len(m.Data) != TexelBytes(test.format) {
				t.Errorf("%v: got %v in %d bytes, want %v", test.format, m.At(0, 0), TexelBytes(test.format), test.want)
			}
		}
	}
}

func TestSRGBRoundTrip(t *testing.T) {
	for i := range 256 {
		if v := float64(i) / 255; math.Abs(ToSRGB(ToLinear(v))-v) > 1e-9 {
			t.Errorf("%d does not come back", i)
		}
	}
}

func noise(bytes int) []byte {
	data := make([]byte, bytes)
	_, _ = rand.NewChaCha8([32]byte{}).Read(data)
	return data
}

// Every colour format of Vulkan 1.0 takes a texture and gives it back, as values and as a picture.
func TestTexturesRoundTrip(t *testing.T) {
	for f := vk.FormatR4G4UnormPACK8; f <= vk.FormatE5B9G9R9UfloatPACK32; f++ {
		checkRoundTrip(t, f, &Image{Format: vk.FormatR8G8B8A8Unorm, Width: 20, Height: 20, Data: noise(1600)}, 0xff)
		checkRoundTrip(t, f, &Image{Format: vk.FormatR16G16B16A16Unorm, Width: 3, Height: 2, Data: noise(48)}, 0xffff)
	}
}

func checkRoundTrip(t *testing.T, f vk.Format, texture *Image, full float64) {
	m := &Image{Format: f, Width: texture.Width, Height: texture.Height, Data: Convert(texture.Data, texture.Format, f)}
	picture := m.Picture()
	for _, field := range layoutOf(f).fields {
		steps := math.Exp2(float64(field.bits)) - 1
		switch field.numeric {
		case vk.Snorm, vk.Sint, vk.Sscaled:
			steps = math.Floor(steps / 2)
		case vk.Sfloat, vk.Ufloat:
			steps = math.Exp2(float64(min(field.bits-5, 20)))
		}
		for i := range m.Width * m.Height {
			value := math.Round(full * texture.Stored(i%m.Width, i/m.Width)[field.channel])
			want := value / full
			tolerance := 0.501 / steps
			scale := 255.0
			if field.isInteger() {
				want = min(value, steps)
				tolerance = 0
				scale = 1
			}
			got := m.Stored(i%m.Width, i/m.Width)[field.channel]
			if shown := picture.Pix[4*i+field.channel]; math.Abs(got-want) > tolerance || shown != toByte(got*scale) {
				t.Fatalf("%v, channel %d: %v shown as %d, want %v", f, field.channel, got, shown, want)
			}
		}
	}
}

func TestFittingTextureIsNotCopied(t *testing.T) {
	texels := noise(4)
	if &Convert(texels, vk.FormatR8G8B8A8Unorm, vk.FormatR8G8B8A8Srgb)[0] != &texels[0] {
		t.Error("it was copied")
	}
}

func TestConvertKeepsWhatFits(t *testing.T) {
	texels := row(vk.FormatR32G32B32Sfloat, []float32{-0.5, 300, 1e6}).Data
	for format, want := range map[vk.Format][4]float64{
		vk.FormatR16G16B16A16Sfloat:    {-0.5, 300, 65504, 1},
		vk.FormatR8G8B8A8Unorm:         {0, 1, 1, 1},
		vk.FormatR8G8B8A8Sint:          {-1, 127, 127, 1},
		vk.FormatB10G11R11UfloatPACK32: {0, 300, 64512, 1},
		vk.FormatE5B9G9R9UfloatPACK32:  {0, 256, 65408, 1},
	} {
		m := &Image{Format: format, Width: 1, Height: 1, Data: Convert(texels, vk.FormatR32G32B32Sfloat, format)}
		if got := m.At(0, 0); got != want {
			t.Errorf("%s: got %v, want %v", format, got, want)
		}
	}
}

var nan = float32(math.NaN())

func TestPicture(t *testing.T) {
	opaque := row(vk.FormatB8G8R8A8Srgb, []byte{1, 2, 3, 4})
	opaque.Opaque = true
	for m, want := range map[*Image][]byte{
		opaque: {3, 2, 1, 255},
		row(vk.FormatR32G32B32A32Sfloat, []float32{-1, 2, nan, 0.5}): {0, 255, 0, 128},
		row(vk.FormatR16G16Sint, []int16{-5, 300}):                   {0, 255, 0, 255},
		row(vk.FormatD16Unorm, uint16(0x3333)):                       {51, 51, 51, 255},
	} {
		if got := m.Picture().Pix; !bytes.Equal(got, want) {
			t.Errorf("%v: got %v, want %v", m.Format, got, want)
		}
	}
}

func TestVisible(t *testing.T) {
	for _, test := range []struct {
		image *Image
		reds  []byte
		note  string
	}{
		{row(vk.FormatR8G8B8A8Unorm, []byte{9, 0, 0, 0}), []byte{9}, ""},
		{row(vk.FormatD32Sfloat, []float32{1, 0.912, 0.998}), []byte{255, 26, 230}, "0.912 to 0.998 stretched"},
		{row(vk.FormatD32Sfloat, []float32{1, 1}), []byte{255, 255}, ""},
		{row(vk.FormatD32Sfloat, []float32{0, 0.25}), []byte{0, 128}, "0.25 shown grey"},
		{row(vk.FormatR32Uint, []uint32{0, 1, 5}), []byte{0, 51, 255}, "0 to 5 stretched"},
		{row(vk.FormatR32Sfloat, []float32{-1, 0, 4}), []byte{0, 51, 255}, "-1 to 4 stretched"},
		{row(vk.FormatR32Sfloat, []float32{0, 1, 1000, float32(math.Inf(1))}), []byte{0, 188, 255, 255}, "0 to 1000 tone-mapped"},
		{row(vk.FormatR32Sfloat, []float32{0.2, nan}), []byte{51, 255}, "NaN in magenta (1 of 2 pixels)"},
	} {
		picture, note := test.image.Visible()
		var reds []byte
		for x := range test.image.Width {
			reds = append(reds, picture.Pix[4*x])
		}
		if !bytes.Equal(reds, test.reds) || note != test.note || !picture.Opaque() {
			t.Errorf("got %v, %q; want %v, %q", picture.Pix, note, test.reds, test.note)
		}
	}
}

func TestShrink(t *testing.T) {
	picture := row(vk.FormatR8G8B8A8Unorm, []byte{10, 0, 0, 255, 30, 0, 0, 255, 0, 99, 0, 0, 0, 0, 80, 200}).Picture()
	if got := Shrink(picture, 2); !bytes.Equal(got.Pix, []byte{20, 0, 0, 255, 0, 0, 80, 100}) {
		t.Errorf("got %v", got)
	}
	if Shrink(picture, 4) != picture {
		t.Error("a picture that fits was copied")
	}
}

func texelsOf(decoded image.Image) []byte {
	if opaque, ok := decoded.(*image.RGBA); ok {
		return opaque.Pix
	}
	return decoded.(*image.NRGBA).Pix
}

func TestEncodePNG(t *testing.T) {
	for _, opaque := range []bool{true, false} {
		whole := (&Image{vk.FormatR8G8B8A8Unorm, 201, 150, noise(4 * 201 * 150), opaque, nil}).Picture()
		picture := whole.SubImage(image.Rect(2, 1, 201, 150)).(*image.NRGBA)
		file := EncodePNG(picture)
		got, err := png.Decode(bytes.NewReader(file))
		if err != nil {
			t.Fatal(err)
		}
		for y := range 149 {
			if !bytes.Equal(texelsOf(got)[4*199*y:][:4*199], picture.Pix[y*picture.Stride:][:4*199]) {
				t.Fatalf("row %d differs", y)
			}
		}
		const colorTypeAt = 25
		if (file[colorTypeAt] == 2) != opaque || !bytes.Equal(file, EncodePNG(picture)) {
			t.Errorf("opaque %v: colour type %d, or a second encoding differs", opaque, file[colorTypeAt])
		}
	}
}

func plasma() *Image {
	m := &Image{Format: vk.FormatB8G8R8A8Unorm, Width: 1280, Height: 720, Opaque: true}
	for i := range m.Width * m.Height {
		x := float64(i%m.Width) / 90
		y := float64(i/m.Width) / 70
		for c := range 4 {
			m.Data = append(m.Data, toByte(128+127*math.Sin(x+float64(c)+2*math.Cos(y+x/3))))
		}
	}
	return m
}

type onePNGBuffer struct{ buffer *png.EncoderBuffer }

func (p *onePNGBuffer) Get() *png.EncoderBuffer  { return p.buffer }
func (p *onePNGBuffer) Put(b *png.EncoderBuffer) { p.buffer = b }

func BenchmarkEncodePNG(b *testing.B) {
	picture := plasma().Picture()
	b.Run("own", func(b *testing.B) {
		var file []byte
		for b.Loop() {
			file = EncodePNG(picture)
		}
		b.ReportMetric(float64(len(file)), "bytes")
	})
	b.Run("standard", func(b *testing.B) {
		encoder := png.Encoder{CompressionLevel: png.BestSpeed, BufferPool: &onePNGBuffer{}}
		var file bytes.Buffer
		for b.Loop() {
			file.Reset()
			if err := encoder.Encode(&file, picture); err != nil {
				b.Fatal(err)
			}
		}
		b.ReportMetric(float64(file.Len()), "bytes")
	})
}

func BenchmarkPicture(b *testing.B) {
	m := plasma()
	for b.Loop() {
		m.Picture()
	}
}
