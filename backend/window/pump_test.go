package window

import (
	"testing"
	"time"
)

func TestFramesAreDrawnOnlyInsideABlockedPoll(t *testing.T) {
	p, polls, frames := &pump{}, 0, 0
	p.draw = func() {
		frames++
		p.serve(time.Second) // a frame polls, and GLFW must not be entered again
		p.tick()
	}
	p.poll = func(time.Duration) { polls++; p.tick() }
	p.serve(time.Hour)
	if p.tick(); polls != 1 || frames != 0 {
		t.Fatalf("%d polls and %d frames, though none was blocked", polls, frames)
	}
	p.poll = func(time.Duration) {
		polls++
		time.Sleep(2 * blockedAfter)
		p.tick()
		p.tick()
	}
	if p.serve(time.Nanosecond); polls != 2 || frames != 2 {
		t.Errorf("%d polls and %d frames, want 2 of each", polls, frames)
	}
}
