package expect

import (
	"strings"
	"testing"

	"github.com/vkrun/vkrun/internal/gpu/pixel"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
)

func TestOnlyThePickedChannelsCountEachWithItsTolerance(t *testing.T) {
	image := &pixel.Image{Format: vk.FormatR8G8B8A8Uint, Width: 1, Height: 1, Data: []byte{10, 20, 30, 40}}
	picture := &plan.Resource{Kind: plan.ImageKind, Name: "picture", Image: plan.Image{Levels: 1, Layers: 1}}
	for _, c := range []struct {
		want    []float64
		message string
	}{
		{[]float64{0, 22, 0, 40}, ""},
		{[]float64{10, 23, 30, 40}, "picture.ga in frame 0: pixel (0, 0): expected [23, 40], actual [20, 40]"},
		{[]float64{10, 20, 30, 41}, "expected [20, 41], actual [20, 40]"},
	} {
		found := Pixels(&plan.Expectation{
			View:       picture.Whole(),
			Rect:       vk.Rect2D{Extent: vk.Extent2D{Width: 1, Height: 1}},
			Want:       c.want,
			Skipped:    [4]bool{0: true, 2: true},
			Tolerances: []float64{0, 2, 0, 0},
		}, image)
		if passed := len(found) == 0; passed != (c.message == "") || !passed && !strings.Contains(found[0].Message, c.message) {
			t.Errorf("%v: found %v, want %q", c.want, found, c.message)
		}
	}
}
