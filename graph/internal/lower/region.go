package lower

// The ends of a copy or a blit.

import (
	"cmp"

	"github.com/vkrun/vkrun/graph/internal/resource"
	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/spec"
)

// lowerRegion resolves one end of a copy or a blit.
func lowerRegion(p *pass, source spec.Region, kind resource.Kind) (region plan.Region, ok bool) {
	p.log.Exclusive(diag.KeyAt("image", source.Image.Pos), diag.KeyAt("buffer", source.Buffer.Pos))
	var r *plan.Resource
	switch {
	case source.Name.Written():
		r = p.resources.LookUp(source.Name, kind)
	case source.Buffer.Written():
		r = p.resources.LookUp(source.Buffer, resource.Buffer)
	default:
		r = p.resources.ImageOrSwapchain(source.Image)
	}
	if r != nil && r.IsBuffer() {
		return bufferRegion(p, r, source)
	}
	region.View, ok = p.resources.Level(r, source.Mip, source.Layer)
	if !ok {
		return region, false
	}
	p.log.Inapplicable("an image", diag.KeyAt("offset", source.Offset.Pos), diag.KeyAt("size", source.Size.Pos))
	region.Rect, ok = p.resources.Rect(region.View, source.Rect)
	return region, ok
}

func bufferRegion(p *pass, r *plan.Resource, source spec.Region) (plan.Region, bool) {
	p.log.Inapplicable("a buffer", diag.KeyAt("mip", source.Mip.Pos), diag.KeyAt("layer", source.Layer.Pos), diag.KeyAt("rect", source.Rect.Pos))
	offset := uint64(source.Offset.V)
	if offset+uint64(max(source.Size.V, 1)) > r.Bytes {
		p.log.Errorf(source.Pos, diag.OutOfBounds, "that range is out of the bounds of %s, which has %d bytes", r.Name, r.Bytes).
			Hintf("offset and size count bytes")
		return plan.Region{}, false
	}
	return plan.Region{View: r.Whole(), Offset: offset, Size: cmp.Or(uint64(source.Size.V), r.Bytes-offset)}, true
}

func coversLevel(region plan.Region) bool {
	return region.View.Resource.IsImage() && region.Rect.Extent == region.View.Extent()
}

func coversAll(region plan.Region) bool {
	return coversLevel(region) || region.View.Resource.IsBuffer() && region.Size == region.View.Resource.Bytes
}

// requireAsManyLayers reports two ends of a copy or a blit that do not have a layer or slice for each of the other's.
func requireAsManyLayers(p *pass, from, to plan.View, at diag.Pos) {
	if from.FlatCount() != to.FlatCount() {
		p.log.Errorf(at, diag.OutOfBounds, "%s has %s and %s has %s, and a %s needs the same number",
			from, resource.FlatText(from), to, resource.FlatText(to), p.out.Kind).
			Hintf("pick one of each with layer:, as in from: {image: %s, layer: 0}", from.Resource.Name)
	}
}

func requireOneSample(p *pass, image *plan.Resource, at diag.Pos, what string) {
	if image.Image.Samples > 1 {
		p.log.Errorf(at, diag.Attachment, "%s has %d samples, so it cannot be %s", image.Name, image.Image.Samples, what).
			Hintf("add resolve: to the draw that writes it, and use the resolved image")
	}
}
