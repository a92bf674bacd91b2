package live

import (
	"slices"
	"unsafe"

	"github.com/vkrun/vkrun/internal/gpu/caps"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/gpu/vk/api"
)

// link has the layout of every feature struct, VkPhysicalDeviceFeatures2 included, and room for the longest.
type link struct {
	sType vk.StructureType
	next  *link
	bits  [64]vk.Bool32
}

// chain is a VkPhysicalDeviceFeatures2 and the structs behind it.
type chain struct {
	device  *caps.Device
	version vk.Version
	head    *link
	links   map[*vk.FeatureStruct]*link
}

func newChain(d *caps.Device, instanceVersion vk.Version) *chain {
	head := &link{sType: vk.StructureTypePhysicalDeviceFeatures2}
	return &chain{d, min(d.APIVersion, instanceVersion), head, map[*vk.FeatureStruct]*link{&vk.FeatureStructs()[0]: head}}
}

// home returns the struct in which this chain keeps a feature, or nil if it may hold none of them.
// A summary struct wins whenever it is allowed, so it never meets the structs that it replaces.
func (c *chain) home(name string) *vk.FeatureStruct {
	feature, _ := vk.LookupFeature(name)
	var home *vk.FeatureStruct
	for _, s := range feature.Structs {
		if hasStruct(c.device, c.version, s.Core, s.Extensions) && (home == nil || s.Summary) {
			home = s
		}
	}
	return home
}

// hasStruct reports whether a struct of that core version, or of those extensions, may be chained.
func hasStruct(d *caps.Device, version, core vk.Version, extensions []string) bool {
	return core != 0 && core <= version || slices.ContainsFunc(extensions, func(e string) bool { return d.Extensions[e] })
}

func (c *chain) add(s *vk.FeatureStruct) *link {
	if c.links[s] == nil {
		c.head.next = &link{sType: s.SType, next: c.head.next}
		c.links[s] = c.head.next
	}
	return c.links[s]
}

func readFeatures(instance *api.Instance, gpu vk.PhysicalDevice, d *caps.Device) {
	c := newChain(d, d.InstanceVersion)
	head := (*vk.PhysicalDeviceFeatures2)(unsafe.Pointer(c.head))
	if c.version < vk.Version11 {
		instance.GetPhysicalDeviceFeatures(gpu, &head.Features)
	} else {
		for _, feature := range vk.AllFeatures() {
			if home := c.home(feature.Name); home != nil {
				c.add(home)
			}
		}
		instance.GetPhysicalDeviceFeatures2(gpu, head)
	}
	for s, l := range c.links {
		for i, name := range s.Members {
			if l.bits[i] != vk.False {
				d.Features[name] = true
			}
		}
	}
}

// companion returns the feature that must be on when this one is, or without which it is of no use.
func companion(feature string) string {
	switch feature {
	case "variablePointers":
		return "variablePointersStorageBuffer"
	case "robustBufferAccess2":
		return "robustBufferAccess"
	case "primitiveFragmentShadingRateMeshShader":
		return "primitiveFragmentShadingRate"
	case "multiviewGeometryShader", "multiviewTessellationShader", "multiviewMeshShader":
		return "multiview"
	case "sparseImageInt64Atomics", "sparseImageFloat32Atomics", "sparseImageFloat32AtomicAdd", "sparseImageFloat32AtomicMinMax":
		return "shader" + feature[len("sparse"):]
	case "bufferDeviceAddressCaptureReplay", "bufferDeviceAddressMultiDevice":
		return "bufferDeviceAddress"
	case "vulkanMemoryModelDeviceScope", "vulkanMemoryModelAvailabilityVisibilityChains":
		return "vulkanMemoryModel"
	case "vulkanMemoryModel": // without this, turning the model on would forbid GLSL's ordinary atomics
		return "vulkanMemoryModelDeviceScope"
	case "rayTracingPipelineShaderGroupHandleCaptureReplayMixed":
		return "rayTracingPipelineShaderGroupHandleCaptureReplay"
	case "shaderSubgroupRotateClustered":
		return "shaderSubgroupRotate"
	case "rayQuery", "rayTracingPipeline":
		return "accelerationStructure"
	}
	return ""
}

// enable turns on a feature that the device offers, and its companions.
func (c *chain) enable(name string) {
	home := c.home(name)
	if home == nil || !c.device.Features[name] {
		return
	}
	if bit := &c.add(home).bits[slices.Index(home.Members, name)]; *bit == vk.False {
		*bit = vk.True
		c.enable(companion(name))
	}
}

// FeatureChain returns the pNext of a VkDeviceCreateInfo, whose pEnabledFeatures must be nil. It turns on those
// of the features that the device offers, what Vulkan ties to them, and all of a portability subset's.
// The extensions that caps.Device.Enabling names for them are for the caller to enable.
func FeatureChain(d *caps.Device, instanceVersion vk.Version, features []string) unsafe.Pointer {
	c := newChain(d, instanceVersion)
	for _, s := range vk.FeatureStructs() {
		if slices.Contains(s.Extensions, caps.PortabilitySubset) {
			features = slices.Concat(features, s.Members)
		}
	}
	for _, name := range features {
		c.enable(name)
	}
	// A summary struct must agree with the extensions that are enabled, which could be any that are offered.
	for _, name := range d.ImpliedFeatures() {
		if c.links[c.home(name)] != nil {
			c.enable(name)
		}
	}
	return unsafe.Pointer(c.head)
}
