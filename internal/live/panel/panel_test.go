package panel

import (
	"errors"
	"image"
	"maps"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/vkrun/vkrun/internal/content/input"
	"github.com/vkrun/vkrun/internal/gpu/pixel"
	"github.com/vkrun/vkrun/internal/gpu/vk"
)

func fullPanel(width, height int, scale float64) *Panel {
	p := &Panel{}
	p.Show(true)
	p.Resize(width, height, scale)
	p.SetControls([]Control{
		{Name: "glow", Values: []float64{0.5}, Max: 2},
		{Name: "at", Values: []float64{0, 0, 0}, Min: -1, Max: 1, Step: 0.1},
		{Name: "tint", Kind: Color, Values: []float64{0, 0.4, 0}},
		{Name: "on", Kind: Box, Values: []float64{0}},
		{Name: "quality", Kind: Options, Options: []string{"1", "[2, 3]"}},
	})
	p.SetPasses([]PassTime{{"trace", 2}})
	p.SetImages([]Image{{Name: "depth", Mips: 3, Layers: 1}})
	return p
}

// click clicks at that share of a widget's width.
func click(t *testing.T, p *Panel, name string, share float64) {
	t.Helper()
	p.layOut()
	i := slices.IndexFunc(p.widgets, func(w widget) bool { return w.name == name })
	if i < 0 {
		t.Fatalf("there is no widget %q", name)
	}
	box := p.widgets[i].box
	at := [2]float64{float64(box.Min.X) + share*float64(box.Dx()-1), float64(box.Min.Y + 1)}
	for _, e := range []input.Event{{Kind: input.Move, At: at}, {Kind: input.Press, Key: input.MouseLeft}, {Kind: input.Release, Key: input.MouseLeft}} {
		if !p.Handle(e) {
			t.Errorf("%+v on %s reaches the scene", e, name)
		}
	}
}

func TestEachKindOfControlAsksForItsValue(t *testing.T) {
	for _, scale := range []float64{1, 1.5, 2} {
		p := fullPanel(1000, 1000, scale)
		for name, share := range map[string]float64{"control glow 0": 1, "control at 1": 0.65, "control tint 2": 1, "control on": 0.5, "control quality 1": 0.5} {
			click(t, p, name, share)
		}
		want := map[string]string{"glow": "2", "at": "[0, 0.3, 0]", "tint": "#0066ff", "on": "true", "quality": "[2, 3]"}
		if got := p.TakeRequests().Set; !maps.Equal(got, want) {
			t.Errorf("at a scale of %v: got %v, want %v", scale, got, want)
		}
	}
}

func TestADragThatBeganOnThePictureStaysTheScenes(t *testing.T) {
	p := fullPanel(1000, 1000, 1)
	for _, e := range []input.Event{{Kind: input.Move, At: [2]float64{500, 77}}, {Kind: input.Press, Key: input.MouseLeft},
		{Kind: input.Move, At: [2]float64{50, 77}}, {Kind: input.Release, Key: input.MouseLeft}} {
		if p.Handle(e) {
			t.Errorf("the panel took %+v", e)
		}
	}
	if !p.Handle(input.Event{Kind: input.Scroll, Wheel: 1}) || p.TakeRequests().Set != nil {
		t.Error("the wheel over the panel is the scene's, or the drag moved a slider")
	}
}

func TestTheValueUnderThePointer(t *testing.T) {
	p := fullPanel(1000, 500, 1)
	click(t, p, "Images", 0.5)
	click(t, p, "image depth", 0.5)
	click(t, p, "mip", 1)
	p.SetPicture(PictureOf(&pixel.Image{Format: vk.FormatD16Unorm, Width: 2, Height: 1, Data: []byte{0, 0, 0, 0x40}}, nil))
	p.Handle(input.Event{Kind: input.Move, At: [2]float64{700, 100}})
	if got, want := p.tip(), []string{"1, 0", "depth 0.250004"}; !slices.Equal(got, want) || p.Choice() != (Choice{Name: "depth", Mip: 2}) {
		t.Errorf("%v shows %q, want %q", p.Choice(), got, want)
	}
}

func TestHiddenItAllocatesNothing(t *testing.T) {
	p := &Panel{}
	if allocations := testing.AllocsPerRun(10, func() { p.Handle(input.Event{Kind: input.Move}); p.TakeRequests() }); allocations > 0 || p.fonts != nil {
		t.Errorf("%v allocations", allocations)
	}
}

func TestAnyWindowAndAnyEventsKeepItInside(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		size := image.Pt(rapid.IntRange(1, 400).Draw(t, "width"), rapid.IntRange(1, 400).Draw(t, "height"))
		p := fullPanel(size.X, size.Y, rapid.SampledFrom([]float64{0, 1, 1.25, 3}).Draw(t, "scale"))
		if rapid.Bool().Draw(t, "errors") {
			p.SetProblems([]Problem{{Place: "a.yaml:1:1", Cause: rapid.String().Draw(t, "cause")}})
		}
		p.SetPicture(rapid.SampledFrom([]*Picture{nil, PictureOf(nil, errors.New("no")),
			PictureOf(&pixel.Image{Format: vk.FormatR8Unorm, Width: 3, Height: 1, Data: []byte{1, 2, 3}}, nil)}).Draw(t, "picture"))
		for range 6 {
			p.Handle(input.Event{Kind: input.Kind(rapid.IntRange(0, 3).Draw(t, "kind")), Key: input.MouseLeft, Wheel: rapid.Float64Range(-9, 9).Draw(t, "wheel"),
				At: [2]float64{rapid.Float64Range(-50, 450).Draw(t, "x"), rapid.Float64Range(-50, 450).Draw(t, "y")}})
			for i, layer := range p.Layers() {
				if layer.Pixels != nil && (!layer.Pixels.Rect.In(image.Rectangle{Max: size}) || i == problemLayer && layer.Pixels.Rect.Min.Y < size.Y/2) {
					t.Fatalf("layer %d is at %v", i, layer.Pixels.Rect)
				}
			}
		}
	})
}
