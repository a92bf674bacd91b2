package lower

// The ends of a copy or a blit.

import (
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
	if r == nil {
		return region, false
	}
	switch r.Kind {
	case plan.StructureKind: // its name is refused here
	case plan.BufferKind:
		return p.resources.ByteRange(r, source)
	case plan.ImageKind:
		return imageRegion(p, r, source)
	}
	return region, false
}

func imageRegion(p *pass, r *plan.Resource, source spec.Region) (region plan.Region, ok bool) {
	region.View, ok = p.resources.Level(r, source.Mip, source.Layer)
	if !ok {
		return region, false
	}
	p.log.Inapplicable("an image", diag.KeyAt("offset", source.Offset.Pos), diag.KeyAt("size", source.Size.Pos))
	region.Rect, ok = p.resources.Rect(region.View, source.Rect)
	return region, ok
}

func coversLevel(region plan.Region) bool {
	return region.View.Resource.IsImage() && region.Rect.Extent == region.View.Extent()
}

func coversAll(region plan.Region) bool {
	switch r := region.View.Resource; r.Kind {
	case plan.StructureKind: // its name is refused here
	case plan.BufferKind:
		return region.Size == r.Bytes
	case plan.ImageKind:
		return coversLevel(region)
	}
	return false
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
