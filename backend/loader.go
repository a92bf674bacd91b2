package backend

import (
	"runtime"
	"slices"
	"sync"

	"github.com/vkrun/vkrun/internal/vk"
	"github.com/vkrun/vkrun/internal/vk/api"
)

// offer is the loader, and what it has.
type offer struct {
	*api.Global
	version            vk.Version
	layers, extensions []string
}

// Preload starts loading the drivers, which is most of what NewInstance takes, in the background.
// The process must not end before wait returns.
func Preload() (wait func()) {
	wait = func() { _, _ = loadVulkan() } // NewInstance gets the error
	go wait()
	return wait
}

var loadVulkan = sync.OnceValues(func() (o offer, err error) {
	if o.Global, err = api.Load(); err != nil {
		return o, unsupported("%v; %s", err, installHint("libvulkan1 and mesa-vulkan-drivers"))
	}
	if o.EnumerateInstanceVersion != nil {
		o.EnumerateInstanceVersion((*uint32)(&o.version))
	}
	if o.version = o.version.WithoutPatch(); o.version < vk.Version11 {
		return o, unsupported("the Vulkan loader is older than 1.1; update it with the driver")
	}
	err = o.addExtensions(nil)
	return o, err
})

// addExtensions adds those of a layer, or for nil those of the drivers.
func (o *offer) addExtensions(layer *byte) error {
	offered, err := api.Enumerate("vkEnumerateInstanceExtensionProperties", func(n *uint32, items *vk.ExtensionProperties) vk.Result {
		return o.EnumerateInstanceExtensionProperties(layer, n, items)
	})
	o.extensions = slices.Clone(o.extensions) // instances share the first list
	for _, extension := range offered {
		o.extensions = append(o.extensions, vk.Text(extension.ExtensionName[:]))
	}
	return err
}

// addLayers returns those of the wanted layers that are there, and adds their extensions.
func (o *offer) addLayers(wanted []string) ([]string, error) {
	if len(wanted) == 0 {
		return nil, nil
	}
	offered, err := api.Enumerate("vkEnumerateInstanceLayerProperties", o.EnumerateInstanceLayerProperties)
	for _, layer := range offered {
		o.layers = append(o.layers, vk.Text(layer.LayerName[:]))
	}
	present := onlyThoseIn(o.layers, wanted)
	for i := 0; i < len(present) && err == nil; i++ {
		err = o.addExtensions(vk.CString(present[i]))
	}
	return present, err
}

func installHint(debian string) string {
	switch runtime.GOOS {
	case "darwin":
		return "install the Vulkan SDK, which has MoltenVK"
	case "windows":
		return "install your GPU's driver, or the Vulkan SDK"
	}
	return "on Debian or Ubuntu, install " + debian
}

func noDriver() error {
	return unsupported("no Vulkan driver was found; %s", installHint("mesa-vulkan-drivers, which works without a GPU too"))
}
