package resource

import (
	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/gpu/caps"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/shader/spirv"
	"github.com/vkrun/vkrun/spec"
)

// Demand is what one use asks of an image, whose format is not yet chosen.
type Demand struct {
	Pos  diag.Pos
	Role string
	Pass *plan.Pass // nil if no pass makes it
	// Unreliable marks the demand of a pass that could not be read whole. If no format suits it, that is likely an echo.
	Unreliable bool
	// TakesBlocks marks a transfer that works on an image in a block format.
	TakesBlocks bool

	// ViewFormat is the format in which the use sees the image, if the scene gives one. The rest of the demand is then on that.
	ViewFormat ViewFormat

	Usage          vk.ImageUsageFlags
	Features       func(vk.Format) vk.FormatFeatureFlags // beyond those of the usage; may be nil
	ShaderFeatures vk.FormatFeatureFlags2                // of caps.ShaderFormatFeatures
	// Fits says why a format cannot serve on any device, or "". It may be nil.
	Fits func(vk.Format) string
}

// Demand adds a demand on an image.
func (t *Table) Demand(image *plan.Resource, d Demand) {
	t.details[image].demands = append(t.details[image].demands, d)
}

func (d Demand) featuresOf(format vk.Format) vk.FormatFeatureFlags {
	format = d.ViewFormat.Of(format)
	features := caps.FeaturesFor(d.Usage)
	if d.Usage == vk.ImageUsageInputAttachment && !format.IsColor() {
		features = vk.FormatFeatureDepthStencilAttachment
	}
	if d.Features != nil {
		features |= d.Features(format)
	}
	return features
}

// settled returns the demand on an image of that format.
func (d Demand) settled(format vk.Format) plan.Demand {
	settled := plan.Demand{
		Pos:            d.Pos,
		Role:           d.Role,
		Pass:           d.Pass,
		Usage:          d.Usage,
		Features:       d.featuresOf(format),
		ShaderFeatures: d.ShaderFeatures,
	}
	if view := d.ViewFormat.Of(format); view != format {
		settled.ViewFormat = view
	}
	return settled
}

func (d Demand) objection(format vk.Format) string {
	if why := whyNoView(format, d.ViewFormat.Of(format)); why != "" {
		return why
	}
	format = d.ViewFormat.Of(format)
	if format.Info().Compressed && d.Usage&^vk.ImageUsageSampled != 0 && !d.TakesBlocks {
		return "an image in a block format comes from a file, and can only be sampled or blitted from"
	}
	if d.Fits == nil {
		return ""
	}
	return d.Fits(format)
}

// Always is the Features of a demand that are the same for every format.
func Always(features vk.FormatFeatureFlags) func(vk.Format) vk.FormatFeatureFlags {
	return func(vk.Format) vk.FormatFeatureFlags { return features }
}

// IsColor is the Fits of a demand for a colour format.
func IsColor(format vk.Format) string {
	if format.IsColor() {
		return ""
	}
	return "that takes a colour format"
}

// HasDepth is the Fits of a demand for a depth aspect.
func HasDepth(format vk.Format) string {
	if format.HasDepth() {
		return ""
	}
	return "that takes a depth format, such as d32_sfloat"
}

// HasStencil is the Fits of a demand for a stencil aspect.
func HasStencil(format vk.Format) string {
	if format.HasStencil() {
		return ""
	}
	return "that takes a format with stencil, such as [d24_unorm_s8_uint, d32_sfloat_s8_uint]"
}

// HasTwoAspects reports whether the format has both depth and stencil.
func HasTwoAspects(format vk.Format) bool { return format.HasDepth() && format.HasStencil() }

// ScalarOf returns the sort of number that a shader exchanges with a format.
func ScalarOf(format vk.Format) spirv.Scalar {
	switch format.Numeric() {
	case vk.Uint:
		return spirv.Uint
	case vk.Sint:
		return spirv.Int
	}
	return spirv.Float
}

// BlitFilter returns the filter of a blit from that format: linear, unless the scene or the format rules that out.
func BlitFilter(written spec.Value[string], format vk.Format) vk.Filter {
	if written.V == "nearest" || !format.IsColor() || ScalarOf(format) != spirv.Float {
		return vk.FilterNearest
	}
	return vk.FilterLinear
}

// FilterFeature returns the format feature that a filter takes.
func FilterFeature(filter vk.Filter) vk.FormatFeatureFlags {
	if filter == vk.FilterLinear {
		return vk.FormatFeatureSampledImageFilterLinear
	}
	return 0
}
