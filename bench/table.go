//go:build linux

package main

import (
	"fmt"
	"slices"
	"strings"
)

const tableHead = "| work | against | vkrun | baseline | result | spread | runs | target | |\n|---|---|--:|--:|--:|--:|--:|---|---|\n"

// row is a line of the table. With a baseline, the result is the median of the pairs' ratios,
// which cancels the machine's slow drift. Without one it is the median of the samples.
type row struct {
	work, against   string
	unit            unit
	ours, baselines []float64
	target          target
}

type unit struct {
	scale  float64 // from seconds or bytes
	format string
}

var (
	microseconds = unit{1e6, "%.1f µs"}
	milliseconds = unit{1e3, "%.1f ms"}
	mebibytes    = unit{1.0 / (1 << 20), "%.1f MiB"}
	times        = unit{1, "%.3fx"}
	number       = unit{1, "%.3f"}
)

func (u unit) text(value float64) string { return fmt.Sprintf(u.format, value*u.scale) }

// target bounds a row's result. The zero target only reports it.
type target struct {
	bound float64
	side  string
}

func atMost(bound float64) target  { return target{bound, "less"} }
func atLeast(bound float64) target { return target{bound, "more"} }

func (t target) cells(result float64, u unit) (text, verdict string) {
	if t.side == "" {
		return "none", "reported"
	}
	_, suffix, _ := strings.Cut(u.format, "f")
	text = fmt.Sprintf("%g%s or %s", t.bound*u.scale, suffix, t.side)
	if t.side == "less" && result <= t.bound || t.side == "more" && result >= t.bound {
		return text, "met"
	}
	return text, "**missed**"
}

func median(values []float64) float64 {
	sorted := slices.Sorted(slices.Values(values))
	return (sorted[(len(sorted)-1)/2] + sorted[len(sorted)/2]) / 2
}

func (r row) String() string {
	results := slices.Clone(r.ours)
	resultUnit := r.unit
	baseline := ""
	if r.baselines != nil {
		resultUnit = times
		baseline = r.unit.text(median(r.baselines))
		for i := range results {
			results[i] /= r.baselines[i]
		}
	}
	spread := ""
	if len(results) > 1 {
		spread = resultUnit.text(slices.Min(results)) + " to " + resultUnit.text(slices.Max(results))
	}
	target, verdict := r.target.cells(median(results), resultUnit)
	cells := []string{r.work, r.against, r.unit.text(median(r.ours)), baseline, resultUnit.text(median(results)), spread, fmt.Sprint(len(results)), target, verdict}
	return "| " + strings.Join(cells, " | ") + " |"
}
