package spirvenv

// What is wrong with a shader on every device.

import (
	"slices"
	"strings"

	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/shader/spirv"
)

// Refusals returns the reasons why those shaders, in the order of their stages, cannot be linked.
func Refusals(modules []*spirv.Module) []Refusal {
	var r refuser
	for i, m := range modules {
		if r.capabilities(i, m) {
			r.operations(i, m)
			r.blocks(i, m)
			r.descriptors(i, m)
			r.inputAttachments(i, m)
			r.variables(i, m)
			r.rays(i, m)
		}
		if i > 0 {
			r.interfaces(i, modules[i-1], m)
		}
	}
	r.stages(modules)
	r.meshStages(modules)
	return r.found
}

// unsupported names what a capability stands for, if it takes objects or checks that vkrun does not have.
func unsupported(capability string) string {
	switch {
	case slices.Contains(rayCapabilities[:], capability):
		return ""
	case capability == "RayTracingNV":
		return "NVIDIA's older ray tracing"
	case strings.HasPrefix(capability, "Ray"), capability == "ShaderInvocationReorderNV":
		return "an extension of ray tracing"
	case strings.HasPrefix(capability, "CooperativeMatrix"), capability == "TensorAddressingNV":
		return "cooperative matrices"
	case strings.HasPrefix(capability, "CooperativeVector"):
		return "cooperative vectors"
	case strings.HasPrefix(capability, "TileImage"):
		return "tile images"
	case capability == "DisplacementMicromapNV":
		return "micromaps"
	case capability == "ShaderEnqueueAMDX":
		return "execution graphs"
	case strings.HasSuffix(capability, "QCOM"):
		return "Qualcomm's image processing"
	}
	return ""
}

// capabilities reports whether the module is one to look at further.
func (r *refuser) capabilities(i int, m *spirv.Module) bool {
	const ofOtherAPIs = `Addresses AtomicStorage DeviceEnqueue Float16Buffer GenericPointer ImageBasic ImageRect
		Linkage LiteralSampler Pipes SampledRect Vector16`
	for _, name := range m.Capabilities {
		if what := unsupported(name); what != "" {
			hint := "do without " + what
			if name == "RayTracingNV" {
				hint = "write it with GL_EXT_ray_tracing, or give dxc -fspv-extension=SPV_KHR_ray_tracing"
			}
			r.refuse(i, hint, "%s uses %s (the capability %s), which vkrun does not run", shaderName(m), what, name)
			return false
		}
		if slices.Contains(strings.Fields(ofOtherAPIs), name) {
			r.refuse(i, "compile it for Vulkan", "%s declares the capability %s, which Vulkan does not allow", shaderName(m), name)
			return false
		}
	}
	return true
}

func (r *refuser) operations(i int, m *spirv.Module) {
	does := &m.Operations
	shader := shaderName(m)
	if does.DynamicBroadcast && m.Minor < 5 {
		r.refuse(i, "use subgroupShuffle, or compile it for Vulkan 1.2",
			"%s broadcasts from an id that is no constant, which takes SPIR-V 1.5", shader)
	}

	if does.BitFieldWidth != 0 {
		r.refuse(i, "convert to uint, or work on the two halves",
			"%s counts, searches, reverses, inserts or extracts the bits of a %d-bit integer, and Vulkan does that for 32 bits only",
			shader, does.BitFieldWidth)
	}
	if does.UntracedAddress {
		r.refuse(i, "bind the buffer as a storage buffer",
			"%s goes through an address that comes from no uniform, push constant or buffer, so nothing shows that it leads to a buffer", shader)
	}
	if does.UnderAligned {
		r.refuse(i, "raise buffer_reference_align",
			"%s goes through an address that is aligned to less than the size of the numbers there", shader)
	}
	for _, atomic := range does.Atomics {
		if !vulkanHas(atomic) {
			r.refuse(i, "use 32-bit numbers",
				"%s has %d-bit atomics on %s memory, which Vulkan does not have", shader, atomic.Bits, strings.ToLower(atomic.Memory))
		}
	}
}

func vulkanHas(atomic spirv.AtomicOperation) bool {
	if !atomic.Float {
		return atomic.Bits >= 32
	}
	_, exists := vk.LookupFeature(floatAtomicFeature(atomic))
	return exists
}

func isUnsized(m spirv.Member) bool { return m.Type.Elem != nil && m.Type.Length == 0 }

func (r *refuser) blocks(i int, m *spirv.Module) {
	for _, b := range blocksOf(m) {
		if problem := spirv.ScalarAlignment.Misfit(b.t); problem != "" {
			r.refuse(i, "mend its offsets; an inner array may not have a specialization constant for its length",
				"the layout of %s's block %s is not valid: %s", shaderName(m), b.name, problem)
		}
		if b.kind != spirv.StorageBuffer && slices.ContainsFunc(b.t.Members, isUnsized) {
			r.refuse(i, "give it a length, or use a storage buffer",
				"%s's block %s has an array without a length, which only a storage buffer may", shaderName(m), b.name)
		}
	}
}

func (r *refuser) descriptors(i int, m *spirv.Module) {
	for k := range m.Bindings {
		b := &m.Bindings[k]
		name := shaderName(m) + "'s " + bindingName(b)
		if b.Nested {
			r.refuse(i, "give it one dimension, or index all its dimensions wherever it is used",
				"%s is an array of arrays of descriptors, which Vulkan does not have", name)
		}
		if b.Image.Shadow && b.Uncompared && b.Kind != spirv.SampledImage {
			r.refuse(i, "declare two samplers, one for each use",
				"%s samples both with and without a depth comparison, and a sampler does one or the other", name)
		}
		if b.DivergentIndex {
			r.refuse(i, "wrap the index in nonuniformEXT, from GL_EXT_nonuniform_qualifier",
				"%s is indexed by the invocation's number, which differs within a workgroup", name)
		}
		if channels := channelsOf(b.Image.Format); b.TexelComponents != 0 && b.TexelComponents < channels {
			r.refuse(i, "write every channel, or declare a format with fewer",
				"%s has the format %s, of %d channels, and is written with %d", name, b.Image.Format, channels, b.TexelComponents)
		}
	}
}

// inputAttachments allows two variables at one index only as the depth and the stencil of one image.
func (r *refuser) inputAttachments(i int, m *spirv.Module) {
	var used []*spirv.Binding
	for k := range m.Bindings {
		b := &m.Bindings[k]
		if b.Kind != spirv.InputAttachment {
			continue
		}
		if !b.HasAttachment {
			r.refuse(i, "decorate it with InputAttachmentIndex",
				"%s's %s is an input attachment without an index", shaderName(m), bindingName(b))
		}
		if !b.HasAttachment || !b.Used {
			continue
		}
		if other := slices.IndexFunc(used, func(a *spirv.Binding) bool { return readSameAspect(a, b) }); other >= 0 {
			r.refuse(i, "give each its own input_attachment_index, or use one variable",
				"%s's %s and %s are both input attachment %d",
				shaderName(m), bindingName(used[other]), bindingName(b), max(used[other].Attachment, b.Attachment))
			return
		}
		used = append(used, b)
	}
}

func readSameAspect(a, b *spirv.Binding) bool {
	overlap := a.Attachment < b.Attachment+max(b.Count, 1) && b.Attachment < a.Attachment+max(a.Count, 1)
	return overlap && a.Image.Scalar == b.Image.Scalar
}

// channelsOf counts the channels of a SPIR-V image format, such as Rg16f. It is 0 for none.
func channelsOf(format string) (channels int) {
	for _, letter := range strings.ToLower(format) {
		if strings.ContainsRune("rgba", letter) {
			channels++
		}
	}
	if strings.HasSuffix(format, "Snorm") {
		channels--
	}
	return channels
}

func (r *refuser) variables(i int, m *spirv.Module) {
	for _, list := range [][]spirv.Variable{m.Inputs, m.Outputs} {
		taken := map[[3]int]string{} // by location, index and component
		for _, v := range list {
			if v.Type.Widths()&8 != 0 {
				r.refuse(i, "use 32-bit integers",
					"%s's %s is a %s, and no 8-bit number may pass between stages", shaderName(m), VariableName(v), v.Type)
			} else if other := occupy(taken, v); other != "" {
				r.refuse(i, "give one of them another location",
					"%s's %s and %s overlap at location %d", shaderName(m), other, VariableName(v), v.Location)
			}
		}
	}
}

// occupy takes the variable's components. It returns the name of a variable that has one of them already.
func occupy(taken map[[3]int]string, v spirv.Variable) string {
	t := v.Type.Innermost()
	words := t.Rows * max(t.Bits/32, 1) // of one vector, which may take two locations
	for location := v.Location; location < v.Location+v.Locations(); location += (words + 3) / 4 {
		for word := v.Component; word < v.Component+words; word++ {
			slot := [3]int{location + word/4, v.Index, word % 4}
			if taken[slot] != "" {
				return taken[slot]
			}
			taken[slot] = VariableName(v)
		}
	}
	return ""
}
