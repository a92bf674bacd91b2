// Package choose decides what a scene runs on: what the instance is asked for, and which physical device suits it.
//
// The instance comes first, while the shaders still compile, so it is asked only for what the scenes declare.
//
// A physical device is then judged by compiling the graph against what it offers. The verdict keeps that plan,
// the queue families, and the features and extensions that meet the plan's needs, or else each reason against
// the device with its place in the scene. Devices are tried in the order of device.types, and the first that suits wins.
package choose

import (
	"cmp"
	"fmt"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/vkrun/vkrun/backend/internal/device"
	"github.com/vkrun/vkrun/backend/internal/resource"
	"github.com/vkrun/vkrun/graph"
	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/gpu/caps"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/spec"
)

// Chooser chooses among an instance's physical devices. It is safe for concurrent use.
type Chooser struct {
	Instance *device.Instance
	// Compile is Graph.Compile. All of the backend's compiling goes through it, so that tests can watch.
	Compile func(*graph.Graph, graph.Target) (*plan.Plan, diag.List)

	override string   // what --device says, in place of the scenes' own choice
	reserved sync.Map // from a *graph.Graph to the *Verdict that Reserve reached
}

// Verdict is whether a physical device suits a scene.
type Verdict struct {
	Physical *device.PhysicalDevice
	Families device.Families
	Wants    device.Wants
	Plan     *plan.Plan // with estimated memory sizes; nil if it does not compile
	Findings diag.List  // the device suits if there are no errors
}

// New returns a chooser. The override is a part of a device's name, a type or an index, or is empty.
func New(instance *device.Instance, override string) *Chooser {
	return &Chooser{Instance: instance, Compile: (*graph.Graph).Compile, override: override}
}

// Best returns the verdict on the best device that suits the scene. The surface is 0 for a headless run.
func (c *Chooser) Best(g *graph.Graph, target graph.Target, surface vk.SurfaceKHR) (*Verdict, error) {
	if surface == 0 && reflect.ValueOf(target).IsZero() {
		if v, ok := c.reserved.LoadAndDelete(g); ok { // a plan serves one run, which changes it
			return v.(*Verdict), nil
		}
	}
	if err := unmet(c.Instance, g.Scene()); err != nil {
		return nil, err
	}
	failure := noDeviceFor(g.Scene())
	var againstGPU diag.List // the reasons against the best GPU that the user has not ruled out
	for _, p := range c.byPreference(g.Scene()) {
		v, err := c.Judge(p, g, target, surface)
		if err != nil {
			return nil, err
		}
		isCPU := p.Caps.Type == vk.PhysicalDeviceTypeCpu
		if !v.Findings.HasErrors() {
			if isCPU && againstGPU != nil {
				v.warnOfFall(againstGPU[0])
			}
			return v, nil
		}
		if !isCPU && againstGPU == nil && !c.checkIdentity(p, g.Scene()).HasErrors() {
			againstGPU = v.Findings.Errors()
		}
		failure.Diagnostics = append(failure.Diagnostics, v.Findings.Errors()...)
	}
	return nil, failure
}

// warnOfFall says why a scene runs on a CPU driver, which is many times slower and may draw other pixels.
func (v *Verdict) warnOfFall(reason diag.Diagnostic) {
	v.Findings.Warnf(reason.Pos, diag.Unsupported, "the scene runs on the CPU, with %s, because %s", v.Physical.Caps.Name, reason.Message).
		Hintf("vkrun devices SCENE gives every reason; --device cpu asks for the CPU")
}

// Warnings returns those that only a device brings about, which the caller's own compile has not seen.
func (v *Verdict) Warnings() diag.List {
	return slices.DeleteFunc(slices.Clone(v.Findings), func(d diag.Diagnostic) bool { return d.Code != diag.Unsupported })
}

func noDeviceFor(scene *spec.Scene) *device.UnsupportedError {
	return device.Unsupported("no device on this machine can run %s", scene.File)
}

// Reserve chooses ahead for a headless run with the zero target, so that a shared device is made with its wants too.
// The next call of Best for that run returns this verdict, and compiles nothing.
func (c *Chooser) Reserve(g *graph.Graph) {
	if v, err := c.Best(g, graph.Target{}, 0); err == nil {
		v.Physical.Reserve(v.Wants)
		c.reserved.Store(g, v)
	}
}

// Anticipate makes the shared device that the scenes will most likely run on. If that fails, their own attempt reports it.
func (c *Chooser) Anticipate(scenes []*spec.Scene) {
	p := c.byPreference(scenes[0])[0]
	families, lacks, _ := p.FindFamilies(0)
	// Whether a declared feature or extension can be enabled is known only once the scene is compiled.
	declaresMore := slices.ContainsFunc(scenes, func(s *spec.Scene) bool {
		return len(s.Device.Features)+len(s.Device.Extensions)+len(s.Device.OptionalExtensions) > 0
	})
	if c.checkIdentity(p, scenes[0]).HasErrors() || lacks != "" || declaresMore {
		return
	}
	if d, err := p.Borrow(families, p.HarmlessFeatures()); err == nil {
		d.Return()
	}
}

func (c *Chooser) byPreference(scene *spec.Scene) []*device.PhysicalDevice {
	// A type that is not listed has the index -1, which as a uint comes last.
	rank := func(p *device.PhysicalDevice) uint {
		return uint(slices.Index(scene.Device.Types.V, p.Caps.Type.String()))
	}
	return slices.SortedStableFunc(slices.Values(c.Instance.Physical), func(a, b *device.PhysicalDevice) int { return cmp.Compare(rank(a), rank(b)) })
}

// Judge compiles the graph for one physical device. Its error is a failure of the driver, not a reason against the device.
func (c *Chooser) Judge(p *device.PhysicalDevice, g *graph.Graph, target graph.Target, surface vk.SurfaceKHR) (*Verdict, error) {
	families, lacks, err := p.FindFamilies(surface)
	if err != nil {
		return nil, err
	}
	v := &Verdict{Physical: p, Families: families, Findings: c.checkIdentity(p, g.Scene())}
	if lacks != "" {
		v.Findings.Errorf(diag.Start(g.Scene().File), diag.Unsupported, "%s %s", p.Caps.Name, lacks).
			Hintf("use another device, or vkrun render, which needs no window")
	}
	target.Device = p.Caps
	var found diag.List
	v.Plan, found = c.Compile(g, target)
	v.Findings = append(v.Findings, found...)
	if v.Plan != nil {
		v.gatherWants()
	}
	if surface != 0 {
		v.Wants.Add(device.Wants{Extensions: []string{device.SwapchainExtension}})
	}
	return v, nil
}

// CompileFor compiles a graph for a logical device, which knows the real sizes of images.
// If the device cannot run it, the error has the reasons.
func (c *Chooser) CompileFor(d *device.Device, g *graph.Graph, target graph.Target) (*plan.Plan, error) {
	target.Device = d.Physical.Caps
	target.Memory = resource.Measurer(d)
	target.StructureSizes = resource.StructureMeasurer(d)
	p, found := c.Compile(g, target)
	if p == nil {
		return nil, &device.UnsupportedError{
			Message:     fmt.Sprintf("%s cannot run %s", d.Physical.Caps.Name, g.Scene().File),
			Diagnostics: found.Errors(),
		}
	}
	return p, nil
}

// Serves returns an error if a plan needs features or extensions that a logical device was made without.
func Serves(d *device.Device, p *plan.Plan) error {
	for _, need := range p.Needs {
		v := &Verdict{Physical: d.Physical, Plan: &plan.Plan{Needs: []plan.Need{need}}}
		v.gatherWants()
		if !need.Optional && !d.Wants.Covers(v.Wants) {
			v.Findings.Errorf(need.Pos, diag.Unsupported, "%s needs %s, which the device was made without", need.Why, need.Need).
				Hintf("list it under device, so that it is there at every size")
			return &device.UnsupportedError{Message: "the device cannot run " + p.Name, Diagnostics: v.Findings}
		}
	}
	return nil
}

// leastModelNumber tells --device 4070 from an index. "1" must not match the version in some device's name.
const leastModelNumber = 100

// checkIdentity holds the device's name and type against the override, or else against the scene's own choice.
func (c *Chooser) checkIdentity(p *device.PhysicalDevice, scene *spec.Scene) (found diag.List) {
	name := p.Caps.Name
	kind := p.Caps.Type.String()
	contains := func(part string) bool { return strings.Contains(strings.ToLower(name), strings.ToLower(part)) }
	start := diag.Start(scene.File)
	wanted := &scene.Device
	if c.override != "" {
		matches := contains(c.override) || strings.EqualFold(c.override, kind)
		if index, err := strconv.Atoi(c.override); err == nil && index < leastModelNumber {
			matches = index == p.Index
		}
		if !matches {
			found.Errorf(start, diag.Unsupported, "%s does not match --device %s", name, c.override).
				Hintf("vkrun devices lists the names, types and indexes")
		}
		return found
	}
	if !slices.Contains(wanted.Types.V, kind) {
		found.Errorf(cmp.Or(wanted.Types.Pos, start), diag.Unsupported, "%s is of the type %s, and the scene allows %s",
			name, kind, strings.Join(wanted.Types.V, ", ")).
			Hintf("add %s to device.types", kind)
	}
	if !contains(wanted.Name.V) {
		found.Errorf(wanted.Name.Pos, diag.Unsupported, "%s does not have %q in its name", name, wanted.Name.V).
			Hintf("change device.name, or choose with --device")
	}
	return found
}

// gatherWants finds the features and extensions that meet the plan's needs, and reports those that the instance cannot enable.
func (v *Verdict) gatherWants() {
	offered, instance := v.Physical.Caps, v.Physical.Instance
	var wants device.Wants
	for _, need := range v.Plan.Needs {
		if need.Need.Limit != "" || need.Need.Format != 0 || offered.Lacks(need.Need) != "" {
			continue
		}
		features, extensions, version := offered.Enabling(need.Need)
		missing := slices.DeleteFunc(caps.InstanceExtensionsFor(extensions), instance.Has)
		switch {
		case version.WithoutPatch() <= instance.Version && len(missing) == 0:
			wants.Features = append(wants.Features, features...)
			wants.Extensions = append(wants.Extensions, extensions...)
		case need.Optional:
		case len(missing) > 0:
			v.Findings.Errorf(need.Pos, diag.Unsupported, "%s needs the instance extension %s, which is not there", need.Need, missing[0]).
				Hintf("update the driver")
		default:
			v.Findings.Errorf(need.Pos, diag.Unsupported, "%s needs Vulkan %s, and the instance has %s", need.Why, version, instance.Version).
				Hintf("update the Vulkan loader")
		}
	}
	v.Wants.Add(wants)
}
