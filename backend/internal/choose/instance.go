package choose

// What scenes ask of the instance.

import (
	"cmp"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/vkrun/vkrun/backend/internal/device"
	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/gpu/caps"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/spec"
)

// InstanceConfig returns all that the scenes ask of an instance. With window it adds the surface extensions.
func InstanceConfig(scenes []*spec.Scene, validate, window bool) device.Config {
	application := spec.Application{Name: "vkrun", Version: "1.0.0"}
	if len(scenes) == 1 {
		application = scenes[0].Instance.Application
	}
	return device.Config{
		Application:        application.Name,
		ApplicationVersion: versionOf(application.Version),
		Version:            wantedVersion(scenes),
		Layers:             wantedLayers(validate, scenes...),
		Extensions:         wantedExtensions(window, scenes),
		MustValidate:       validate,
	}
}

// InstanceKey describes what a scene asks of a headless instance. An application name that is only the default, the scene's own, does not count.
func InstanceKey(scene *spec.Scene) string {
	config := InstanceConfig([]*spec.Scene{scene}, false, false)
	if config.Application == scene.Name {
		config.Application = ""
	}
	return fmt.Sprintf("%q %s %s %q %q", config.Application, config.ApplicationVersion, config.Version, config.Layers, config.Extensions)
}

// SameInstance reports whether two scenes ask for the same layers, under the same application name.
func SameInstance(a, b *spec.Scene) bool {
	return slices.Equal(wantedLayers(false, a), wantedLayers(false, b)) && a.Instance.Application == b.Instance.Application
}

func names(lists ...[]spec.Value[string]) []string {
	var all []string
	for _, value := range slices.Concat(lists...) {
		all = append(all, value.V)
	}
	return all
}

func wantedLayers(validate bool, scenes ...*spec.Scene) (layers []string) {
	for _, scene := range scenes {
		validate = validate || scene.Instance.Validation.V
		layers = append(layers, names(scene.Instance.Layers, scene.Instance.OptionalLayers)...)
	}
	if validate {
		return append([]string{device.ValidationLayer}, layers...)
	}
	return layers
}

func wantedExtensions(window bool, scenes []*spec.Scene) (wanted []string) {
	if window { // every kind of surface, so that the instance need not wait for the window
		wanted = append(wanted, "VK_KHR_surface", "VK_KHR_xcb_surface", "VK_KHR_xlib_surface",
			"VK_KHR_win32_surface", "VK_EXT_metal_surface", "VK_MVK_macos_surface", "VK_EXT_swapchain_colorspace")
	}
	if window && os.Getenv("WAYLAND_DISPLAY") != "" { // with this extension enabled, Mesa tries to connect to a compositor
		wanted = append(wanted, "VK_KHR_wayland_surface")
	}
	for _, scene := range scenes {
		own := names(scene.Instance.Extensions, scene.Instance.OptionalExtensions)
		asked := append(names(scene.Device.Extensions, scene.Device.OptionalExtensions), own...)
		for _, name := range scene.Device.Features {
			if feature, known := vk.LookupFeature(name.V); known {
				for _, holder := range feature.Structs {
					asked = append(asked, holder.Extensions...)
				}
			}
		}
		wanted = slices.Concat(wanted, own, caps.InstanceExtensionsFor(asked))
	}
	return wanted
}

// wantedVersion is settled before the shaders are read, so it is the latest that they could need.
// It is only a ceiling: the loader lowers it to its own, and a device of an earlier version works as before.
func wantedVersion(scenes []*spec.Scene) vk.Version {
	wanted := vk.Version14
	for _, scene := range scenes {
		wanted = max(wanted, versionOf(scene.Instance.APIVersion.V), versionOf(scene.Device.APIVersion.V))
	}
	return wanted.WithoutPatch()
}

func versionOf(text string) vk.Version {
	if !strings.Contains(text, ".") {
		text += ".0"
	}
	version, _ := vk.ParseVersion(text)
	return version
}

// unmet returns an error if the instance lacks something that the scene requires.
func unmet(instance *device.Instance, scene *spec.Scene) *device.UnsupportedError {
	var found diag.List
	require := func(name spec.Value[string], noun string, offered []string) {
		extension, _ := vk.LookupExtension(name.V)
		inCore := extension.PromotedTo != 0 && extension.PromotedTo <= instance.Version
		if inCore || instance.Has(name.V) {
			return
		}
		hint := diag.Suggest(name.V, noun+"s here", slices.Compact(slices.Sorted(slices.Values(offered))))
		if name.V == device.ValidationLayer {
			hint = device.InstallHint("vulkan-validationlayers")
		}
		found.Errorf(name.Pos, diag.Unsupported, "this Vulkan instance has no %s %s", noun, name.V).Hint = hint
	}
	wanted := &scene.Instance
	if wanted.Validation.V {
		require(spec.Value[string]{V: device.ValidationLayer, Pos: wanted.Validation.Pos}, "layer", instance.Offer.Layers)
	}
	for _, name := range wanted.Layers {
		require(name, "layer", instance.Offer.Layers)
	}
	for _, name := range wanted.Extensions {
		require(name, "extension", instance.Offer.Extensions)
	}
	if versionOf(wanted.APIVersion.V).WithoutPatch() > instance.Version {
		at := cmp.Or(wanted.APIVersion.Pos, diag.Start(scene.File))
		found.Errorf(at, diag.Unsupported, "this instance has Vulkan %s, not %s", instance.Version, wanted.APIVersion.V).
			Hintf("update the Vulkan loader, or ask for less")
	}
	if len(found) == 0 {
		return nil
	}
	return &device.UnsupportedError{Message: fmt.Sprintf("this machine cannot run %s", scene.File), Diagnostics: found}
}
