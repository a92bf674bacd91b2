//go:build cgo && !nowindow && (windows || darwin || wayland)

package window

import "github.com/go-gl/glfw/v3.3/glfw"

// Only under X11 can another program destroy a window.
func exists(*glfw.Window) bool { return true }
