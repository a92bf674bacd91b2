//go:build cgo && !nowindow

package window

import (
	"fmt"

	"github.com/go-gl/glfw/v3.3/glfw"

	"github.com/vkrun/vkrun/backend"
	"github.com/vkrun/vkrun/spec"
)

// extra is a window beside the main one, whose Poll serves its events.
type extra struct {
	window, main *Window
	held         map[glfw.Key]bool // the keys that went down here
}

// OpenExtra makes another window, hidden until its Show. Keys pressed there count as pressed in this one; the mouse does not.
// Close it before this one.
func (w *Window) OpenExtra(settings spec.Window) (_ backend.ExtraWindow, err error) {
	defer func() {
		if failure := recover(); failure != nil { // the binding panics on most of GLFW's errors
			err = fmt.Errorf("%v", failure)
		}
	}()
	opened, err := create(settings, w.pump, false)
	if err != nil {
		return nil, err
	}
	e := extra{window: opened, main: w, held: map[glfw.Key]bool{}}
	opened.glfw.SetKeyCallback(func(_ *glfw.Window, key glfw.Key, _ int, action glfw.Action, _ glfw.ModifierKey) {
		e.held[key] = action != glfw.Release
		w.takeKey(key, action)
	})
	opened.glfw.SetAttrib(glfw.AutoIconify, glfw.False)
	w.countExtras(+1)
	opened.glfw.SetCursorPosCallback(nil)
	opened.glfw.SetMouseButtonCallback(nil)
	opened.glfw.SetScrollCallback(nil)
	return e, nil
}

// countExtras keeps GLFW from minimising a fullscreen window when the focus goes to another of the scene's.
// A window that is alone is left to that, since on some systems it would stay on top of other programs.
func (w *Window) countExtras(more int) {
	w.extras += more
	w.glfw.SetAttrib(glfw.AutoIconify, truth(w.extras == 0))
}

func (e extra) Show(settings spec.Window) { e.window.Show(settings) }

func (e extra) State() backend.WindowState {
	w := e.window
	if w.rescaled {
		w.followScale()
	}
	state := backend.WindowState{Closed: w.state.Closed, Exposed: w.state.Exposed, Destroyed: w.isDestroyed()}
	w.state.Exposed = false
	if !w.iconic {
		state.Width, state.Height = w.size[0], w.size[1]
	}
	return state
}

func (e extra) Surface(instance uintptr) (uint64, error) { return e.window.Surface(instance) }

// Close releases the keys that are held, as Alt is after Alt+F4: GLFW will tell no other window when they come up.
func (e extra) Close() {
	for key, held := range e.held {
		if held {
			e.main.takeKey(key, glfw.Release)
		}
	}
	e.window.glfw.Destroy()
	e.main.countExtras(-1)
}
