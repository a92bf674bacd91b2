package backend

import (
	"fmt"

	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/vk"
)

// setsPerPool is how many sets of one layout share a pool.
const setsPerPool = 16

// descriptorPool hands out sets of one layout, so it can be sized exactly.
type descriptorPool struct {
	handle vk.DescriptorPool
	left   int
}

// descriptorValue is what a descriptor points at: one of the two is set.
type descriptorValue struct {
	image  vk.DescriptorImageInfo
	buffer vk.DescriptorBufferInfo
}

// descriptorSet returns a set with those contents. Command buffers that would fill one alike share it.
func (r *recorder) descriptorSet(step *plan.Step, layout vk.DescriptorSetLayout, descriptors []plan.Descriptor) vk.DescriptorSet {
	values := make([]descriptorValue, len(descriptors))
	for i, descriptor := range descriptors {
		values[i] = r.valueOf(step, descriptor)
	}
	if r.err != nil {
		return 0
	}
	set, err := lookUp(r.parts, fmt.Sprintf("set%d %d", layout, values), func(*cleanup) (vk.DescriptorSet, error) {
		set, err := r.allocateSet(layout, descriptors)
		if err != nil {
			return 0, err
		}
		writes := make([]vk.WriteDescriptorSet, len(descriptors))
		for i, d := range descriptors {
			writes[i] = vk.WriteDescriptorSet{SType: vk.StructureTypeWriteDescriptorSet, DstSet: set, DstBinding: d.Binding.Number, DstArrayElement: d.Element,
				DescriptorCount: 1, DescriptorType: d.Binding.Type, PImageInfo: &values[i].image, PBufferInfo: &values[i].buffer}
		}
		r.UpdateDescriptorSets(r.handle, count(writes), first(writes), 0, nil)
		return set, nil
	})
	return must(r, set, err)
}

func (r *recorder) valueOf(step *plan.Step, d plan.Descriptor) (value descriptorValue) {
	switch resource := d.View.Resource; {
	case d.Block != nil:
		value.buffer = vk.DescriptorBufferInfo{Buffer: r.uniforms.buffer.buffer, Offset: r.uniforms.offset(d.Block, r.slot), Range: uint64(len(d.Block.Data))}
	case resource != nil && resource.IsBuffer:
		value.buffer = vk.DescriptorBufferInfo{Buffer: r.objectOf(resource).buffer, Range: resource.Bytes}
	case resource != nil:
		value.image = vk.DescriptorImageInfo{ImageView: r.view(d.View, d.Aspect), ImageLayout: layoutIn(step, d.View)}
	}
	if d.Binding.Type == vk.DescriptorTypeSampler || d.Binding.Type == vk.DescriptorTypeCombinedImageSampler {
		sampler, err := r.library.sampler(d.Sampler)
		value.image.Sampler = must(r, sampler, err)
	}
	return value
}

func (s *stage) allocateSet(layout vk.DescriptorSetLayout, descriptors []plan.Descriptor) (set vk.DescriptorSet, err error) {
	pool := s.descriptorPools[layout]
	if pool == nil || pool.left == 0 {
		sizes := make([]vk.DescriptorPoolSize, len(descriptors))
		for i, descriptor := range descriptors {
			sizes[i] = vk.DescriptorPoolSize{Type: descriptor.Binding.Type, DescriptorCount: setsPerPool}
		}
		pool = &descriptorPool{left: setsPerPool}
		info := &vk.DescriptorPoolCreateInfo{SType: vk.StructureTypeDescriptorPoolCreateInfo, MaxSets: setsPerPool, PoolSizeCount: count(sizes), PPoolSizes: first(sizes)}
		if err := s.check("vkCreateDescriptorPool", s.CreateDescriptorPool(s.handle, info, nil, &pool.handle)); err != nil {
			return 0, err
		}
		s.made.add(func() { s.DestroyDescriptorPool(s.handle, pool.handle, nil) })
		s.descriptorPools[layout] = pool
	}
	pool.left--
	info := &vk.DescriptorSetAllocateInfo{SType: vk.StructureTypeDescriptorSetAllocateInfo, DescriptorPool: pool.handle, DescriptorSetCount: 1, PSetLayouts: &layout}
	err = s.check("vkAllocateDescriptorSets", s.AllocateDescriptorSets(s.handle, info, &set))
	return set, err
}
