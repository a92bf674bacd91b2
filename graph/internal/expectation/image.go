package expectation

// Expectations of an image.

import (
	"cmp"
	"slices"

	"github.com/vkrun/vkrun/graph/internal/resource"
	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/base/limit"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/shader/spirv"
	"github.com/vkrun/vkrun/spec"
)

func (x *Set) expectPixels(source *spec.Expectation) {
	wants := []diag.Key{
		resource.ColorKey("color", source.Color),
		diag.KeyAt("depth", source.Depth.Pos),
		diag.KeyAt("stencil", source.Stencil.Pos),
		diag.KeyAt("golden", source.Golden.Pos),
		diag.KeyAt("equals", equalsOf(source).Image.Pos),
	}
	isWritten := func(key diag.Key) bool { return key.At.Line > 0 }
	if !slices.ContainsFunc(wants, isWritten) && cmp.Or(source.Min.Pos, source.Max.Pos, source.Values.Pos, source.Elements.Pos).Line == 0 {
		x.log.Errorf(source.Pos, diag.MissingKey, "this expectation does not say what to expect").
			Hintf("add color, depth, stencil, golden, equals, min or max; or buffer and values")
	}
	x.log.Exclusive(wants...)
	x.log.Exclusive(diag.KeyAt("pixel", source.Pixel.Pos), diag.KeyAt("rect", source.Rect.Pos))
	x.log.Inapplicable("an image; add buffer: NAME",
		diag.KeyAt("values", source.Values.Pos),
		diag.KeyAt("elements", source.Elements.Pos),
		diag.KeyAt("offset", source.Offset.Pos),
	)
	view, ok := x.resources.Level(x.resources.ImageOrSwapchain(source.Image), source.Mip, source.Layer)
	if !ok {
		return
	}
	area := source.Rect
	if source.Pixel.Written() {
		area = spec.Value[[4]int]{V: [4]int{source.Pixel.V[0], source.Pixel.V[1], 1, 1}, Pos: source.Pixel.Pos}
	}
	if x.windowed { // a window may be smaller than the scene
		area = spec.Value[[4]int]{}
	}
	e := x.newExpectation(source, view, defaultTolerance)
	e.Rect, _ = x.resources.Rect(view, area)
	pixels := uint64(e.Rect.Extent.Width) * uint64(e.Rect.Extent.Height) * uint64(view.FlatCount())
	if source.Golden.Written() && view.FlatCount() > 1 && pixels > limit.TexturePixels {
		x.log.Errorf(source.Golden.Pos, diag.Limit, "%s is %s, which is over the limit of %d pixels for a golden image",
			view, sizeOf(view), limit.TexturePixels).
			Hintf("add layer: to pick one")
	}
	e.Stencil = source.Stencil.Written()
	if e.Stencil && view.Resource.Image.Samples > 1 {
		x.log.Errorf(source.Stencil.Pos, diag.Attachment, "the stencil of a multisampled image cannot be read").
			Hintf("expect what the stencil test did to a colour target")
	}
	if equalsOf(source).Image.Written() {
		x.expectEqualImage(source, &e)
	}
	var fits func(vk.Format) string
	if source.Depth.Written() {
		fits = resource.HasDepth
	} else if source.Stencil.Written() {
		fits = resource.HasStencil
	}
	x.expect(source, view, fits, func() { x.settlePixels(source, e) })
}

// expectEqualImage compares with the other image. Unless the scene says otherwise, that is its level of the same size,
// at the same layer if it has several.
func (x *Set) expectEqualImage(source *spec.Expectation, e *plan.Expectation) {
	equals := equalsOf(source)
	other := x.resources.LookUp(equals.Image, resource.Image)
	if other == nil || x.windowed {
		return
	}
	named, ok := x.resources.Level(other, equals.Mip, equals.Layer)
	if !ok {
		return
	}
	for level := range other.Image.Levels {
		view := other.Level(level)
		layer := cmp.Or(equals.Layer, source.Layer)
		if equals.Mip.Written() && level != equals.Mip.V || equals.Layer.V >= view.FlatCount() {
			continue
		}
		if layer.Written() && view.FlatCount() > max(layer.V, 1) {
			view = view.Flat(layer.V, 1)
		}
		if view.Extent() == e.View.Extent() && view.FlatCount() == e.View.FlatCount() {
			e.Equals = view
			x.compareWith(source, e)
			return
		}
	}
	x.log.Errorf(equals.Image.Pos, diag.Conflict, "%s is %s and %s is %s, so they cannot be equal",
		e.View, sizeOf(e.View), named, sizeOf(named)).
		Hintf("give both the same size, or pick a part with equals: {image: NAME, mip: N, layer: N}")
}

func hasReadableStencil(view plan.View) bool {
	return view.Format().HasStencil() && view.Resource.Image.Samples == 1
}

func sizeOf(view plan.View) string {
	if view.FlatCount() > 1 {
		return plan.PixelSize(view.Extent()) + " in " + resource.FlatText(view)
	}
	return plan.PixelSize(view.Extent())
}

// settlePixels completes an expectation once the formats are chosen.
func (x *Set) settlePixels(source *spec.Expectation, e plan.Expectation) {
	format := e.View.Format()
	if e.DefaultTolerance && (e.Stencil || resource.ScalarOf(format) != spirv.Float) {
		e.Tolerance = 0
	}
	if source.Color != nil {
		e.Want = x.wantedColor(source, e.View.Resource)
		e.Stored = source.Color.Hex
	}
	comparesInvalid := e.Equals.Resource != nil && x.resources.Details(e.Equals.Resource).Invalid
	if comparesInvalid || !x.pickChannels(source, &e) {
		return
	}
	if bounded := e; source.Min.Written() || source.Max.Written() {
		bounded.Want = nil
		bounded.Stored = false
		bounded.Bounds = x.bounds(source)
		bounded.Equals = plan.View{}
		if format.Numeric() == vk.Sfloat || format.Numeric() == vk.Ufloat {
			bounded.Tolerance = source.Tolerance.V
		}
		x.settled = append(x.settled, bounded)
	}
	switch {
	case source.Color != nil:
	case source.Golden.Written():
		e.Golden = x.goldenPath(source.Golden, "image", "a PNG", ".png")
	case source.Depth.Written() || source.Stencil.Written():
		e.Want = []float64{source.Depth.Or(float64(source.Stencil.V))}
	case e.Equals.Resource == nil:
		return
	case resource.HasTwoAspects(format) && hasReadableStencil(e.View) && hasReadableStencil(e.Equals):
		stencil := e
		stencil.Stencil = true
		stencil.Tolerance = 0
		stencil.Relative = 0
		x.settled = append(x.settled, stencil)
	}
	x.settled = append(x.settled, e)
}
