package graph

import (
	"cmp"

	"github.com/vkrun/vkrun/internal/caps"
	"github.com/vkrun/vkrun/internal/diag"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/spirv"
	"github.com/vkrun/vkrun/internal/vk"
	"github.com/vkrun/vkrun/spec"
)

// bindSampler binds a separate sampler, whose images are known only once every slot is bound.
func (c *compiler) bindSampler(k *call, s *slot, b spec.Binding, descriptor *plan.Descriptor) {
	c.inapplicable("a sampler, which takes filter and wrap", key{"an image", cmp.Or(b.Name.Pos, b.Image.Pos, b.Buffer.Pos)}, key{"mip", b.Mip.Pos})
	image := spirv.Image{Shadow: s.main().Image.Shadow}
	var sampled []*spirv.Binding
	for _, v := range s.variables {
		for _, i := range v.SamplerOf {
			sampled = append(sampled, &v.module.Bindings[i])
			image.Scalar = max(image.Scalar, v.module.Bindings[i].Image.Scalar)
		}
	}
	descriptor.Sampler = c.samplerOf(k, b, image, true)
	k.afterBinding = append(k.afterBinding, func() {
		for _, binding := range sampled {
			for _, texture := range k.images[binding] {
				image := c.of[texture.View.Resource]
				image.demand(demand{at: c.place(b.Pos, k.at), role: "a filtered image", pass: k.pass, features: c.filtering(k, b, &descriptor.Sampler, image)})
			}
		}
	})
}

func (c *compiler) samplerOf(k *call, b spec.Binding, image spirv.Image, filtered bool) plan.Sampler {
	integer := image.Scalar != spirv.Float
	sampler := plan.Sampler{Shadow: image.Shadow, Wrap: enum[vk.SamplerAddressMode](b.Wrap.Or("clamp_to_edge"))}
	if b.Filter.V != "nearest" && !integer && filtered {
		sampler.Filter = vk.FilterLinear
	}
	if integer && b.Filter.V == "linear" {
		c.errorf(b.Filter.Pos, diag.Format, "integers cannot be sampled with filter: linear").Hintf("write filter: nearest")
	}
	if sampler.Border = enum[vk.BorderColor]("float_" + b.Border.Or("transparent_black")); integer {
		sampler.Border = enum[vk.BorderColor]("int_" + b.Border.Or("transparent_black"))
	}
	if sampler.Wrap != vk.SamplerAddressModeClampToBorder {
		c.inapplicable("a wrap other than clamp_to_border", key{"border", b.Border.Pos})
	}
	if image.Shadow {
		sampler.Compare = enum[vk.CompareOp](b.Compare.Or("less_or_equal"))
		k.pass.need(c.place(b.Pos, k.at), "a shadow sampler", caps.Need{Portable: "mutableComparisonSamplers"})
	} else {
		c.inapplicable("anything but a sampler2DShadow", key{"compare", b.Compare.Pos})
	}
	if b.Anisotropy.V > 1 {
		sampler.Anisotropy = float32(b.Anisotropy.V)
		k.pass.need(b.Anisotropy.Pos, "anisotropy", caps.Need{Feature: "samplerAnisotropy"})
		k.pass.needLimit(b.Anisotropy.Pos, "anisotropy", "maxSamplerAnisotropy", b.Anisotropy.V)
	}
	k.pass.recipe = append(k.pass.recipe, sampler)
	return sampler
}

// filtering returns what a sampler asks of an image's format. Many devices cannot filter depth,
// and there a filter that the scene does not write gives way to nearest.
func (c *compiler) filtering(k *call, b spec.Binding, sampler *plan.Sampler, image *resource) func(vk.Format) vk.FormatFeatureFlags {
	if sampler.Shadow { // a comparison may be filtered in any format
		return nil
	}
	feature := filterFeature(sampler.Filter)
	givesWay := func(format vk.Format) bool { return format.HasDepth() && !b.Filter.Written() }
	k.pass.later = append(k.pass.later, func() {
		if device := c.target.Device; device != nil && givesWay(image.Image.Format) && device.Lacks(caps.Need{Format: image.Image.Format, FormatFeatures: feature}) != "" {
			sampler.Filter = vk.FilterNearest
		}
	})
	return func(format vk.Format) vk.FormatFeatureFlags {
		if givesWay(format) {
			return 0
		}
		return feature
	}
}
