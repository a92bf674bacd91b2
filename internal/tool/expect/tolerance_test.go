package expect

import (
	"math"
	"testing"

	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/shader/element"
)

// checkBoth checks one float as a pixel and as an element.
func checkBoth(got float32, want float64, change func(*plan.Expectation)) (inImage, inBuffer diag.List) {
	image := floats(got)
	e := whole(image)
	value, _ := element.Float().Encode(element.Number{Float: want})
	e.Want = []float64{want}
	e.Layout = element.Plain(value.Type)
	e.Cells = []element.Cell{{Value: value}}
	change(e)
	return Pixels(e, image), Buffer(e, image.Data, nil)
}

func TestMargins(t *testing.T) {
	inf, nan := math.Inf(1), math.NaN()
	for _, c := range []struct {
		got, want, tolerance, relative float64
		passes                         bool
	}{
		{0, 1e-10, 0, 0, false}, {1e-10, 0, 0, 0, false}, {1e-10, 1e-10, 0, 0, true},
		{0.1, 0.1, 0, 0, true}, {1e20, 1e20, 0, 0, true}, {1, 1.0000002, 0, 0, false},
		{1001, 1000, 0, 0.001, true}, {1002, 1000, 0, 0.001, false}, {1002, 1000, 2, 0.001, true}, {1e-6, 0, 0, 0.5, false},
		{inf, inf, 0, 0, true}, {1, inf, 0, 0.5, false}, {-inf, inf, 1, 1, false},
		{nan, nan, 0, 0, true}, {nan, 1, 9, 9, false}, {1, nan, 9, 9, false},
	} {
		inImage, inBuffer := checkBoth(float32(c.got), c.want, func(e *plan.Expectation) { e.Tolerance, e.Relative = c.tolerance, c.relative })
		if (len(inImage) == 0) != c.passes || (len(inBuffer) == 0) != c.passes {
			t.Errorf("%v: got %v and %v", c, inImage, inBuffer)
		}
	}
}

func TestBounds(t *testing.T) {
	for got, passes := range map[float32]bool{
		0: true, 0.1: true, 0.10000001: false, -1e-30: false, float32(math.NaN()): false, float32(math.Inf(1)): false,
	} {
		image := floats(got)
		e := whole(image)
		e.Tolerance = 0
		e.Layout = element.Plain(element.Float())
		e.Bounds = &plan.Bounds{Max: element.Number{Float: 0.1}}
		inImage := pixelBounds(e, image)
		inBuffer := Buffer(e, image.Data, nil)
		if (len(inImage) == 0) != passes || (len(inBuffer) == 0) != passes {
			t.Errorf("%v: got %v and %v", got, inImage, inBuffer)
		}
	}
}

func TestZerosThatPassByDefaultAreNoted(t *testing.T) {
	for _, c := range []struct {
		got              float32
		want             float64
		byDefault, noted bool
	}{{0, 0.001, true, true}, {0, 0.001, false, false}, {0, 0, true, false}, {0.002, 0.001, true, false}} {
		_, found := checkBoth(c.got, c.want, func(e *plan.Expectation) { e.DefaultTolerance = c.byDefault })
		if found.HasErrors() || (found.Count(diag.Warning) == 1) != c.noted {
			t.Errorf("%v: got %v", c, found)
		}
	}
}
