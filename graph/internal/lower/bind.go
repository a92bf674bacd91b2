package lower

// Binds the scene's images and buffers to a program's variables.

import (
	"cmp"
	"slices"

	"github.com/vkrun/vkrun/graph/internal/program"
	"github.com/vkrun/vkrun/graph/internal/resource"
	"github.com/vkrun/vkrun/internal/caps"
	"github.com/vkrun/vkrun/internal/diag"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/spirv"
	"github.com/vkrun/vkrun/internal/vk"
	"github.com/vkrun/vkrun/spec"
)

// shaderUse is what the stages together do with a binding.
func shaderUse(b *program.Binding, view plan.View, at diag.Pos) plan.Use {
	use := plan.Use{View: view, Pos: at, Role: b.Main().Declared.Kind.String()}
	for _, v := range b.Variables {
		if v.Declared.Used {
			use.Scope.Stage |= plan.PipelineStage(v.Module.Stage)
			use.Reads, use.Writes = use.Reads || v.Declared.Reads || v.Declared.Atomic, use.Writes || v.Declared.Writes || v.Declared.Atomic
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

// boundResource looks up what a binding names, which must be of the kind that the binding takes.
func (c *call) boundResource(b *program.Binding, source spec.Binding, kind resource.Kind) (*plan.Resource, diag.Pos) {
	c.pass.log.Exclusive(diag.KeyAt("image", source.Image.Pos), diag.KeyAt("buffer", source.Buffer.Pos))
	name := cmp.Or(source.Name, source.Image, source.Buffer)
	var r *plan.Resource
	if !name.Written() {
		c.pass.log.Errorf(source.Pos, diag.MissingKey, "%s takes %s, and none is named", b.Name(), diag.Article(string(kind))).Hintf("add %s: NAME", kind)
	} else if r = c.pass.resources.LookUp(name, kind); r != nil && (r.IsBuffer && source.Image.Written() || !r.IsBuffer && source.Buffer.Written()) {
		c.pass.log.Errorf(name.Pos, diag.WrongKind, "%s is %s", name.V, diag.Article(string(kind))).Hintf("write %s: %s", kind, name.V)
	}
	c.failed = c.failed || r == nil
	return r, name.Pos
}

func (c *call) bindBuffer(b *program.Binding, source spec.Binding, descriptor *plan.Descriptor) {
	buffer, at := c.boundResource(b, source, resource.Buffer)
	if buffer == nil {
		return
	}
	c.pass.log.Inapplicable("a buffer", append(samplerKeys(source), diag.KeyAt("mip", source.Mip.Pos), diag.KeyAt("layer", source.Layer.Pos))...)
	if size := b.Bytes(); buffer.Bytes < uint64(size) {
		c.pass.log.Errorf(at, diag.OutOfBounds, "%s has %d bytes, and the shader's block %s needs %d", buffer.Name, buffer.Bytes, b.Name(), size).Hintf("declare it with size: %d", size)
	}
	descriptor.View = buffer.Whole()
	use := shaderUse(b, descriptor.View, at)
	if b.Layout.Type == vk.DescriptorTypeUniformBuffer {
		use.Scope.Access, use.Reads = vk.AccessUniformRead, true
		c.pass.useBuffer(use, vk.BufferUsageUniformBuffer)
		c.pass.needLimit(at, buffer.Name, "maxUniformBufferRange", float64(buffer.Bytes))
		return
	}
	c.pass.useBuffer(use, vk.BufferUsageStorageBuffer)
	c.pass.needLimit(at, buffer.Name, "maxStorageBufferRange", float64(buffer.Bytes))
	c.storage = append(c.storage, use)
}

func (c *call) bindImage(b *program.Binding, source spec.Binding, descriptor *plan.Descriptor) {
	image, at := c.boundResource(b, source, resource.Image)
	declared, ok := b.Main().Declared, false
	if declared.Kind == spirv.StorageImage {
		descriptor.View, ok = c.pass.resources.Level(image, source.Mip, source.Layer)
	} else {
		descriptor.View, ok = c.pass.resources.Levels(image, source.Mip, source.Layer)
	}
	if !ok || !c.chooseViewType(b, source, descriptor, at) {
		return
	}
	if declared.Image.Multisampled != (image.Image.Samples > 1) {
		c.pass.log.Errorf(at, diag.Attachment, "%s has %d samples a pixel, which the type of the shader's %s does not match", image.Name, image.Image.Samples, b.Name()).
			Hintf("sampler2DMS reads a multisampled image and sampler2D any other; resolve: makes one of the other")
	}
	c.pass.afterFormats(func() {
		descriptor.Aspect = sampledAspect(image.Image.Format, declared.Image.Scalar)
		c.pass.useOf(descriptor.View).ReadsPart = resource.HasTwoAspects(image.Image.Format)
	})
	for _, v := range b.Variables {
		c.images[v.Declared] = append(c.images[v.Declared], descriptor)
	}
	use := shaderUse(b, descriptor.View, at)
	if declared.Kind == spirv.StorageImage {
		c.bindStorageImage(b, source, use)
		return
	}
	use.Role, use.Layout = "sampled image", vk.ImageLayoutShaderReadOnlyOptimal
	what := imageDemand(b, vk.ImageUsageSampled)
	if declared.Kind == spirv.SampledImage {
		c.pass.log.Inapplicable("a texture without its sampler", samplerKeys(source)...)
	} else {
		descriptor.Sampler = c.samplerOf(source, declared.Image, slices.ContainsFunc(b.Variables, func(v program.Variable) bool { return v.Declared.Filtered }))
		what.Features = c.filtering(source, &descriptor.Sampler, image)
	}
	c.pass.useImage(use, what)
}

func (c *call) bindStorageImage(b *program.Binding, source spec.Binding, use plan.Use) {
	c.pass.log.Inapplicable("a storage image", samplerKeys(source)...)
	extent := use.View.Extent()
	use.Layout = vk.ImageLayoutGeneral
	// A dispatch with an invocation for each pixel is taken to write them all. It might not, so it replaces no earlier write.
	use.Defines = c.invocations[0] >= uint64(extent.Width) && c.invocations[1] >= uint64(extent.Height) && c.invocations[2] >= uint64(use.View.FlatCount())
	what := imageDemand(b, vk.ImageUsageStorage)
	if use.View.Resource.Image.Samples > 1 {
		c.pass.need(use.Pos, use.View.Resource.Name, caps.Need{Feature: "shaderStorageImageMultisample"})
	}
	c.pass.useImage(use, what)
	c.storage = append(c.storage, use)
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
