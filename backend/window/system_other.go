//go:build cgo && !nowindow && !windows && (darwin || wayland)

package window

func beforeInit() {}

func startTimer(func()) (stop func()) { return func() {} }
