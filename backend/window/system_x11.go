//go:build cgo && !nowindow && !windows && !darwin && !wayland

package window

/*
#cgo LDFLAGS: -lX11
#include <X11/Xlib.h>

static XErrorHandler next;

static int onError(Display *display, XErrorEvent *error) {
	return error->error_code == BadWindow || error->error_code == BadDrawable ? 0 : next(display, error);
}

static void tolerateLostWindows(void) {
	XErrorHandler before = XSetErrorHandler(onError);
	if (before != onError) next = before;
}

static int windowExists(void *display, Window window) {
	Window root;
	int x, y;
	unsigned width, height, border, depth;
	return XGetGeometry(display, window, &root, &x, &y, &width, &height, &border, &depth);
}
*/
import "C"

import (
	"unsafe"

	"github.com/go-gl/glfw/v3.3/glfw"
)

// beforeInit keeps Xlib from ending the process when another client has destroyed a window.
func beforeInit() { C.tolerateLostWindows() }

func exists(window *glfw.Window) bool {
	return C.windowExists(unsafe.Pointer(glfw.GetX11Display()), C.Window(window.GetX11Window())) != 0
}

func startTimer(func()) (stop func()) { return func() {} }
