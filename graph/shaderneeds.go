package graph

// What a program's shaders need of the device.

import (
	"slices"

	"github.com/vkrun/vkrun/internal/caps"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/spirv"
	"github.com/vkrun/vkrun/internal/vk"
)

// stageNeed is a need of one shader.
type stageNeed struct {
	plan.Need
	stage spirv.Stage
}

func programNeeds(p *program) []stageNeed {
	var needs []stageNeed
	for _, module := range p.Modules {
		add := func(need caps.Need, optional bool) {
			if !caps.Trivial(need) {
				needs = append(needs, stageNeed{plan.Need{Need: need, Why: "the " + module.Stage.String() + " shader", Optional: optional}, module.Stage})
			}
		}
		addLimit := func(name string, values ...float64) {
			if slices.Max(values) > 0 {
				add(caps.Need{Limit: name, Value: values}, false)
			}
		}
		moduleNeeds(module, add)
		stageLimits(module, addLimit)
		descriptorLimits(p, module.Stage, addLimit)
	}
	return needs
}

func moduleNeeds(module *spirv.Module, add func(need caps.Need, optional bool)) {
	switch {
	case module.Minor >= 6:
		add(caps.Need{Version: vk.Version13}, false)
	case module.Minor >= 4:
		add(caps.Need{Version: vk.Version12}, false)
	}
	for _, name := range module.Capabilities {
		add(caps.Need{Capability: name}, false)
	}
	for _, name := range module.Extensions {
		add(caps.Need{SPIRVExtension: name}, false)
	}
	if module.Stage == spirv.Compute {
		return
	}
	feature := [...]string{"vertexPipelineStoresAndAtomics", "fragmentStoresAndAtomics"}[module.Stage]
	for _, b := range module.Bindings {
		if b.Kind == spirv.StorageBuffer || b.Kind == spirv.StorageImage {
			add(caps.Need{Feature: feature}, !b.Writes) // storage that lacks readonly asks for it too, to the letter
		}
	}
}

func stageLimits(module *spirv.Module, add func(name string, values ...float64)) {
	locations := func(variables []spirv.Variable) (end float64) {
		for _, v := range variables {
			end = max(end, float64(v.Location+v.Locations()))
		}
		return end
	}
	switch size := module.LocalSize; module.Stage {
	case spirv.Vertex:
		add("maxVertexInputAttributes", locations(module.Inputs))
		add("maxVertexInputBindings", float64(len(module.Inputs)))
		add("maxVertexOutputComponents", 4*locations(module.Outputs)+8) // the built-in outputs count too
	case spirv.Fragment:
		add("maxFragmentInputComponents", 4*locations(module.Inputs))
		add("maxFragmentOutputAttachments", locations(module.Outputs))
	case spirv.Compute:
		add("maxComputeWorkGroupSize", float64(size[0]), float64(size[1]), float64(size[2]))
		add("maxComputeWorkGroupInvocations", float64(size[0])*float64(size[1])*float64(size[2]))
		add("maxComputeSharedMemorySize", float64(module.SharedBytes))
	}
}

func descriptorLimits(p *program, stage spirv.Stage, add func(name string, values ...float64)) {
	count := func(stages vk.ShaderStageFlags, types ...vk.DescriptorType) (n float64) {
		for _, s := range p.Slots {
			if s.Stages&stages != 0 && slices.Contains(types, s.Type) {
				n += float64(s.Count)
			}
		}
		return n
	}
	resources := 0.0
	for _, kind := range []struct {
		name  string
		types []vk.DescriptorType
	}{
		{"Samplers", []vk.DescriptorType{vk.DescriptorTypeSampler, vk.DescriptorTypeCombinedImageSampler}},
		{"SampledImages", []vk.DescriptorType{vk.DescriptorTypeSampledImage, vk.DescriptorTypeCombinedImageSampler}},
		{"UniformBuffers", []vk.DescriptorType{vk.DescriptorTypeUniformBuffer}},
		{"StorageBuffers", []vk.DescriptorType{vk.DescriptorTypeStorageBuffer}},
		{"StorageImages", []vk.DescriptorType{vk.DescriptorTypeStorageImage}},
	} {
		inStage := count(plan.ShaderStage(stage), kind.types...)
		add("maxPerStageDescriptor"+kind.name, inStage)
		add("maxDescriptorSet"+kind.name, count(vk.ShaderStageAll, kind.types...))
		if kind.name != "Samplers" {
			resources += inStage
		}
	}
	add("maxPerStageResources", resources)
	add("maxPushConstantsSize", float64(p.PushBytes))
	if len(p.Slots) > 0 {
		add("maxBoundDescriptorSets", float64(p.Slots[len(p.Slots)-1].Set)+1)
	}
}
