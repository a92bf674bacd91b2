//go:build cgo && !nowindow

package window

import "github.com/vkrun/vkrun/backend/internal/metal"

func (w *Window) createSurface(instance uintptr) (uint64, error) {
	surface, err := metal.NewSurface(instance, uintptr(w.glfw.GetCocoaWindow()))
	return uint64(surface), err
}

func (w *Window) rescaleSurface() { metal.FollowScale(uintptr(w.glfw.GetCocoaWindow())) }
