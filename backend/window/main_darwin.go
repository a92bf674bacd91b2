//go:build cgo && !nowindow

package window

import "runtime"

// Cocoa works only on the thread that the process began with.
func init() { runtime.LockOSThread() }
