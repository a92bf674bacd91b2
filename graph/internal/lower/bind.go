package lower

// Binds the scene's images and buffers to a program's variables.

import (
	"cmp"
	"slices"

	"github.com/vkrun/vkrun/graph/internal/program"
	"github.com/vkrun/vkrun/graph/internal/resource"
	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/gpu/caps"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/shader/spirv"
	"github.com/vkrun/vkrun/spec"
)

// shaderUse is what the stages together do with a binding.
func shaderUse(b *program.Binding, view plan.View, at diag.Pos) plan.Use {
	use := plan.Use{View: view, Pos: at, Role: b.Main().Declared.Kind.String()}
	for _, v := range b.Variables {
		if v.Declared.Used {
			use.Scope.Stage |= v.Module.Stage.PipelineStage()
			use.Reads = use.Reads || v.Declared.Reads || v.Declared.Atomic
			use.Writes = use.Writes || v.Declared.Writes || v.Declared.Atomic
		}
	}
	use.Scope.Access = shaderAccess(use)
	return use
}

// shaderAccess counts a shader that only asks for a size as one that reads.
func shaderAccess(use plan.Use) (access vk.AccessFlags) {
	if use.Reads || !use.Writes {
		access = vk.AccessShaderRead
	}
	if use.Writes {
		access |= vk.AccessShaderWrite
	}
	return access
}

func bufferKeys(source spec.Binding) []diag.Key {
	return []diag.Key{diag.KeyAt("offset", source.Offset.Pos), diag.KeyAt("size", source.Size.Pos), diag.KeyAt("format", source.Format.Pos)}
}

func (c *call) checkSamples(b *program.Binding, image *plan.Resource, at diag.Pos) {
	if b.Main().Declared.Image.Multisampled != (image.Image.Samples > 1) {
		c.pass.log.Errorf(at, diag.Attachment, "%s has %d samples a pixel, which the type of the shader's %s does not match",
			image.Name, image.Image.Samples, b.Name()).
			Hintf("sampler2DMS reads a multisampled image and sampler2D any other; resolve: makes one of the other")
	}
}

// boundResource looks up what a binding names, which must be of the kind that the binding takes.
func (c *call) boundResource(b *program.Binding, source spec.Binding, kind resource.Kind) (*plan.Resource, diag.Pos) {
	c.pass.log.Exclusive(diag.KeyAt("image", source.Image.Pos), diag.KeyAt("buffer", source.Buffer.Pos))
	name := cmp.Or(source.Name, source.Image, source.Buffer)
	var r *plan.Resource
	if !name.Written() {
		c.pass.log.Errorf(source.Pos, diag.MissingKey, "%s takes %s, and none is named", b.Name(), diag.Article(string(kind))).
			Hintf("add %s: NAME", kind)
	} else if r = c.pass.resources.LookUp(name, kind); r != nil && (r.IsBuffer() && source.Image.Written() || r.IsImage() && source.Buffer.Written()) {
		c.pass.log.Errorf(name.Pos, diag.WrongKind, "%s is %s", name.V, diag.Article(string(kind))).Hintf("write %s: %s", kind, name.V)
	}
	c.failed = c.failed || r == nil
	return r, name.Pos
}

func (c *call) bindImage(b *program.Binding, source spec.Binding, descriptor *plan.Descriptor) {
	image, at := c.boundResource(b, source, resource.Image)
	c.useBoundImage(b, source, image, at, descriptor)
}

func (c *call) useBoundImage(b *program.Binding, source spec.Binding, image *plan.Resource, at diag.Pos, descriptor *plan.Descriptor) {
	declared := b.Main().Declared
	ok := false
	if declared.Kind == spirv.StorageImage {
		descriptor.View, ok = c.pass.resources.Level(image, source.Mip, source.Layer)
	} else {
		descriptor.View, ok = c.pass.resources.Levels(image, source.Mip, source.Layer)
	}
	if !ok || !c.chooseViewType(b, source, descriptor, at) {
		return
	}
	c.pass.log.Inapplicable("an image", bufferKeys(source)...)
	c.checkSamples(b, image, at)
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
	use.Role = "sampled image"
	use.Layout = vk.ImageLayoutShaderReadOnlyOptimal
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
	c.accesses = append(c.accesses, access{use: use})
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
