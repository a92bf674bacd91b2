//go:build cgo && !nowindow && !wayland

package window

const displayVariable = "DISPLAY"

const mayTakeFocus = true
