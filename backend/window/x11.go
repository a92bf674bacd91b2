//go:build cgo && !nowindow && !wayland

package window

import "runtime"

const displayVariable = "DISPLAY"

// X11 and Windows size a window in pixels.
const sizedInUnits = runtime.GOOS == "darwin"

const mayTakeFocus = true

const mayPlace = true
