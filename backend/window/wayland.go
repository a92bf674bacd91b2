//go:build cgo && !nowindow && wayland

package window

const displayVariable = "WAYLAND_DISPLAY"
