//go:build cgo && !nowindow

// Package window opens a window with GLFW. It is the only package that needs cgo;
// without cgo, or with the build tag nowindow, Open fails with ErrNoDisplay.
package window

import (
	"errors"
	"fmt"
	"math"
	"runtime"
	"strings"
	"time"

	"github.com/go-gl/glfw/v3.3/glfw"

	"github.com/vkrun/vkrun/backend"
	"github.com/vkrun/vkrun/backend/internal/present"
	"github.com/vkrun/vkrun/internal/content/input"
	"github.com/vkrun/vkrun/spec"
)

// Window is an open window. Use it only from the goroutine that opened it, which on macOS must be the main one.
type Window struct {
	glfw      *glfw.Window
	settings  spec.Window
	state     backend.Input
	pending   []input.Event // since the last poll
	events    input.Events  // those of the last poll
	held      heldKeys      // in this window and the extra ones
	extras    int           // how many of those are open
	pointed   bool          // the pointer has been seen
	size      [2]int        // of the framebuffer
	sizer     pixelSizer
	rescaled  bool // the window has moved to a screen of another scale
	iconic    bool
	shown     bool
	pump      *pump // shared with the extra windows
	stopTimer func()
	existence existence
}

// Open makes a window, hidden until Show.
func Open(settings spec.Window) (w *Window, err error) {
	if err := findDisplay(); err != nil {
		return nil, err
	}
	runtime.LockOSThread()
	defer func() {
		if failure := recover(); failure != nil { // the binding panics on most of GLFW's errors
			err = fmt.Errorf("%v", failure)
			// Init only logs that it could not connect.
			if known, ok := failure.(*glfw.Error); ok && strings.HasPrefix(known.Error(), "NotInitialized") {
				err = errors.New("check that its server is running, and that you may connect to it")
			}
		}
		if err != nil {
			runtime.UnlockOSThread()
			w = nil
			err = fmt.Errorf("%w: cannot open a window on %s: %w", ErrNoDisplay, displayName(), err)
		}
	}()
	beforeInit()
	if err := glfw.Init(); err != nil {
		return nil, err
	}
	w, err = create(settings, &pump{poll: pollGLFW}, mayTakeFocus)
	if err != nil {
		glfw.Terminate()
		return nil, err
	}
	w.stopTimer = startTimer(w.pump.tick)
	return w, nil
}

func create(settings spec.Window, events *pump, takesFocus bool) (w *Window, err error) {
	glfw.WindowHint(glfw.ClientAPI, glfw.NoAPI)
	glfw.WindowHint(glfw.Visible, glfw.False)
	glfw.WindowHint(glfw.FocusOnShow, truth(takesFocus))
	glfw.WindowHint(glfw.Resizable, truth(settings.Resizable))
	w = &Window{settings: settings, pump: events, held: heldKeys{}}
	w.settings.Fullscreen = false
	w.glfw, err = glfw.CreateWindow(settings.Size.V[0], settings.Size.V[1], settings.Title, nil, nil)
	if err != nil {
		return nil, err
	}
	w.sizer = pixelSizer{window: w.glfw, scale: 1}
	w.followScale()
	w.listen()
	return w, nil
}

func pollGLFW(wait time.Duration) {
	if wait > 0 {
		glfw.WaitEventsTimeout(wait.Seconds())
	} else {
		glfw.PollEvents()
	}
}

// WhileBlocked sets what Poll calls to draw a frame while the user drags or resizes a window, on systems where it does not return meanwhile.
func (w *Window) WhileBlocked(draw func()) { w.pump.draw = draw }

func truth(is bool) int {
	if is {
		return glfw.True
	}
	return glfw.False
}

// Show shows the window, and applies whichever settings differ from the last.
func (w *Window) Show(settings spec.Window) {
	before, size := w.settings, settings.Size.V
	w.settings = settings
	if settings.Title != before.Title {
		w.glfw.SetTitle(settings.Title)
	}
	if settings.Resizable != before.Resizable {
		w.glfw.SetAttrib(glfw.Resizable, truth(settings.Resizable))
	}
	switch monitor := monitorAt(settings.Position); {
	case settings.Fullscreen && !before.Fullscreen && monitor != nil:
		mode := monitor.GetVideoMode()
		w.glfw.SetMonitor(monitor, 0, 0, mode.Width, mode.Height, mode.RefreshRate)
	case !settings.Fullscreen && before.Fullscreen:
		width, height := w.sizer.units(float64(size[0]), float64(size[1]))
		w.glfw.SetMonitor(nil, 64, 64, width, height, 0)
	case !settings.Fullscreen && size != before.Size.V:
		w.sizer.resize(size)
	}
	w.place(before)
	if !w.shown {
		w.glfw.Show()
	}
	w.shown = true
	w.size[0], w.size[1] = w.glfw.GetFramebufferSize()
}

// followScale keeps the window's size in pixels on a screen of any scale, unless the window fills that screen.
func (w *Window) followScale() {
	scale, _ := w.glfw.GetContentScale()
	w.rescaled = false
	w.state.Scale = float64(scale)
	if sizedInUnits {
		w.rescaleSurface()
		w.sizer.rescale(float64(scale), !w.settings.Fullscreen && w.glfw.GetAttrib(glfw.Maximized) == glfw.False)
	}
}

func (w *Window) listen() {
	w.glfw.SetContentScaleCallback(func(*glfw.Window, float32, float32) { w.rescaled = true })
	w.glfw.SetFramebufferSizeCallback(func(_ *glfw.Window, width, height int) { w.size = [2]int{width, height} })
	w.glfw.SetIconifyCallback(func(_ *glfw.Window, iconic bool) { w.iconic = iconic })
	w.glfw.SetCloseCallback(func(*glfw.Window) { w.state.Closed = true })
	w.glfw.SetRefreshCallback(func(*glfw.Window) { w.state.Exposed = true; w.pump.tick() })
	w.glfw.SetCursorPosCallback(func(_ *glfw.Window, x, y float64) { w.moveMouse(x, y) })
	w.glfw.SetMouseButtonCallback(func(_ *glfw.Window, button glfw.MouseButton, action glfw.Action, _ glfw.ModifierKey) {
		if !w.pointed { // it has been over the window since that opened
			w.moveMouse(w.glfw.GetCursorPos())
		}
		if key, known := buttonOf(button); known {
			w.addKey(key, action)
		}
		if button == glfw.MouseButtonLeft {
			w.pressMouse(action == glfw.Press)
		}
	})
	w.glfw.SetScrollCallback(func(_ *glfw.Window, _, y float64) {
		w.pending = append(w.pending, input.Event{Kind: input.Scroll, Wheel: y})
	})
	w.glfw.SetKeyCallback(func(_ *glfw.Window, key glfw.Key, _ int, action glfw.Action, _ glfw.ModifierKey) {
		w.takeKey(key, action)
	})
}

func (w *Window) takeKey(key glfw.Key, action glfw.Action) {
	named, known := keyOf(key)
	if known && action != glfw.Repeat && w.held.change(int(key), named, action == glfw.Press) {
		w.addKey(named, action)
	}
	switch {
	case w.events.Claimed.Has(named):
	case key == glfw.KeyRight && action != glfw.Release:
		w.state.Step = true
	case action != glfw.Press:
	case key == glfw.KeyEscape:
		w.state.Closed = true
	case key == glfw.KeySpace:
		w.state.Pause = !w.state.Pause
	case key == glfw.KeyF12:
		w.state.Screenshot = true
	}
}

func (w *Window) addKey(key input.Key, action glfw.Action) {
	switch action {
	case glfw.Press:
		w.pending = append(w.pending, input.Event{Kind: input.Press, Key: key})
	case glfw.Release:
		w.pending = append(w.pending, input.Event{Kind: input.Release, Key: key})
	}
}

// moveMouse turns window units into pixels.
func (w *Window) moveMouse(x, y float64) {
	width, height := w.glfw.GetSize()
	s := &w.state
	s.Mouse = [2]float64{x * float64(w.size[0]) / float64(max(width, 1)), y * float64(w.size[1]) / float64(max(height, 1))}
	w.pending = append(w.pending, input.Event{Kind: input.Move, At: s.Mouse})
	w.pointed = true
	if s.MouseDown {
		s.Drag[0] = s.Mouse[0]
		s.Drag[1] = float64(w.size[1]) - s.Mouse[1]
	}
}

func (w *Window) pressMouse(down bool) {
	s := &w.state
	s.MouseDown = down
	if down {
		x := s.Mouse[0]
		y := float64(w.size[1]) - s.Mouse[1]
		s.Drag = [4]float64{x, y, x, y}
	} else {
		s.Drag[2] = -math.Abs(s.Drag[2])
	}
}

// Poll serves the window's events, waiting at most that long for one.
func (w *Window) Poll(wait time.Duration) backend.Input {
	w.pump.serve(wait)
	if w.rescaled {
		w.followScale()
	}
	spare := w.events.List[:0]
	w.events.List = w.pending
	w.pending = spare
	state := w.state
	state.Events = &w.events
	state.Destroyed = w.isDestroyed()
	if !w.iconic {
		state.Width, state.Height = w.size[0], w.size[1]
	}
	s := &w.state
	s.Exposed = false
	s.Pause = false
	s.Step = false
	s.Screenshot = false
	s.Drag[3] = -math.Abs(s.Drag[3])
	return state
}

// Surface makes a VkSurfaceKHR on a VkInstance.
func (w *Window) Surface(instance uintptr) (uint64, error) {
	w.checkExistence()
	if w.existence.destroyed { // each driver would fail in a way of its own, such as by being out of memory
		return 0, present.WindowGone()
	}
	return w.createSurface(instance)
}

// Close destroys the window.
func (w *Window) Close() {
	w.stopTimer()
	w.glfw.Destroy()
	glfw.Terminate()
	runtime.UnlockOSThread()
}
