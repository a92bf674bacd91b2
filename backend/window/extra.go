//go:build cgo && !nowindow

package window

import (
	"fmt"

	"github.com/vkrun/vkrun/backend/internal/loop"
	"github.com/vkrun/vkrun/spec"
)

// extra is a window beside the main one, whose Poll serves its events.
type extra struct{ window *Window }

// OpenExtra makes another window, hidden until its Show. Keys pressed there count as pressed in this one; the mouse does not.
// Close it before this one.
func (w *Window) OpenExtra(settings spec.Window) (_ loop.ExtraWindow, err error) {
	defer func() {
		if failure := recover(); failure != nil { // the binding panics on most of GLFW's errors
			err = fmt.Errorf("%v", failure)
		}
	}()
	opened, err := create(settings, w.pump, false)
	if err != nil {
		return nil, err
	}
	onKey := w.glfw.SetKeyCallback(nil) // the only way to read it
	w.glfw.SetKeyCallback(onKey)
	opened.glfw.SetKeyCallback(onKey)
	opened.glfw.SetCursorPosCallback(nil)
	opened.glfw.SetMouseButtonCallback(nil)
	opened.glfw.SetScrollCallback(nil)
	return extra{opened}, nil
}

func (e extra) Show(settings spec.Window) { e.window.Show(settings) }

func (e extra) State() loop.WindowState {
	w := e.window
	if w.rescaled {
		w.followScale()
	}
	state := loop.WindowState{Closed: w.state.Closed, Exposed: w.state.Exposed}
	if w.state.Exposed = false; !w.iconic {
		state.Width, state.Height = w.size[0], w.size[1]
	}
	return state
}

func (e extra) Surface(instance uintptr) (uint64, error) { return e.window.Surface(instance) }

func (e extra) Close() { e.window.glfw.Destroy() }
