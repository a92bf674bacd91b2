package lower

// Finds a dispatch or a trace that has more invocations than a buffer has elements, and a shader that does not test for that.

import (
	"fmt"
	"slices"

	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/shader/spirv"
)

func checkOverruns(p *pass, work *plan.Dispatch, at diag.Pos) {
	if work.Indirect != nil {
		return
	}
	module := work.Program.Shaders[0].Module
	size := [3]int64{invocationsAlong(0, work), invocationsAlong(1, work), invocationsAlong(2, work)}
	switch o, found := findOverrun(p, module, size, work.Arguments.Descriptors); {
	case !found:
	case o.reach.Scale[1] > 0 || o.reach.Scale[2] > 0:
		p.log.Warnf(at, diag.OutOfBounds, "this runs %dx%dx%d invocations, in whole groups, and the last %s", size[0], size[1], size[2], o).
			Hintf("begin the shader with a test that returns if gl_GlobalInvocationID is past the size along any axis")
	default:
		inside := max(o.length-o.reach.Offset+o.reach.Scale[0]-1, 0) / o.reach.Scale[0]
		p.log.Warnf(at, diag.OutOfBounds, "this runs %d invocations, in groups of %d, and the last %s", size[0], module.LocalSize[0], o).
			Hintf("begin the shader with a test, such as if (gl_GlobalInvocationID.x >= %d) return; or ask the array for its length()", inside)
	}
}

func checkRayOverruns(p *pass, work *plan.Trace, at diag.Pos) {
	size := [3]int64{int64(work.Size[0]), int64(work.Size[1]), int64(work.Size[2])}
	if o, found := findOverrun(p, work.Program.Shaders[0].Module, size, work.Arguments.Descriptors); found {
		p.log.Warnf(at, diag.OutOfBounds, "this runs %dx%dx%d invocations, and the last %s", size[0], size[1], size[2], o).
			Hintf("run fewer, or make the buffer longer")
	}
}

// overrun is what the last invocation does past the end of an array.
type overrun struct {
	reach        spirv.Reach
	buffer       *plan.Resource
	last, length int64
}

func (o overrun) String() string {
	verb := "reads"
	if o.reach.Writes {
		verb = "writes"
	}
	return fmt.Sprintf("%s element %d of %s, which has %d", verb, o.last, o.buffer.Name, o.length)
}

func findOverrun(p *pass, module *spirv.Module, size [3]int64, descriptors []plan.Descriptor) (overrun, bool) {
	isStorage := func(d plan.Descriptor) bool { return d.Binding.Type == vk.DescriptorTypeStorageBuffer }
	if slices.Contains(size[:], 0) || !slices.ContainsFunc(descriptors, isStorage) {
		return overrun{}, false
	}
	reaches, isKnown := p.env.reaches[module]
	if !isKnown {
		reaches = module.Reaches()
		p.env.reaches[module] = reaches
	}
	for _, reach := range reaches {
		buffer, length := arrayLength(module, reach, descriptors)
		last := reach.Offset
		for axis, scale := range reach.Scale {
			last += scale * (size[axis] - 1)
		}
		if buffer != nil && last >= length {
			return overrun{reach, buffer, last, length}, true
		}
	}
	return overrun{}, false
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
