package backend

// Chooses the physical device.

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/vkrun/vkrun/graph"
	"github.com/vkrun/vkrun/internal/caps"
	"github.com/vkrun/vkrun/internal/caps/live"
	"github.com/vkrun/vkrun/internal/diag"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/vk"
	"github.com/vkrun/vkrun/internal/vk/api"
	"github.com/vkrun/vkrun/spec"
)

const swapchainExtension = "VK_KHR_swapchain"

// adapter is a physical device.
type adapter struct {
	*caps.Device
	index    int
	handle   vk.PhysicalDevice
	families []vk.QueueFamilyProperties
	memory   vk.PhysicalDeviceMemoryProperties

	reserved wants     // what the scenes still to come will want
	devices  []*device // those shared by headless runs
}

// queues is the families that draw and present.
type queues struct{ graphics, present uint32 }

// verdict is whether an adapter suits a scene.
type verdict struct {
	*adapter
	queues
	wants   wants
	plan    *plan.Plan // as it would run headless
	reasons diag.List  // why not
}

func (i *Instance) findAdapters() error {
	handles, err := api.Enumerate("vkEnumeratePhysicalDevices", func(n *uint32, items *vk.PhysicalDevice) vk.Result {
		return i.vk.EnumeratePhysicalDevices(i.handle, n, items)
	})
	if len(handles) == 0 && (err == nil || failedWith(err, vk.ErrorInitializationFailed)) {
		return noDriver()
	}
	for index, handle := range handles {
		a := &adapter{index: index, handle: handle}
		if a.Device, err = live.Describe(i.vk, handle, i.version); err != nil {
			return err
		}
		a.families, _ = api.Enumerate("vkGetPhysicalDeviceQueueFamilyProperties", func(n *uint32, items *vk.QueueFamilyProperties) vk.Result {
			i.vk.GetPhysicalDeviceQueueFamilyProperties(handle, n, items)
			return vk.Success
		})
		i.vk.GetPhysicalDeviceMemoryProperties(handle, &a.memory)
		i.adapters = append(i.adapters, a)
	}
	return err
}

// choose returns the best adapter that suits the scene. The surface is 0 for a headless run.
func (i *Instance) choose(g *graph.Graph, target graph.Target, surface vk.SurfaceKHR) (*verdict, error) {
	if err := i.unmet(g.Scene()); err != nil {
		return nil, err
	}
	failure := unsupported("no device on this machine can run %s", g.Scene().File)
	for _, a := range i.byPreference(g.Scene()) {
		v, err := i.judge(a, g, target, surface)
		if err != nil || !v.reasons.HasErrors() {
			return v, err
		}
		failure.Diagnostics = append(failure.Diagnostics, v.reasons.Errors()...)
	}
	return nil, failure
}

func (i *Instance) byPreference(scene *spec.Scene) []*adapter {
	types := scene.Device.Types.V
	rank := func(a *adapter) uint { return uint(slices.Index(types, a.Type.String())) } // those not listed come last
	return slices.SortedStableFunc(slices.Values(i.adapters), func(a, b *adapter) int { return cmp.Compare(rank(a), rank(b)) })
}

func (i *Instance) judge(a *adapter, g *graph.Graph, target graph.Target, surface vk.SurfaceKHR) (*verdict, error) {
	v, scene := &verdict{adapter: a}, g.Scene()
	i.judgeIdentity(v, scene)
	var lacks string
	var err error
	if v.queues, lacks, err = i.findQueues(a, surface); err != nil {
		return nil, err
	} else if lacks != "" {
		v.reasons.Errorf(diag.Start(scene.File), diag.Unsupported, "%s %s", a.Name, lacks).Hintf("use another device, or vkrun render, which needs no window")
	}
	target.Device = a.Device
	var found diag.List
	v.plan, found = g.Compile(target)
	if v.reasons = append(v.reasons, found...); v.plan != nil {
		v.wants = i.wantsOf(v)
	}
	if surface != 0 {
		v.wants.add(wants{extensions: []string{swapchainExtension}})
	}
	return v, nil
}

func (i *Instance) judgeIdentity(v *verdict, scene *spec.Scene) {
	contains := func(part string) bool { return strings.Contains(strings.ToLower(v.Name), strings.ToLower(part)) }
	start, wanted := diag.Start(scene.File), &scene.Device
	if choice := i.options.Device; choice != "" {
		index, err := strconv.Atoi(choice)
		if isIndex := err == nil && index < len(i.adapters); isIndex && index != v.index || !isIndex && !contains(choice) && !strings.EqualFold(choice, v.Type.String()) {
			v.reasons.Errorf(start, diag.Unsupported, "%s does not match --device %s", v.Name, choice).Hintf("vkrun devices lists the names, types and indexes")
		}
		return
	}
	if !slices.Contains(wanted.Types.V, v.Type.String()) {
		v.reasons.Errorf(cmp.Or(wanted.Types.Pos, start), diag.Unsupported, "%s is of the type %s, and the scene allows %s", v.Name, v.Type, strings.Join(wanted.Types.V, ", ")).
			Hintf("add %s to device.types", v.Type)
	}
	if !contains(wanted.Name.V) {
		v.reasons.Errorf(wanted.Name.Pos, diag.Unsupported, "%s does not have %q in its name", v.Name, wanted.Name.V).Hintf("change device.name, or choose with --device")
	}
}

// findQueues prefers one family for both. Without the families, it says what the adapter lacks.
func (i *Instance) findQueues(a *adapter, surface vk.SurfaceKHR) (found queues, lacks string, err error) {
	if surface != 0 && !a.Extensions[swapchainExtension] {
		return found, "has no " + swapchainExtension + ", so it cannot present", nil
	}
	var drawing, presenting []uint32
	for family, properties := range a.families {
		const both = vk.QueueGraphics | vk.QueueCompute
		draws, presents := properties.QueueFlags&both == both, vk.True
		if surface != 0 {
			result := i.vk.GetPhysicalDeviceSurfaceSupportKHR(a.handle, uint32(family), surface, &presents)
			if err := api.Check("vkGetPhysicalDeviceSurfaceSupportKHR", result); err != nil {
				return found, "", err
			}
		}
		switch {
		case draws && presents == vk.True:
			return queues{uint32(family), uint32(family)}, "", nil
		case draws:
			drawing = append(drawing, uint32(family))
		case presents == vk.True:
			presenting = append(presenting, uint32(family))
		}
	}
	switch {
	case len(drawing) == 0:
		return found, "has no graphics queue", nil
	case len(presenting) == 0:
		return found, "cannot present to this window", nil
	}
	return queues{drawing[0], presenting[0]}, "", nil
}

// wants is what a logical device is made with.
type wants struct{ features, extensions []string }

func (w *wants) add(more wants) {
	union := func(a, b []string) []string { return slices.Compact(slices.Sorted(slices.Values(slices.Concat(a, b)))) }
	w.features, w.extensions = union(w.features, more.features), union(w.extensions, more.extensions)
}

func (w *wants) covers(other wants) bool {
	return len(onlyThoseIn(w.features, other.features)) == len(other.features) && len(onlyThoseIn(w.extensions, other.extensions)) == len(other.extensions)
}

func (i *Instance) wantsOf(v *verdict) (all wants) {
	var found wants
	for _, need := range v.plan.Needs {
		if need.Need.Limit != "" || need.Need.Format != 0 || v.Lacks(need.Need) != "" {
			continue
		}
		features, extensions, version := v.Enabling(need.Need)
		missing := slices.DeleteFunc(caps.InstanceExtensionsFor(extensions), i.has)
		switch {
		case version.WithoutPatch() <= i.version && len(missing) == 0:
			found.features, found.extensions = append(found.features, features...), append(found.extensions, extensions...)
		case need.Optional:
		case len(missing) > 0:
			v.reasons.Errorf(need.Pos, diag.Unsupported, "%s needs the instance extension %s, which is not there", need.Need, missing[0]).Hintf("update the driver")
		default:
			v.reasons.Errorf(need.Pos, diag.Unsupported, "%s needs Vulkan %s, and the instance has %s", need.Why, version, i.version).
				Hint = fmt.Sprintf("write device: {api_version: %q}; if it is there, update the Vulkan loader", version)
		}
	}
	all.add(found)
	return all
}
