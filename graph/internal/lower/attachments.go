package lower

// A draw's colour, resolve and depth attachments.

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/vkrun/vkrun/graph/internal/program"
	"github.com/vkrun/vkrun/graph/internal/resource"
	"github.com/vkrun/vkrun/internal/caps"
	"github.com/vkrun/vkrun/internal/diag"
	"github.com/vkrun/vkrun/internal/pixel"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/spirv"
	"github.com/vkrun/vkrun/internal/vk"
	"github.com/vkrun/vkrun/spec"
)

// lowerAttachments reports whether they are all known.
func (d *draw) lowerAttachments() bool {
	ok := true
	for i, target := range colorTargets(d.source) {
		ok = d.lowerColor(i, target) && ok
	}
	return d.lowerDepth() && ok
}

// colorTargets returns a draw's colour targets. With no target of any kind, that is the swapchain.
func colorTargets(source *spec.Draw) []spec.ColorTarget {
	if source.Color == nil && source.Depth == nil {
		return []spec.ColorTarget{{}}
	}
	return source.Color
}

// attach adds an attachment, which must match the others in size.
func (d *draw) attach(use plan.Use, samples int, what resource.Demand) {

	use.Pos = d.pass.place(use.Pos)
	if d.first.Resource == nil {
		d.first = use.View
	}
	if use.View.Extent() != d.first.Extent() {
		d.pass.log.Errorf(use.Pos, diag.Attachment, "the targets differ in size: %s is %s, and %s is %s", use.View, plan.PixelSize(use.View.Extent()), d.first, plan.PixelSize(d.first.Extent())).
			Hintf("give all targets of a draw the same size or scale")
	}
	if want := cmp.Or(samples, d.first.Resource.Image.Samples); use.View.Resource.Image.Samples != want && samples == 0 {
		d.pass.log.Errorf(use.Pos, diag.Attachment, "the targets differ in samples: %s has %d, and %s has %d", use.View, use.View.Resource.Image.Samples, d.first, want).
			Hintf("give all targets of a draw the same samples, and resolve the colour to a single-sampled image")
	}
	if use.View.FlatCount() != d.first.FlatCount() {
		d.pass.log.Errorf(use.Pos, diag.Attachment, "the targets differ in layers: %s has %s, and %s has %s", use.View, resource.FlatText(use.View), d.first, resource.FlatText(d.first)).
			Hintf("give all targets of a draw as many layers, or pick one with layer:")
	}
	useAttachment(d.pass, use, what)
}

func useAttachment(p *pass, use plan.Use, what resource.Demand) {
	use.Writes, use.Attachment, use.Defines = true, true, true
	if use.View.Resource.Image.Shape == plan.Image3D {
		p.need(p.place(use.Pos), "drawing to a 3D image", caps.Need{Portable: "imageView2DOn3DImage"})
	}
	p.useImage(use, what)
}

func colorUse(view plan.View, at diag.Pos, role string) plan.Use {
	return plan.Use{View: view, Pos: at, Role: role, Layout: vk.ImageLayoutColorAttachmentOptimal,
		Scope: plan.Scope{Stage: vk.PipelineStageColorAttachmentOutput, Access: vk.AccessColorAttachmentWrite}}
}

func (d *draw) lowerColor(index int, target spec.ColorTarget) bool {
	view, ok := d.targetView(d.pass.resources.ImageOrSwapchain(target.Image), target.Mip, target.Layer)
	if !ok {
		return false
	}
	attachment, output := &d.work.Colors[index], d.program.Output(index)
	attachment.View, attachment.Blend = view, blendState(target.Blend.V)
	blends := attachment.Blend.BlendEnable == vk.True
	if target.Clear != nil {
		attachment.Cleared = vk.ImageAspectColor
	}
	what := resource.Demand{Usage: vk.ImageUsageColorAttachment, Fits: func(format vk.Format) string { return fitsOutput(format, output, blends) }}
	if blends {
		what.Features = resource.Always(vk.FormatFeatureColorAttachmentBlend)
	}
	d.attach(colorUse(view, cmp.Or(target.Image.Pos, target.Pos), "colour target"), 0, what)
	d.pass.afterFormats(func() {
		attachment.Value = clearColor(d.pass.log, target.Clear, view.Resource)
		d.pass.recipe = append(d.pass.recipe, attachment.Value, attachment.Blend)
		writesAll := pixel.Components(view.Format())&^output.Components == 0
		if !writesAll { // what a shader leaves out would be undefined
			attachment.Blend.ColorWriteMask = output.Components
		}
		d.pass.useOf(view).Replaces = target.Clear != nil || !blends && writesAll && d.coversTargets()
	})
	if output.Components&vk.ColorComponentA == 0 && slices.Contains([]string{"alpha", "premultiplied"}, target.Blend.V) && output.Components > 0 {
		d.pass.log.Errorf(target.Blend.Pos, diag.Interface, "blend: %s needs an alpha, but the shader's output %s has %d components", target.Blend.V, output.Name, bits.OnesCount(uint(output.Components))).Hintf("make it a vec4")
	}
	resolve := resolveTarget(target.Resolve, target.ResolveTo)
	return !resolve.Image.Written() || d.lowerResolve(attachment, resolve)
}

// resolveTarget returns the long form of resolve.
func resolveTarget(name spec.Value[string], long *spec.Subresources) spec.Subresources {
	return *cmp.Or(long, &spec.Subresources{Image: name})
}

func fitsOutput(format vk.Format, output program.Output, blends bool) string {
	switch {
	case !format.IsColor():
		return resource.IsColor(format)
	case output.Components > 0 && output.Scalar != resource.ScalarOf(format):
		return "it holds " + resource.ScalarOf(format).String() + " values, and the shader's output " + output.Name + " is " + output.Scalar.String()
	case blends && resource.ScalarOf(format) != spirv.Float:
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

func (d *draw) lowerResolve(attachment *plan.Attachment, target spec.Subresources) bool {
	name := target.Image
	view, ok := d.targetView(d.pass.resources.LookUp(name, resource.Image), target.Mip, target.Layer)
	if !ok {
		return false
	}
	from := attachment.View.Resource
	if from.Image.Samples == 1 {
		d.pass.log.Errorf(name.Pos, diag.Attachment, "%s has one sample, so there is nothing to resolve", from.Name).Hintf("declare it with samples: 4, or remove resolve")
	}
	if view.Resource.Image.Samples > 1 {
		d.pass.log.Errorf(name.Pos, diag.Attachment, "%s has %d samples, and a resolve target has one", name.V, view.Resource.Image.Samples).Hintf("resolve to a single-sampled image")
	}
	if view.Resource.Image.Shape == plan.Image3D || view.Resource.Image.Shape == plan.Image1D {
		d.pass.log.Errorf(name.Pos, diag.Attachment, "a resolve target is a 2D image or a cube, and %s is %s", name.V, view.Resource.Image.Shape).Hintf("resolve to a 2D image, and copy that")
	}
	attachment.Resolve = view
	if device := d.pass.env.target.Setting.Device; device != nil && device.IsLavapipe() && attachment.ResolvesAtOffset() { // the backend uses vkCmdResolveImage
		d.pass.demand(from, resource.Demand{Pos: name.Pos, Role: "a resolve source", Usage: vk.ImageUsageTransferSrc})
		d.pass.demand(view.Resource, resource.Demand{Pos: name.Pos, Role: "a resolve target", Usage: vk.ImageUsageTransferDst})
	}
	use := colorUse(view, name.Pos, "resolve target")
	use.Replaces = true
	d.attach(use, 1, resource.Demand{Usage: vk.ImageUsageColorAttachment, Fits: resource.IsColor})
	d.pass.afterFormats(func() {
		if from.Image.Format != view.Format() {
			d.pass.log.Errorf(name.Pos, diag.Format, "a resolve needs one format, but %s is %s and %s is %s", from.Name, from.Image.Format, name.V, view.Format()).
				Hintf("give both the same format; format: swapchain takes the swapchain's")
		}
	})
	return true
}

func (d *draw) lowerDepth() bool {
	target, stencil := d.source.Depth, d.source.Stencil
	if target == nil {
		if stencil != nil {
			d.pass.log.Errorf(stencil.Pos, diag.MissingKey, "the stencil test needs an image").Hintf("add depth: with an image whose format has stencil")
		}
		return true
	}
	view, ok := d.targetView(d.pass.resources.LookUp(target.Image, resource.Image), target.Mip, target.Layer)
	if !ok {
		return false
	}
	attachment, fits := &plan.Attachment{View: view, Value: plan.DepthStencil(target.Clear.Or(1), 0)}, resource.HasDepth
	if d.work.Depth = attachment; target.Clear.Written() {
		attachment.Cleared = vk.ImageAspectDepth
	}
	if stencil != nil {
		d.pass.demand(view.Resource, resource.Demand{Pos: stencil.Pos, Role: "a stencil target", Fits: resource.HasStencil})
		if attachment.Value[1] = uint32(stencil.Clear.V); stencil.Clear.Written() {
			attachment.Cleared |= vk.ImageAspectStencil
		}
		if cmp.Or(target.Clear.Pos, target.Compare.Pos, target.Write.Pos, target.Bias.Pos).Line == 0 {
			fits = nil // stencil alone will do
		}
	}
	// Even a depth buffer that is only tested is written, by the render pass's store operation.
	d.attach(plan.Use{View: view, Pos: target.Image.Pos, Role: "depth target", Layout: vk.ImageLayoutDepthStencilAttachmentOptimal, Scope: plan.Scope{
		Stage:  vk.PipelineStageEarlyFragmentTests | vk.PipelineStageLateFragmentTests,
		Access: vk.AccessDepthStencilAttachmentWrite,
	}}, 0, resource.Demand{Usage: vk.ImageUsageDepthStencilAttachment, Fits: fits})
	d.pass.afterFormats(func() {
		d.pass.depthTest = depthTest{d.work, d.pass.place(target.Compare.Pos, target.Clear.Pos, target.Image.Pos)}
		d.pass.useOf(view).Replaces = attachment.Cleared == view.Format().Aspects()
		d.work.State.DepthTest = view.Format().HasDepth()
		d.pass.recipe = append(d.pass.recipe, attachment.Value)
	})
	return true
}

func (d *draw) checkOutputs() {
	targets := colorTargets(d.source)
	for i, target := range targets {
		switch at := d.pass.place(target.Pos); {
		case d.program.Fragment == nil:
			d.pass.log.Errorf(at, diag.MissingKey, "a colour target needs a fragment shader").Hintf("add fragment:, or draw to a depth target alone")
		case d.program.Output(i).Components == 0:
			d.pass.log.Errorf(at, diag.Interface, "the fragment shader writes no output at location %d for the colour target %s", i, target.Image.Or(resource.SwapchainName)).
				Hintf("write to layout(location = %d) out vec4, or remove the target", i)
		}
	}
	if d.program.Fragment == nil {
		return
	}
	for _, v := range d.program.Fragment.Outputs {
		switch {
		case !v.Used || v.Location+v.Locations() <= len(targets):
		case len(targets) == 0: // a depth pass may share the shader of a colour pass, so this is only a suspect
			d.pass.droppedOutput = program.VariableName(v)
		default:
			d.pass.log.Errorf(d.source.Fragment.Pos, diag.Interface, "the fragment shader's output %s at location %d has no colour target: the draw has %d", program.VariableName(v), v.Location+v.Locations()-1, len(targets)).
				Hintf("list one target for each output: color: [a, b]")
		}
	}
}
