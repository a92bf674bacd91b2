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
	invocations := int64(work.Groups[0]) * int64(module.LocalSize[0])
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
		last := reach.Scale*(invocations-1) + reach.Offset
		if buffer == nil || last < length {
			continue
		}
		verb := "reads"
		if reach.Writes {
			verb = "writes"
		}
		inside := max(length-reach.Offset+reach.Scale-1, 0) / reach.Scale
		p.log.Warnf(at, diag.OutOfBounds, "this runs %d invocations, in groups of %d, and the last %s element %d of %s, which has %d",
			invocations, module.LocalSize[0], verb, last, buffer.Name, length).
			Hintf("begin the shader with a test, such as if (gl_GlobalInvocationID.x >= %d) return; or ask the array for its length()", inside)
		return
	}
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
