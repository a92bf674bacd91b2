package pipeline

// Pipeline layouts, and the samplers that descriptors hold.

import (
	"fmt"

	"github.com/vkrun/vkrun/backend/internal/device"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/vk"
)

// Layout is a pipeline layout, with the layout of each descriptor set from set 0 on.
type Layout struct {
	Handle vk.PipelineLayout
	Sets   []vk.DescriptorSetLayout
	key    string
}

func (c *Cache) layout(program *plan.Program) (*Layout, error) {
	d, key := c.Device, fmt.Sprintf("layout%d %d %d", program.Bindings, program.PushBytes, program.PushStages)
	return LookUp(c, key, func(made *device.Cleanup) (*Layout, error) {
		layout := &Layout{key: key}
		for rest := program.Bindings; len(rest) > 0; { // a set that the program skips gets an empty layout
			var bindings []vk.DescriptorSetLayoutBinding
			for ; len(rest) > 0 && rest[0].Set == vk.Count(layout.Sets); rest = rest[1:] {
				bindings = append(bindings, vk.DescriptorSetLayoutBinding{Binding: rest[0].Number, DescriptorType: rest[0].Type, DescriptorCount: rest[0].Count, StageFlags: rest[0].Stages})
			}
			var set vk.DescriptorSetLayout
			info := &vk.DescriptorSetLayoutCreateInfo{SType: vk.StructureTypeDescriptorSetLayoutCreateInfo, BindingCount: vk.Count(bindings), PBindings: vk.First(bindings)}
			if err := d.Check("vkCreateDescriptorSetLayout", d.VK.CreateDescriptorSetLayout(d.Handle, info, nil, &set)); err != nil {
				return nil, err
			}
			made.Add(func() { d.VK.DestroyDescriptorSetLayout(d.Handle, set, nil) })
			layout.Sets = append(layout.Sets, set)
		}
		made.Add(func() { d.VK.DestroyPipelineLayout(d.Handle, layout.Handle, nil) })
		return layout, d.Check("vkCreatePipelineLayout", d.VK.CreatePipelineLayout(d.Handle, &vk.PipelineLayoutCreateInfo{
			SType: vk.StructureTypePipelineLayoutCreateInfo, SetLayoutCount: vk.Count(layout.Sets), PSetLayouts: vk.First(layout.Sets),
			PushConstantRangeCount: min(program.PushBytes, 1), PPushConstantRanges: &vk.PushConstantRange{StageFlags: program.PushStages, Size: program.PushBytes},
		}, nil, &layout.Handle))
	})
}

// Sampler returns the sampler of that description.
func (c *Cache) Sampler(s plan.Sampler) (vk.Sampler, error) {
	d := c.Device
	return LookUp(c, fmt.Sprint("sampler", s), func(made *device.Cleanup) (handle vk.Sampler, err error) {
		info := &vk.SamplerCreateInfo{SType: vk.StructureTypeSamplerCreateInfo, MagFilter: s.MagFilter, MinFilter: s.MinFilter, MipmapMode: s.MipmapMode,
			AddressModeU: s.Wrap[0], AddressModeV: s.Wrap[1], AddressModeW: s.Wrap[2], BorderColor: s.Border, MinLod: s.MinLod, MaxLod: s.MaxLod, MipLodBias: s.LodBias,
			AnisotropyEnable: vk.Bool(s.Anisotropy > 1), MaxAnisotropy: max(s.Anisotropy, 1), CompareEnable: vk.Bool(s.Shadow), CompareOp: s.Compare}
		made.Add(func() { d.VK.DestroySampler(d.Handle, handle, nil) })
		err = d.Check("vkCreateSampler", d.VK.CreateSampler(d.Handle, info, nil, &handle))
		return handle, err
	})
}
