package window

import "time"

const (
	// pollPeriod spares a loop of thousands of frames a second the system calls of a poll in each.
	pollPeriod = time.Millisecond
	// blockedAfter is how far past its timeout a poll must be to count as blocked.
	blockedAfter = 15 * time.Millisecond
)

// pump serves the events of all windows.
//
// While the user drags a window or holds its menu open, Windows runs a loop of its own inside the poll, and so does macOS
// during a resize. Callbacks are all that runs then, so frames are drawn from those: see tick.
type pump struct {
	poll func(wait time.Duration) // GLFW's
	draw func()                   // may be nil

	polled    time.Time
	blockedAt time.Time // when the present poll will count as blocked; zero outside a poll
	drawing   bool
}

// serve serves events, waiting at most that long for one. Inside a poll it does nothing, since GLFW's is not reentrant.
func (p *pump) serve(wait time.Duration) {
	now := time.Now()
	if !p.blockedAt.IsZero() || wait <= 0 && now.Sub(p.polled) < pollPeriod {
		return
	}
	p.blockedAt = now.Add(wait + blockedAfter)
	p.poll(wait)
	p.polled = time.Now()
	p.blockedAt = time.Time{}
}

// tick draws a frame if the poll is blocked. A timer calls it, and so does each request to draw a window again.
func (p *pump) tick() {
	if p.draw != nil && !p.drawing && !p.blockedAt.IsZero() && time.Now().After(p.blockedAt) {
		p.drawing = true
		p.draw()
		p.drawing = false
	}
}
