package record

import (
	"encoding/binary"

	"github.com/vkrun/vkrun/backend/internal/device"
	"github.com/vkrun/vkrun/backend/internal/pipeline"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/plan/vkinfo"
)

// setsPerPool is how many sets of one layout share a pool.
const setsPerPool = 16

// descriptorSets has the descriptor sets of one prepared plan. Each is written once, and command buffers that need the same contents share it.
type descriptorSets struct {
	device     *device.Device
	made       device.Cleanup
	byContents map[string]vk.DescriptorSet
	pools      map[vk.DescriptorSetLayout]*descriptorPool // the newest of each layout
}

// descriptorPool holds sets of only one layout, so that it can be sized exactly.
type descriptorPool struct {
	handle vk.DescriptorPool
	left   int
}

// descriptorValue is what a descriptor points at. One of image, buffer, texels and structure is set.
type descriptorValue struct {
	kind      vk.DescriptorType
	image     vk.DescriptorImageInfo
	buffer    vk.DescriptorBufferInfo
	texels    vk.BufferView
	structure vk.AccelerationStructureKHR
}

func newDescriptorSets(d *device.Device, made *device.Cleanup) *descriptorSets {
	s := &descriptorSets{device: d, byContents: map[string]vk.DescriptorSet{}, pools: map[vk.DescriptorSetLayout]*descriptorPool{}}
	made.Add(s.made.Release)
	return s
}

// descriptorSet returns a set that holds those descriptors once it is bound with its offsets.
func (r *recorder) descriptorSet(layout *pipeline.Layout, descriptors []plan.Descriptor) (set boundSet) {
	values := make([]descriptorValue, len(descriptors))
	for i, descriptor := range descriptors {
		value := &values[i]
		*value = r.valueOf(descriptor)
		value.kind = layout.Info.TypeOf(descriptor.Binding)
		if value.kind == vk.DescriptorTypeUniformBufferDynamic {
			var offset uint32 // a scene's own buffer keeps its offset in the descriptor, since its range may be VK_WHOLE_SIZE
			if descriptor.Block != nil {
				offset = uint32(value.buffer.Offset)
			}
			set.offsets = append(set.offsets, offset)
			value.buffer.Offset -= uint64(offset)
		}
	}
	if r.err != nil {
		return set
	}
	var err error
	set.handle, err = r.prepared.descriptorSets.lookUp(layout.Sets[descriptors[0].Binding.Set], descriptors, values)
	r.failed(err)
	return set
}

func (r *recorder) valueOf(d plan.Descriptor) (value descriptorValue) {
	switch view := d.View; {
	case d.Block != nil:
		uniforms := r.prepared.uniforms
		value.buffer = vk.DescriptorBufferInfo{
			Buffer: uniforms.buffer.Buffer,
			Offset: uniforms.offset(d.Block, r.image),
			Range:  uint64(len(d.Block.Data)),
		}
	case d.Format != vk.FormatUndefined:
		value.texels = r.bufferView(d)
	case view.Resource != nil && view.Resource.IsBuffer():
		value.buffer = vk.DescriptorBufferInfo{Buffer: r.object(view.Resource).Buffer, Offset: d.Offset, Range: d.Size}
	case view.Resource != nil && view.Resource.IsStructure():
		value.structure = r.object(view.Resource).Structure
	case view.Resource != nil:
		view.Aspects = d.Aspect
		handle, err := r.object(view.Resource).DescriptorView(d)
		r.failed(err)
		value.image = vk.DescriptorImageInfo{ImageView: handle, ImageLayout: r.step.Use(view).Layout}
	}
	if d.Binding.Type == vk.DescriptorTypeSampler || d.Binding.Type == vk.DescriptorTypeCombinedImageSampler {
		var err error
		value.image.Sampler, err = r.prepared.pipelines.Sampler(d.Sampler)
		r.failed(err)
	}
	return value
}

func (r *recorder) bufferView(descriptor plan.Descriptor) vk.BufferView {
	d := r.prepared.device
	info := vkinfo.BufferView(r.object(descriptor.View.Resource).Buffer, descriptor)
	handle, err := pipeline.LookUp(r.prepared.views, pipeline.Key(info), func(made *device.Cleanup) (handle vk.BufferView, err error) {
		made.Add(func() { d.VK.DestroyBufferView(d.Handle, handle, nil) })
		err = d.Check("vkCreateBufferView", d.VK.CreateBufferView(d.Handle, &info, nil, &handle))
		return handle, err
	})
	r.failed(err)
	return handle
}

func (s *descriptorSets) lookUp(layout vk.DescriptorSetLayout, descriptors []plan.Descriptor, values []descriptorValue) (vk.DescriptorSet, error) {
	key := binary.LittleEndian.AppendUint64(make([]byte, 0, 256), uint64(layout))
	for _, v := range values {
		for _, part := range [...]uint64{uint64(v.image.Sampler), uint64(v.image.ImageView), uint64(v.image.ImageLayout),
			uint64(v.buffer.Buffer), v.buffer.Offset, v.buffer.Range, uint64(v.texels), uint64(v.structure)} {
			key = binary.AppendUvarint(key, part)
		}
	}
	if set, ok := s.byContents[string(key)]; ok {
		return set, nil
	}
	set, err := s.allocate(layout, values)
	if err != nil {
		return 0, err
	}
	writes := make([]vk.WriteDescriptorSet, len(descriptors))
	for i, d := range descriptors {
		writes[i] = vk.WriteDescriptorSet{
			SType:            vk.StructureTypeWriteDescriptorSet,
			DstSet:           set,
			DstBinding:       d.Binding.Number,
			DstArrayElement:  d.Element,
			DescriptorCount:  1,
			DescriptorType:   values[i].kind,
			PImageInfo:       &values[i].image,
			PBufferInfo:      &values[i].buffer,
			PTexelBufferView: &values[i].texels,
		}
		if values[i].structure != 0 {
			writes[i].PNext = vkinfo.StructureDescriptor(values[i].structure)
		}
	}
	s.device.VK.UpdateDescriptorSets(s.device.Handle, vk.Count(writes), vk.First(writes), 0, nil)
	s.byContents[string(key)] = set
	return set, nil
}

func (s *descriptorSets) allocate(layout vk.DescriptorSetLayout, values []descriptorValue) (set vk.DescriptorSet, err error) {
	d := s.device
	pool := s.pools[layout]
	if pool == nil || pool.left == 0 {
		sizes := make([]vk.DescriptorPoolSize, len(values))
		for i, value := range values {
			sizes[i] = vk.DescriptorPoolSize{Type: value.kind, DescriptorCount: setsPerPool}
		}
		pool = &descriptorPool{left: setsPerPool}
		info := &vk.DescriptorPoolCreateInfo{
			SType:         vk.StructureTypeDescriptorPoolCreateInfo,
			MaxSets:       setsPerPool,
			PoolSizeCount: vk.Count(sizes),
			PPoolSizes:    vk.First(sizes),
		}
		if err := d.Check("vkCreateDescriptorPool", d.VK.CreateDescriptorPool(d.Handle, info, nil, &pool.handle)); err != nil {
			return 0, err
		}
		s.made.Add(func() { d.VK.DestroyDescriptorPool(d.Handle, pool.handle, nil) })
		s.pools[layout] = pool
	}
	pool.left--
	info := &vk.DescriptorSetAllocateInfo{
		SType:              vk.StructureTypeDescriptorSetAllocateInfo,
		DescriptorPool:     pool.handle,
		DescriptorSetCount: 1,
		PSetLayouts:        &layout,
	}
	err = d.Check("vkAllocateDescriptorSets", d.VK.AllocateDescriptorSets(d.Handle, info, &set))
	return set, err
}
