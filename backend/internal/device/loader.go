package device

import (
	"runtime"
	"slices"
	"sync"

	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/gpu/vk/api"
)

// Offer is what the Vulkan loader has. Layers is filled in only if some layer is wanted.
type Offer struct {
	Version            vk.Version
	Layers, Extensions []string
	release            vk.Version // with its patch number
	global             *api.Global
}

// LoadDrivers loads Vulkan and its drivers the first time, and later waits for that. NewInstance reports any failure.
func LoadDrivers() { _, _ = loadVulkan() }

var loadVulkan = sync.OnceValues(func() (o Offer, err error) {
	o.global, err = api.Load()
	if err != nil {
		return o, Unsupported("%v; %s", err, InstallHint("libvulkan1 and mesa-vulkan-drivers"))
	}
	if o.global.EnumerateInstanceVersion != nil {
		o.global.EnumerateInstanceVersion((*uint32)(&o.release))
	}
	o.Version = o.release.WithoutPatch()
	if o.Version < vk.Version11 {
		return o, Unsupported("the Vulkan loader is older than 1.1; update it with the driver")
	}
	err = o.addExtensions(nil)
	return o, err
})

// addExtensions adds those of a layer, or for nil those of the drivers.
func (o *Offer) addExtensions(layer *byte) error {
	offered, err := api.Enumerate("vkEnumerateInstanceExtensionProperties", func(n *uint32, items *vk.ExtensionProperties) vk.Result {
		return o.global.EnumerateInstanceExtensionProperties(layer, n, items)
	})
	o.Extensions = slices.Clone(o.Extensions) // every instance starts from the same list
	for _, extension := range offered {
		o.Extensions = append(o.Extensions, vk.Text(extension.ExtensionName[:]))
	}
	return err
}

// addLayers returns those of the wanted layers that are there, and adds their extensions.
func (o *Offer) addLayers(wanted []string) ([]string, error) {
	if len(wanted) == 0 {
		return nil, nil
	}
	offered, err := api.Enumerate("vkEnumerateInstanceLayerProperties", o.global.EnumerateInstanceLayerProperties)
	for _, layer := range offered {
		o.Layers = append(o.Layers, vk.Text(layer.LayerName[:]))
	}
	present := onlyThoseIn(o.Layers, wanted)
	for i := 0; i < len(present) && err == nil; i++ {
		err = o.addExtensions(vk.CString(present[i]))
	}
	return present, err
}

// InstallHint says what to install on this system. For Debian it names those packages.
func InstallHint(debian string) string {
	switch runtime.GOOS {
	case "darwin":
		return "install the Vulkan SDK, which has MoltenVK"
	case "windows":
		return "install your GPU's driver, or the Vulkan SDK"
	}
	return "on Debian or Ubuntu, install " + debian
}

func noDriver() error {
	return Unsupported("no Vulkan driver was found; %s", InstallHint("mesa-vulkan-drivers, which works without a GPU too"))
}
