package metal

import (
	"errors"
	"fmt"
	"sync"

	"github.com/ebitengine/purego"

	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/gpu/vk/api"
)

// objectiveC is the little of the Objective-C runtime that a layer takes. purego's objc package binds all of it at initialisation.
type objectiveC struct {
	class, selector func(name string) uintptr
	message         func(to, selector uintptr, args ...any) uintptr
	floatMessage    func(to, selector uintptr) float64
}

var loadObjectiveC = sync.OnceValues(func() (*objectiveC, error) {
	_, noLayers := purego.Dlopen("/System/Library/Frameworks/QuartzCore.framework/QuartzCore", purego.RTLD_LAZY)
	library, noRuntime := purego.Dlopen("/usr/lib/libobjc.A.dylib", purego.RTLD_LAZY)
	if err := errors.Join(noLayers, noRuntime); err != nil {
		return nil, fmt.Errorf("cannot load Core Animation: %w", err)
	}
	o := &objectiveC{}
	purego.RegisterLibFunc(&o.class, library, "objc_getClass")
	purego.RegisterLibFunc(&o.selector, library, "sel_registerName")
	purego.RegisterLibFunc(&o.message, library, "objc_msgSend")
	purego.RegisterLibFunc(&o.floatMessage, library, "objc_msgSend")
	return o, nil
})

func (o *objectiveC) send(to uintptr, selector string, args ...any) uintptr {
	return o.message(to, o.selector(selector), args...)
}

// NewSurface puts a new CAMetalLayer behind an NSWindow's content, and makes a surface on it. Call it on the main thread.
func NewSurface(instance, window uintptr) (vk.SurfaceKHR, error) {
	o, err := loadObjectiveC()
	if err != nil {
		return 0, err
	}
	layer := o.send(o.class("CAMetalLayer"), "new")
	if layer == 0 {
		return 0, errors.New("cannot make a CAMetalLayer")
	}
	defer o.send(layer, "release") // the view retains it
	// In this order the view hosts the layer. In the other, AppKit would make one of its own.
	view := o.send(window, "contentView")
	o.send(view, "setLayer:", layer)
	o.send(view, "setWantsLayer:", true)
	FollowScale(window)
	return api.CreateMetalSurface(vk.Instance(instance), layer)
}

// FollowScale gives an NSWindow's layer, if it has one, as many pixels as the screen has there. The surface's extent follows from that.
func FollowScale(window uintptr) {
	if o, err := loadObjectiveC(); err == nil { // NewSurface reports the error
		layer := o.send(o.send(window, "contentView"), "layer")
		o.send(layer, "setContentsScale:", o.floatMessage(window, o.selector("backingScaleFactor")))
	}
}
