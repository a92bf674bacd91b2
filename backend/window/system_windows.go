//go:build cgo && !nowindow

package window

import (
	"sync"

	"golang.org/x/sys/windows"

	"github.com/vkrun/vkrun/backend/internal/device"
)

// beforeInit waits for the drivers. Under Wine, loading them on one thread while glfw.Init runs on another mostly hangs.
func beforeInit() { device.LoadDrivers() }

// timerPeriod is the shortest that SetTimer allows, in milliseconds.
const timerPeriod = 10

var onTimer func()

// timerCallback is made once, because a callback is never freed.
var timerCallback = sync.OnceValue(func() uintptr {
	return windows.NewCallback(func(_, _, _, _ uintptr) uintptr { onTimer(); return 0 })
})

// startTimer has whichever loop takes this thread's messages call tick: GLFW's, or the one in which Windows drags a window.
func startTimer(tick func()) (stop func()) {
	user32 := windows.NewLazySystemDLL("user32.dll")
	onTimer = tick
	timer, _, _ := user32.NewProc("SetTimer").Call(0, 0, timerPeriod, timerCallback()) // without it, only a drag freezes the picture
	return func() { _, _, _ = user32.NewProc("KillTimer").Call(0, timer) }
}
