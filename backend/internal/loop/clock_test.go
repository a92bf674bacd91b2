package loop

import (
	"math"
	"testing"
	"time"
)

func TestAStallIsNoHugeDelta(t *testing.T) {
	for name, c := range map[string]struct {
		fps        float64
		gaps, want []float64
	}{
		"a stall":           {0, []float64{0.02, 5, 0.02}, []float64{0.02, 0.1, 0.02}},
		"a slow scene":      {0, []float64{1, 1, 1, 1, 1}, []float64{0.1, 0.3, 0.9, 1, 1}},
		"a low limit":       {1, []float64{1, 1, 60}, []float64{1, 1, 3}},
		"an ordinary hitch": {60, []float64{0.017, 0.08}, []float64{0.017, 0.08}},
	} {
		clock, now := clock{fps: c.fps}, time.Now()
		clock.tick(now)
		for i, gap := range c.gaps {
			now = now.Add(time.Duration(gap * float64(time.Second)))
			if got := clock.tick(now); math.Abs(got-c.want[i]) > 1e-6 {
				t.Errorf("%s: frame %d has a delta of %v, want %v", name, i+1, got, c.want[i])
			}
		}
	}
}

func TestTheFrameRateDoesNotDependOnWhenThePanelLooks(t *testing.T) {
	var u ui
	clock, now := clock{fps: 5}, time.Now()
	for frame := range 12 {
		clock.tick(now.Add(time.Duration(frame) * 200 * time.Millisecond))
		if u.measureRate(&clock, frame+1); frame >= 3 && math.Abs(u.fps-5) > 1e-9 {
			t.Fatalf("%v fps after frame %d", u.fps, frame)
		}
	}
}
