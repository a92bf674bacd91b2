//go:build linux

package main

import (
	"strings"
	"testing"
)

func TestRowGivesTheMedianRatioAndItsVerdict(t *testing.T) {
	for want, r := range map[string]row{
		"| w | a | 3000.0 ms | 2000.0 ms | 2.000x | 1.000x to 3.000x | 3 | 2x or less | met |":  {"w", "a", milliseconds, []float64{3, 2, 8}, []float64{1, 2, 4}, atMost(2)},
		"| w | a | 1.000 | 2.000 | 0.500x |  | 1 | 1.6x or more | **missed** |":                 {"w", "a", number, []float64{1}, []float64{2}, atLeast(1.6)},
		"| w |  | 60.0 ms |  | 60.0 ms | 40.0 ms to 80.0 ms | 2 | 50 ms or less | **missed** |": {"w", "", milliseconds, []float64{0.08, 0.04}, nil, atMost(0.05)},
		"| w | a | 2.0 MiB | 1.0 MiB | 2.000x |  | 1 | none | reported |":                       {"w", "a", mebibytes, []float64{2 << 20}, []float64{1 << 20}, target{}},
	} {
		if got := r.String(); got != want {
			t.Errorf("got  %s\nwant %s", got, want)
		}
	}
}

func TestPairsTakeTurnsToGoFirst(t *testing.T) {
	var order strings.Builder
	side := func(name string) func() usage {
		return func() usage { order.WriteString(name); return usage{wall: float64(order.Len())} }
	}
	ours, baselines := (&rig{pairs: 3}).interleave(side("v"), side("c"))
	if order.String() != "vccvvc" || ours[1].wall != 4 || baselines[1].wall != 3 {
		t.Errorf("ran %s, giving %v and %v", &order, ours, baselines)
	}
}
