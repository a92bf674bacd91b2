package graph

// Binds the scene's images and buffers to a program's variables.

import (
	"cmp"
	"slices"

	"github.com/vkrun/vkrun/internal/caps"
	"github.com/vkrun/vkrun/internal/diag"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/spirv"
	"github.com/vkrun/vkrun/internal/vk"
	"github.com/vkrun/vkrun/spec"
)

// call is one draw call or dispatch whose arguments are being lowered.
type call struct {
	pass        *pass
	program     *program
	at          diag.Pos
	targetSize  vk.Extent2D
	colorTarget *plan.Resource
	reach       [2]uint64 // the invocations of a dispatch, across and down

	bound        map[*slot]spec.Entry[[]spec.Binding]
	images       map[*spirv.Binding][]*plan.Descriptor
	storage      []plan.Use
	afterBinding []func()
	failed       bool
}

func (c *compiler) newCall(p *pass, program *program, at diag.Pos, targetSize vk.Extent2D) *call {
	return &call{pass: p, program: program, at: at, targetSize: targetSize,
		bound: map[*slot]spec.Entry[[]spec.Binding]{}, images: map[*spirv.Binding][]*plan.Descriptor{}}
}

func (c *compiler) lowerArguments(k *call, bind []spec.Entry[[]spec.Binding], uniforms []spec.Entry[spec.Data]) plan.Arguments {
	meant := c.matchBindings(k, bind)
	count := 0
	for _, s := range k.program.Slots {
		count += int(s.Count)
	}
	if !c.spend(k.at, count+len(bind)+len(k.program.slots)) {
		k.failed = true
		return plan.Arguments{}
	}
	// The capacity is exact, so pointers to descriptors stay good.
	arguments := plan.Arguments{Descriptors: make([]plan.Descriptor, 0, count)}
	blocks := map[*slot]*plan.Descriptor{}
	for _, s := range k.program.slots {
		entry, isBound := k.bound[s]
		if !s.used {
			c.warnUnused(s, entry)
			continue
		}
		first := len(arguments.Descriptors)
		for element := range s.Count {
			arguments.Descriptors = append(arguments.Descriptors, plan.Descriptor{Slot: s.Slot, Element: element})
		}
		switch kind := s.main().Kind; {
		case isBound:
			c.bindSlot(k, s, entry, arguments.Descriptors[first:])
		case kind == spirv.UniformBuffer && s.Count == 1:
			blocks[s] = &arguments.Descriptors[first]
		case k.program.shadertoy && s.Set == 0 && s.Binding < shadertoyChannels:
			c.bindSlot(k, s, c.emptyChannel(k, s), arguments.Descriptors[first:])
		case kind == spirv.Sampler:
			c.bindSlot(k, s, spec.Entry[[]spec.Binding]{Pos: k.at, Value: make([]spec.Binding, s.Count)}, arguments.Descriptors[first:])
		default:
			if k.failed = true; !meant[s.name()] {
				c.errorf(k.at, diag.Unbound, "nothing is bound to the shader's %s %s", kind, s.name()).Hintf("add bind: {%s: NAME}", s.name())
			}
		}
	}
	for _, finish := range k.afterBinding {
		finish()
	}
	arguments.Push = c.lowerUniforms(k, uniforms, blocks)
	return arguments
}

// matchBindings finds each entry's slot. It returns the names that the wrong ones were most likely slips for.
func (c *compiler) matchBindings(k *call, bind []spec.Entry[[]spec.Binding]) map[string]bool {
	meant := map[string]bool{}
	for _, entry := range bind {
		matched := false
		for _, s := range k.program.slots {
			if s.answersTo(entry.Name) {
				k.bound[s], matched = entry, true
			}
		}
		if matched || c.tooManyErrors() {
			continue
		}
		var names []string
		for _, s := range k.program.slots {
			if s.main().Kind != spirv.UniformBuffer {
				names = append(names, s.name())
			}
		}
		meant[diag.Nearest(entry.Name, names)] = true
		c.errorf(entry.Pos, diag.UnknownName, "the shader has nothing named %q to bind", entry.Name).Hint = diag.Suggest(entry.Name, "names to bind", names)
	}
	return meant
}

func (c *compiler) warnUnused(s *slot, entry spec.Entry[[]spec.Binding]) {
	if entry.Value == nil {
		return
	}
	c.found.Warnf(entry.Pos, diag.Unused, "the shader declares %s but never uses it", s.name()).Hintf("remove the binding, or use it in the shader")
	for _, binding := range entry.Value {
		if name := cmp.Or(binding.Name, binding.Image, binding.Buffer); name.Written() {
			c.lookUp(name, "image or buffer")
		}
	}
}

func (c *compiler) bindSlot(k *call, s *slot, entry spec.Entry[[]spec.Binding], descriptors []plan.Descriptor) {
	if len(entry.Value) != len(descriptors) {
		c.errorf(entry.Pos, diag.Unbound, "the shader's %s takes %d, and %d are bound", s.name(), len(descriptors), len(entry.Value)).Hintf("list one for each element of the array")
		return
	}
	for i, binding := range entry.Value {
		switch s.main().Kind {
		case spirv.UniformBuffer, spirv.StorageBuffer:
			c.bindBuffer(k, s, binding, &descriptors[i])
		case spirv.Sampler:
			c.bindSampler(k, s, binding, &descriptors[i])
		default:
			c.bindImage(k, s, binding, &descriptors[i])
		}
	}
}

// shaderUse is what the stages together do with a slot.
func shaderUse(s *slot, view plan.View, at diag.Pos) plan.Use {
	use := plan.Use{View: view, Pos: at, Role: s.main().Kind.String()}
	for _, v := range s.variables {
		if v.Used {
			use.Scope.Stage |= pipelineStage(v.module.Stage)
			use.Reads, use.Writes = use.Reads || v.Reads || v.Atomic, use.Writes || v.Writes || v.Atomic
		}
	}
	if use.Reads || !use.Writes {
		use.Scope.Access = vk.AccessShaderRead
	}
	if use.Writes {
		use.Scope.Access |= vk.AccessShaderWrite
	}
	return use
}

func samplerKeys(b spec.Binding) []key {
	return []key{{"filter", b.Filter.Pos}, {"wrap", b.Wrap.Pos}, {"border", b.Border.Pos}, {"anisotropy", b.Anisotropy.Pos}, {"compare", b.Compare.Pos}}
}

// boundResource looks up what a binding names, which must be of the kind that the slot takes.
func (c *compiler) boundResource(k *call, s *slot, b spec.Binding, kind string) (*resource, diag.Pos) {
	c.exclusive(key{"image", b.Image.Pos}, key{"buffer", b.Buffer.Pos})
	name := cmp.Or(b.Name, b.Image, b.Buffer)
	var r *resource
	if !name.Written() {
		c.errorf(b.Pos, diag.MissingKey, "%s takes %s, and none is named", s.name(), article(kind)).Hintf("add %s: NAME", kind)
	} else if r = c.lookUp(name, kind); r != nil && (r.IsBuffer && b.Image.Written() || !r.IsBuffer && b.Buffer.Written()) {
		c.errorf(name.Pos, diag.WrongKind, "%s is %s", name.V, article(kind)).Hintf("write %s: %s", kind, name.V)
	}
	k.failed = k.failed || r == nil
	return r, name.Pos
}

func (c *compiler) bindBuffer(k *call, s *slot, b spec.Binding, descriptor *plan.Descriptor) {
	buffer, at := c.boundResource(k, s, b, "buffer")
	if buffer == nil {
		return
	}
	c.inapplicable("a buffer", append(samplerKeys(b), key{"mip", b.Mip.Pos})...)
	if size := s.bytes(); buffer.Bytes < uint64(size) {
		c.errorf(at, diag.OutOfBounds, "%s has %d bytes, and the shader's block %s needs %d", buffer.Name, buffer.Bytes, s.name(), size).Hintf("declare it with size: %d", size)
	}
	descriptor.View = buffer.whole()
	use := shaderUse(s, descriptor.View, at)
	if s.Type == vk.DescriptorTypeUniformBuffer {
		use.Scope.Access, use.Reads = vk.AccessUniformRead, true
		c.useBuffer(k.pass, use, vk.BufferUsageUniformBuffer)
		k.pass.needLimit(at, buffer.Name, "maxUniformBufferRange", float64(buffer.Bytes))
		return
	}
	c.useBuffer(k.pass, use, vk.BufferUsageStorageBuffer)
	k.pass.needLimit(at, buffer.Name, "maxStorageBufferRange", float64(buffer.Bytes))
	k.storage = append(k.storage, use)
}

func (c *compiler) bindImage(k *call, s *slot, b spec.Binding, descriptor *plan.Descriptor) {
	image, at := c.boundResource(k, s, b, "image")
	declared, ok := s.main(), false
	if declared.Kind == spirv.StorageImage {
		descriptor.View, ok = c.level(image, b.Mip)
	} else {
		descriptor.View, ok = c.levels(image, b.Mip)
	}
	if !ok {
		return
	}
	if declared.Image.Multisampled != (image.Image.Samples > 1) {
		c.errorf(at, diag.Attachment, "%s has %d samples a pixel, which the type of the shader's %s does not match", image.Name, image.Image.Samples, s.name()).
			Hintf("sampler2DMS reads a multisampled image and sampler2D any other; resolve: makes one of the other")
	}
	k.pass.later = append(k.pass.later, func() {
		descriptor.Aspect = sampledAspect(image.Image.Format, declared.Image.Scalar)
		k.pass.useOf(descriptor.View).Skips = hasTwoAspects(image.Image.Format)
	})
	for _, v := range s.variables {
		k.images[v.Binding] = append(k.images[v.Binding], descriptor)
	}
	use := shaderUse(s, descriptor.View, at)
	if declared.Kind == spirv.StorageImage {
		c.bindStorageImage(k, s, b, use)
		return
	}
	use.Role, use.Layout = "sampled image", vk.ImageLayoutShaderReadOnlyOptimal
	what := demand{usage: vk.ImageUsageSampled, fits: func(format vk.Format) string { return fitsSampling(format, declared) }}
	if declared.Kind == spirv.SampledImage {
		c.inapplicable("a texture without its sampler", samplerKeys(b)...)
	} else {
		descriptor.Sampler = c.samplerOf(k, b, declared.Image, slices.ContainsFunc(s.variables, func(v variable) bool { return v.Filtered }))
		what.features = c.filtering(k, b, &descriptor.Sampler, image)
	}
	c.useImage(k.pass, use, what)
}

func (c *compiler) bindStorageImage(k *call, s *slot, b spec.Binding, use plan.Use) {
	c.inapplicable("a storage image", samplerKeys(b)...)
	declared, extent := s.main(), use.View.Extent()
	use.Layout = vk.ImageLayoutGeneral
	// A dispatch with an invocation for each pixel is taken to write them all. It might not, so it replaces no earlier write.
	use.Fills = k.reach[0] >= uint64(extent.Width) && k.reach[1] >= uint64(extent.Height)
	what := demand{usage: vk.ImageUsageStorage, fits: func(format vk.Format) string { return fitsStorage(format, declared) }}
	if declared.Atomic {
		what.features = always(vk.FormatFeatureStorageImageAtomic)
	}
	if use.View.Resource.Image.Samples > 1 {
		k.pass.need(use.Pos, use.View.Resource.Name, caps.Need{Feature: "shaderStorageImageMultisample"})
	}
	c.useImage(k.pass, use, what)
	k.storage = append(k.storage, use)
}

func sampledAspect(format vk.Format, scalar spirv.Scalar) vk.ImageAspectFlags {
	switch {
	case format.IsColor():
		return vk.ImageAspectColor
	case scalar == spirv.Uint:
		return vk.ImageAspectStencil
	}
	return vk.ImageAspectDepth
}

func fitsSampling(format vk.Format, declared variable) string {
	scalar := declared.Image.Scalar
	switch {
	case declared.Image.Shadow && !format.HasDepth():
		return "the shadow sampler " + declared.Name + " takes a depth format"
	case scalar == spirv.Uint && format.HasStencil():
		return ""
	case scalar != scalarOf(format):
		return "it holds " + scalarOf(format).String() + " values, and the shader's " + declared.Name + " reads " + scalar.String()
	}
	return ""
}

func fitsStorage(format vk.Format, declared variable) string {
	switch {
	case !format.IsColor():
		return isColor(format)
	case declared.Image.Format != "" && declared.Image.Format != format.Info().SPIRV:
		return "the shader declares " + declared.Name + " with the format " + glslFormat(declared.Image.Format)
	case format.IsSRGB():
		return "a shader cannot store to an sRGB format"
	}
	return fitsSampling(format, declared)
}

// glslFormat names a SPIR-V image format as the scene would.
func glslFormat(name string) string {
	for _, text := range vk.NamesOf[vk.Format]() {
		if enum[vk.Format](text).Info().SPIRV == name {
			return text
		}
	}
	return name
}
