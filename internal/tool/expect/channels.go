package expect

// Which channels of a pixel an expectation checks, and how closely.

import (
	"github.com/vkrun/vkrun/internal/plan"
)

// marginOfChannel is marginOf for one channel of a pixel.
func marginOfChannel(e *plan.Expectation, channel int) margin {
	if channel < len(e.Tolerances) {
		return margin{e.Tolerances[channel], e.Relative}
	}
	return marginOf(e)
}

// everyChannel reports whether all that are checked, of a pixel's first count, pass.
func everyChannel(e *plan.Expectation, count int, passes func(channel int, m margin) bool) bool {
	for channel := range count {
		if !e.Skipped[channel] && !passes(channel, marginOfChannel(e, channel)) {
			return false
		}
	}
	return true
}

// checked returns those of a pixel's values that are checked.
func checked(e *plan.Expectation, values []float64) (kept []float64) {
	for channel, value := range values {
		if !e.Skipped[channel] {
			kept = append(kept, value)
		}
	}
	return kept
}

// channelNames is empty if no channel is skipped.
func channelNames(e *plan.Expectation) (names string) {
	for channel, skipped := range e.Skipped {
		if !skipped {
			names += "rgba"[channel : channel+1]
		}
	}
	if len(names) == len(e.Skipped) {
		return ""
	}
	return "." + names
}
