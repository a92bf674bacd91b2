package pipeline

// Pipeline layouts, and the samplers that descriptors hold.

import (
	"fmt"
	"slices"

	"github.com/vkrun/vkrun/backend/internal/device"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
)

// Layout is a pipeline layout, with the layout of each descriptor set from set 0 on.
type Layout struct {
	Handle  vk.PipelineLayout
	Sets    []vk.DescriptorSetLayout
	key     string
	dynamic []plan.Binding
}

// TypeOf returns the type that a binding's descriptors have in this layout.
func (l *Layout) TypeOf(binding plan.Binding) vk.DescriptorType {
	if slices.ContainsFunc(l.dynamic, func(b plan.Binding) bool { return b.Set == binding.Set && b.Number == binding.Number }) {
		return vk.DescriptorTypeUniformBufferDynamic
	}
	return binding.Type
}

// dynamicBindings returns the uniform buffers that take their offsets when they are bound, so that calls which differ
// only in their uniforms share a descriptor set. Those are the first that are no arrays, as many as the device allows.
func (c *Cache) dynamicBindings(program *plan.Program) (dynamic []plan.Binding) {
	most := c.Device.Physical.Caps.Limits["maxDescriptorSetUniformBuffersDynamic"][0]
	for _, b := range program.Bindings {
		if b.Type == vk.DescriptorTypeUniformBuffer && b.Count == 1 && float64(len(dynamic)) < most {
			dynamic = append(dynamic, b)
		}
	}
	return dynamic
}

func (c *Cache) layout(program *plan.Program) (*Layout, error) {
	d := c.Device
	key := fmt.Sprintf("layout%d %d %d", program.Bindings, program.PushBytes, program.PushStages)
	return LookUp(c, key, func(made *device.Cleanup) (*Layout, error) {
		layout := &Layout{key: key, dynamic: c.dynamicBindings(program)}
		for rest := program.Bindings; len(rest) > 0; { // a set that the program skips gets an empty layout
			var bindings []vk.DescriptorSetLayoutBinding
			for ; len(rest) > 0 && rest[0].Set == vk.Count(layout.Sets); rest = rest[1:] {
				bindings = append(bindings, vk.DescriptorSetLayoutBinding{
					Binding:         rest[0].Number,
					DescriptorType:  layout.TypeOf(rest[0]),
					DescriptorCount: rest[0].Count,
					StageFlags:      rest[0].Stages,
				})
			}
			var set vk.DescriptorSetLayout
			info := &vk.DescriptorSetLayoutCreateInfo{
				SType:        vk.StructureTypeDescriptorSetLayoutCreateInfo,
				BindingCount: vk.Count(bindings),
				PBindings:    vk.First(bindings),
			}
			if err := d.Check("vkCreateDescriptorSetLayout", d.VK.CreateDescriptorSetLayout(d.Handle, info, nil, &set)); err != nil {
				return nil, err
			}
			made.Add(func() { d.VK.DestroyDescriptorSetLayout(d.Handle, set, nil) })
			layout.Sets = append(layout.Sets, set)
		}
		made.Add(func() { d.VK.DestroyPipelineLayout(d.Handle, layout.Handle, nil) })
		return layout, d.Check("vkCreatePipelineLayout", d.VK.CreatePipelineLayout(d.Handle, &vk.PipelineLayoutCreateInfo{
			SType:                  vk.StructureTypePipelineLayoutCreateInfo,
			SetLayoutCount:         vk.Count(layout.Sets),
			PSetLayouts:            vk.First(layout.Sets),
			PushConstantRangeCount: min(program.PushBytes, 1),
			PPushConstantRanges:    &vk.PushConstantRange{StageFlags: program.PushStages, Size: program.PushBytes},
		}, nil, &layout.Handle))
	})
}

// Sampler returns the sampler of that description.
func (c *Cache) Sampler(s plan.Sampler) (vk.Sampler, error) {
	d := c.Device
	return LookUp(c, fmt.Sprint("sampler", s), func(made *device.Cleanup) (handle vk.Sampler, err error) {
		info := &vk.SamplerCreateInfo{
			SType:            vk.StructureTypeSamplerCreateInfo,
			MagFilter:        s.MagFilter,
			MinFilter:        s.MinFilter,
			MipmapMode:       s.MipmapMode,
			AddressModeU:     s.Wrap[0],
			AddressModeV:     s.Wrap[1],
			AddressModeW:     s.Wrap[2],
			BorderColor:      s.Border,
			MinLod:           s.MinLod,
			MaxLod:           s.MaxLod,
			MipLodBias:       s.LodBias,
			AnisotropyEnable: vk.Bool(s.Anisotropy > 1),
			MaxAnisotropy:    max(s.Anisotropy, 1),
			CompareEnable:    vk.Bool(s.Shadow),
			CompareOp:        s.Compare,
		}
		made.Add(func() { d.VK.DestroySampler(d.Handle, handle, nil) })
		err = d.Check("vkCreateSampler", d.VK.CreateSampler(d.Handle, info, nil, &handle))
		return handle, err
	})
}
