package loop

// These stand for the types of the same names in package backend, which explains each.

import (
	"time"

	"github.com/vkrun/vkrun/internal/content/input"
	"github.com/vkrun/vkrun/spec"
)

// Window is what the loop draws to. It is an Opener and Blocking too.
type Window interface {
	Show(spec.Window)
	Poll(wait time.Duration) Input
	Surface(instance uintptr) (uint64, error)
	OpenExtra(spec.Window) (ExtraWindow, error)
	WhileBlocked(draw func())
}

// Input is a window's state after a poll.
type Input struct {
	Width, Height                    int
	Closed                           bool
	Mouse                            [2]float64
	MouseDown                        bool
	Drag                             [4]float64
	Exposed, Pause, Step, Screenshot bool
	Scale                            float64
	Events                           *input.Events
	Destroyed                        bool
}

// ExtraWindow is a window beside the main one.
type ExtraWindow interface {
	Show(spec.Window)
	State() WindowState
	Surface(instance uintptr) (uint64, error)
	Close()
}

// WindowState is an extra window's state after a poll.
type WindowState struct {
	Width, Height   int
	Closed, Exposed bool
	Destroyed       bool
}
