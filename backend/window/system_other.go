//go:build cgo && !nowindow && !windows

package window

func beforeInit() {}

func startTimer(func()) (stop func()) { return func() {} }
