// Package spirvenv applies the Vulkan environment for SPIR-V to the shaders of one pipeline.
//
// A rule of that appendix, or one of pipeline creation that depends on a shader, has one of two outcomes.
// If some device could keep it, it gives a need: a feature, a limit, an extension or a version.
// If none could, or vkrun has no means to, it gives a refusal. rules_test.go ties each RuntimeSpirv rule to its outcome.
package spirvenv

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"github.com/vkrun/vkrun/internal/gpu/caps"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/shader/spirv"
)

// Pipeline is shaders, in the order of their stages, and the state that they run with.
type Pipeline struct {
	Modules []*spirv.Module
	State   State
}

// State is what the rules need to know beside the shaders. A compute pipeline has only the last two fields.
type State struct {
	Topology    vk.PrimitiveTopology
	Polygon     vk.PolygonMode
	PatchPoints int
	Views       int  // 0 without multiview
	DualSource  bool // a blend factor reads the second source
	// The device rounds a mesh shader's outputs up to multiples of these.
	VertexGranularity, PrimitiveGranularity int

	SubgroupSize int  // 0 if any will do
	MemoryModel  bool // the device is created with vulkanMemoryModel, for this pipeline or another
}

// Strictness says what follows when a device lacks a need.
type Strictness int

// The degrees of strictness.
const (
	Required Strictness = iota
	Advised             // drivers run the shader without it, perhaps with another result
	Optional            // it is enabled where it is offered
)

// Need is something that one shader asks of a device.
type Need struct {
	Need       caps.Need
	Module     int // its index in the pipeline
	Why        string
	Strictness Strictness
	Setting    Setting // the part of the state that asks for it, if the shader alone does not
}

// Setting names a part of the State.
type Setting int

// The settings.
const (
	NoSetting Setting = iota
	PatchPoints
	Views
	DualSource
	SubgroupSize
	Settings // how many there are
)

// Refusal is a reason why a pipeline can run on no device.
type Refusal struct {
	Module        int // the index of the shader to mend
	Message, Hint string
	Mismatch      bool // it is about what passes between stages, and not about one shader
}

// Needs returns what the pipeline asks of a device. It takes one without refusals.
func Needs(p Pipeline) []Need {
	var found []Need
	for i, module := range p.Modules {
		d := deriver{module: module, index: i, found: &found}
		d.declarations()
		d.operations(p.State)
		d.executionModes()
		d.layouts()
		d.narrowStorage()
		d.descriptors()
		d.interfaceLimits()
		d.stageLimits()
		d.transformFeedback()
		d.rays()
		d.state(p)
	}
	return found
}

// deriver gathers the needs of one module.
type deriver struct {
	module  *spirv.Module
	index   int
	found   *[]Need
	setting Setting
}

// of returns a deriver whose needs are those of a setting.
func (d deriver) of(setting Setting) deriver {
	d.setting = setting
	return d
}

// add notes a need of the shader, or of the part of it that is named.
func (d deriver) add(need caps.Need, strictness Strictness, part string) {
	why := shaderName(d.module)
	if part != "" {
		why += "'s " + part
	}
	if !caps.Trivial(need) {
		*d.found = append(*d.found, Need{need, d.index, why, strictness, d.setting})
	}
}

func (d deriver) feature(name, part string) { d.add(caps.Need{Feature: name}, Required, part) }

func (d deriver) featureIf(applies bool, name, part string) {
	if applies {
		d.feature(name, part)
	}
}

// limit asks for a limit, unless all values are zero.
func (d deriver) limit(name, part string, values ...float64) {
	if slices.Max(values) != 0 || slices.Min(values) != 0 {
		d.add(caps.Need{Limit: name, Value: values}, Required, part)
	}
}

// refuser gathers refusals.
type refuser struct{ found []Refusal }

func (r *refuser) refuse(module int, hint, format string, args ...any) {
	r.found = append(r.found, Refusal{Module: module, Message: fmt.Sprintf(format, args...), Hint: hint})
}

func (r *refuser) mismatch(module int, hint, format string, args ...any) {
	r.refuse(module, hint, format, args...)
	r.found[len(r.found)-1].Mismatch = true
}

func shaderName(m *spirv.Module) string { return "the " + m.Stage.String() + " shader" }

func bindingName(b *spirv.Binding) string {
	return cmp.Or(b.Name, b.Block, fmt.Sprintf("%d.%d", b.Set, b.Binding))
}

// VariableName returns the name of an input or an output, or its location in a stripped module.
func VariableName(v spirv.Variable) string { return cmp.Or(v.Name, strconv.Itoa(v.Location)) }
