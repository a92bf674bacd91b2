package expect

import (
	"encoding/binary"
	"math"
	"testing"

	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/gpu/pixel"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
)

func floats(values ...float32) *pixel.Image {
	image := &pixel.Image{Format: vk.FormatR32Sfloat, Width: len(values), Height: 1}
	for _, value := range values {
		image.Data = binary.LittleEndian.AppendUint32(image.Data, math.Float32bits(value))
	}
	return image
}

func whole(image *pixel.Image) *plan.Expectation {
	return &plan.Expectation{View: plan.View{Resource: &plan.Resource{Kind: plan.ImageKind, Name: "light"}}, Tolerance: 1.0 / 255,
		Rect: vk.Rect2D{Extent: vk.Extent2D{Width: uint32(image.Width), Height: 1}}}
}

// The file stands for those that users have stored: it is never written again.
func TestStoredGoldenKeepsItsExactValues(t *testing.T) {
	for last, differs := range map[float32]bool{1000: false, 1001: true} {
		actual := floats(-2, 0.25, last)
		e := whole(actual)
		e.Golden = "testdata/r32_sfloat.png"
		var found diag.List
		compareGolden(&found, e, actual)
		if (len(found) > 0) != differs {
			t.Errorf("%v: got %v", last, found)
		}
	}
}

func TestPixels(t *testing.T) {
	nan := float32(math.NaN())
	for _, c := range []struct {
		image        *pixel.Image
		maxDiffering float64
		fails        bool
	}{
		{floats(0.5, 0.503), 0, false}, {floats(0.5, 0.505), 0, true}, {floats(0.5, nan), 0, true},
		{floats(0.5, 0.5, 0.5, 9), 0.25, false}, {floats(0.5, 0.5, 9, 9), 0.25, true},
	} {
		e := whole(c.image)
		e.Want = []float64{0.5}
		e.MaxDiffering = c.maxDiffering
		if found := Pixels(e, c.image); (len(found) > 0) != c.fails {
			t.Errorf("%v: got %v", c, found)
		}
	}
}
