package pipeline

// Pipeline layouts, and the samplers that descriptors hold.

import (
	"github.com/vkrun/vkrun/backend/internal/device"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/plan/vkinfo"
)

// Layout is a pipeline layout, with the layout of each descriptor set from set 0 on.
type Layout struct {
	Handle vk.PipelineLayout
	Sets   []vk.DescriptorSetLayout
	Info   vkinfo.Layout
	key    string
}

func (c *Cache) layout(program *plan.Program) (*Layout, error) {
	d := c.Device
	info := vkinfo.LayoutOf(program, int(d.Physical.Caps.Limits["maxDescriptorSetUniformBuffersDynamic"][0]))
	key := Key(info)
	return LookUp(c, key, func(made *device.Cleanup) (*Layout, error) {
		layout := &Layout{Info: info, key: key, Sets: make([]vk.DescriptorSetLayout, len(info.Sets))}
		for i := range layout.Sets {
			result := d.VK.CreateDescriptorSetLayout(d.Handle, info.SetLayout(i), nil, &layout.Sets[i])
			if err := d.Check("vkCreateDescriptorSetLayout", result); err != nil {
				return nil, err
			}
			made.Add(func() { d.VK.DestroyDescriptorSetLayout(d.Handle, layout.Sets[i], nil) })
		}
		made.Add(func() { d.VK.DestroyPipelineLayout(d.Handle, layout.Handle, nil) })
		result := d.VK.CreatePipelineLayout(d.Handle, info.PipelineLayout(layout.Sets), nil, &layout.Handle)
		return layout, d.Check("vkCreatePipelineLayout", result)
	})
}

// Sampler returns the sampler of that description.
func (c *Cache) Sampler(s plan.Sampler) (vk.Sampler, error) {
	d := c.Device
	return LookUp(c, Key(s), func(made *device.Cleanup) (handle vk.Sampler, err error) {
		made.Add(func() { d.VK.DestroySampler(d.Handle, handle, nil) })
		err = d.Check("vkCreateSampler", d.VK.CreateSampler(d.Handle, new(vkinfo.Sampler(s)), nil, &handle))
		return handle, err
	})
}
