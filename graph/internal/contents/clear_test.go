package contents

import (
	"slices"
	"testing"

	"github.com/vkrun/vkrun/internal/plan"
)

func TestWithoutLeavesEachOtherSubresourceOnce(t *testing.T) {
	image := &plan.Resource{Kind: plan.ImageKind, Image: plan.Image{Levels: 4, Layers: 5}}
	holes := []plan.View{
		{Resource: image, Level: 1, Levels: 2, Layer: 1, Layers: 2},
		{Resource: image, Level: 0, Levels: 4, Layer: 4, Layers: 1},
		image.Level(3),
	}
	rest := []plan.View{image.Whole()}
	for _, hole := range holes {
		rest = without(rest, hole)
	}
	for level := range image.Image.Levels {
		for layer := range image.Image.Layers {
			one := plan.View{Resource: image, Level: level, Levels: 1, Layer: layer, Layers: 1}
			got, want := 0, 1
			for _, view := range rest {
				if view.Overlaps(one) {
					got++
				}
			}
			if slices.ContainsFunc(holes, one.Overlaps) {
				want = 0
			}
			if got != want {
				t.Errorf("level %d, layer %d is in %d ranges, want %d", level, layer, got, want)
			}
		}
	}
}
