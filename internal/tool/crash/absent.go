//go:build !(cgo && !nowindow && linux && (amd64 || arm64))

package crash

// Announce does nothing in this build.
func Announce(int) {}
