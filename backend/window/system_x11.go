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
*/
import "C"

// beforeInit keeps Xlib from ending the process when another client has destroyed a window. The loop learns of that from its surface.
func beforeInit() { C.tolerateLostWindows() }

func startTimer(func()) (stop func()) { return func() {} }
