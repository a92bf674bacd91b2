package loop

import (
	"cmp"
	"time"

	"github.com/vkrun/vkrun/internal/expression"
	"github.com/vkrun/vkrun/internal/stats"
)

// DefaultFPS gives a frame its duration where none can be measured.
const DefaultFPS = 60

// clock is the scene's time and frame number, which stand still during a pause.
type clock struct {
	fps   float64    // the limit, or 0
	stats *stats.Run // may be nil

	inputs expression.Inputs
	past   expression.Past
	frame  int
	last   time.Time // when the last frame began; zero if the time since then does not count
	due    time.Time // when the limit allows the next frame
	paused bool
	steps  int // frames to run while paused
}

// control obeys the keys that pause and step.
func (c *clock) control(in *Input) {
	switch {
	case in.Pause && c.paused:
		c.paused, c.steps, c.last = false, 0, time.Time{}
	case in.Pause, in.Step && !c.paused:
		// A presented image cannot be shown again, so one more frame runs, on a stand-in, and the pause holds that one.
		c.paused, c.steps, c.last = true, 1, time.Time{}
	case in.Step:
		c.steps++
	}
}

// held reports whether time stands still: the clock is paused, and no step is to come.
func (c *clock) held() bool { return c.paused && c.steps == 0 }

// tick moves on by a frame, and returns what expressions see in it.
func (c *clock) tick(input *Input) *expression.Inputs {
	now, in := time.Now(), &c.inputs
	in.Past = &c.past
	period := time.Duration(float64(time.Second) / cmp.Or(c.fps, DefaultFPS))
	switch {
	case c.held() && c.frame > 0: // the same picture has to be drawn again, as after a resize
		in.Delta = 0
		return in
	case c.paused || c.last.IsZero():
		if in.Delta = period.Seconds(); c.stats != nil {
			c.stats.UntimedFrame()
		}
	default:
		in.Delta = now.Sub(c.last).Seconds()
		if c.stats != nil {
			c.stats.Frame(now.Sub(c.last))
		}
	}
	if c.due = c.due.Add(period); c.due.Before(now) {
		c.due = now.Add(period)
	}
	if c.frame > 0 {
		in.Time += in.Delta
	}
	in.Frame, in.Mouse, in.MouseDrag, in.MouseDown = float64(c.frame), input.Mouse, input.Drag, 0
	if input.MouseDown {
		in.MouseDown = 1
	}
	c.frame, c.steps, c.last = c.frame+1, max(c.steps-1, 0), now
	return in
}
