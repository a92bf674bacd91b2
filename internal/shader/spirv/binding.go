package spirv

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/vkrun/vkrun/internal/base/limit"
)

func (r *reflector) bindings() {
	var variables []instruction
	for _, v := range r.index.globals {
		switch v[3] {
		case classUniformConstant, classUniform, classStorageBuffer:
			variables = append(variables, v)
		case classPushConstant:
			// Each entry point may have its own block.
			if b := r.binding(v); r.module.Push == nil || b.Used {
				r.module.Push = &b
			}
		}
	}
	slices.SortStableFunc(variables, func(a, b instruction) int {
		m, n := r.index.notesOn(whole(a[2])), r.index.notesOn(whole(b[2]))
		return cmp.Or(cmp.Compare(m.value(decorationSet), n.value(decorationSet)),
			cmp.Compare(m.value(decorationBinding), n.value(decorationBinding)))
	})
	positions := map[target]int{}
	for i, v := range variables {
		if !r.step() {
			return
		}
		if n := r.index.notesOn(whole(v[2])); !n.is(decorationBinding) || !n.is(decorationSet) {
			r.damaged("variable %%%d %q has no set and binding, which Vulkan requires", v[2], n.name)
		}
		positions[whole(v[2])] = i
		r.module.Bindings = append(r.module.Bindings, r.binding(v))
	}
	r.pairSamplers(positions)
	r.arrays()
}

func (r *reflector) binding(variable instruction) Binding {
	n := r.index.notesOn(whole(variable[2]))
	u := r.flow.uses[whole(variable[2])]
	b := Binding{
		Set:            n.value(decorationSet),
		Binding:        n.value(decorationBinding),
		Name:           n.name,
		Count:          1,
		id:             variable[2],
		Used:           u != 0,
		Reads:          u&read != 0,
		Writes:         u&written != 0,
		Atomic:         u&atomic != 0,
		Filtered:       u&filtered != 0,
		NonWritable:    n.is(decorationNonWritable),
		NonReadable:    n.is(decorationNonReadable),
		Attachment:     int(n.value(decorationInputAttachment)),
		HasAttachment:  n.is(decorationInputAttachment),
		Uncompared:     u&uncompared != 0,
		DynamicIndex:   u&indexedDynamically != 0,
		DivergentIndex: r.divergent[variable[2]],
		HighestIndex:   r.highest[variable[2]],
	}
	if widths := u / wroteOne; widths != 0 {
		b.TexelComponents = 1 + bits.TrailingZeros16(uint16(widths))
	}
	t := r.index.def(r.index.pointee(variable))
	for t.isArrayType() && r.step() {
		b.Count = product(b.Count, r.length(t))
		t = r.index.def(t[2])
		b.Nested = b.Nested || t.isArrayType()
	}
	if b.Count > limit.DescriptorArray {
		r.overLimit("an array of descriptors is", limit.DescriptorArray, "elements")
	}
	if variable[3] == classUniformConstant {
		b.Kind, b.Image = r.opaque(t)
		b.Image.Shadow = u&compared != 0
		return b
	}
	if t.op() != opTypeStruct {
		r.damaged("buffer %%%d is not a block", variable[2])
		return b
	}
	b.Type = r.sizedType(t[1])
	b.Block, b.Addresses = b.Type.Name, addressUses(r.addresses, variable[2], b.Type)
	writable := false
	for i := range b.Type.Members {
		writable = writable || !r.index.notesOn(target{t[1], uint32(i)}).is(decorationNonWritable)
	}
	b.NonWritable = b.NonWritable || !writable
	b.BufferBlock = r.index.notesOn(whole(t[1])).is(decorationBufferBlock)
	if variable[3] == classPushConstant {
		b.Kind = PushConstant
	} else if variable[3] == classStorageBuffer || b.BufferBlock {
		b.Kind = StorageBuffer
	}
	return b
}

func (r *reflector) opaque(t instruction) (Kind, Image) {
	kind := SampledImage
	if t.op() == opTypeSampledImage {
		kind = CombinedSampler
		t = r.index.def(t[2])
	}
	if t.op() == opTypeSampler {
		return Sampler, Image{}
	} else if t.op() == opTypeAcceleration {
		return AccelerationStructure, Image{}
	} else if t.op() != opTypeImage {
		return Other, Image{}
	}
	const storage = 2
	texel := t[2]
	dim := t[3]
	arrayed := t[5]
	multisampled := t[6]
	sampled := t[7]
	format := t[8]
	scalar := r.dataType(texel, notes{}, 0)
	image := Image{
		Dim: dimName(dim), Arrayed: arrayed != 0, Multisampled: multisampled != 0,
		Scalar: scalar.Scalar, Bits: scalar.Bits, Format: nameIn(imageFormatNames, format),
	}
	switch {
	case dim > dimSubpassData:
		kind = Other
	case dim == dimSubpassData:
		kind = InputAttachment
	case dim == dimBuffer && sampled == storage:
		kind = StorageTexelBuffer
	case dim == dimBuffer:
		kind = UniformTexelBuffer
	case sampled == storage:
		kind = StorageImage
	}
	return kind, image
}

func dimName(dim uint32) string {
	if dim > dimSubpassData {
		return "Unknown"
	}
	return [...]string{"1D", "2D", "3D", "Cube", "Rect", "Buffer", "SubpassData"}[dim]
}

// pairSamplers traces each combination of an image and a sampler back to two bindings.
func (r *reflector) pairSamplers(positions map[target]int) {
	seen := map[[2]target]bool{}
	for queue := r.flow.combined; len(queue) > 0 && r.step(); queue = queue[1:] {
		pair := queue[0]
		if seen[pair] {
			continue
		}
		seen[pair] = true
		origins := r.flow.origins(pair)
		r.spent += len(origins)
		queue = append(queue, origins...)
		image, imageFound := positions[pair[0]]
		if sampler, found := positions[pair[1]]; found && imageFound {
			r.module.Bindings[sampler].SamplerOf = append(r.module.Bindings[sampler].SamplerOf, image)
		}
	}
	for i := range r.module.Bindings {
		slices.Sort(r.module.Bindings[i].SamplerOf)
	}
}
