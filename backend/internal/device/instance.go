// Package device has the Vulkan objects that any frame needs: the instance, devices, queues, command pools and memory.
// It knows nothing of scenes or plans. Its callers say which layers, extensions and features they want.
//
// Whatever makes an object takes a Cleanup, and adds the object's destruction to it. Releasing the Cleanup
// destroys its objects in reverse order, so an error half way through leaks nothing.
//
// No wait is infinite. A wait for a fence asks its caller every 50 ms whether to give up. If so, the GPU may
// still be using anything, so the instance is abandoned: none of its objects is destroyed any more.
package device

import (
	"io"
	"slices"
	"strings"
	"sync/atomic"
	"unsafe"

	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/gpu/vk/api"
)

// ValidationLayer is the name of the Khronos validation layer.
const ValidationLayer = "VK_LAYER_KHRONOS_validation"

const (
	debugUtils             = "VK_EXT_debug_utils"
	portabilityEnumeration = "VK_KHR_portability_enumeration"
	validationFeatures     = "VK_EXT_validation_features"
)

// Config is what an instance is asked for. The version, the layers and the extensions are granted as far as this machine has them.
type Config struct {
	Application        string
	ApplicationVersion vk.Version
	Version            vk.Version
	Layers, Extensions []string
	MustValidate       bool      // it is an error if the validation layer is missing
	Log                io.Writer // takes warnings and the layers' messages; nil drops them
	Verbose            bool
	// FindPrint, unless it is nil, turns debugPrintfEXT on. It finds the pass and its message in what the layer says.
	FindPrint func(text string) (pass, message string, found bool)
}

// Instance is a VkInstance and its physical devices. It is safe for concurrent use.
type Instance struct {
	VK       *api.Instance
	Handle   vk.Instance
	Version  vk.Version
	Offer    Offer
	Prints   bool // debugPrintfEXT works
	Messages *Messenger
	Physical []*PhysicalDevice
	// OnDevice lets tests wrap each new device's function table.
	OnDevice func(*api.Device)

	enabled   []string // layers and extensions
	made      Cleanup
	abandoned atomic.Bool
}

// NewInstance loads Vulkan and makes an instance.
func NewInstance(config Config) (*Instance, error) {
	offer, err := loadVulkan()
	if err != nil {
		return nil, err
	}
	i := &Instance{Offer: offer, Messages: newMessenger(config.Log, config.Verbose)}
	i.made.Add(i.Messages.listener.Close)
	if err := i.create(config); err != nil {
		i.made.Release()
		return nil, err
	}
	return i, nil
}

func (i *Instance) create(config Config) error {
	validates := slices.Contains(config.Layers, ValidationLayer)
	prints := config.FindPrint != nil
	if prints {
		config.Layers = append([]string{ValidationLayer}, config.Layers...)
	}
	layers, err := i.Offer.addLayers(config.Layers)
	if err != nil {
		return err
	}
	if config.MustValidate && !slices.Contains(layers, ValidationLayer) {
		return Unsupported("the validation layer is not installed; %s", InstallHint("vulkan-validationlayers"))
	}
	extensions := onlyThoseIn(i.Offer.Extensions, append([]string{debugUtils, portabilityEnumeration, validationFeatures}, config.Extensions...))
	i.Version = min(config.Version, i.Offer.Version)
	i.enabled = slices.Concat(layers, extensions)
	i.Prints = prints && i.Has(ValidationLayer)
	if i.Prints {
		i.Messages.findPrint = config.FindPrint
		i.Messages.onlyPrints = !validates
	}
	info := &vk.InstanceCreateInfo{
		SType: vk.StructureTypeInstanceCreateInfo,
		PApplicationInfo: &vk.ApplicationInfo{
			SType:              vk.StructureTypeApplicationInfo,
			PApplicationName:   vk.CString(config.Application),
			ApplicationVersion: uint32(config.ApplicationVersion),
			PEngineName:        vk.CString("vkrun"),
			ApiVersion:         uint32(i.Version),
		},
		EnabledLayerCount:       vk.Count(layers),
		PpEnabledLayerNames:     vk.CStrings(layers),
		EnabledExtensionCount:   vk.Count(extensions),
		PpEnabledExtensionNames: vk.CStrings(extensions),
	}
	if i.Has(portabilityEnumeration) {
		info.Flags = vk.InstanceCreateEnumeratePortabilityKHR
	}
	if i.Has(debugUtils) { // chained here, a messenger also covers the instance's creation and destruction
		info.PNext = unsafe.Pointer(i.Messages.createInfo())
	}
	if i.Has(ValidationLayer) {
		info.PNext = unsafe.Pointer(validationFeaturesFor(validates, prints, info.PNext))
	}
	result := i.createWithLayerSettings(*info, extensions)
	if result == vk.ErrorIncompatibleDriver {
		return noDriver()
	}
	if err := api.Check("vkCreateInstance", result); err != nil {
		return Unsupported("cannot start Vulkan: %v; check the driver with vulkaninfo", err)
	}
	i.VK = i.Offer.global.Instance(i.Handle)
	i.made.Add(func() { i.VK.DestroyInstance(i.Handle, nil) })
	i.Messages.Verbosef("instance: Vulkan %s with %s", i.Version, strings.Join(i.enabled, ", "))
	if err := i.addMessenger(); err != nil {
		return err
	}
	return i.findPhysicalDevices()
}

// onlyThoseIn returns the wanted names that are offered, each once, in the order wanted.
func onlyThoseIn(offered, wanted []string) (kept []string) {
	for _, name := range wanted {
		if slices.Contains(offered, name) && !slices.Contains(kept, name) {
			kept = append(kept, name)
		}
	}
	return kept
}

// Has reports whether a layer or an instance extension is enabled.
func (i *Instance) Has(name string) bool { return slices.Contains(i.enabled, name) }

// Abandoned reports whether a wait was given up, so that nothing may be destroyed.
func (i *Instance) Abandoned() bool { return i.abandoned.Load() }

func (i *Instance) addMessenger() error {
	if !i.Has(debugUtils) {
		return nil
	}
	var handle vk.DebugUtilsMessengerEXT
	result := i.VK.CreateDebugUtilsMessengerEXT(i.Handle, i.Messages.createInfo(), nil, &handle)
	if err := api.Check("vkCreateDebugUtilsMessengerEXT", result); err != nil {
		return err
	}
	i.made.Add(func() { i.VK.DestroyDebugUtilsMessengerEXT(i.Handle, handle, nil) })
	return nil
}

// Close destroys the instance and its shared devices. It returns any error of the validation layer that has not been taken yet.
func (i *Instance) Close() error {
	if i.Abandoned() {
		i.Messages.listener.Close()
		return nil
	}
	for _, p := range i.Physical {
		p.destroyShared()
	}
	i.made.Release()
	return i.Messages.TakeError()
}
