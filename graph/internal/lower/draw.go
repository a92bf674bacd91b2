package lower

import (
	"cmp"
	"slices"

	"github.com/vkrun/vkrun/graph/internal/binding"
	"github.com/vkrun/vkrun/graph/internal/load"
	"github.com/vkrun/vkrun/graph/internal/program"
	"github.com/vkrun/vkrun/internal/base/diag"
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
		load.Shader{Source: s.TaskShader, Stage: spirv.Task},
		load.Shader{Source: s.MeshShader, Stage: spirv.Mesh},
		load.Shader{
			Source:        s.Fragment,
			Stage:         spirv.Fragment,
			FullScreen:    cmp.Or(s.Vertex, s.TessEvaluation, s.Geometry, s.MeshShader) == nil,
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
	names = append(names, written(countedNames(k.source.Queries, k.source.Predicate)...)...)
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
	isNarrowed        bool // by a viewport or a scissor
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
	case k.source.TaskShader != nil || k.source.MeshShader != nil:
		d.linkMeshShader()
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
	d.checkUnwrittenOutputs()
	d.checkInputOrder()
	d.sizePoints()
	d.checkOutputs()
	ok = d.lowerObjects() && ok
	d.work.Predicate = lowerPredicate(p, k.source.Predicate)
	d.work.Counters = lowerQueries(p, k.source.Queries, d.work.Views, d.work.HasMeshShader())
	return ok
}

func (d *draw) lowerArea() {
	work := d.work
	work.Extent = d.pass.env.target.Extent
	if d.first.Resource != nil {
		work.Extent = d.first.Extent()
	}
	d.lowerLayers()
	d.lowerViewports()
	d.markArea()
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
	return d.source.Predicate == nil && d.drawsFullScreenTriangle() && d.fillsWholeArea() && d.keepsEveryFragment()
}

func (d *draw) drawsFullScreenTriangle() bool {
	onlyFragmentShader := cmp.Or(d.source.Vertex, d.source.MeshShader) == nil && len(d.modules()) == 2 && d.program.Fragment != nil
	topology := d.work.State.Topology
	makesTriangles := topology >= vk.PrimitiveTopologyTriangleList && topology <= vk.PrimitiveTopologyTriangleFan
	takesItsVertices := func(o plan.Object) bool { return o.Indirect == nil && o.First == 0 && o.Count >= 3 && o.Instances > 0 }
	return onlyFragmentShader && makesTriangles && slices.ContainsFunc(d.work.Objects, takesItsVertices)
}

func (d *draw) fillsWholeArea() bool {
	return !d.isNarrowed && d.work.Layers == 1 && d.work.State.Polygon == vk.PolygonModeFill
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
