package backend_test

import (
	"github.com/vkrun/vkrun/backend"
	"github.com/vkrun/vkrun/backend/window"
	"github.com/vkrun/vkrun/spec"
)

// Package window imports backend, so the tests inside backend get it from here.
func init() {
	backend.OpenRealWindow = func(settings spec.Window) (backend.RealWindow, error) { return window.Open(settings) }
}
