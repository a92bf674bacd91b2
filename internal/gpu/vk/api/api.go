// Package api calls Vulkan without cgo. Commands are fields of tables, so that a test can wrap one.
//
// Whatever a command is given a pointer to moves to the heap, as with any call through a func value,
// and stays alive until the command returns. A loop that must not allocate reuses those values.
package api

import (
	"errors"
	"fmt"
	"runtime"
	"sync"
	"sync/atomic"
	"unsafe"

	"github.com/ebitengine/purego"

	"github.com/vkrun/vkrun/internal/gpu/vk"
)

// ErrNoLoader marks the failure of Load.
var ErrNoLoader = errors.New("the Vulkan loader was not found")

// loaded is the name of the loader, once that is in the process.
var loaded atomic.Pointer[string]

var entryPoint = sync.OnceValues(func() (uintptr, error) { return openLoader(loaderNames()) })

// Load opens the Vulkan loader, the first time, and returns a new table of its commands.
func Load() (*Global, error) {
	address, err := entryPoint()
	if err != nil {
		return nil, err
	}
	g := &Global{getInstanceProcAddr: address}
	g.bindGlobal(finderOf(address, 0))
	return g, nil
}

// openLoader returns vkGetInstanceProcAddr from the first of the libraries that has it.
func openLoader(names []string) (uintptr, error) {
	var first error
	for _, name := range names {
		address, err := symbol(name, "vkGetInstanceProcAddr")
		if err == nil {
			loaded.Store(&name)
			return address, nil
		}
		if first == nil {
			first = err
		}
	}
	return 0, fmt.Errorf("%w: %w", ErrNoLoader, first)
}

// Instance returns the commands of an instance.
func (g *Global) Instance(instance vk.Instance) *Instance {
	i := &Instance{find: finderOf(g.getInstanceProcAddr, uintptr(instance))}
	i.bindInstance(i.find)
	return i
}

// Device returns the commands of a device.
func (i *Instance) Device(device vk.Device) *Device {
	d := new(Device)
	find := finderOf(i.find("vkGetDeviceProcAddr"), uintptr(device))
	d.bindDevice(func(name string) uintptr {
		if address := find(name); address != 0 {
			return address
		}
		return find(name + "KHR") // an older device has a command of Vulkan 1.2 through its extension
	})
	d.optional = sync.OnceValue(func() *Optional {
		o := new(Optional)
		o.bindOptional(find)
		return o
	})
	// The loader hands out the label commands even when their extension is off.
	if i.CreateDebugUtilsMessengerEXT != nil {
		d.bindLabels(i.find)
	}
	return d
}

// Optional returns the commands of rays, mesh shaders, counting queries and the like. The first call looks them up.
func (d *Device) Optional() *Optional { return d.optional() }

// finder returns the address of a command, or 0.
type finder func(name string) uintptr

func finderOf(getProcAddr, handle uintptr) finder {
	return func(name string) uintptr {
		address, _, _ := purego.SyscallN(getProcAddr, handle, uintptr(unsafe.Pointer(vk.CString(name))))
		return address
	}
}

type arguments [16]uintptr

// spareArguments spares each call an allocation: SyscallN lets its slice escape.
var spareArguments = sync.Pool{New: func() any { return new(arguments) }}

// call runs a C function. Pointers among the arguments must be to the heap, and be kept alive by the caller.
func call(fn uintptr, args ...uintptr) uintptr {
	spare := spareArguments.Get().(*arguments)
	result, _, _ := purego.SyscallN(fn, spare[:copy(spare[:], args)]...)
	spareArguments.Put(spare)
	return result
}

func loaderNames() []string {
	switch runtime.GOOS {
	case "windows":
		return []string{"vulkan-1.dll"}
	case "darwin":
		// dyld does not search where the SDK and Homebrew install.
		var names []string
		for _, library := range []string{"libvulkan.1.dylib", "libMoltenVK.dylib"} {
			names = append(names, library, "/usr/local/lib/"+library, "/opt/homebrew/lib/"+library)
		}
		return names
	}
	return []string{"libvulkan.so.1", "libvulkan.so"}
}
