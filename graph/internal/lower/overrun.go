package lower

// Finds a dispatch that has more invocations than a buffer has elements, and a shader that does not test for that.

import (
	"slices"

	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/shader/spirv"
)

func checkOverruns(p *pass, work *plan.Dispatch, at diag.Pos) {
	module := work.Program.Shaders[0].Module
	isStorage := func(d plan.Descriptor) bool { return d.Binding.Type == vk.DescriptorTypeStorageBuffer }
	if work.Indirect != nil || slices.Contains(work.Groups[:], 0) || !slices.ContainsFunc(work.Arguments.Descriptors, isStorage) {
		return
	}
	reaches, isKnown := p.env.reaches[module]
	if !isKnown {
		reaches = module.Reaches()
		p.env.reaches[module] = reaches
	}
	for _, reach := range reaches {
		buffer, length := arrayLength(module, reach, work.Arguments.Descriptors)
		last := reach.Offset
		for axis, scale := range reach.Scale {
			last += scale * (invocationsAlong(axis, work) - 1)
		}
		if buffer == nil || last < length {
			continue
		}
		verb := "reads"
		if reach.Writes {
			verb = "writes"
		}
		if reach.Scale[1] > 0 || reach.Scale[2] > 0 {
			p.log.Warnf(at, diag.OutOfBounds, "this runs %dx%dx%d invocations, in whole groups, and the last %s element %d of %s, which has %d",
				invocationsAlong(0, work), invocationsAlong(1, work), invocationsAlong(2, work), verb, last, buffer.Name, length).
				Hintf("begin the shader with a test that returns if gl_GlobalInvocationID is past the size along any axis")
			return
		}
		inside := max(length-reach.Offset+reach.Scale[0]-1, 0) / reach.Scale[0]
		p.log.Warnf(at, diag.OutOfBounds, "this runs %d invocations, in groups of %d, and the last %s element %d of %s, which has %d",
			invocationsAlong(0, work), module.LocalSize[0], verb, last, buffer.Name, length).
			Hintf("begin the shader with a test, such as if (gl_GlobalInvocationID.x >= %d) return; or ask the array for its length()", inside)
		return
	}
}

// invocationsAlong stops at the 32 bits of gl_GlobalInvocationID.
func invocationsAlong(axis int, work *plan.Dispatch) int64 {
	groupSize := work.Program.Shaders[0].Module.LocalSize[axis]
	return int64(min(uint64(work.Groups[axis])*uint64(groupSize), 1<<32))
}

// arrayLength returns the buffer that a reach is into, and how many elements the shader's array has there.
func arrayLength(module *spirv.Module, reach spirv.Reach, descriptors []plan.Descriptor) (*plan.Resource, int64) {
	var block *spirv.Type
	for _, b := range module.Bindings {
		if b.Set != reach.Set || b.Binding != reach.Binding || b.Kind != spirv.StorageBuffer {
			continue
		}
		if block != nil { // several variables share the binding
			return nil, 0
		}
		block = b.Type
	}
	bound := slices.IndexFunc(descriptors, func(d plan.Descriptor) bool { return d.Binding.Set == reach.Set && d.Binding.Number == reach.Binding })
	if block == nil || bound < 0 || reach.Member >= len(block.Members) {
		return nil, 0
	}
	array, descriptor := block.Members[reach.Member], descriptors[bound]
	buffer := descriptor.View.Resource
	switch {
	case buffer == nil || array.Type.Elem == nil || array.Type.Stride == 0:
		return nil, 0
	case array.Type.Length > 0:
		return buffer, int64(array.Type.Length)
	}
	bytes := int64(min(descriptor.Size, buffer.Bytes-descriptor.Offset))
	padding := int64(array.Type.Stride - array.Type.Elem.Size()) // which the last element can do without
	return buffer, max(bytes-int64(array.Offset)+padding, 0) / int64(array.Type.Stride)
}
