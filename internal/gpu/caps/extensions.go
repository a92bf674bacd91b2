package caps

import (
	"slices"

	"github.com/vkrun/vkrun/internal/gpu/vk"
)

func inCore(e vk.Extension, version vk.Version) bool {
	return e.PromotedTo != 0 && e.PromotedTo <= version
}

func (d *Device) hasExtension(name string) bool {
	e, _ := vk.LookupExtension(name)
	return d.Extensions[name] || inCore(e, d.APIVersion)
}

// versionFor returns the least API version at which the device has an extension and all that it requires.
func (d *Device) versionFor(name string) vk.Version {
	e, _ := vk.LookupExtension(name)
	if !d.Extensions[name] {
		return e.PromotedTo
	}
	version := e.RequiresCore
	for _, required := range e.Requires {
		version = max(version, d.versionFor(required))
	}
	return version
}

// closure returns the extensions and all that they require, each once, in the order of their discovery.
// An extension that is not in the registry is taken for a device's.
func closure(names []string) []vk.Extension {
	var all []vk.Extension
	seen := map[string]bool{}
	for queue := slices.Clone(names); len(queue) > 0; queue = queue[1:] {
		if seen[queue[0]] {
			continue
		}
		seen[queue[0]] = true
		e, known := vk.LookupExtension(queue[0])
		if !known {
			e = vk.Extension{Name: queue[0], Device: true}
		}
		all = append(all, e)
		queue = append(queue, e.Requires...)
	}
	return all
}

// WithDependencies returns the device extensions to enable for those given, on an instance of that version.
// It adds those that they require, and drops those that are in the core and either not offered or not asked for.
func (d *Device) WithDependencies(extensions []string, version vk.Version) []string {
	var names []string
	for _, e := range closure(extensions) {
		askedAndOffered := slices.Contains(extensions, e.Name) && d.Extensions[e.Name]
		needed := askedAndOffered || !inCore(e, min(version, d.APIVersion))
		if e.Device && needed {
			names = append(names, e.Name)
		}
	}
	return names
}

// InstanceExtensionsFor returns the instance extensions among, or required by, those instance or device extensions.
// It leaves out what is in the core of Vulkan 1.1, and names that the registry does not have.
func InstanceExtensionsFor(extensions []string) []string {
	var names []string
	for _, e := range closure(extensions) {
		if !e.Device && !inCore(e, vk.Version11) {
			names = append(names, e.Name)
		}
	}
	return names
}
