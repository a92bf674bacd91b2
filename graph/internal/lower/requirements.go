package lower

import (
	"slices"

	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/gpu/caps"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/spec"
)

// requirements checks what the scene itself asks of the instance and the device, and makes needs of it.
func requirements(scene *spec.Scene, log *diag.Log) (needs []plan.Need) {
	instance := &scene.Instance
	device := &scene.Device
	add := func(need caps.Need, at diag.Pos, optional bool) {
		needs = append(needs, plan.Need{Need: need, Pos: log.Place(at), Why: plan.WhyScene, Optional: optional})
	}
	version, _ := vk.ParseVersion(device.APIVersion.V)
	add(caps.Need{Version: max(version, vk.Version11)}, device.APIVersion.Pos, false)
	for _, name := range slices.Concat(instance.Extensions, instance.OptionalExtensions) {
		checkExtension(log, name, false)
	}
	for i, name := range slices.Concat(device.Extensions, device.OptionalExtensions) {
		checkExtension(log, name, true)
		add(caps.Need{Extension: name.V}, name.Pos, i >= len(device.Extensions))
	}
	for _, name := range device.Features {
		add(caps.Need{Feature: name.V}, name.Pos, false)
	}
	checkRivals(log, slices.Concat(device.Extensions, device.OptionalExtensions, device.Features))
	for _, entry := range device.Limits {
		add(caps.Need{Limit: entry.Name, Value: limitValue(log, entry, scene.Broken)}, entry.Pos, false)
	}
	return needs
}

// checkRivals reports extensions and features that no device may be created with together.
func checkRivals(log *diag.Log, asked []spec.Value[string]) {
	seen := map[string]bool{}
	for _, name := range asked {
		if seen[name.V] {
			continue
		}
		seen[name.V] = true
		if name.V == "VK_AMD_negative_viewport_height" {
			log.Errorf(name.Pos, diag.Conflict, "%s cannot be enabled on Vulkan 1.1 or later", name.V).
				Hintf("remove it; a viewport's height may be negative without it")
		}
		for _, rival := range caps.Rivals(name.V) {
			if seen[rival] {
				log.Errorf(name.Pos, diag.Conflict, "a device cannot have both %s and %s", rival, name.V).Hintf("remove one of them")
			}
		}
	}
}

func checkExtension(log *diag.Log, name spec.Value[string], ofDevice bool) {
	sections := map[bool]string{false: "instance", true: "device"}
	extension, known := vk.LookupExtension(name.V)
	if known && extension.Device != ofDevice {
		log.Errorf(name.Pos, diag.WrongKind, "%s is an extension of the %s", name.V, sections[extension.Device]).
			Hintf("move it to %s.extensions", sections[extension.Device])
	}
	if known || log.Len() > 100 { // finding the nearest name is slow
		return
	}
	var names []string
	for _, extension := range vk.Extensions() {
		names = append(names, extension.Name)
	}
	found := log.Warnf(name.Pos, diag.UnknownName, "%s is not among the extensions that vkrun knows", name.V)
	found.Hintf("check the spelling; a newer extension works even so")
	if near := diag.Nearest(name.V, names); near != "" {
		found.Hintf("did you mean %q? A newer extension works even so", near)
		found.Respell(name.V, near)
	}
}

func limitValue(log *diag.Log, entry spec.Entry[[]float64], sceneIncomplete bool) []float64 {
	limit, _ := vk.LookupLimit(entry.Name)
	if limit.Kind == vk.LimitMask { // a list of sample counts
		mask := 0
		for _, count := range entry.Value {
			mask |= int(count)
		}
		return []float64{float64(mask)}
	}
	if count := len(entry.Value); count != limit.Components && (count != 1 || limit.Kind == vk.LimitRange) && !sceneIncomplete {
		log.Errorf(entry.Pos, diag.BadValue, "%s is %d numbers, not %d", entry.Name, limit.Components, count).
			Hintf("write as many as Vulkan's limit has")
	}
	return entry.Value
}
