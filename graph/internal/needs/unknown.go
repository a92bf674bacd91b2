package needs

// What shaders declare that is newer than vkrun's registry. Nothing says which device has it, so no device is blamed.

import (
	"slices"

	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/gpu/caps"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
)

// reportUnknown reports each shader with an unknown capability or SPIR-V extension, unless the scene lists an extension
// that may bring it. Without a device that is a warning, since the shader may be valid.
func reportUnknown(needs []plan.Need, device *caps.Device, log *diag.Log) {
	var places []diag.Pos
	unknown := map[diag.Pos]plan.Need{}
	for _, need := range needs {
		if !need.Need.IsUnknown() {
			continue
		}
		earlier, seen := unknown[need.Pos]
		if !seen {
			places = append(places, need.Pos)
		}
		if earlier.Need.SPIRVExtension == "" { // an extension's name says more than a capability's number
			unknown[need.Pos] = need
		}
	}
	if len(places) == 0 || slices.ContainsFunc(needs, func(need plan.Need) bool { return enablesNewer(need, device) }) {
		return
	}
	report := log.Errorf
	if device == nil {
		report = log.Warnf
	}
	for _, at := range places {
		need := unknown[at]
		report(at, diag.Unsupported, "vkrun does not know the %.200s (needed by %s), so it cannot tell which devices have it", need.Need, need.Why).
			Hintf("if it is newer than Vulkan %s, list the Vulkan extension that brings it under device.extensions, and vkrun will try it",
				vk.Release)
	}
}

// enablesNewer reports whether the need is for an extension that vkrun does not know, and the scene never runs without it.
func enablesNewer(need plan.Need, device *caps.Device) bool {
	name := need.Need.Extension
	if _, known := vk.LookupExtension(name); known || name == "" {
		return false
	}
	return !need.Optional || device == nil || device.Extensions[name]
}
