//go:build !(cgo && !nowindow && linux && (amd64 || arm64))

package crash

// Announce does nothing in this build.
func Announce(int) {}

// RenameAtEnd does nothing in this build.
func RenameAtEnd(_, _ string) {}
