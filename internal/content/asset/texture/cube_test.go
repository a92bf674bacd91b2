package texture

import (
	"math"
	"strings"
	"testing"

	"github.com/vkrun/vkrun/internal/gpu/pixel"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/testkit/bytesof"
)

// directions returns a panorama whose texels hold the direction that they lie in.
func directions(width int) *Texture {
	var texels []float32
	for y := range width / 2 {
		for x := range width {
			radius, up := math.Sincos((float64(y) + 0.5) / float64(width/2) * math.Pi)
			right, ahead := math.Sincos(((float64(x)+0.5)/float64(width) - 0.5) * 2 * math.Pi)
			texels = append(texels, float32(radius*right), float32(up), float32(-radius*ahead), 1)
		}
	}
	return Flat(vk.FormatR32G32B32A32Sfloat, width, width/2, bytesof.Parts(texels))
}

func TestCubeFacesLookWhereVulkanSays(t *testing.T) {
	for side, wantSide := range map[int]int{0: 32, 16: 16} {
		cube, err := Cube(directions(128), side)
		if err != nil || cube.Width != wantSide {
			t.Fatalf("got %v, %v", cube, err)
		}
		m := pixel.Image{Format: cube.Format, Width: wantSide, Height: 6 * wantSide, Data: cube.Levels[0]}
		for i := range m.Width * m.Height {
			x := i % wantSide
			y := i / wantSide % wantSide
			face := i / wantSide / wantSide
			s := (2*float64(x)+1)/float64(wantSide) - 1
			t0 := (2*float64(y)+1)/float64(wantSide) - 1
			want := [6][3]float64{{1, -t0, -s}, {-1, -t0, s}, {s, 1, t0}, {s, -1, -t0}, {s, -t0, 1}, {-s, -t0, -1}}[face]
			for c, got := range m.At(x, face*wantSide+y) {
				if c < 3 && math.Abs(got-want[c]/math.Sqrt(1+s*s+t0*t0)) > 0.005 {
					t.Fatalf("face %d at (%d, %d) has %v, want %v", face, x, y, m.At(x, face*wantSide+y), want)
				}
			}
		}
	}
}

func grey(width, height int, values string) *Texture {
	return Flat(vk.FormatR8G8B8A8Unorm, width, height, masks{1, [4]uint32{0xff, 0xff, 0xff}}.expand(nil, []byte(values)))
}

func TestShapesThatDoNotFit(t *testing.T) {
	_, square := Cube(grey(1, 1, "a"), 0)
	_, misfit, uneven := Stack([]*Texture{grey(1, 1, "a"), grey(2, 1, "ab")}, false)
	two, _, _ := Stack([]*Texture{grey(1, 1, "a"), grey(1, 1, "b")}, false)
	_, tooFew := two.As("cube")
	for want, err := range map[string]error{"shape of a panorama": square, "the first file is 1x1": uneven, "there are 2 faces": tooFew} {
		if err == nil || !strings.Contains(err.Error(), want) || misfit != 1 {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestMaterialMaps(t *testing.T) {
	if got, err := Combine(nil, [4]*Texture{1: grey(2, 1, "ab"), 2: grey(1, 1, "m")}); err != nil || string(got.Levels[0]) != "\xffam\xff\xffbm\xff" {
		t.Errorf("combined to %v, %v", got, err)
	}
	// Where the surface rises to the right and downwards, its normal leans to the left and up.
	if normal := AsNormals(grey(3, 3, "\x00\x20\x40\x20\x40\x60\x40\x60\x80")).Levels[0][4*4:]; normal[0] != 75 || normal[1] != 180 {
		t.Errorf("the normal of a slope is %v", normal[:4])
	}
	if normals := Flat(vk.FormatR8G8B8A8Unorm, 1, 1, []byte{128, 128, 255, 255}); AsNormals(normals) != normals {
		t.Error("normals were taken for heights")
	}
}
