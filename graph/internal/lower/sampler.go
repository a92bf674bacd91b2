package lower

import (
	"cmp"

	"github.com/vkrun/vkrun/graph/internal/program"
	"github.com/vkrun/vkrun/graph/internal/resource"
	"github.com/vkrun/vkrun/internal/caps"
	"github.com/vkrun/vkrun/internal/diag"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/spirv"
	"github.com/vkrun/vkrun/internal/vk"
	"github.com/vkrun/vkrun/spec"
)

// bindSampler binds a separate sampler, whose images are known only once every binding is bound.
func (c *call) bindSampler(b *program.Binding, source spec.Binding, descriptor *plan.Descriptor) {
	c.pass.log.Inapplicable("a sampler, which takes filter and wrap", diag.KeyAt("an image", cmp.Or(source.Name.Pos, source.Image.Pos, source.Buffer.Pos)), diag.KeyAt("mip", source.Mip.Pos), diag.KeyAt("layer", source.Layer.Pos))
	image := spirv.Image{Shadow: b.Main().Declared.Image.Shadow}
	var sampled []*spirv.Binding
	for _, v := range b.Variables {
		for _, i := range v.Declared.SamplerOf {
			sampled = append(sampled, &v.Module.Bindings[i])
			image.Scalar = max(image.Scalar, v.Module.Bindings[i].Image.Scalar)
		}
	}
	descriptor.Sampler = c.samplerOf(source, image, true)
	c.afterBinding = append(c.afterBinding, func() {
		for _, binding := range sampled {
			for _, texture := range c.images[binding] {
				image := texture.View.Resource
				c.pass.demand(image, resource.Demand{Pos: c.pass.log.Place(source.Pos, c.at), Role: "a filtered image", Features: c.filtering(source, &descriptor.Sampler, image)})
			}
		}
	})
}

func (c *call) samplerOf(source spec.Binding, image spirv.Image, filtered bool) plan.Sampler {
	integer := image.Scalar != spirv.Float
	sampler := plan.Sampler{Shadow: image.Shadow, Wrap: vk.ValueOf[vk.SamplerAddressMode](source.Wrap.Or("clamp_to_edge"))}
	if source.Filter.V != "nearest" && !integer && filtered {
		sampler.Filter = vk.FilterLinear
	}
	if integer && source.Filter.V == "linear" {
		c.pass.log.Errorf(source.Filter.Pos, diag.Format, "integers cannot be sampled with filter: linear").Hintf("write filter: nearest")
	}
	if sampler.Border = vk.ValueOf[vk.BorderColor]("float_" + source.Border.Or("transparent_black")); integer {
		sampler.Border = vk.ValueOf[vk.BorderColor]("int_" + source.Border.Or("transparent_black"))
	}
	if sampler.Wrap != vk.SamplerAddressModeClampToBorder {
		c.pass.log.Inapplicable("a wrap other than clamp_to_border", diag.KeyAt("border", source.Border.Pos))
	}
	if image.Shadow {
		sampler.Compare = vk.ValueOf[vk.CompareOp](source.Compare.Or("less_or_equal"))
		c.pass.need(c.pass.log.Place(source.Pos, c.at), "a shadow sampler", caps.Need{Portable: "mutableComparisonSamplers"})
	} else {
		c.pass.log.Inapplicable("anything but a sampler2DShadow", diag.KeyAt("compare", source.Compare.Pos))
	}
	if integer && source.Anisotropy.V > 1 {
		c.pass.log.Errorf(source.Anisotropy.Pos, diag.Format, "integers cannot be filtered, so they cannot be sampled with anisotropy").Hintf("remove anisotropy")
	} else if source.Anisotropy.V > 1 {
		sampler.Anisotropy = float32(source.Anisotropy.V)
		c.pass.need(source.Anisotropy.Pos, "anisotropy", caps.Need{Feature: "samplerAnisotropy"})
		c.pass.needLimit(source.Anisotropy.Pos, "anisotropy", "maxSamplerAnisotropy", source.Anisotropy.V)
	}
	c.pass.recipe = append(c.pass.recipe, sampler)
	return sampler
}

// filtering returns what a sampler asks of an image's format. Many devices cannot filter depth,
// and there a filter that the scene does not write gives way to nearest.
func (c *call) filtering(source spec.Binding, sampler *plan.Sampler, image *plan.Resource) func(vk.Format) vk.FormatFeatureFlags {
	if sampler.Shadow { // a comparison may be filtered in any format
		return nil
	}
	feature := resource.FilterFeature(sampler.Filter)
	givesWay := func(format vk.Format) bool { return format.HasDepth() && !source.Filter.Written() }
	c.pass.afterFormats(func() {
		if device := c.pass.env.target.Setting.Device; device != nil && givesWay(image.Image.Format) && device.Lacks(caps.Need{Format: image.Image.Format, FormatFeatures: feature}) != "" {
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

func samplerKeys(source spec.Binding) []diag.Key {
	return []diag.Key{diag.KeyAt("filter", source.Filter.Pos), diag.KeyAt("wrap", source.Wrap.Pos), diag.KeyAt("border", source.Border.Pos),
		diag.KeyAt("anisotropy", source.Anisotropy.Pos), diag.KeyAt("compare", source.Compare.Pos)}
}
