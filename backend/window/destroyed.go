//go:build cgo && !nowindow

package window

import "time"

// existencePeriod is how often the window system is asked whether a window is still there.
const existencePeriod = 500 * time.Millisecond

// existence tells whether another program has destroyed a window, as any may under X11.
// GLFW drops that event, and a paused or minimised run makes no Vulkan call that could fail.
type existence struct {
	destroyed bool
	nextCheck time.Time
}

// isDestroyed may be as much as existencePeriod out of date, since asking is a round trip to the server.
func (w *Window) isDestroyed() bool {
	if w.pump.polled.After(w.existence.nextCheck) {
		w.checkExistence()
	}
	return w.existence.destroyed
}

func (w *Window) checkExistence() {
	w.existence.nextCheck = time.Now().Add(existencePeriod)
	w.existence.destroyed = w.existence.destroyed || !exists(w.glfw)
}
