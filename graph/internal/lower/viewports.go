package lower

// A draw's viewports and scissors.

import (
	"cmp"
	"slices"

	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/base/limit"
	"github.com/vkrun/vkrun/internal/gpu/caps"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/shader/spirv"
	"github.com/vkrun/vkrun/spec"
)

// rectangles returns a key that takes one rectangle or a list, as a list.
func rectangles[T any](one spec.Value[T], list spec.Value[[]T], byDefault T) spec.Value[[]T] {
	if len(list.V) > 0 {
		return list
	}
	return spec.Value[[]T]{V: []T{one.Or(byDefault)}, Pos: one.Pos}
}

// lowerViewports gives each viewport a scissor. Where the scene has one of either, that serves all of the other.
func (d *draw) lowerViewports() {
	work := d.work
	viewports := rectangles(d.source.Viewport, d.source.Viewports, [4]float64{0, 0, float64(work.Extent.Width), float64(work.Extent.Height)})
	scissors := rectangles(d.source.Scissor, d.source.Scissors, [4]int{0, 0, limit.ImageSide, limit.ImageSide})
	d.isNarrowed = viewports.Written() || scissors.Written()
	count := max(len(viewports.V), len(scissors.V))
	if fewer := min(len(viewports.V), len(scissors.V)); fewer > 1 && fewer < count {
		d.pass.log.Errorf(scissors.Pos, diag.Conflict, "this draw has %d viewports and %d scissors", len(viewports.V), len(scissors.V)).
			Hintf("give a scissor for each viewport, or one for all")
	}
	for i := range count {
		work.Viewports = append(work.Viewports, d.viewport(viewports.V[i%len(viewports.V)], viewports.Pos))
		work.Scissors = append(work.Scissors, clipped(scissors.V[i%len(scissors.V)], work.Extent))
	}
	d.checkViewportIndex(cmp.Or(d.source.Viewports.Pos, d.source.Scissors.Pos))
	if d.hasFixedSize() {
		return
	}
	d.pass.draft.FollowsWindow(&work.Scissors, scissors.V, scissors.Written())
	for i := 0; i < count && !viewports.Written(); i++ {
		d.pass.draft.FollowsWindow(&work.Viewports[i].Width)
		d.pass.draft.FollowsWindow(&work.Viewports[i].Height)
	}
}

func (d *draw) viewport(area [4]float64, at diag.Pos) vk.Viewport {
	at = d.pass.draft.Place(at)
	viewport := vk.Viewport{X: float32(area[0]), Y: float32(area[1]), Width: float32(area[2]), Height: float32(area[3]), MaxDepth: 1}
	if viewport.Width <= 0 || viewport.Height == 0 {
		d.pass.log.Errorf(at, diag.BadValue, "the viewport is empty").Hintf("write [x, y, width, height] in pixels")
	}
	d.pass.draft.NeedLimit(at, "the viewport", "maxViewportDimensions", area[2], max(area[3], -area[3]))
	least := min(area[0], area[1], area[1]+area[3]) // the height may be negative
	greatest := max(area[0]+area[2], area[1], area[1]+area[3])
	d.pass.draft.NeedLimit(at, "the viewport", "viewportBoundsRange", least, greatest)
	return viewport
}

// checkViewportIndex holds the number of viewports to the shader that picks among them.
func (d *draw) checkViewportIndex(list diag.Pos) {
	count := len(d.work.Viewports)
	if count > 1 {
		d.pass.draft.Need(list, "several viewports", caps.Need{Feature: "multiViewport"})
		d.pass.draft.NeedLimit(list, "the viewports", "maxViewports", float64(count))
	}
	if d.program == nil {
		return
	}
	var last *spirv.Module // only its index counts
	for _, module := range slices.Backward(d.modules()) {
		if last == nil && module.Stage.PlacesVertices() {
			last = module
		}
	}
	switch picks := last.BuiltInOutputs.ViewportIndex; {
	case picks && count == 1 && list.Line == 0:
		d.pass.log.Warnf(d.pass.out.Pos, diag.Interface,
			"a shader writes gl_ViewportIndex, but this draw has one viewport, so any index but 0 gives an undefined picture").
			Hintf("list them: viewport: [[x, y, width, height], [x, y, width, height]]")
	case !picks && count > 1:
		d.pass.log.Warnf(list, diag.Interface,
			"this draw has %d viewports, but the %s shader does not write gl_ViewportIndex, so only the first is drawn to", count, last.Stage).
			Hintf("write gl_ViewportIndex in the last shader before the fragment shader")
	}
}

// clipped returns the part of a rectangle that lies in a target.
func clipped(rect [4]int, target vk.Extent2D) vk.Rect2D {
	x, y := min(uint32(rect[0]), target.Width), min(uint32(rect[1]), target.Height)
	return vk.Rect2D{
		Offset: vk.Offset2D{X: int32(x), Y: int32(y)},
		Extent: vk.Extent2D{Width: min(uint32(rect[2]), target.Width-x), Height: min(uint32(rect[3]), target.Height-y)},
	}
}
