//go:build cgo && !nowindow

package window

import (
	"image"

	"github.com/go-gl/glfw/v3.3/glfw"

	"github.com/vkrun/vkrun/spec"
)

// monitorAt returns the monitor that has the window's position, or else the primary one. It is nil if there is none.
func monitorAt(position spec.Value[[2]int]) *glfw.Monitor {
	for _, monitor := range glfw.GetMonitors() {
		x, y := monitor.GetPos()
		mode := monitor.GetVideoMode()
		if position.Written() && mode != nil && image.Pt(position.V[0], position.V[1]).In(image.Rect(x, y, x+mode.Width, y+mode.Height)) {
			return monitor
		}
	}
	return glfw.GetPrimaryMonitor()
}

// place moves the window if its position is new. One that stays the same leaves the window where the user has put it.
func (w *Window) place(before spec.Window) {
	position := w.settings.Position
	isNew := !w.shown || before.Fullscreen || !before.Position.Written() || position.V != before.Position.V
	if mayPlace && position.Written() && !w.settings.Fullscreen && isNew {
		w.glfw.SetPos(position.V[0], position.V[1])
	}
}
