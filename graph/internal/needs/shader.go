package needs

// What a program's shaders need of the device.

import (
	"slices"

	"github.com/vkrun/vkrun/internal/caps"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/spirv"
	"github.com/vkrun/vkrun/internal/vk"
)

// shaderNeeds returns the needs of one of a program's modules, without their place.
func shaderNeeds(p *plan.Program, module *spirv.Module) (needs []plan.Need) {
	add := func(need caps.Need, optional bool) {
		if !caps.Trivial(need) {
			needs = append(needs, plan.Need{Need: need, Why: "the " + module.Stage.String() + " shader", Optional: optional})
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
			add(caps.Need{Feature: feature}, !b.Writes) // Vulkan asks for it even for storage that is only read, unless that is declared readonly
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

func descriptorLimits(p *plan.Program, stage spirv.Stage, add func(name string, values ...float64)) {
	count := func(stages vk.ShaderStageFlags, types ...vk.DescriptorType) (n float64) {
		for _, b := range p.Bindings {
			if b.Stages&stages != 0 && slices.Contains(types, b.Type) {
				n += float64(b.Count)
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
	if len(p.Bindings) > 0 {
		add("maxBoundDescriptorSets", float64(p.Bindings[len(p.Bindings)-1].Set)+1)
	}
}
