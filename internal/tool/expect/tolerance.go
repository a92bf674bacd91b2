package expect

import (
	"math"

	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/shader/element"
)

// slack keeps a difference of exactly the tolerance, such as 1/255, from failing by rounding.
const slack = 1e-9

// margin is how far a value may be from the expected one.
type margin struct{ tolerance, relative float64 }

func marginOf(e *plan.Expectation) margin { return margin{e.Tolerance, e.Relative} }

// around returns the greatest distance that passes. Its slack shrinks with it, so that a tolerance of 0 is exact.
func (m margin) around(want float64) float64 {
	if math.IsInf(want, 0) {
		return 0
	}
	distance := max(m.tolerance, m.relative*math.Abs(want))
	return distance + min(slack, distance*1e-6)
}

func (m margin) holds(got, want float64) bool {
	return got == want || math.IsNaN(got) && math.IsNaN(want) || math.Abs(got-want) <= m.around(want)
}

// holdsChannel compares a channel of a pixel. A number that a float cannot hold stands for the nearest that it can.
func (m margin) holdsChannel(format vk.Format, got, want float64) bool {
	switch format.Numeric() {
	case vk.Uint, vk.Sint:
		return m.holds(got, want)
	case vk.Sfloat, vk.Ufloat:
		return m.holds(got, want) || got == float64(float32(want))
	}
	return math.Abs(got-want) <= max(m.around(want), m.tolerance+slack) // far less than a step of any normalized format
}

// holdsValue compares two numbers of a buffer, integers with all their 64 bits.
func (m margin) holdsValue(got, want element.Value) bool {
	if got.Type.IsFloat() || got.Type != want.Type {
		return m.holds(got.Float(), want.Float())
	}
	return got.Distance(want) <= m.around(want.Float())
}

// inBounds is false for NaN.
func (m margin) inBounds(got element.Value, b *plan.Bounds) bool {
	return got.Minus(b.Min) >= -m.around(b.Min.Float) && got.Minus(b.Max) <= m.around(b.Max.Float)
}

func describeBounds(b *plan.Bounds) string {
	switch {
	case math.IsInf(b.Max.Float, 1):
		return "at least " + b.Min.String()
	case math.IsInf(b.Min.Float, -1):
		return "at most " + b.Max.String()
	}
	return b.Min.String() + " to " + b.Max.String()
}
