package texture

import (
	"testing"

	"github.com/vkrun/vkrun/internal/content/asset/mesh"
	"github.com/vkrun/vkrun/internal/gpu/pixel"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/testkit/bytesof"
)

// Whatever Keeps allows must give the same bytes back, and only 64-bit integers have no such format to fall back to.
func TestOnlyTheLastFormatRounds(t *testing.T) {
	for own := vk.FormatR4G4UnormPACK8; own <= vk.FormatB10G11R11UfloatPACK32; own++ {
		texel := []byte("0123456789:;<=>?0123456789:;<=>?")[:pixel.TexelBytes(own)]
		formats := Flat(own, 1, 1, texel).Formats()
		for i, format := range formats {
			back := pixel.Convert(pixel.Convert(texel, own, format), format, own)
			if Keeps(format, own) && string(back) != string(texel) {
				t.Errorf("%s is said to keep %s, and gives %q back", format, own, back)
			}
			mayRound := widestBits(own) == 64 || i == len(formats)-1 && (i > 1 || own == vk.FormatR32G32B32A32Sfloat)
			mayRound = mayRound || own == vk.FormatR16G16B16A16Unorm || own == vk.FormatR16G16B16A16Snorm
			if !Keeps(format, own) && !mayRound {
				t.Errorf("%s falls back to %s, which rounds it", own, format)
			}
		}
	}
}

func TestAListKeepsTheRangeOfEachFile(t *testing.T) {
	deep := Flat(vk.FormatR16G16B16A16Unorm, 1, 1, bytesof.Parts([]uint16{65535, 0, 0, 65535}))
	bright := Flat(vk.FormatR16G16B16A16Sfloat, 1, 1, bytesof.Parts([]uint16{0x4800, 0, 0, 0x3c00}))
	stack, _, err := Stack([]*Texture{deep, bright}, false)
	if err != nil {
		t.Fatal(err)
	}
	if m := (pixel.Image{Format: stack.Format, Width: 2, Height: 1, Data: stack.Levels[0]}); m.At(0, 0)[0] != 1 || m.At(1, 0)[0] != 8 {
		t.Errorf("got %v and %v in %s", m.At(0, 0), m.At(1, 0), m.Format)
	}
	if _, misfit, err := Stack([]*Texture{deep, Flat(vk.FormatR8Uint, 1, 1, []byte{7})}, false); err == nil || misfit != 1 {
		t.Errorf("integers beside fractions give %d, %v", misfit, err)
	}
	mixed, _, _ := Stack([]*Texture{deep, Flat(vk.FormatR8G8B8A8Srgb, 1, 1, []byte("rgba"))}, false)
	if mixed.Unapplied == "" {
		t.Error("nothing is said of a lost sRGB curve")
	}
}

func TestAMaskKeepsItsDetailOverAPlainColor(t *testing.T) {
	color := Flat(vk.FormatR8G8B8A8Unorm, 1, 1, []byte("rgb\xff"))
	mask := Flat(vk.FormatR8G8B8A8Unorm, 2, 1, []byte("111\xff222\xff"))
	if got, err := Combine(color, [4]*Texture{3: mask}); err != nil || string(got.Levels[0]) != "rgb1rgb2" {
		t.Errorf("got %v, %v", got, err)
	}
}

// The first texel is a red plastic, which reflects 4%, and the second a polished yellow metal.
func TestGlossyPicturesAreConvertedTexelByTexel(t *testing.T) {
	diffuse := Flat(vk.FormatR8G8B8A8Unorm, 2, 1, []byte{200, 0, 0, 9, 0, 0, 0, 255})
	specular := Flat(vk.FormatR8G8B8A8Unorm, 2, 1, []byte{56, 56, 56, 55, 250, 200, 100, 255})
	factors := mesh.Glossy{Diffuse: mesh.Vector{1, 1, 1}, Specular: mesh.Vector{1, 1, 1}, Glossiness: 1}
	for slot, want := range map[mesh.Slot][]byte{
		mesh.BaseColor:         {200, 0, 0, 9, 250, 200, 100, 255},
		mesh.MetallicRoughness: {255, 200, 0, 255, 255, 0, 255, 255},
	} {
		if got, err := FromGlossy(diffuse, specular, factors, slot); err != nil || string(got.Levels[0]) != string(want) {
			t.Errorf("%s: got %v, %v; want %v", slot, got, err, want)
		}
	}
}
