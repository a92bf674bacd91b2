package resource

// Turns mip, layer and rect into a part of an image.

import (
	"cmp"
	"fmt"

	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/spec"
)

// Range returns the subresources that mip and layer pick: by default, all. It fails for a nil image, which has been reported.
func (t *Table) Range(r *plan.Resource, mip, layer spec.Value[int]) (plan.View, bool) {
	if r == nil {
		return plan.View{}, false
	}
	if mip.V >= r.Image.Levels {
		t.log.Errorf(mip.Pos, diag.OutOfBounds, "%s has no mip %d: its levels are 0 to %d", r.Name, mip.V, r.Image.Levels-1).
			Hintf("give it mips: true, or name a level that it has")
		return plan.View{}, false
	}
	view := r.Whole()
	if mip.Written() {
		view = r.Level(mip.V)
	}
	if !layer.Written() {
		return view, true
	}
	return t.Layers(view, layer, 1)
}

// Layers narrows a view of every layer to count of them, or to that many slices of a 3D image's level.
func (t *Table) Layers(view plan.View, first spec.Value[int], count int) (plan.View, bool) {
	r := view.Resource
	if last := first.V + count - 1; last >= view.FlatCount() {
		found := t.log.Errorf(first.Pos, diag.OutOfBounds, "%s has no layer %d: it has %s, counted from 0", view, last, FlatText(view))
		found.Hintf("give it more layers, or name one that it has")
		if r.IsExtraWindow {
			found.Hintf("an extra window has one layer: draw to an image that has more, and blit one of them")
		} else if r.IsSwapchain {
			t.WantsSwapchainLayers = true
			found.Hintf("write swapchain: {array_layers: %d}", last+1)
		}
		return plan.View{}, false
	}
	narrowed := view.Flat(first.V, count)
	if r.Image.Shape != plan.Image3D {
		narrowed.Levels = view.Levels
	}
	return narrowed, true
}

// Levels is Range for a pass other than a clear or a barrier, which by default uses only the first layer of the swapchain.
func (t *Table) Levels(r *plan.Resource, mip, layer spec.Value[int]) (plan.View, bool) {
	view, ok := t.Range(r, mip, layer)
	if ok && r.IsSwapchain {
		view.Layers = 1
	}
	return view, ok
}

// Level is Levels for a pass that takes one level, which by default is the first.
func (t *Table) Level(r *plan.Resource, mip, layer spec.Value[int]) (plan.View, bool) {
	view, ok := t.Levels(r, mip, layer)
	return view.FirstLevel(), ok
}

// FlatText counts a view's layers or slices in words.
func FlatText(view plan.View) string {
	noun := "layer"
	if view.Resource.Image.Shape == plan.Image3D {
		noun = "slice"
	}
	if view.FlatCount() > 1 {
		noun += "s"
	}
	return fmt.Sprint(view.FlatCount(), " ", noun)
}

// Rect returns a rectangle of a view, all of it by default.
func (t *Table) Rect(view plan.View, written spec.Value[[4]int]) (vk.Rect2D, bool) {
	extent := view.Extent()
	if !written.Written() {
		return vk.Rect2D{Extent: extent}, true
	}
	x, y, width, height := written.V[0], written.V[1], written.V[2], written.V[3]
	if width == 0 || height == 0 || x+width > int(extent.Width) || y+height > int(extent.Height) {
		what := fmt.Sprintf("the %dx%d rectangle at (%d, %d) is empty or", width, height, x, y)
		if width == 1 && height == 1 {
			what = fmt.Sprintf("the pixel (%d, %d) is", x, y)
		}
		t.log.Errorf(written.Pos, diag.OutOfBounds, "%s outside the bounds of %s, which is %s", what, view, plan.PixelSize(extent)).
			Hintf("pixels count from 0, and a rectangle is [x, y, width, height]")
		return vk.Rect2D{}, false
	}
	return vk.Rect2D{
		Offset: vk.Offset2D{X: int32(x), Y: int32(y)},
		Extent: vk.Extent2D{Width: uint32(width), Height: uint32(height)},
	}, true
}

// ByteRange returns a range of a buffer, all of it by default.
func (t *Table) ByteRange(r *plan.Resource, source spec.Region) (plan.Region, bool) {
	t.log.Inapplicable("a buffer", diag.KeyAt("mip", source.Mip.Pos), diag.KeyAt("layer", source.Layer.Pos), diag.KeyAt("rect", source.Rect.Pos))
	offset := uint64(source.Offset.V)
	if offset+uint64(max(source.Size.V, 1)) > r.Bytes {
		t.log.Errorf(source.Pos, diag.OutOfBounds, "that range is out of the bounds of %s, which has %d bytes", r.Name, r.Bytes).
			Hintf("offset and size count bytes")
		return plan.Region{}, false
	}
	return plan.Region{View: r.Whole(), Offset: offset, Size: cmp.Or(uint64(source.Size.V), r.Bytes-offset)}, true
}
