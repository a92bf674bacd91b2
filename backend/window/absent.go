//go:build !cgo || nowindow

// Package window opens a window with GLFW. This build has none, so Open fails with ErrNoDisplay.
package window

import (
	"fmt"
	"time"

	"github.com/vkrun/vkrun/backend"
	"github.com/vkrun/vkrun/spec"
)

// Window cannot be opened in this build.
type Window struct{}

var errAbsent = fmt.Errorf("%w: this vkrun was built without a window; for one, build it with cgo (make build)", ErrNoDisplay)

// Open fails.
func Open(spec.Window) (*Window, error) { return nil, errAbsent }

// Show has no window to show.
func (*Window) Show(spec.Window) {}

// Poll reports a closed window.
func (*Window) Poll(time.Duration) backend.Input { return backend.Input{Closed: true} }

// Surface fails.
func (*Window) Surface(uintptr) (uint64, error) { return 0, errAbsent }

// OpenExtra fails.
func (*Window) OpenExtra(spec.Window) (backend.ExtraWindow, error) { return nil, errAbsent }

// WhileBlocked has no poll that could block.
func (*Window) WhileBlocked(func()) {}

// Close has no window to close.
func (*Window) Close() {}
