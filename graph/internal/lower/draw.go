package lower

import (
	"cmp"
	"slices"

	"github.com/vkrun/vkrun/graph/internal/binding"
	"github.com/vkrun/vkrun/graph/internal/load"
	"github.com/vkrun/vkrun/graph/internal/program"
	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/base/limit"
	"github.com/vkrun/vkrun/internal/gpu/caps"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/shader"
	"github.com/vkrun/vkrun/internal/shader/spirv"
	"github.com/vkrun/vkrun/internal/shader/spirvenv"
	"github.com/vkrun/vkrun/spec"
)

type drawPass struct{ source *spec.Draw }

func (k drawPass) shaders() []load.Shader {
	s := k.source
	return givenShaders(s.Defines,
		load.Shader{Source: s.Vertex, Stage: spirv.Vertex},
		load.Shader{Source: s.TessControl, Stage: spirv.TessControl},
		load.Shader{Source: s.TessEvaluation, Stage: spirv.TessEvaluation},
		load.Shader{Source: s.Geometry, Stage: spirv.Geometry},
		load.Shader{
			Source:        s.Fragment,
			Stage:         spirv.Fragment,
			FullScreen:    cmp.Or(s.Vertex, s.TessEvaluation, s.Geometry) == nil,
			MayBeNearest:  binding.MayBeNearest(s),
			ChannelImages: binding.ChannelImages(s.Bind),
		})
}

func (k drawPass) mentions() (names []string) {
	for _, color := range colorTargets(k.source) {
		names = slices.Concat(names, writtenOrSwapchain(color.Image), written(resolveTarget(color.Resolve, color.ResolveTo).Image))
	}
	if k.source.Depth != nil {
		depth := k.source.Depth
		names = append(names, written(depth.Image, resolveTarget(depth.Resolve, depth.ResolveTo).Image)...)
	}
	names = append(names, boundNames(k.source.Bind)...)
	for _, object := range k.source.Objects {
		names = append(names, boundNames(object.Bind)...)
	}
	return names
}

// draw is a draw pass being lowered.
type draw struct {
	pass    *pass
	source  *spec.Draw
	work    *plan.Draw
	program *program.Program // nil if a shader has an error
	first   plan.View        // the first attachment, which the others must match
	calls   []drawCall       // one for each of the work's objects

	hasBlendConstants bool
}

// modules returns the draw's shaders, or none if one has an error.
func (d *draw) modules() []*spirv.Module {
	if d.program == nil {
		return nil
	}
	return d.program.Layout.Modules()
}

func (k drawPass) lower(p *pass) bool {
	d := &draw{pass: p, source: k.source, work: &plan.Draw{Colors: make([]plan.Attachment, len(colorTargets(k.source)))}}
	p.out.Work = d.work
	p.draw = d
	switch {
	case (k.source.TessControl == nil) != (k.source.TessEvaluation == nil):
		p.log.Errorf(cmp.Or(k.source.TessControl, k.source.TessEvaluation).Pos, diag.MissingKey,
			"tessellation takes a control shader and an evaluation shader").
			Hintf("give both tess_control and tess_evaluation")
	case k.source.Vertex != nil:
		d.program, d.work.Program = p.link(k.source.Constants)
	case len(k.shaders()) > 0:
		d.program, d.work.Program = p.link(k.source.Constants, shader.FullScreen())
	default:
		p.log.Errorf(p.out.Pos, diag.MissingKey, "this draw has no shader").Hintf("add fragment: with a path or GLSL")
	}
	ok := d.lowerAttachments()
	if ok {
		d.lowerArea()
	}
	d.lowerState()
	if d.program == nil {
		return false
	}
	requireSubgroupSize(p, d.work.Program, k.source.SubgroupSize)
	places := &d.work.Program.SettingPlaces
	places[spirvenv.PatchPoints] = k.source.PatchPoints.Pos
	places[spirvenv.Views] = k.source.Views.Pos
	d.checkShadersAgainstState()
	d.checkPosition()
	d.checkInputOrder()
	d.sizePoints()
	d.checkOutputs()
	return d.lowerObjects() && ok
}

func (d *draw) lowerArea() {
	source := d.source
	work := d.work
	work.Extent = d.pass.env.target.Extent
	if d.first.Resource != nil {
		work.Extent = d.first.Extent()
	}
	d.lowerLayers()
	work.Scissor = clipped(source.Scissor.Or([4]int{0, 0, limit.ImageSide, limit.ImageSide}), work.Extent)
	area := source.Viewport.Or([4]float64{0, 0, float64(work.Extent.Width), float64(work.Extent.Height)})
	work.Viewport = vk.Viewport{
		X:        float32(area[0]),
		Y:        float32(area[1]),
		Width:    float32(area[2]),
		Height:   float32(area[3]),
		MaxDepth: 1,
	}
	if work.Viewport.Width <= 0 || work.Viewport.Height == 0 {
		d.pass.log.Errorf(source.Viewport.Pos, diag.BadValue, "the viewport is empty").Hintf("write [x, y, width, height] in pixels")
	}
	d.markArea()
	at := d.pass.draft.Place(source.Viewport.Pos)
	d.pass.draft.NeedLimit(at, "the viewport", "maxViewportDimensions", area[2], max(area[3], -area[3]))
	least := min(area[0], area[1], area[1]+area[3]) // the height may be negative
	greatest := max(area[0]+area[2], area[1], area[1]+area[3])
	d.pass.draft.NeedLimit(at, "the viewport", "viewportBoundsRange", least, greatest)
	d.pass.draft.NeedLimit(d.pass.out.Pos, "the targets", "maxFramebufferWidth", float64(work.Extent.Width))
	d.pass.draft.NeedLimit(d.pass.out.Pos, "the targets", "maxFramebufferHeight", float64(work.Extent.Height))
	d.pass.draft.NeedLimit(d.pass.out.Pos, "the targets", "maxColorAttachments", float64(len(work.Colors)))
	d.pass.draft.AfterFormats(func() {
		if slices.ContainsFunc(work.Colors, func(a plan.Attachment) bool { return a.Blend != work.Colors[0].Blend }) {
			d.pass.draft.Need(d.pass.out.Pos, "blending the targets differently", caps.Need{Feature: "independentBlend"})
		}
	})
}

// hasFixedSize reports whether a resize leaves the draw's targets alone.
func (d *draw) hasFixedSize() bool { return d.first.Resource != nil && !d.first.Resource.FollowsWindow }

// markArea marks what a resize changes in the draw's area.
func (d *draw) markArea() {
	if d.hasFixedSize() {
		return
	}
	scale := 0.0
	if d.first.Resource != nil {
		scale = d.pass.resources.Details(d.first.Resource).Scale
	}
	d.pass.draft.FollowsWindow(&d.work.Extent, scale)
	d.pass.draft.FollowsWindow(&d.work.Scissor, d.source.Scissor.V, d.source.Scissor.Written())
	if !d.source.Viewport.Written() {
		d.pass.draft.FollowsWindow(&d.work.Viewport.Width)
		d.pass.draft.FollowsWindow(&d.work.Viewport.Height)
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

// checkShadersAgainstState reports at the topology if the scene writes one, since most of these are about it.
func (d *draw) checkShadersAgainstState() {
	pipeline := spirvenv.Pipeline{Modules: d.work.Program.Modules(), State: plan.ShaderState(d.work)}
	for _, refusal := range spirvenv.StateRefusals(pipeline) {
		at := d.pass.log.Place(d.source.Topology.Pos, d.work.Program.Shaders[refusal.Module].Pos)
		d.pass.log.Errorf(at, diag.Interface, "%s", refusal.Message).Hint = refusal.Hint
	}
}

// coversTargets reports whether the draw is sure to write every pixel.
func (d *draw) coversTargets() bool {
	return d.drawsFullScreenTriangle() && d.fillsWholeArea() && d.keepsEveryFragment()
}

func (d *draw) drawsFullScreenTriangle() bool {
	onlyFragmentShader := d.source.Vertex == nil && len(d.modules()) == 2 && d.program.Fragment != nil
	topology := d.work.State.Topology
	makesTriangles := topology >= vk.PrimitiveTopologyTriangleList && topology <= vk.PrimitiveTopologyTriangleFan
	takesItsVertices := func(o plan.Object) bool { return o.Indirect == nil && o.First == 0 && o.Count >= 3 && o.Instances > 0 }
	return onlyFragmentShader && makesTriangles && slices.ContainsFunc(d.work.Objects, takesItsVertices)
}

func (d *draw) fillsWholeArea() bool {
	isNarrowed := d.source.Viewport.Written() || d.source.Scissor.Written()
	return !isNarrowed && d.work.Layers == 1 && d.work.State.Polygon == vk.PolygonModeFill
}

func (d *draw) keepsEveryFragment() bool {
	state := &d.work.State
	face := vk.CullModeBack // of the full-screen triangle
	if state.FrontFace == vk.FrontFaceCounterClockwise {
		face = vk.CullModeFront
	}
	isTested := d.source.Depth != nil || state.AlphaToCoverage || d.program.Fragment.Discards
	return state.Cull&face == 0 && !isTested && !state.HasLogicOp
}
