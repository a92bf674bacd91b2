package binding

import (
	"cmp"
	"math"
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

// bindSampler binds a separate sampler, whose images are known only once every binding is bound.
func (c *Call) bindSampler(b *program.Binding, source spec.Binding, descriptor *plan.Descriptor) {
	c.pass.Log.Inapplicable("a sampler, which takes filter and wrap",
		diag.KeyAt("an image", cmp.Or(source.Name.Pos, source.Image.Pos, source.Buffer.Pos)),
		diag.KeyAt("mip", source.Mip.Pos),
		diag.KeyAt("layer", source.Layer.Pos),
	)
	c.pass.Log.Inapplicable("a sampler", append(rangeKeys(source), formatKey(source)...)...)
	b = c.typeOf(b, source, descriptor.Element, nil)
	if b == nil {
		return
	}
	image := spirv.Image{Shadow: b.Main().Declared.Image.Shadow}
	var sampled []*spirv.Binding
	for _, v := range b.Variables {
		for _, i := range v.Declared.SamplerOf {
			sampled = append(sampled, &v.Module.Bindings[i])
			image.Scalar = max(image.Scalar, v.Module.Bindings[i].Image.Scalar)
			if dim := v.Module.Bindings[i].Image.Dim; dim == "1D" {
				image.Dim = dim
			}
		}
	}
	descriptor.Sampler = c.samplerOf(source, image, true)
	c.afterBinding = append(c.afterBinding, func() {
		for _, binding := range sampled {
			for _, texture := range c.images[binding] {
				image := texture.View.Resource
				c.pass.Demand(image, resource.Demand{
					Pos:        c.pass.Log.Place(source.Pos, c.at),
					Role:       "a filtered image",
					ViewFormat: c.viewFormats[texture],
					Features:   c.filtering(source, &descriptor.Sampler, image),
				})
			}
		}
	})
}

func samplerKeys(source spec.Binding) []diag.Key {
	return []diag.Key{
		diag.KeyAt("filter", source.Filter.Pos),
		diag.KeyAt("mag_filter", source.MagFilter.Pos),
		diag.KeyAt("min_filter", source.MinFilter.Pos),
		diag.KeyAt("mip_filter", source.MipFilter.Pos),
		diag.KeyAt("lod", lodOf(source).Pos),
		diag.KeyAt("wrap", cmp.Or(source.Wrap.Pos, source.WrapAxes.Pos)),
		diag.KeyAt("border", source.Border.Pos),
		diag.KeyAt("anisotropy", source.Anisotropy.Pos),
		diag.KeyAt("compare", source.Compare.Pos),
	}
}

// writtenFilters returns the keys that give a sampler's filters: for magnifying, for minifying, and between levels.
func writtenFilters(source spec.Binding) [3]spec.Value[string] {
	return [3]spec.Value[string]{
		cmp.Or(source.MagFilter, source.Filter),
		cmp.Or(source.MinFilter, source.Filter),
		cmp.Or(source.MipFilter, source.Filter),
	}
}

// setFilters gives the sampler each filter that is written, and the default for the others.
func setFilters(sampler *plan.Sampler, source spec.Binding, fallback string) {
	filters := writtenFilters(source)
	sampler.MagFilter = vk.ValueOf[vk.Filter](filters[0].Or(fallback))
	sampler.MinFilter = vk.ValueOf[vk.Filter](filters[1].Or(fallback))
	sampler.MipmapMode = vk.ValueOf[vk.SamplerMipmapMode](filters[2].Or(fallback))
}

// samplerOf returns a binding's sampler. If the shader only fetches texels, filtered is false, and no filter asks anything of the format.
func (c *Call) samplerOf(source spec.Binding, image spirv.Image, filtered bool) (sampler plan.Sampler) {
	p := c.pass
	integer := image.Scalar != spirv.Float
	if filtered && !integer {
		setFilters(&sampler, source, "linear")
	}
	for i, filter := range [...]spec.Value[string]{source.Filter, source.MagFilter, source.MinFilter, source.MipFilter} {
		if key := [...]string{"filter", "mag_filter", "min_filter", "mip_filter"}[i]; integer && filter.V == "linear" {
			p.Log.Errorf(filter.Pos, diag.Format, "integers cannot be sampled with %s: linear", key).Hintf("write %s: nearest", key)
		}
	}
	c.setAddressing(&sampler, source, integer)
	c.setLod(&sampler, lodOf(source))
	sampler.Shadow = image.Shadow
	if image.Shadow {
		sampler.Compare = vk.ValueOf[vk.CompareOp](source.Compare.Or("less_or_equal"))
		p.Need(p.Log.Place(source.Pos, c.at), "a shadow sampler", caps.Need{Portable: "mutableComparisonSamplers"})
	} else {
		p.Log.Inapplicable("anything but a sampler2DShadow", diag.KeyAt("compare", source.Compare.Pos))
	}
	if integer && source.Anisotropy.V > 1 {
		p.Log.Errorf(source.Anisotropy.Pos, diag.Format, "integers cannot be filtered, so they cannot be sampled with anisotropy").
			Hintf("remove anisotropy")
	} else if source.Anisotropy.V > 1 {
		// A 1D footprint has no shape for anisotropy to follow, and Mesa 22.3 crashes on it.
		if image.Dim != "1D" || !p.Device.IsLavapipe() {
			sampler.Anisotropy = float32(source.Anisotropy.V)
		}
		p.Need(source.Anisotropy.Pos, "anisotropy", caps.Need{Feature: "samplerAnisotropy"})
		p.NeedLimit(source.Anisotropy.Pos, "anisotropy", "maxSamplerAnisotropy", source.Anisotropy.V)
	}
	return sampler
}

// setAddressing sets what lies outside the image. An axis past the end of a list of wraps takes the last.
func (c *Call) setAddressing(sampler *plan.Sampler, source spec.Binding, integer bool) {
	wraps := source.WrapAxes.Or([]string{source.Wrap.Or("clamp_to_edge")})
	at := cmp.Or(source.Wrap.Pos, source.WrapAxes.Pos)
	for axis := range sampler.Wrap {
		sampler.Wrap[axis] = vk.ValueOf[vk.SamplerAddressMode](wraps[min(axis, len(wraps)-1)])
	}
	sampler.Border = vk.ValueOf[vk.BorderColor]("float_" + source.Border.Or("transparent_black"))
	if integer {
		sampler.Border = vk.ValueOf[vk.BorderColor]("int_" + source.Border.Or("transparent_black"))
	}
	if !slices.Contains(wraps, "clamp_to_border") {
		c.pass.Log.Inapplicable("a wrap other than clamp_to_border", diag.KeyAt("border", source.Border.Pos))
	}
	if slices.Contains(wraps, "mirror_clamp_to_edge") {
		c.pass.Need(at, "wrap: mirror_clamp_to_edge", caps.Need{Feature: "samplerMirrorClampToEdge"})
	}
}

// lodOf returns the long form of lod.
func lodOf(source spec.Binding) spec.Lod {
	if short := source.LodRange; short.Written() {
		return spec.Lod{
			Pos: short.Pos,
			Min: spec.Value[float64]{V: short.V[0], Pos: short.Pos},
			Max: spec.Value[float64]{V: short.V[len(short.V)-1], Pos: short.Pos},
		}
	}
	return *cmp.Or(source.Lod, &spec.Lod{})
}

func (c *Call) setLod(sampler *plan.Sampler, lod spec.Lod) {
	sampler.MinLod = float32(lod.Min.V)
	sampler.MaxLod = float32(lod.Max.Or(vk.LodClampNone))
	sampler.LodBias = float32(lod.Bias.V)
	if sampler.MinLod > sampler.MaxLod {
		c.pass.Log.Errorf(lod.Pos, diag.BadValue, "the least level of detail, %v, is above the greatest, %v", lod.Min.V, lod.Max.V).
			Hintf("write lod: [min, max]")
	}
	if lod.Bias.V != 0 {
		c.pass.Need(lod.Bias.Pos, "a bias of the level of detail", caps.Need{Portable: "samplerMipLodBias"})
		c.pass.NeedLimit(lod.Bias.Pos, "the bias", "maxSamplerLodBias", math.Abs(lod.Bias.V))
	}
}

// filtering returns what a sampler asks of an image's format. Many devices cannot filter depth,
// and there a filter that the scene does not write gives way to nearest.
func (c *Call) filtering(source spec.Binding, sampler *plan.Sampler, image *plan.Resource) func(vk.Format) vk.FormatFeatureFlags {
	const feature = vk.FormatFeatureSampledImageFilterLinear
	isLinear := sampler.MagFilter == vk.FilterLinear || sampler.MinFilter == vk.FilterLinear || sampler.MipmapMode == vk.SamplerMipmapModeLinear
	if sampler.Shadow || !isLinear { // a comparison may be filtered in any format
		return nil
	}
	filters := writtenFilters(source)
	mayGiveWay := !slices.ContainsFunc(filters[:], func(filter spec.Value[string]) bool { return filter.V == "linear" })
	c.pass.AfterFormats(func() {
		device := c.pass.Device
		format := image.Image.Format
		if device != nil && mayGiveWay && format.HasDepth() && device.Lacks(caps.Need{Format: format, FormatFeatures: feature}) != "" {
			setFilters(sampler, source, "nearest")
		}
	})
	return func(format vk.Format) vk.FormatFeatureFlags {
		if mayGiveWay && format.HasDepth() {
			return 0
		}
		return feature
	}
}
