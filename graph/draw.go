package graph

import (
	"cmp"
	"slices"

	"github.com/vkrun/vkrun/internal/caps"
	"github.com/vkrun/vkrun/internal/diag"
	"github.com/vkrun/vkrun/internal/limit"
	"github.com/vkrun/vkrun/internal/pixel"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/spirv"
	"github.com/vkrun/vkrun/internal/vk"
	"github.com/vkrun/vkrun/spec"
)

// drawPass is a draw being lowered.
type drawPass struct {
	*pass
	source  *spec.Draw
	work    *plan.Draw
	program *program // nil if a shader has an error
	first   plan.View
}

func colorTargets(source *spec.Draw) []spec.ColorTarget {
	if source.Color == nil && source.Depth == nil {
		return []spec.ColorTarget{{}}
	}
	return source.Color
}

func (c *compiler) lowerDraw(p *pass, source *spec.Draw) bool {
	d := &drawPass{pass: p, source: source, work: &plan.Draw{Colors: make([]plan.Attachment, len(colorTargets(source)))}}
	p.Work = d.work
	d.program = c.drawProgram(d)
	ok := true
	for i, target := range colorTargets(source) {
		ok = c.lowerColor(d, i, target) && ok
	}
	ok = c.lowerDepth(d) && ok
	if ok && d.first.Resource == nil {
		c.errorf(p.Pos, diag.Attachment, "this draw has no target").Hintf("add color: swapchain")
	}
	if ok = ok && d.first.Resource != nil; ok {
		c.lowerArea(d)
	}
	c.lowerState(d)
	if d.program == nil {
		return false
	}
	d.work.Program = d.program.Program
	c.checkOutputs(d)
	return c.lowerObjects(d) && ok
}

// attach adds an attachment, which must match the others in size.
func (c *compiler) attach(d *drawPass, use plan.Use, samples int, what demand) {
	use.Writes, use.Target, use.Fills = true, true, true
	use.Pos = c.place(use.Pos, d.Pos)
	if d.first.Resource == nil {
		d.first = use.View
	}
	if use.View.Extent() != d.first.Extent() {
		c.errorf(use.Pos, diag.Attachment, "the targets differ in size: %s is %s, and %s is %s", use.View, sizeText(use.View.Extent()), d.first, sizeText(d.first.Extent())).
			Hintf("give all targets of a draw the same size or scale")
	}
	if want := cmp.Or(samples, d.first.Resource.Image.Samples); use.View.Resource.Image.Samples != want && samples == 0 {
		c.errorf(use.Pos, diag.Attachment, "the targets differ in samples: %s has %d, and %s has %d", use.View, use.View.Resource.Image.Samples, d.first, want).
			Hintf("give all targets of a draw the same samples, and resolve the colour to a single-sampled image")
	}
	c.useImage(d.pass, use, what)
}

func colorUse(view plan.View, at diag.Pos, role string) plan.Use {
	return plan.Use{View: view, Pos: at, Role: role, Layout: vk.ImageLayoutColorAttachmentOptimal,
		Scope: plan.Scope{Stage: vk.PipelineStageColorAttachmentOutput, Access: vk.AccessColorAttachmentWrite}}
}

func (c *compiler) lowerColor(d *drawPass, index int, target spec.ColorTarget) bool {
	view, ok := c.level(c.imageOrSwapchain(target.Image), target.Mip)
	if !ok {
		return false
	}
	attachment, output := &d.work.Colors[index], d.program.output(index)
	attachment.View, attachment.Blend = view, blendState(target.Blend.V)
	blends := attachment.Blend.BlendEnable == vk.True
	if target.Clear != nil {
		attachment.Cleared = vk.ImageAspectColor
	}
	what := demand{usage: vk.ImageUsageColorAttachment, fits: func(format vk.Format) string { return fitsOutput(format, output, blends) }}
	if blends {
		what.features = always(vk.FormatFeatureColorAttachmentBlend)
	}
	c.attach(d, colorUse(view, cmp.Or(target.Image.Pos, target.Pos), "colour target"), 0, what)
	d.later = append(d.later, func() {
		attachment.Value = c.clearColor(target.Clear, view.Resource)
		d.recipe = append(d.recipe, attachment.Value, attachment.Blend)
		channels := pixel.Channels(view.Resource.Image.Format)
		if output.components < channels { // what a shader leaves out would be undefined
			attachment.Blend.ColorWriteMask = 1<<output.components - 1
		}
		d.useOf(view).Whole = target.Clear != nil || !blends && output.components >= channels && d.coversTargets()
	})
	if output.components < 4 && slices.Contains([]string{"alpha", "premultiplied"}, target.Blend.V) && output.components > 0 {
		c.errorf(target.Blend.Pos, diag.Interface, "blend: %s needs an alpha, but the shader's output %s has %d components", target.Blend.V, output.name, output.components).Hintf("make it a vec4")
	}
	return !target.Resolve.Written() || c.lowerResolve(d, attachment, target.Resolve)
}

func fitsOutput(format vk.Format, output output, blends bool) string {
	switch {
	case !format.IsColor():
		return isColor(format)
	case output.components > 0 && output.scalar != scalarOf(format):
		return "it holds " + scalarOf(format).String() + " values, and the shader's output " + output.name + " is " + output.scalar.String()
	case blends && scalarOf(format) != spirv.Float:
		return "integers cannot blend"
	}
	return ""
}

func blendState(mode string) vk.PipelineColorBlendAttachmentState {
	state := vk.PipelineColorBlendAttachmentState{ColorWriteMask: 0xf}
	if mode == "" || mode == "none" {
		return state
	}
	state.BlendEnable = vk.True
	state.SrcColorBlendFactor, state.DstColorBlendFactor = vk.BlendFactorOne, vk.BlendFactorOneMinusSrcAlpha
	switch mode {
	case "alpha":
		state.SrcColorBlendFactor = vk.BlendFactorSrcAlpha
	case "add":
		state.DstColorBlendFactor = vk.BlendFactorOne
	}
	state.SrcAlphaBlendFactor, state.DstAlphaBlendFactor = vk.BlendFactorOne, state.DstColorBlendFactor
	return state
}

func (c *compiler) lowerResolve(d *drawPass, attachment *plan.Attachment, name spec.Value[string]) bool {
	view, ok := c.level(c.lookUp(name, "image"), spec.Value[int]{})
	if !ok {
		return false
	}
	from := attachment.View.Resource
	if from.Image.Samples == 1 {
		c.errorf(name.Pos, diag.Attachment, "%s has one sample, so there is nothing to resolve", from.Name).Hintf("declare it with samples: 4, or remove resolve")
	}
	if view.Resource.Image.Samples > 1 {
		c.errorf(name.Pos, diag.Attachment, "%s has %d samples, and a resolve target has one", name.V, view.Resource.Image.Samples).Hintf("resolve to a single-sampled image")
	}
	attachment.Resolve = view
	use := colorUse(view, name.Pos, "resolve target")
	use.Whole = true
	c.attach(d, use, 1, demand{usage: vk.ImageUsageColorAttachment, fits: isColor})
	d.later = append(d.later, func() {
		if from.Image.Format != view.Resource.Image.Format {
			c.errorf(name.Pos, diag.Format, "a resolve needs one format, but %s is %s and %s is %s", from.Name, from.Image.Format, name.V, view.Resource.Image.Format).
				Hintf("give both the same format; format: swapchain takes the swapchain's")
		}
	})
	return true
}

func (c *compiler) lowerDepth(d *drawPass) bool {
	target, stencil := d.source.Depth, d.source.Stencil
	if target == nil {
		if stencil != nil {
			c.errorf(stencil.Pos, diag.MissingKey, "the stencil test needs an image").Hintf("add depth: with an image whose format has stencil")
		}
		return true
	}
	view, ok := c.level(c.lookUp(target.Image, "image"), target.Mip)
	if !ok {
		return false
	}
	attachment, fits := &plan.Attachment{View: view, Value: clearDepth(target.Clear.Or(1), 0)}, hasDepth
	if d.work.Depth = attachment; target.Clear.Written() {
		attachment.Cleared = vk.ImageAspectDepth
	}
	if stencil != nil {
		c.of[view.Resource].demand(demand{at: stencil.Pos, role: "a stencil target", pass: d.pass, fits: hasStencil})
		if attachment.Value[1] = uint32(stencil.Clear.V); stencil.Clear.Written() {
			attachment.Cleared |= vk.ImageAspectStencil
		}
		if cmp.Or(target.Clear.Pos, target.Compare.Pos, target.Write.Pos, target.Bias.Pos).Line == 0 {
			fits = nil // stencil alone will do
		}
	}
	// Even a depth buffer that is only tested is written, by the render pass's store operation.
	c.attach(d, plan.Use{View: view, Pos: target.Image.Pos, Role: "depth target", Layout: vk.ImageLayoutDepthStencilAttachmentOptimal, Scope: plan.Scope{
		Stage:  vk.PipelineStageEarlyFragmentTests | vk.PipelineStageLateFragmentTests,
		Access: vk.AccessDepthStencilAttachmentWrite,
	}}, 0, demand{usage: vk.ImageUsageDepthStencilAttachment, fits: fits})
	d.later = append(d.later, func() {
		d.useOf(view).Whole = attachment.Cleared == view.Resource.Image.Format.Aspects()
		d.work.State.DepthTest = view.Resource.Image.Format.HasDepth()
		d.recipe = append(d.recipe, attachment.Value)
	})
	return true
}

// coversTargets reports whether the draw is sure to write every pixel.
func (d *drawPass) coversTargets() bool {
	source, state := d.source, d.work.State
	drawsTriangle := slices.ContainsFunc(d.work.Objects, func(o plan.Object) bool { return o.Count >= 3 && o.Instances > 0 && o.Indirect == nil })
	keepsFace := state.Cull == 0 || (state.Cull == vk.CullModeBack) == (state.FrontFace == vk.FrontFaceCounterClockwise) && state.Cull != vk.CullModeFrontAndBack
	return source.Vertex == nil && drawsTriangle && keepsFace && state.Topology >= vk.PrimitiveTopologyTriangleList && state.Polygon == vk.PolygonModeFill &&
		source.Depth == nil && !source.Viewport.Written() && !source.Scissor.Written() && !d.program.fragment.Discards
}

func (c *compiler) lowerArea(d *drawPass) {
	source, work := d.source, d.work
	work.Extent = d.first.Extent()
	work.Scissor = clipped(source.Scissor.Or([4]int{0, 0, limit.ImageSide, limit.ImageSide}), work.Extent)
	area := source.Viewport.Or([4]float64{0, 0, float64(work.Extent.Width), float64(work.Extent.Height)})
	work.Viewport = vk.Viewport{X: float32(area[0]), Y: float32(area[1]), Width: float32(area[2]), Height: float32(area[3]), MaxDepth: 1}
	if work.Viewport.Width <= 0 || work.Viewport.Height == 0 {
		c.errorf(source.Viewport.Pos, diag.BadValue, "the viewport is empty").Hintf("write [x, y, width, height] in pixels")
	}
	at := c.place(source.Viewport.Pos, d.Pos)
	d.needLimit(at, "the viewport", "maxViewportDimensions", area[2], max(area[3], -area[3]))
	d.needLimit(at, "the viewport", "viewportBoundsRange", min(area[0], area[1], area[1]+area[3]), max(area[0]+area[2], area[1], area[1]+area[3]))
	d.needLimit(d.Pos, "the targets", "maxFramebufferWidth", float64(work.Extent.Width))
	d.needLimit(d.Pos, "the targets", "maxFramebufferHeight", float64(work.Extent.Height))
	d.needLimit(d.Pos, "the targets", "maxColorAttachments", float64(len(work.Colors)))
	d.later = append(d.later, func() {
		if slices.ContainsFunc(work.Colors, func(a plan.Attachment) bool { return a.Blend != work.Colors[0].Blend }) {
			d.need(d.Pos, "blending the targets differently", caps.Need{Feature: "independentBlend"})
		}
	})
}

// clipped returns the part of a rectangle that lies in a target.
func clipped(rect [4]int, target vk.Extent2D) vk.Rect2D {
	x, y := min(uint32(rect[0]), target.Width), min(uint32(rect[1]), target.Height)
	return vk.Rect2D{Offset: vk.Offset2D{X: int32(x), Y: int32(y)}, Extent: vk.Extent2D{Width: min(uint32(rect[2]), target.Width-x), Height: min(uint32(rect[3]), target.Height-y)}}
}

func (c *compiler) lowerState(d *drawPass) {
	source, state := d.source, &d.work.State
	state.Topology = enum[vk.PrimitiveTopology](source.Topology.Or("triangle_list"))
	state.Polygon = enum[vk.PolygonMode](source.Polygon.Or("fill"))
	state.Cull = enum[vk.CullModeFlags](source.Cull.Or("none"))
	state.FrontFace = enum[vk.FrontFace](source.FrontFace.Or("counter_clockwise"))
	if depth := source.Depth; depth != nil {
		state.DepthWrite, state.DepthCompare = depth.Write.Or(true), enum[vk.CompareOp](depth.Compare.Or("less"))
		state.DepthBias = [2]float32{float32(depth.Bias.V[0]), float32(depth.Bias.V[1])}
	}
	if s := source.Stencil; s != nil {
		op := func(name spec.Value[string]) vk.StencilOp { return enum[vk.StencilOp](name.Or("keep")) }
		state.StencilTest = true
		state.Stencil = vk.StencilOpState{FailOp: op(s.Fail), PassOp: op(s.Pass), DepthFailOp: op(s.DepthFail), CompareOp: enum[vk.CompareOp](s.Compare.Or("always")),
			CompareMask: uint32(s.ReadMask.Or(255)), WriteMask: uint32(s.WriteMask.Or(255)), Reference: uint32(s.Reference)}
	}
	d.recipe = append(d.recipe, *state, source.Viewport.V, source.Scissor.V)
	if state.Polygon != vk.PolygonModeFill {
		d.need(source.Polygon.Pos, "polygon: "+source.Polygon.V, caps.Need{Feature: "fillModeNonSolid"})
	}
	if state.Polygon == vk.PolygonModePoint {
		d.need(source.Polygon.Pos, "polygon: point", caps.Need{Portable: "pointPolygons"})
	}
	if state.Topology == vk.PrimitiveTopologyTriangleFan {
		d.need(source.Topology.Pos, "topology: triangle_fan", caps.Need{Portable: "triangleFans"})
	}
	if state.Topology == vk.PrimitiveTopologyPointList && d.program != nil && !d.program.Modules[0].WritesPointSize {
		c.errorf(source.Topology.Pos, diag.Interface, "points need a size, and the vertex shader does not write gl_PointSize").Hintf("add gl_PointSize = 1.0; to it")
	}
}
