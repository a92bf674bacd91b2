// Package needs gathers what a frame asks of a device, and checks that against one.
//
// A need is a version, an extension, a feature, a limit or a format feature, with the place in the scene
// that asks for it and the reason. They come from three sources: each pass's own state, its shaders'
// SPIR-V, and the roles that its images play. Only the passes that survive culling count, and an image's
// usage flags are the union of its roles in those.
//
// One list then serves three ends: it is checked against a profile in CI, it chooses among a machine's
// devices, and it says which features and extensions the chosen device is created with.
package needs

import (
	"fmt"
	"slices"

	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/gpu/caps"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
)

// Frame is what survives culling.
type Frame struct {
	Stated    []plan.Need // by the scene itself
	Resources []*plan.Resource
	Passes    []*plan.Pass
	Unneeded  map[*plan.Pass]bool // culled passes, whose demands on images do not count
	Reloads   bool                // buffers may be copied into a later plan's
	Device    *caps.Device        // nil if the frame is for no device in particular
	Pos       diag.Pos            // the place of a need of the whole scene
}

// Derive returns the frame's needs, and sets the usage flags and the Scope of its resources.
func Derive(frame Frame) (needs []plan.Need) {
	needs = slices.Grow(frame.Stated, 3*len(frame.Resources)+1) // a need is large, and most images have three
	shaders := newShaderNeeds(frame)
	for _, pass := range frame.Passes {
		needs = append(shaders.appendTo(needs, pass.Work), pass.Needs...)
		for _, use := range pass.Uses {
			use.View.Resource.Scope = use.View.Resource.Scope.Union(use.Scope)
		}
	}
	asksForAddresses := slices.ContainsFunc(needs, func(n plan.Need) bool { return n.Need.Feature == "bufferDeviceAddress" }) ||
		slices.ContainsFunc(frame.Resources, (*plan.Resource).IsStructure) // a structure asks at its own line
	for _, r := range frame.Resources {
		switch r.Kind {
		case plan.BufferKind:
			r.BufferUsage |= vk.BufferUsageTransferDst
			if frame.Reloads {
				r.BufferUsage |= vk.BufferUsageTransferSrc
			}
			if r.BufferUsage&vk.BufferUsageShaderDeviceAddress != 0 && !asksForAddresses {
				asksForAddresses = true
				needs = append(needs, plan.Need{Need: caps.Need{Feature: "bufferDeviceAddress"}, Pos: r.Pos, Why: "the address of " + r.Name})
			}
			if r.BufferUsage&vk.BufferUsageConditionalRenderingEXT != 0 && r.Scope.Stage&vk.PipelineStageConditionalRenderingEXT == 0 {
				need := caps.Need{Feature: "conditionalRendering"} // the pass is left out, and the buffer keeps its usage
				needs = append(needs, plan.Need{Need: need, Pos: r.Pos, Why: r.Name + ", as a predicate"})
			}
		case plan.StructureKind:
			if r.Structure.IsTop() {
				needs = appendStructureNeeds(needs, r)
			}
		case plan.ImageKind:
			if !r.IsPrevious {
				needs = appendImageNeeds(needs, r, frame.Unneeded)
			}
		}
	}
	needs = appendSizeNeeds(needs, frame.Resources, frame.Device)
	if count := countSamplers(frame.Passes); count > leastSamplers {
		needs = append(needs, plan.Need{
			Need: caps.Need{Limit: "maxSamplerAllocationCount", Value: []float64{float64(count)}},
			Pos:  frame.Pos,
			Why:  "the scene's different samplers",
		})
	}
	allocations := plan.Allocations(frame.Resources)
	return append(needs, plan.Need{
		Need: caps.Need{Limit: "maxMemoryAllocationCount", Value: []float64{float64(allocations)}},
		Pos:  frame.Pos,
		Why:  "the scene's resources",
	})
}

// leastSamplers is how many samplers every device can have at once.
const leastSamplers = 4000

func countSamplers(passes []*plan.Pass) int {
	samplers := map[plan.Sampler]bool{}
	for _, pass := range passes {
		_, calls := pass.Work.Calls()
		for _, call := range calls {
			for i := range call.Descriptors {
				if d := &call.Descriptors[i]; d.Binding.Type == vk.DescriptorTypeSampler || d.Binding.Type == vk.DescriptorTypeCombinedImageSampler {
					samplers[d.Sampler] = true
				}
			}
		}
	}
	return len(samplers)
}

// appendImageNeeds sets an image's usage. A history image and its .previous swap memory, so each has the usage of both.
func appendImageNeeds(needs []plan.Need, r *plan.Resource, unneeded map[*plan.Pass]bool) []plan.Need {
	demands := r.Demands
	if r.HistoryPair != nil {
		demands = slices.Concat(demands, r.HistoryPair.Demands)
	}
	var asked caps.Need
	for _, d := range demands {
		if unneeded[d.Pass] {
			continue
		}
		r.Image.Serve(d)
		if d.ViewFormat != vk.FormatUndefined {
			need := caps.Need{Format: d.ViewFormat, FormatFeatures: d.Features, ShaderFeatures: d.ShaderFeatures}
			needs = append(needs, plan.Need{Need: need, Pos: d.Pos, Why: "a view of " + r.Name + ", as " + d.Role})
			continue
		}
		more := caps.Need{
			Format:         r.Image.Format,
			FormatFeatures: d.Features &^ asked.FormatFeatures,
			ShaderFeatures: d.ShaderFeatures &^ asked.ShaderFeatures,
		}
		if more.FormatFeatures != 0 || more.ShaderFeatures != 0 {
			asked.FormatFeatures = asked.FormatFeatures | d.Features
			asked.ShaderFeatures = asked.ShaderFeatures | d.ShaderFeatures
			needs = append(needs, plan.Need{Need: more, Pos: r.FormatPos,
				Why: fmt.Sprintf("%s, as %s on line %d", r.Name, d.Role, d.Pos.Line)})
		}
	}
	if format := r.Image.Format; format >= vk.FormatAstc4x4SfloatBlock && format <= vk.FormatAstc12x12SfloatBlock {
		needs = append(needs, plan.Need{Need: caps.Need{Feature: "textureCompressionASTC_HDR"}, Pos: r.FormatPos, Why: r.Name})
	}
	const attachments = vk.ImageUsageColorAttachment | vk.ImageUsageDepthStencilAttachment | vk.ImageUsageInputAttachment
	if r.NeverStored && r.Image.Usage&^attachments == 0 {
		r.Image.Usage |= vk.ImageUsageTransientAttachment
	}
	if r.HistoryPair != nil {
		r.HistoryPair.Image = r.Image
	}
	return append(needs, plan.Need{Need: r.Image.Need(), Pos: r.Pos, Why: r.Name})
}
