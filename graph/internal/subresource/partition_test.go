package subresource

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/testkit/frames"
)

func TestAnImageUsedWholeIsOnePart(t *testing.T) {
	array := frames.Image("array", 12, 2048)
	if p := NewPartition([]*plan.Resource{array}, slices.Values([]plan.View{array.Whole()})); p.Len() != 1 {
		t.Errorf("it has %d parts", p.Len())
	}
}

func TestAHistoryPairIsCutAlike(t *testing.T) {
	image, previous := frames.Image("image", 1, 6), frames.Image("previous", 1, 6)
	image.HistoryPair, previous.HistoryPair = previous, image
	p := NewPartition([]*plan.Resource{image, previous}, slices.Values([]plan.View{frames.Layers(image, 2, 1)}))
	if got := p.View(p.HistoryPair(p.First(frames.Layers(image, 2, 1)))); got != frames.Layers(previous, 2, 1) {
		t.Errorf("got %s", got)
	}
}

func TestPartsMakeUpEachViewExactly(t *testing.T) {
	image := frames.Image("image", 4, 5)
	image.Image.Format = vk.FormatD24UnormS8Uint
	anyView := rapid.Custom(func(t *rapid.T) plan.View {
		level, layer := rapid.IntRange(0, 3).Draw(t, "level"), rapid.IntRange(0, 4).Draw(t, "layer")
		return plan.View{Resource: image, Aspects: rapid.SampledFrom(append(depthAndStencil, 0)).Draw(t, "aspects"),
			Level: level, Levels: rapid.IntRange(1, 4-level).Draw(t, "levels"), Layer: layer, Layers: rapid.IntRange(1, 5-layer).Draw(t, "layers")}
	})
	rapid.Check(t, func(t *rapid.T) {
		views := rapid.SliceOfN(anyView, 1, 4).Draw(t, "views")
		p := NewPartition([]*plan.Resource{image}, slices.Values(views))
		for _, view := range views {
			for n := range 2 * 4 * 5 {
				one, got, want := plan.View{Resource: image, Aspects: depthAndStencil[n%2], Level: n / 2 % 4, Levels: 1, Layer: n / 8, Layers: 1}, 0, 0
				for part := range p.Parts(view) {
					if p.View(part).Overlaps(one) {
						got++
					}
				}
				if view.Overlaps(one) {
					want = 1
				}
				if got != want {
					t.Fatalf("%s is in %d parts of %s", one, got, view)
				}
			}
		}
	})
}
