package expect

import (
	"testing"

	"github.com/vkrun/vkrun/internal/diag"
	"github.com/vkrun/vkrun/internal/plan"
)

func TestNoToleranceIsExact(t *testing.T) {
	for _, c := range []struct {
		got    float32
		want   float64
		passes bool
	}{{0, 1e-10, false}, {1e-10, 0, false}, {1e-10, 1e-10, true}, {0.1, 0.1, true}, {1e20, 1e20, true}, {1, 1.0000002, false}} {
		image := floats(c.got)
		e := whole(image)
		e.Want, e.Tolerance = []float64{c.want}, 0
		if inImage, inBuffer := Pixels(e, image), Values(e, image.Data); (len(inImage) == 0) != c.passes || (len(inBuffer) == 0) != c.passes {
			t.Errorf("%v: got %v and %v", c, inImage, inBuffer)
		}
	}
}

func TestZerosThatPassByDefaultAreNoted(t *testing.T) {
	for _, c := range []struct {
		got              float32
		want             float64
		byDefault, noted bool
	}{{0, 0.001, true, true}, {0, 0.001, false, false}, {0, 0, true, false}, {0.002, 0.001, true, false}} {
		e := &plan.Expectation{View: whole(floats()).View, Want: []float64{c.want}, Tolerance: 1.0 / 255, DefaultTolerance: c.byDefault}
		if found := Values(e, floats(c.got).Data); found.HasErrors() || (found.Count(diag.Warning) == 1) != c.noted {
			t.Errorf("%v: got %v", c, found)
		}
	}
}
