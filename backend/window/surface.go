//go:build cgo && !nowindow && !darwin

package window

import (
	"fmt"
	"unsafe"
)

func (w *Window) createSurface(instance uintptr) (surface uint64, err error) {
	defer func() {
		if failure := recover(); failure != nil {
			err = fmt.Errorf("%v", failure)
		}
	}()
	// The binding wants the instance as a pointer type. It returns the address of the handle, which
	// nothing keeps alive, so the handle is read before anything else can run.
	address, err := w.glfw.CreateWindowSurface(*(**byte)(unsafe.Pointer(&instance)), nil)
	if err != nil {
		return 0, err
	}
	return **(**uint64)(unsafe.Pointer(&address)), nil
}

// rescaleSurface has nothing to do for a surface that GLFW has made.
func (w *Window) rescaleSurface() {}
