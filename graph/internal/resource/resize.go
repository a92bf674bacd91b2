package resource

// Images that keep their picture when their size changes.

import (
	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/gpu/caps"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/spec"
)

func (t *Table) readOnResize(r *plan.Resource, image spec.Image) {
	key := diag.KeyAt("on_resize", image.OnResize.Pos)
	switch {
	case image.HasFile():
		t.log.Inapplicable("an image from a file", key)
	case !r.Persistent && !image.Broken:
		t.log.Inapplicable("an image that is neither persistent nor has history", key)
	}
	t.details[r].keepsPicture = image.OnResize.V == "keep"
}

// chooseResizing takes the best way that the image's format and the device allow.
func (t *Table) chooseResizing(r *plan.Resource) plan.Resizing {
	format := r.Image.Format
	offers := func(features vk.FormatFeatureFlags) bool {
		need := caps.Need{Format: format, FormatFeatures: features}
		return t.setting.Device == nil || t.setting.Device.Lacks(need) == ""
	}
	switch {
	case !t.details[r].keepsPicture:
		return plan.StartsAfresh
	case r.Image.Samples > 1 || !offers(vk.FormatFeatureBlitSrc|vk.FormatFeatureBlitDst):
		return plan.KeepsCorner
	case BlitFilter(spec.Value[string]{}, format) == vk.FilterLinear && offers(vk.FormatFeatureSampledImageFilterLinear):
		return plan.ScalesLinearly
	}
	return plan.ScalesToNearest
}
