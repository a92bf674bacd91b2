package stats

import (
	"testing"
	"time"
)

func TestPercentilesAreWithinOnePercent(t *testing.T) {
	var run Run
	for i := range 1000 {
		run.Frame(time.Duration(i+1) * 100 * time.Microsecond)
	}
	for share, want := range map[float64]time.Duration{0.5: 50 * time.Millisecond, 0.99: 99 * time.Millisecond, 1: 100 * time.Millisecond} {
		if got := run.Percentile(share); (got - want).Abs() > want/100 {
			t.Errorf("%v: got %v, want %v", share, got, want)
		}
	}
}
