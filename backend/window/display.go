//go:build cgo && !nowindow

package window

import (
	"fmt"
	"os"
	"runtime"
)

func hasDisplayServer() bool { return runtime.GOOS != "darwin" && runtime.GOOS != "windows" }

func findDisplay() error {
	if hasDisplayServer() && os.Getenv(displayVariable) == "" {
		return fmt.Errorf("%w: %s is not set; for a window, start from a desktop, or use xvfb-run or ssh -X", ErrNoDisplay, displayVariable)
	}
	return nil
}

func displayName() string {
	if hasDisplayServer() {
		return displayVariable + "=" + os.Getenv(displayVariable)
	}
	return "this desktop"
}
