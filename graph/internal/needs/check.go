package needs

import (
	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/gpu/caps"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
)

// Check reports each need that the device does not meet. Without a device it reports nothing.
func Check(needs []plan.Need, device *caps.Device, log *diag.Log) {
	if device == nil {
		return
	}
	// A device without a feature has 0 for the feature's limits, which would only echo the cause.
	lacksFeature := map[diag.Pos]bool{}
	for _, need := range needs {
		if (need.Need.Feature != "" || need.Need.Capability != "") && !need.Optional && !need.Advised && device.Lacks(need.Need) != "" {
			lacksFeature[need.Pos] = true
		}
	}
	reported := map[vk.Format]bool{} // an image of a format that lacks a feature cannot be created either
	for _, need := range needs {
		if need.Need.Limit != "" && lacksFeature[need.Pos] {
			continue
		}
		lacks := device.Lacks(need.Need)
		if lacks == "" || need.Optional || reported[need.Need.Format] && need.Need.Usage != 0 {
			continue
		}
		if need.Advised && !device.IsProfile() {
			log.Warnf(need.Pos, diag.Unsupported, "%s %s (needed by %s)", device.Name, lacks, need.Why).
				Hintf("the scene runs without it, but Vulkan does not promise its result; do without, or use another device")
			continue
		}
		reported[need.Need.Format] = reported[need.Need.Format] || need.Need.Usage == 0
		log.Errorf(need.Pos, diag.Unsupported, "%s %s (needed by %s)", device.Name, lacks, need.Why).Hint = hint(need.Need, need.Why)
	}
}

func hint(need caps.Need, why string) string {
	switch {
	case need.ShaderFeatures&^vk.FormatFeature2SampledImageDepthComparison != 0:
		return "declare the image's format in the shader, as in layout(rgba8), or list formats to fall back on: format: [first, second]"
	case need.FormatFeatures == vk.FormatFeatureSampledImageFilterLinear:
		return "write filter: nearest, or list another format after this one"
	case need.FormatFeatures != 0 && need.Format.HasDepth():
		return "list formats to fall back on, such as format: [d24_unorm_s8_uint, d32_sfloat_s8_uint, d32_sfloat]"
	case need.FormatFeatures != 0:
		return "list formats to fall back on: format: [first, second]"
	case need.Usage != 0:
		return "make the image smaller, or give it fewer samples or another format"
	case need.Extension != "" && why == plan.WhyScene:
		return "move it to optional_extensions if the scene can do without it, or use another device"
	}
	return "ask for less, or use another device; vkrun devices lists this machine's"
}
