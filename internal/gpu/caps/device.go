// Package caps describes what a device offers, whether live or from a profile, and checks needs against that.
package caps

import (
	"fmt"
	"slices"
	"strings"

	"github.com/vkrun/vkrun/internal/gpu/vk"
)

// PortabilitySubset is the extension of a device that does not offer all of Vulkan.
const PortabilitySubset = "VK_KHR_portability_subset"

// Device is what one device offers. Once filled in, it is safe for concurrent use.
type Device struct {
	Name       string
	Type       vk.PhysicalDeviceType
	APIVersion vk.Version
	// InstanceVersion is that of the instance through which a live device was described; 0 in a profile.
	InstanceVersion vk.Version

	Extensions map[string]bool
	Features   map[string]bool // of the core, of extensions and of the portability subset
	// Limits has the members of VkPhysicalDeviceLimits and of the property structs. Booleans and flags are numbers too.
	Limits map[string][]float64

	// Formats returns a format's features. If it is nil, no format has any.
	Formats func(vk.Format) vk.FormatProperties
	// Formats3 returns a format's VkFormatProperties3, if the device states them. It may be nil.
	Formats3 func(vk.Format) (vk.FormatProperties3, bool)
	// Images returns the bounds on an image of that kind, and whether there can be one.
	// If it is nil, as in a profile, the formats and the limits decide alone.
	Images func(ImageKind) (vk.ImageFormatProperties, bool)
}

// UsableVersion returns the version that both the device and its instance have.
func (d *Device) UsableVersion() vk.Version {
	if d.IsProfile() {
		return d.APIVersion.WithoutPatch()
	}
	return min(d.APIVersion, d.InstanceVersion).WithoutPatch()
}

// IsLavapipe reports whether the device is Mesa's software one, which has faults that vkrun works around. A nil one is not.
func (d *Device) IsLavapipe() bool { return d != nil && strings.HasPrefix(d.Name, "llvmpipe") }

// IsSwiftShader reports whether the device is Google's software one. A nil one is not.
func (d *Device) IsSwiftShader() bool { return d != nil && strings.HasPrefix(d.Name, "SwiftShader") }

// IsProfile reports whether the device is described by a file, and not by a driver.
func (d *Device) IsProfile() bool { return d.InstanceVersion == 0 }

// Lacks returns "" when the device meets the need, and else a clause whose subject is the device.
func (d *Device) Lacks(n Need) string {
	switch {
	case n.Version > d.APIVersion:
		return fmt.Sprintf("has Vulkan %s, and %s is needed", d.APIVersion, n.Version)
	case n.Extension != "" && !d.hasExtension(n.Extension):
		return "has no extension " + n.Extension
	case n.Feature != "" && !d.Features[n.Feature] && !slices.Contains(d.ImpliedFeatures(), n.Feature):
		return "has no feature " + n.Feature
	case n.Portable != "" && d.Extensions[PortabilitySubset] && !d.Features[n.Portable]:
		return "is a portability subset without " + n.Portable
	case n.Limit != "":
		return d.lacksLimit(n.Limit, n.Value)
	case n.Format != vk.FormatUndefined:
		return d.lacksFormat(n)
	case n.Capability != "" || n.SPIRVExtension != "":
		return d.lacksSPIRV(n)
	}
	return ""
}

// Enabling returns what makes a met need usable: the features and extensions to create the device with,
// and the least API version that the instance must ask for, which is 0 if any will do.
func (d *Device) Enabling(n Need) (features, extensions []string, version vk.Version) {
	e := enabling{device: d, version: n.Version.WithoutPatch()}
	switch {
	case n.Extension != "":
		e.addExtension(n.Extension)
	case n.Feature != "":
		e.addFeature(n.Feature)
	case n.Portable != "" && d.Extensions[PortabilitySubset]:
		e.addFeature(n.Portable)
	case n.Samples > 1 && n.Usage&vk.ImageUsageStorage != 0:
		e.addFeature("shaderStorageImageMultisample")
	default:
		e.addSPIRV(n.enables())
	}
	return e.features, e.extensions, e.version
}
