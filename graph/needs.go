package graph

// Derives usage flags, gathers what the plan needs of a device, and checks that against one.

import (
	"fmt"
	"slices"

	"github.com/vkrun/vkrun/internal/caps"
	"github.com/vkrun/vkrun/internal/diag"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/vk"
	"github.com/vkrun/vkrun/spec"
)

// checkRequirements checks what the scene itself asks for, and makes needs of it.
func (c *compiler) checkRequirements() {
	instance, device := &c.scene.Instance, &c.scene.Device
	add := func(need caps.Need, at diag.Pos, optional bool) {
		c.plan.Needs = append(c.plan.Needs, plan.Need{Need: need, Pos: c.place(at), Why: "the scene", Optional: optional})
	}
	version, _ := vk.ParseVersion(device.APIVersion.V)
	add(caps.Need{Version: max(version, vk.Version11)}, device.APIVersion.Pos, false)
	for _, name := range slices.Concat(instance.Extensions, instance.OptionalExtensions) {
		c.checkExtension(name, false)
	}
	for i, name := range slices.Concat(device.Extensions, device.OptionalExtensions) {
		c.checkExtension(name, true)
		add(caps.Need{Extension: name.V}, name.Pos, i >= len(device.Extensions))
	}
	for _, name := range device.Features {
		add(caps.Need{Feature: name.V}, name.Pos, false)
	}
	for _, entry := range device.Limits {
		add(caps.Need{Limit: entry.Name, Value: c.limitValue(entry)}, entry.Pos, false)
	}
}

func (c *compiler) checkExtension(name spec.Value[string], ofDevice bool) {
	sections := map[bool]string{false: "instance", true: "device"}
	extension, known := vk.LookupExtension(name.V)
	if known && extension.Device != ofDevice {
		c.errorf(name.Pos, diag.WrongKind, "%s is an extension of the %s", name.V, sections[extension.Device]).Hintf("move it to %s.extensions", sections[extension.Device])
	}
	if known || len(c.found) > 100 {
		return
	}
	var names []string
	for _, extension := range vk.Extensions() {
		names = append(names, extension.Name)
	}
	found := c.found.Warnf(name.Pos, diag.UnknownName, "%s is not among the extensions that vkrun knows", name.V)
	if found.Hintf("check the spelling; a newer extension works even so"); diag.Nearest(name.V, names) != "" {
		found.Hintf("did you mean %q? A newer extension works even so", diag.Nearest(name.V, names))
	}
}

func (c *compiler) limitValue(entry spec.Entry[[]float64]) []float64 {
	limit, _ := vk.LookupLimit(entry.Name)
	if limit.Kind == vk.LimitMask { // a list of sample counts
		mask := 0
		for _, count := range entry.Value {
			mask |= int(count)
		}
		return []float64{float64(mask)}
	}
	if count := len(entry.Value); count != limit.Components && (count != 1 || limit.Kind == vk.LimitRange) && !c.scene.Broken {
		c.errorf(entry.Pos, diag.BadValue, "%s is %d numbers, not %d", entry.Name, limit.Components, count).Hintf("write as many as Vulkan's limit has")
	}
	return entry.Value
}

func (c *compiler) deriveUsage() {
	for _, p := range c.passes {
		c.plan.Needs = append(c.plan.Needs, p.needs...)
		for _, use := range p.Uses {
			use.View.Resource.Scope = use.View.Resource.Scope.Union(use.Scope)
			if p.barrier != nil {
				c.of[use.View.Resource].demand(demand{at: p.Pos, role: "the barrier's layouts", usage: p.barrier.usage()})
			}
		}
	}
	allocations := 2 // the uniforms and the staging buffer
	for _, r := range c.resources {
		switch {
		case !r.needed:
			continue
		case r.IsBuffer:
			if r.BufferUsage |= vk.BufferUsageTransferDst; c.target.Reloads {
				r.BufferUsage |= vk.BufferUsageTransferSrc
			}
		case !r.IsPrevious:
			c.deriveImageUsage(r)
		}
		if r.Persistent {
			allocations++
		}
	}
	c.plan.Needs = append(c.plan.Needs, plan.Need{Need: caps.Need{Limit: "maxMemoryAllocationCount", Value: []float64{float64(allocations)}}, Pos: c.place(), Why: "the scene's resources"})
}

func (c *compiler) deriveImageUsage(r *resource) {
	demands := r.demands
	if r.Twin != nil {
		demands = slices.Concat(demands, c.of[r.Twin].demands)
	}
	var needed vk.FormatFeatureFlags
	for _, d := range demands {
		if d.pass != nil && d.pass.culled && !d.pass.finished {
			continue
		}
		r.Image.Usage |= d.usage
		if features := d.featuresOf(r.Image.Format) &^ needed; features != 0 {
			needed |= features
			c.plan.Needs = append(c.plan.Needs, plan.Need{Need: caps.Need{Format: r.Image.Format, FormatFeatures: features}, Pos: c.place(r.formats.Pos, r.Pos),
				Why: fmt.Sprintf("%s, as %s on line %d", r.Name, d.role, d.at.Line)})
		}
	}
	c.plan.Needs = append(c.plan.Needs, plan.Need{Need: imageNeed(r.Image), Pos: r.Pos, Why: r.Name})
	if r.Twin != nil {
		r.Twin.Image.Usage = r.Image.Usage
	}
}

func imageNeed(image plan.Image) caps.Need {
	return caps.Need{Format: image.Format, Usage: image.Usage, Samples: image.Samples, Extent: image.Extent, Mips: image.Levels}
}

func (c *compiler) checkDevice() {
	device := c.target.Device
	if device == nil {
		return
	}
	lacking := map[vk.Format]bool{} // one error for a format is enough
	for _, need := range c.plan.Needs {
		lacks := device.Lacks(need.Need)
		if lacks == "" || need.Optional || lacking[need.Need.Format] && need.Need.Usage != 0 {
			continue
		}
		lacking[need.Need.Format] = true
		c.errorf(need.Pos, diag.Unsupported, "%s %s (needed by %s)", device.Name, lacks, need.Why).Hint = needHint(need)
	}
}

func needHint(need plan.Need) string {
	switch {
	case need.Need.FormatFeatures == vk.FormatFeatureSampledImageFilterLinear:
		return "write filter: nearest, or list another format after this one"
	case need.Need.FormatFeatures != 0 && need.Need.Format.HasDepth():
		return "list formats to fall back on, such as format: [d24_unorm_s8_uint, d32_sfloat_s8_uint, d32_sfloat]"
	case need.Need.FormatFeatures != 0:
		return "list formats to fall back on: format: [first, second]"
	case need.Need.Usage != 0:
		return "make the image smaller, or give it fewer samples or another format"
	case need.Need.Extension != "" && need.Why == "the scene":
		return "move it to optional_extensions if the scene can do without it, or use another device"
	}
	return "ask for less, or use another device; vkrun devices lists this machine's"
}
