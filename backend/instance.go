// Package backend runs a graph on Vulkan, in a window or headless. It records what the plan says,
// and decides nothing about synchronization inside a frame.
package backend

import (
	"cmp"
	"io"

	"github.com/vkrun/vkrun/backend/internal/choose"
	"github.com/vkrun/vkrun/backend/internal/device"
	"github.com/vkrun/vkrun/backend/internal/present"
	"github.com/vkrun/vkrun/graph"
	"github.com/vkrun/vkrun/spec"
)

// Options is how an instance is set up, beside what the scenes require.
type Options struct {
	Window   bool      // enable the surface extensions, for Run
	Validate bool      // run under the Khronos validation layer, with synchronization checks
	Device   string    // a part of a name, a type or an index, in place of the scenes' own choice
	Log      io.Writer // takes warnings and the layer's messages; nil drops them
	// Eager makes a headless device at once, while the shaders compile, unless a scene declares features or extensions.
	// It has every feature of Vulkan 1.1 that costs nothing, so that the shaders seldom need another.
	Eager   bool
	Verbose bool // also say what was asked for and what was got
}

// Instance is a Vulkan instance, and the devices made on it. Its methods are safe for concurrent use.
type Instance struct {
	vulkan   *device.Instance
	chooser  *choose.Chooser
	printing printing
}

// Preload starts loading the drivers, which is most of what NewInstance takes, in the background.
// The process must not end before wait returns.
func Preload() (wait func()) {
	go device.LoadDrivers()
	return device.LoadDrivers
}

// NewInstance makes an instance that has whatever those scenes ask for and this machine offers.
// A scene that asks for more fails when it is run.
func NewInstance(options Options, scenes ...*spec.Scene) (_ *Instance, err error) {
	defer publish(&err)
	vulkan, err := device.NewInstance(options.config(scenes))
	if err != nil {
		return nil, err
	}
	i := &Instance{vulkan: vulkan, chooser: choose.New(vulkan, options.Device), printing: printing{options: options, scenes: scenes}}
	if options.Eager && len(scenes) > 0 {
		i.chooser.Anticipate(scenes)
	}
	return i, nil
}

func (o Options) config(scenes []*spec.Scene) device.Config {
	config := choose.InstanceConfig(scenes, o.Validate, o.Window)
	config.Log = o.Log
	config.Verbose = o.Verbose
	return config
}

// InstanceKey is the same for two scenes if they ask the same of an instance, so that one made for either serves both.
func InstanceKey(scene *spec.Scene) string { return choose.InstanceKey(scene) }

// Reserve says which graphs will run headless, so that one device can be made for all of them.
func (i *Instance) Reserve(graphs ...*graph.Graph) {
	for _, g := range graphs {
		i.chooser.Reserve(g)
	}
}

// Describe lists the devices for a person. With a window it adds what each offers for its surface,
// and with a graph, why each suits it or not. It fails with an UnsupportedError if none does.
func (i *Instance) Describe(w io.Writer, g *graph.Graph, window Window) (err error) {
	defer publish(&err)
	if window == nil {
		return i.chooser.Describe(w, g, 0)
	}
	surface := present.NewSurface(i.vulkan, window.Surface, nil)
	if _, err := surface.Connect(); err != nil {
		return err
	}
	return cmp.Or(i.chooser.Describe(w, g, surface.Handle), surface.Drop(nil))
}

// Close destroys the instance and its devices. Its error is that of the validation layer, if it has one still to report.
func (i *Instance) Close() error { return cmp.Or(i.printing.close(), i.vulkan.Close()) }
