package window

import "testing"

type unitWindow struct{ width, height int }

func (w *unitWindow) GetSize() (int, int)       { return w.width, w.height }
func (w *unitWindow) SetSize(width, height int) { w.width, w.height = width, height }

func TestAWindowKeepsItsPixelsOnAnyScreen(t *testing.T) {
	w := &unitWindow{640, 480}
	s := &pixelSizer{window: w, scale: 1}
	for _, step := range []struct {
		name string
		do   func()
		want unitWindow
	}{
		{"shown on a HiDPI screen", func() { s.rescale(2, true) }, unitWindow{320, 240}},
		{"told of the same scale again", func() { s.rescale(2, true) }, unitWindow{320, 240}},
		{"given an odd size by a reload", func() { s.resize([2]int{801, 450}) }, unitWindow{401, 225}},
		{"resized by the user, and moved to an ordinary screen", func() { w.SetSize(500, 300); s.rescale(1, true) }, unitWindow{1000, 600}},
		{"maximised, and moved back", func() { s.rescale(2, false) }, unitWindow{1000, 600}},
		{"on no screen", func() { s.rescale(0, true); s.resize([2]int{640, 480}) }, unitWindow{320, 240}},
	} {
		if step.do(); *w != step.want {
			t.Errorf("%s: %v units, want %v", step.name, *w, step.want)
		}
	}
}
