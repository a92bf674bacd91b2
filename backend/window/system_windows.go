//go:build cgo && !nowindow

package window

import (
	"sync"

	"golang.org/x/sys/windows"

	"github.com/vkrun/vkrun/backend/internal/device"
)

func beforeInit() {
	// Under Wine, loading the drivers on one thread while glfw.Init runs on another often hangs.
	device.LoadDrivers()
	// glfw.Terminate unloads XInput, while a thread of Wine's still runs its code. This reference keeps it, if it exists.
	_ = windows.NewLazySystemDLL("xinput1_4.dll").Load()
}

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
