package needs

import (
	"strings"

	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/gpu/caps"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
)

// Check reports each need that the device does not meet. Without a device it reports only what vkrun does not know.
func Check(needs []plan.Need, device *caps.Device, log *diag.Log) {
	reportUnknown(needs, device, log)
	if device == nil {
		return
	}
	lacksFeature := placesLackingFeatures(needs, device)
	unfit := map[vk.Format]bool{} // formats that lack a feature, of which no image can be created either
	for _, need := range needs {
		isImage := need.Need.Usage != 0
		isMeshLimit := strings.HasPrefix(need.Need.Limit, "maxMesh") || strings.HasPrefix(need.Need.Limit, "maxTask")
		echoesFeature := need.Need.Limit != "" && lacksFeature[need.Pos] || isMeshLimit && !device.Features["meshShader"]
		echoesFormat := isImage && unfit[need.Need.Format]
		if need.Optional || echoesFeature || echoesFormat || need.Need.IsUnknown() {
			continue
		}
		lacks := device.Lacks(need.Need)
		if lacks == "" {
			continue
		}
		if need.Advised && !device.IsProfile() {
			log.Warnf(need.Pos, diag.Unsupported, "%s %s (needed by %s)", device.Name, lacks, need.Why).
				Hintf("the scene runs without it, but Vulkan does not promise its result; do without, or use another device")
			continue
		}
		if !isImage {
			unfit[need.Need.Format] = true
		}
		log.Errorf(need.Pos, diag.Unsupported, "%s %s (needed by %s)", device.Name, lacks, need.Why).Hint = hint(need.Need, need.Why)
	}
}

// placesLackingFeatures returns the places that require a feature which the device lacks. Its limits for that feature are 0.
func placesLackingFeatures(needs []plan.Need, device *caps.Device) map[diag.Pos]bool {
	places := map[diag.Pos]bool{}
	for _, need := range needs {
		isFeature := need.Need.Feature != "" || need.Need.Capability != "" && !need.Need.IsUnknown()
		isRequired := !need.Optional && !need.Advised
		if isFeature && isRequired && device.Lacks(need.Need) != "" {
			places[need.Pos] = true
		}
	}
	return places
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
	case need.Limit == caps.AllocationSize:
		return "make it smaller, or split it into several"
	case need.Feature == "maintenance8" && why != plan.WhyScene:
		return "add the offset to the coordinate"
	case need.Extension != "" && why == plan.WhyScene:
		return "move it to optional_extensions if the scene can do without it, or use another device"
	}
	return "ask for less, or use another device; vkrun devices lists this machine's"
}
