package backend

// What Run asks of a window. Package window has one, and a program may bring its own.

import (
	"errors"
	"time"

	"github.com/vkrun/vkrun/backend/internal/loop"
	"github.com/vkrun/vkrun/internal/content/input"
	"github.com/vkrun/vkrun/spec"
)

// Window is what Run draws to. Package window has one.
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
	// Destroyed means that another program has done away with the window. The run goes on in the others, or else fails.
	Destroyed bool
}

// Opener is a Window that can open more, as a scene with windows needs. Its Poll serves their events too.
// With any other Window, Run warns and shows only the main one.
type Opener interface {
	OpenExtra(spec.Window) (ExtraWindow, error)
}

// ExtraWindow is a window beside the main one. It is hidden until Show.
type ExtraWindow interface {
	Show(spec.Window)
	State() WindowState
	Surface(instance uintptr) (uint64, error)
	Close()
}

// WindowState is an ExtraWindow's state after a poll.
type WindowState struct {
	Width, Height int // in pixels; zero while the window is minimised
	Closed        bool
	Exposed       bool // since it was last asked
	Destroyed     bool // as in Input
}

// Blocking is a Window whose Poll may not return for as long as the user drags or resizes a window, as on Windows and macOS.
type Blocking interface {
	// WhileBlocked sets what such a Poll calls again and again meanwhile. A Poll from inside that call returns at once.
	WhileBlocked(draw func())
}

// loopWindow is a Window in the loop's own types, which cannot be these: the loop is below this package.
type loopWindow struct{ Window }

func (w loopWindow) Poll(wait time.Duration) loop.Input { return loop.Input(w.Window.Poll(wait)) }

func (w loopWindow) WhileBlocked(draw func()) {
	if blocking, can := w.Window.(Blocking); can {
		blocking.WhileBlocked(draw)
	}
}

func (w loopWindow) OpenExtra(settings spec.Window) (loop.ExtraWindow, error) {
	opener, can := w.Window.(Opener)
	if !can {
		return nil, errors.New("this program's Window has no OpenExtra")
	}
	extra, err := opener.OpenExtra(settings)
	if err != nil {
		return nil, err
	}
	return loopExtraWindow{extra}, nil
}

type loopExtraWindow struct{ ExtraWindow }

func (w loopExtraWindow) State() loop.WindowState { return loop.WindowState(w.ExtraWindow.State()) }
