package caps

import (
	"fmt"
	"slices"
	"strings"

	"github.com/vkrun/vkrun/internal/gpu/vk"
)

func (n Need) enables() []vk.Enable {
	if n.Capability != "" {
		return vk.CapabilityEnables(n.Capability)
	}
	return vk.SPIRVExtensionEnables(n.SPIRVExtension)
}

// IsUnknown reports whether the need is for a capability or a SPIR-V extension that the registry does not have.
func (n Need) IsUnknown() bool {
	isSPIRV := n.Capability != "" || n.SPIRVExtension != ""
	return isSPIRV && len(n.enables()) == 0
}

func (d *Device) allows(e vk.Enable) bool {
	operations := vk.SubgroupFeatureFlags(d.number("subgroupSupportedOperations"))
	switch {
	case e.Feature != "":
		return d.Features[e.Feature]
	case e.Property != "" && d.number(e.Property) == 0, operations&e.Subgroup != e.Subgroup:
		return false
	}
	// Promotion does not count here: the registry names the version wherever that is enough.
	return e.Version != 0 && d.APIVersion >= e.Version || d.Extensions[e.Extension]
}

func (d *Device) lacksSPIRV(n Need) string {
	enables := n.enables()
	if slices.ContainsFunc(enables, d.allows) {
		return ""
	}
	if len(enables) == 0 {
		return fmt.Sprintf("is not known to have %s", n)
	}
	ways := make([]string, len(enables))
	for i, e := range enables {
		ways[i] = enableText(e)
	}
	return fmt.Sprintf("has no %s, which takes %s", n, strings.Join(ways, " or "))
}

func enableText(e vk.Enable) string {
	switch {
	case e.Feature != "":
		return "feature " + e.Feature
	case e.Property != "":
		return "property " + e.Property
	case e.Subgroup != 0:
		return "subgroup operation " + e.Subgroup.String()
	case e.Extension != "":
		return "extension " + e.Extension
	}
	return "Vulkan " + e.Version.String()
}
