package vk

import (
	"slices"
	"strings"
	"sync"
)

// FeatureStruct is a struct of features: sType, pNext, then a Bool32 for each member.
// VkPhysicalDeviceFeatures, which has the Bool32s alone, has no SType.
type FeatureStruct struct {
	Name       string
	Aliases    []string
	SType      StructureType
	Core       Version  // from which it needs no extension; 0 if it always does
	Extensions []string // any of which brings it
	Summary    bool     // a VulkanNN struct, which may not be chained with those whose members it repeats
	Members    []string
}

// FeatureStructs returns the structs of the core, oldest first, then those of the extensions.
func FeatureStructs() []FeatureStruct { return featureStructs }

// Feature is an optional ability of a device.
type Feature struct {
	Name    string
	Version Version          // in which it is core; 0 for an extension's
	Structs []*FeatureStruct // those that hold its bit
}

var allFeatures = sync.OnceValues(func() ([]Feature, map[string]int) {
	var list []Feature
	index := map[string]int{}
	for i := range featureStructs {
		s := &featureStructs[i]
		for _, member := range s.Members {
			if _, seen := index[member]; !seen {
				index[member] = len(list)
				list = append(list, Feature{Name: member, Version: s.Core})
			}
			f := &list[index[member]]
			f.Structs = append(f.Structs, s)
		}
	}
	return list, index
})

// Features returns the features of the core, oldest first.
func Features() []Feature {
	list, _ := allFeatures()
	return slices.Clip(list[:slices.IndexFunc(list, func(f Feature) bool { return f.Version == 0 })])
}

// AllFeatures returns the features of the core, then those of extensions.
func AllFeatures() []Feature {
	list, _ := allFeatures()
	return slices.Clip(list)
}

// LookupFeature finds a member of any of the FeatureStructs.
func LookupFeature(name string) (Feature, bool) {
	list, index := allFeatures()
	if i, ok := index[name]; ok {
		return list[i], true
	}
	return Feature{}, false
}

// Extension is an instance or device extension.
type Extension struct {
	Name         string
	Device       bool
	Requires     []string
	Features     []string // those that every device with the extension has
	PromotedTo   Version  // 0 if it is not in the core
	RequiresCore Version  // 0 if any version will do
}

// Extensions returns the registry's extensions, sorted by name. A driver may offer newer ones.
func Extensions() []Extension { return extensions }

// LookupExtension finds an extension by its name.
func LookupExtension(name string) (Extension, bool) {
	i, found := slices.BinarySearchFunc(extensions, name, func(e Extension, name string) int { return strings.Compare(e.Name, name) })
	if !found {
		return Extension{}, false
	}
	return extensions[i], true
}

// Enable is one way to be allowed a SPIR-V capability or extension. It asks for a Feature,
// or else for the Version or the Extension, and with those for any Property or Subgroup operation.
type Enable struct {
	Feature   string
	Version   Version
	Extension string
	Property  string // a member of VkPhysicalDeviceFloatControlsProperties
	Subgroup  SubgroupFeatureFlags
}

type spirvEntry struct {
	name    string
	enables []Enable
}

// CapabilityEnables returns the ways to be allowed a SPIR-V capability, or nil if Vulkan has none.
func CapabilityEnables(name string) []Enable { return findEnables(spirvCapabilities, name) }

// SPIRVExtensionEnables returns the ways to be allowed a SPIR-V extension, or nil if Vulkan has none.
func SPIRVExtensionEnables(name string) []Enable { return findEnables(spirvExtensions, name) }

func findEnables(table []spirvEntry, name string) []Enable {
	i, found := slices.BinarySearchFunc(table, name, func(e spirvEntry, name string) int { return strings.Compare(e.name, name) })
	if !found {
		return nil
	}
	return table[i].enables
}
