// Package backend runs a graph on Vulkan, in a window or headless. It records what the plan says,
// and decides nothing about synchronization inside a frame.
package backend

import (
	"cmp"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"unsafe"

	"github.com/vkrun/vkrun/internal/caps"
	"github.com/vkrun/vkrun/internal/diag"
	"github.com/vkrun/vkrun/internal/vk"
	"github.com/vkrun/vkrun/internal/vk/api"
	"github.com/vkrun/vkrun/spec"
)

const (
	validationLayer        = "VK_LAYER_KHRONOS_validation"
	debugUtils             = "VK_EXT_debug_utils"
	portabilityEnumeration = "VK_KHR_portability_enumeration"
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
	vk      *api.Instance
	handle  vk.Instance
	version vk.Version
	offer   offer
	enabled []string // layers and extensions
	options Options
	made    cleanup

	messages  *messenger
	adapters  []*adapter
	abandoned atomic.Bool

	mutex sync.Mutex // guards the adapters' devices
	// onDevice lets tests wrap each new device's function table.
	onDevice func(*api.Device)
}

// NewInstance makes an instance that has whatever those scenes ask for and this machine offers.
// A scene that asks for more fails when it is run.
func NewInstance(options Options, scenes ...*spec.Scene) (*Instance, error) {
	loaded, err := loadVulkan()
	if err != nil {
		return nil, err
	}
	i := &Instance{options: options, offer: loaded, messages: newMessenger(options)}
	i.made.add(i.messages.listener.Close)
	if err := i.create(scenes); err != nil {
		i.made.release()
		return nil, err
	}
	if options.Eager && len(scenes) > 0 {
		i.anticipate(scenes)
	}
	return i, nil
}

func (i *Instance) create(scenes []*spec.Scene) error {
	layers, err := i.offer.addLayers(wantedLayers(i.options, scenes))
	if err != nil {
		return err
	}
	if i.options.Validate && !slices.Contains(layers, validationLayer) {
		return unsupported("the validation layer is not installed; %s", installHint("vulkan-validationlayers"))
	}
	extensions := i.wantedExtensions(scenes)
	i.version, i.enabled = min(wantedVersion(scenes), i.offer.version), slices.Concat(layers, extensions)
	info := &vk.InstanceCreateInfo{
		SType: vk.StructureTypeInstanceCreateInfo, PApplicationInfo: applicationInfo(scenes, i.version),
		EnabledLayerCount: count(layers), PpEnabledLayerNames: vk.CStrings(layers),
		EnabledExtensionCount: count(extensions), PpEnabledExtensionNames: vk.CStrings(extensions),
	}
	if i.has(portabilityEnumeration) {
		info.Flags = vk.InstanceCreateEnumeratePortabilityKHR
	}
	if i.has(debugUtils) { // chained here, a messenger also covers the instance's creation and destruction
		info.PNext = unsafe.Pointer(i.messages.createInfo())
	}
	if i.has(validationLayer) {
		info.PNext = unsafe.Pointer(&vk.ValidationFeaturesEXT{SType: vk.StructureTypeValidationFeaturesEXT, PNext: info.PNext,
			EnabledValidationFeatureCount: 1, PEnabledValidationFeatures: new(vk.ValidationFeatureEnableSynchronizationValidationEXT)})
	}
	result := i.offer.CreateInstance(info, nil, &i.handle)
	if result == vk.ErrorIncompatibleDriver {
		return noDriver()
	} else if err := api.Check("vkCreateInstance", result); err != nil {
		return unsupported("cannot start Vulkan: %v; check the driver with vulkaninfo", err)
	}
	i.vk = i.offer.Instance(i.handle)
	i.made.add(func() { i.vk.DestroyInstance(i.handle, nil) })
	i.messages.verbosef("instance: Vulkan %s with %s", i.version, strings.Join(i.enabled, ", "))
	if err := i.addMessenger(); err != nil {
		return err
	}
	return i.findAdapters()
}

func names(lists ...[]spec.Value[string]) []string {
	var all []string
	for _, value := range slices.Concat(lists...) {
		all = append(all, value.V)
	}
	return all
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

func wantedLayers(options Options, scenes []*spec.Scene) (layers []string) {
	for _, scene := range scenes {
		options.Validate = options.Validate || scene.Instance.Validation.V
		layers = append(layers, names(scene.Instance.Layers, scene.Instance.OptionalLayers)...)
	}
	if options.Validate {
		return append([]string{validationLayer}, layers...)
	}
	return layers
}

func (i *Instance) wantedExtensions(scenes []*spec.Scene) []string {
	wanted := []string{debugUtils, portabilityEnumeration, "VK_EXT_validation_features"}
	if i.options.Window { // every kind of surface, so that the instance need not wait for the window
		wanted = append(wanted, "VK_KHR_surface", "VK_KHR_xcb_surface", "VK_KHR_xlib_surface",
			"VK_KHR_win32_surface", "VK_EXT_metal_surface", "VK_MVK_macos_surface", "VK_EXT_swapchain_colorspace")
	}
	if i.options.Window && os.Getenv("WAYLAND_DISPLAY") != "" { // with this one, Mesa looks for a compositor
		wanted = append(wanted, "VK_KHR_wayland_surface")
	}
	for _, scene := range scenes {
		own := names(scene.Instance.Extensions, scene.Instance.OptionalExtensions)
		wanted = slices.Concat(wanted, own, caps.InstanceExtensionsFor(append(names(scene.Device.Extensions, scene.Device.OptionalExtensions), own...)))
	}
	return onlyThoseIn(i.offer.extensions, wanted)
}

// wantedVersion is settled before the shaders are read, so a .spv, which may be of any version, gets the latest.
func wantedVersion(scenes []*spec.Scene) vk.Version {
	wanted := vk.Version11
	for _, scene := range scenes {
		wanted = max(wanted, versionOf(scene.Instance.APIVersion.V), versionOf(scene.Device.APIVersion.V))
		for _, name := range scene.Device.Features {
			feature, _ := vk.LookupFeature(name.V)
			wanted = max(wanted, feature.Version)
		}
		for _, name := range names(scene.Device.Extensions, scene.Device.OptionalExtensions) {
			extension, _ := vk.LookupExtension(name)
			wanted = max(wanted, extension.RequiresCore)
		}
		if slices.ContainsFunc(scene.Passes, usesBinaryShader) {
			wanted = max(wanted, vk.Version13)
		}
	}
	return wanted.WithoutPatch()
}

func usesBinaryShader(pass spec.Pass) bool {
	isBinary := func(s *spec.Shader) bool { return s != nil && strings.HasSuffix(strings.ToLower(s.Path), ".spv") }
	return pass.Draw != nil && (isBinary(pass.Draw.Vertex) || isBinary(pass.Draw.Fragment)) || pass.Compute != nil && isBinary(pass.Compute.Shader)
}

func versionOf(text string) vk.Version {
	for strings.Count(text, ".") < 1 {
		text += ".0"
	}
	version, _ := vk.ParseVersion(text)
	return version
}

func applicationInfo(scenes []*spec.Scene, version vk.Version) *vk.ApplicationInfo {
	application := spec.Application{Name: "vkrun", Version: "1.0.0"}
	if len(scenes) == 1 {
		application = scenes[0].Instance.Application
	}
	return &vk.ApplicationInfo{SType: vk.StructureTypeApplicationInfo, PApplicationName: vk.CString(application.Name),
		ApplicationVersion: uint32(versionOf(application.Version)), PEngineName: vk.CString("vkrun"), ApiVersion: uint32(version)}
}

func (i *Instance) has(name string) bool { return slices.Contains(i.enabled, name) }

func (i *Instance) addMessenger() error {
	if !i.has(debugUtils) {
		return nil
	}
	var handle vk.DebugUtilsMessengerEXT
	if err := api.Check("vkCreateDebugUtilsMessengerEXT", i.vk.CreateDebugUtilsMessengerEXT(i.handle, i.messages.createInfo(), nil, &handle)); err != nil {
		return err
	}
	i.made.add(func() { i.vk.DestroyDebugUtilsMessengerEXT(i.handle, handle, nil) })
	return nil
}

// unmet returns an error if the instance lacks something that the scene requires.
func (i *Instance) unmet(scene *spec.Scene) error {
	var found diag.List
	require := func(name spec.Value[string], noun string, offered []string) {
		extension, _ := vk.LookupExtension(name.V)
		if i.has(name.V) || extension.PromotedTo != 0 && extension.PromotedTo <= i.version {
			return
		}
		hint := diag.Suggest(name.V, noun+"s here", slices.Compact(slices.Sorted(slices.Values(offered))))
		if name.V == validationLayer {
			hint = installHint("vulkan-validationlayers")
		}
		found.Errorf(name.Pos, diag.Unsupported, "this Vulkan instance has no %s %s", noun, name.V).Hint = hint
	}
	wanted := &scene.Instance
	if wanted.Validation.V {
		require(spec.Value[string]{V: validationLayer, Pos: wanted.Validation.Pos}, "layer", i.offer.layers)
	}
	for _, name := range wanted.Layers {
		require(name, "layer", i.offer.layers)
	}
	for _, name := range wanted.Extensions {
		require(name, "extension", i.offer.extensions)
	}
	if versionOf(wanted.APIVersion.V).WithoutPatch() > i.version {
		found.Errorf(cmp.Or(wanted.APIVersion.Pos, diag.Start(scene.File)), diag.Unsupported, "this instance has Vulkan %s, not %s", i.version, wanted.APIVersion.V).
			Hintf("update the Vulkan loader, or ask for less")
	}
	if len(found) == 0 {
		return nil
	}
	return &UnsupportedError{Message: fmt.Sprintf("this machine cannot run %s", scene.File), Diagnostics: found}
}

// Close destroys the instance and its devices. Its error is that of the validation layer, if it has one still to report.
func (i *Instance) Close() error {
	if i.abandoned.Load() {
		i.messages.listener.Close()
		return nil
	}
	for _, a := range i.adapters {
		for _, d := range a.devices {
			d.destroy()
		}
		a.devices = nil
	}
	i.made.release()
	return i.messages.takeError()
}
