package binding

// Binds the scene's images and buffers to a program's variables.

import (
	"slices"

	"github.com/vkrun/vkrun/graph/internal/draft"
	"github.com/vkrun/vkrun/graph/internal/program"
	"github.com/vkrun/vkrun/graph/internal/resource"
	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/gpu/caps"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/shader/spirv"
	"github.com/vkrun/vkrun/spec"
)

// ShaderUse is what the stages together do with a binding.
func ShaderUse(b *program.Binding, view plan.View, at diag.Pos) plan.Use {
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

func rangeKeys(source spec.Binding) []diag.Key {
	return []diag.Key{diag.KeyAt("offset", source.Offset.Pos), diag.KeyAt("size", source.Size.Pos)}
}

func formatKey(source spec.Binding) []diag.Key {
	return []diag.Key{diag.KeyAt("format", source.Format.Pos)}
}

// viewAs gives a descriptor the format that the scene views its image in.
func (c *Call) viewAs(format spec.Value[string], descriptor *plan.Descriptor) {
	p := c.pass
	image := descriptor.View.Resource
	view := resource.ViewFormat(format.V)
	c.viewFormats[descriptor] = view
	p.AfterFormats(func() {
		descriptor.ViewFormat = view.Of(image.Image.Format)
		viewsOtherBlocks := image.Image.Format.Info().Compressed && descriptor.ViewFormat != image.Image.Format
		if viewsOtherBlocks && p.Device.IsSwiftShader() {
			p.Log.Errorf(format.Pos, diag.Unsupported, "%s decodes blocks in their image's format, whatever the view's is", p.Device.Name).
				Hintf("give %s that format itself, or use another device", image.Name)
		}
		p.ExactFormat = p.ExactFormat || p.Resources.Details(image).SwapchainFormat
		if resource.Reinterprets(image.Image.Format, descriptor.ViewFormat) {
			p.Need(format.Pos, "a view of "+image.Name+" with other channels", caps.Need{Portable: "imageViewFormatReinterpretation"})
		}
	})
}

func (c *Call) checkSamples(b *program.Binding, image *plan.Resource, at diag.Pos) {
	if b.Main().Declared.Image.Multisampled != (image.Image.Samples > 1) {
		c.pass.Log.Errorf(at, diag.Attachment, "%s has %d samples a pixel, which the type of the shader's %s does not match",
			image.Name, image.Image.Samples, b.Name()).
			Hintf("sampler2DMS reads a multisampled image and sampler2D any other; resolve: makes one of the other")
	}
}

// boundResource looks up what a binding names, which must be of the kind that the binding takes.
func (c *Call) boundResource(b *program.Binding, source spec.Binding, kind resource.Kind) (*plan.Resource, diag.Pos) {
	c.pass.Log.Exclusive(diag.KeyAt("image", source.Image.Pos), diag.KeyAt("buffer", source.Buffer.Pos))
	name := nameOf(source)
	if !name.Written() {
		c.pass.Log.Errorf(source.Pos, diag.MissingKey, "%s takes %s, and none is named", b.Name(), diag.Article(string(kind))).
			Hintf("add %s: NAME", kind)
		c.Failed = true
		return nil, name.Pos
	}
	r := c.lookUpBound(name, kind)
	if r == nil {
		c.Failed = true
	} else if isUnderWrongKey(r, source) {
		c.pass.Log.Errorf(name.Pos, diag.WrongKind, "%s is %s", name.V, diag.Article(string(kind))).Hintf("write %s: %s", kind, name.V)
	}
	return r, name.Pos
}

func isUnderWrongKey(r *plan.Resource, source spec.Binding) bool {
	switch r.Kind {
	case plan.StructureKind: // its name is refused here
	case plan.BufferKind:
		return source.Image.Written()
	case plan.ImageKind:
		return source.Buffer.Written()
	}
	return false
}

func (c *Call) bindImage(b *program.Binding, source spec.Binding, descriptor *plan.Descriptor) {
	image, at := c.boundResource(b, source, resource.Image)
	c.useBoundImage(b, source, image, at, descriptor)
}

func (c *Call) useBoundImage(shared *program.Binding, source spec.Binding, image *plan.Resource, at diag.Pos, descriptor *plan.Descriptor) {
	if image == nil {
		return
	}
	b := c.typeOf(shared, source, descriptor.Element, image)
	if b == nil {
		return
	}
	declared := b.Main().Declared
	ok := false
	if declared.Kind == spirv.StorageImage {
		descriptor.View, ok = c.pass.Resources.Level(image, source.Mip, source.Layer)
	} else {
		descriptor.View, ok = c.pass.Resources.Levels(image, source.Mip, source.Layer)
	}
	if !ok || !c.chooseViewType(b, source, descriptor, at) {
		return
	}
	c.pass.Log.Inapplicable("an image", rangeKeys(source)...)
	if source.Format.Written() {
		c.viewAs(source.Format, descriptor)
	}
	c.checkSamples(b, image, at)
	c.pass.AfterFormats(func() {
		descriptor.Aspect = sampledAspect(image.Image.Format, declared.Image.Scalar)
		c.pass.UseOf(descriptor.View).ReadsPart = resource.HasTwoAspects(image.Image.Format)
	})
	for _, v := range b.Variables {
		c.images[v.Declared] = append(c.images[v.Declared], descriptor)
	}
	use, isTarget := elementUse(shared, descriptor, at)
	if declared.Kind == spirv.StorageImage {
		use.Defines = isTarget && c.covers(use.View)
		c.bindStorageImage(b, source, use)
		return
	}
	use.Role = "sampled image"
	use.Layout = vk.ImageLayoutShaderReadOnlyOptimal
	what := imageDemand(b, vk.ImageUsageSampled)
	what.ViewFormat = resource.ViewFormat(source.Format.V)
	if declared.Kind == spirv.SampledImage {
		c.pass.Log.Inapplicable("a texture without its sampler", samplerKeys(source)...)
	} else {
		filtered := slices.ContainsFunc(b.Variables, func(v program.Variable) bool { return v.Declared.Filtered })
		descriptor.Sampler = c.samplerOf(source, declared.Image, filtered)
		what.Features = c.filtering(source, &descriptor.Sampler, image)
	}
	c.pass.SampleImage(use, depthAspect(declared.Image.Scalar), what)
}

// covers reports whether the call is a dispatch with an invocation for each pixel, which is taken to write them all.
// It might not, so it replaces no earlier write.
func (c *Call) covers(view plan.View) bool {
	coversExtent := c.Invocations[0] >= uint64(view.Extent().Width) && c.Invocations[1] >= uint64(view.Extent().Height)
	return coversExtent && c.Invocations[2] >= uint64(view.FlatCount())
}

func (c *Call) bindStorageImage(b *program.Binding, source spec.Binding, use plan.Use) {
	c.pass.Log.Inapplicable("a storage image", samplerKeys(source)...)
	use.Layout = vk.ImageLayoutGeneral
	what := imageDemand(b, vk.ImageUsageStorage)
	what.ViewFormat = resource.ViewFormat(source.Format.V)
	if use.View.Resource.Image.Samples > 1 {
		c.pass.Need(use.Pos, use.View.Resource.Name, caps.Need{Feature: "shaderStorageImageMultisample"})
	}
	c.pass.UseImage(use, what)
	c.Accesses = append(c.Accesses, draft.Access{Use: use})
}

func sampledAspect(format vk.Format, scalar spirv.Scalar) vk.ImageAspectFlags {
	if format.IsColor() {
		return vk.ImageAspectColor
	}
	return depthAspect(scalar)
}

// depthAspect returns the aspect of a depth and stencil image that a shader reads as that sort of number.
func depthAspect(scalar spirv.Scalar) vk.ImageAspectFlags {
	if scalar == spirv.Uint {
		return vk.ImageAspectStencil
	}
	return vk.ImageAspectDepth
}
