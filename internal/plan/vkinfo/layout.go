package vkinfo

import (
	"slices"
	"unsafe"

	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
)

// Layout is all that a pipeline layout is made from.
type Layout struct {
	Sets  [][]vk.DescriptorSetLayoutBinding // from set 0 on; one that the program skips is empty
	Flags [][]vk.DescriptorBindingFlags     // of each binding
	Push  vk.PushConstantRange              // of size 0 if there is none
}

// LayoutOf returns a program's layout. Its first uniform buffers that are no arrays are dynamic, as many as
// maxDescriptorSetUniformBuffersDynamic allows, so that calls which differ only in their uniforms share a descriptor set.
func LayoutOf(program *plan.Program, maxDynamic int) Layout {
	layout := Layout{Push: vk.PushConstantRange{StageFlags: program.PushStages, Size: program.PushBytes}}
	dynamic := 0
	for _, b := range program.Bindings {
		for len(layout.Sets) <= int(b.Set) {
			layout.Sets = append(layout.Sets, nil)
			layout.Flags = append(layout.Flags, nil)
		}
		binding := vk.DescriptorSetLayoutBinding{Binding: b.Number, DescriptorType: b.Type, DescriptorCount: b.Count, StageFlags: b.Stages}
		if b.Type == vk.DescriptorTypeUniformBuffer && b.Count == 1 && dynamic < maxDynamic {
			binding.DescriptorType = vk.DescriptorTypeUniformBufferDynamic
			dynamic++
		}
		var flags vk.DescriptorBindingFlags
		if b.PartiallyBound {
			flags = vk.DescriptorBindingPartiallyBound
		}
		layout.Sets[b.Set] = append(layout.Sets[b.Set], binding)
		layout.Flags[b.Set] = append(layout.Flags[b.Set], flags)
	}
	return layout
}

// TypeOf returns the type that a binding's descriptors have in the layout.
func (l Layout) TypeOf(binding plan.Binding) vk.DescriptorType {
	set := l.Sets[binding.Set]
	return set[slices.IndexFunc(set, func(b vk.DescriptorSetLayoutBinding) bool { return b.Binding == binding.Number })].DescriptorType
}

// SetLayout returns the create-info of one of the layout's sets.
func (l Layout) SetLayout(set int) *vk.DescriptorSetLayoutCreateInfo {
	info := &vk.DescriptorSetLayoutCreateInfo{
		SType:        vk.StructureTypeDescriptorSetLayoutCreateInfo,
		BindingCount: vk.Count(l.Sets[set]),
		PBindings:    vk.First(l.Sets[set]),
	}
	if flags := l.Flags[set]; slices.Contains(flags, vk.DescriptorBindingPartiallyBound) {
		info.PNext = unsafe.Pointer(&vk.DescriptorSetLayoutBindingFlagsCreateInfo{
			SType:         vk.StructureTypeDescriptorSetLayoutBindingFlagsCreateInfo,
			BindingCount:  vk.Count(flags),
			PBindingFlags: vk.First(flags),
		})
	}
	return info
}

// PipelineLayout returns the layout's create-info, given the layout of each set.
func (l Layout) PipelineLayout(sets []vk.DescriptorSetLayout) *vk.PipelineLayoutCreateInfo {
	info := &vk.PipelineLayoutCreateInfo{SType: vk.StructureTypePipelineLayoutCreateInfo, SetLayoutCount: vk.Count(sets), PSetLayouts: vk.First(sets)}
	if l.Push.Size > 0 {
		info.PushConstantRangeCount = 1
		info.PPushConstantRanges = &l.Push
	}
	return info
}
