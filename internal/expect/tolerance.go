package expect

import (
	"math"

	"github.com/vkrun/vkrun/internal/vk"
)

// slack keeps a difference of exactly the tolerance, such as 1/255, from failing by rounding.
const slack = 1e-9

// within compares floats. Their slack shrinks with the tolerance, so that a tolerance of 0 is exact.
func within(got, want, tolerance float64) bool {
	if got == want || math.IsNaN(got) && math.IsNaN(want) {
		return true
	}
	return !math.IsInf(want, 0) && math.Abs(got-want) <= tolerance+min(slack, tolerance*1e-6)
}

// channelWithin compares a channel of a pixel. A number that a float cannot hold stands for the nearest that it can.
func channelWithin(format vk.Format, got, want, tolerance float64) bool {
	switch format.Numeric() {
	case vk.Uint, vk.Sint:
		return within(got, want, tolerance)
	case vk.Sfloat, vk.Ufloat:
		return within(got, want, tolerance) || got == float64(float32(want))
	}
	return math.Abs(got-want) <= tolerance+slack // far less than a step of any normalized format
}
