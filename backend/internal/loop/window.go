package loop

import (
	"time"

	"github.com/vkrun/vkrun/internal/content/input"
	"github.com/vkrun/vkrun/spec"
)

// Window is what the loop draws to.
type Window interface {
	Show(spec.Window)
	Poll(wait time.Duration) Input
	Surface(instance uintptr) (uint64, error)
}

// Input is a window's state after a poll. Sizes and places are in pixels, from the top left.
type Input struct {
	Width, Height int // zero while the window is minimised
	Closed        bool

	Mouse     [2]float64
	MouseDown bool
	// Drag is Shadertoy's iMouse: from the bottom left, where the button was last held and where it went down.
	// The third is negative once the button is up, and the fourth after the frame in which it went down.
	Drag [4]float64

	// These say what has happened since the poll before.
	Exposed, Pause, Step, Screenshot bool

	// Scale is how many pixels make a unit of the desktop, for the size of the panel. 0 means 1.
	Scale float64
	// Events is for package window. Where it is nil, a scene gets Mouse and MouseDown, and no keys.
	Events *input.Events
}
