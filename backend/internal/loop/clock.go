package loop

import (
	"cmp"
	"time"

	"github.com/vkrun/vkrun/internal/live/stats"
)

// DefaultFPS gives a frame its duration where none can be measured.
const DefaultFPS = 60

// A frame has stalled if it comes later than this, and than some times its period and the frame before it.
const (
	stallAfter   = 100 * time.Millisecond
	stallPeriods = 2
	stallFrames  = 3
)

// clock says how much of the scene's time each frame takes. None passes during a pause.
type clock struct {
	fps   float64    // the limit, or 0
	stats *stats.Run // may be nil

	last   time.Time     // when the last frame began; zero if the time since then does not count
	due    time.Time     // when the limit allows the next frame
	delta  time.Duration // of the last frame
	paused bool
	steps  int // frames to run while paused
}

// control obeys the keys and the buttons that pause and step.
func (c *clock) control(pause, step bool) {
	switch {
	case pause && c.paused:
		c.paused = false
		c.steps = 0
		c.last = time.Time{}
	case pause, step && !c.paused:
		// A presented image cannot be shown again, so one more frame runs, on a stand-in, and the pause holds that one.
		c.paused = true
		c.steps = 1
		c.last = time.Time{}
	case step:
		c.steps++
	}
}

// held reports whether time stands still: the clock is paused, and no step is to come.
func (c *clock) held() bool { return c.paused && c.steps == 0 }

// tick moves on to a frame that begins now, and returns its delta in seconds.
func (c *clock) tick(now time.Time) float64 {
	period := time.Duration(float64(time.Second) / cmp.Or(c.fps, DefaultFPS))
	if c.paused || c.last.IsZero() {
		c.delta = period
		if c.stats != nil {
			c.stats.UntimedFrame()
		}
	} else {
		stall := max(stallAfter, stallPeriods*period, stallFrames*c.delta)
		c.delta = min(now.Sub(c.last), stall)
		if c.stats != nil {
			c.stats.Frame(now.Sub(c.last))
		}
	}
	c.due = c.due.Add(period)
	if c.due.Before(now) {
		c.due = now.Add(period)
	}
	c.steps = max(c.steps-1, 0)
	c.last = now
	return float64(c.delta) / float64(time.Second)
}
