//go:build cgo && !nowindow && wayland

package window

/*
#cgo LDFLAGS: -Wl,--wrap=wl_proxy_get_version -lwayland-client
#include <stdint.h>

// glfwInit asks for the seat's version without checking that there is a seat, and so crashes
// on a compositor that has no input devices, such as headless Weston. The linker sends that call here.
uint32_t __real_wl_proxy_get_version(void *proxy);
uint32_t __wrap_wl_proxy_get_version(void *proxy) { return proxy ? __real_wl_proxy_get_version(proxy) : 0; }
*/
import "C"

const displayVariable = "WAYLAND_DISPLAY"

const sizedInUnits = true

// The compositor gives the focus, and GLFW logs an error if asked to take it.
const mayTakeFocus = false

// The compositor places windows too.
const mayPlace = false
