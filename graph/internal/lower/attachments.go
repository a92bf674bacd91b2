package lower

// A draw's attachments, and those for colour in particular.

import (
	"cmp"
	"fmt"

	"github.com/vkrun/vkrun/graph/internal/program"
	"github.com/vkrun/vkrun/graph/internal/resource"
	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/gpu/caps"
	"github.com/vkrun/vkrun/internal/gpu/pixel"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/shader/spirv"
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
func (d *draw) attach(use plan.Use, isResolve bool, what resource.Demand) {
	use.Pos = d.pass.draft.Place(use.Pos)
	if d.first.Resource == nil {
		d.first = use.View
	}
	if use.View.Extent() != d.first.Extent() {
		found := d.pass.log.Errorf(use.Pos, diag.Attachment, "the targets differ in size: %s is %s, and %s is %s",
			use.View, plan.PixelSize(use.View.Extent()), d.first, plan.PixelSize(d.first.Extent()))
		found.Hintf("give all targets of a draw the same size or scale")
		if d.first.Resource.IsExtraWindow && !use.View.Resource.IsSwapchain {
			found.Hintf("give %s the window's size, with follows: %s", use.View.Resource.Name, d.first.Resource.Name)
		}
	}
	if want := d.first.Resource.Image.Samples; !isResolve && use.View.Resource.Image.Samples != want {
		d.pass.log.Errorf(use.Pos, diag.Attachment, "the targets differ in samples: %s has %d, and %s has %d",
			use.View, use.View.Resource.Image.Samples, d.first, want).
			Hintf("give all targets of a draw the same samples, and resolve the colour to a single-sampled image")
	}
	if use.View.FlatCount() != d.first.FlatCount() {
		d.pass.log.Errorf(use.Pos, diag.Attachment, "the targets differ in layers: %s has %s, and %s has %s",
			use.View, resource.FlatText(use.View), d.first, resource.FlatText(d.first)).
			Hintf("give all targets of a draw as many layers, or pick one with layer:")
	}
	useAttachment(d.pass, use, what)
}

func useAttachment(p *pass, use plan.Use, what resource.Demand) {
	use.Writes = true
	use.Attachment = true
	use.Defines = true
	if use.View.Resource.Image.Shape == plan.Image3D {
		p.draft.Need(p.draft.Place(use.Pos), "drawing to a 3D image", caps.Need{Portable: "imageView2DOn3DImage"})
	}
	p.draft.UseImage(use, what)
}

func colorUse(view plan.View, at diag.Pos, role string) plan.Use {
	return plan.Use{
		View:   view,
		Pos:    at,
		Role:   role,
		Layout: vk.ImageLayoutColorAttachmentOptimal,
		Scope:  plan.Scope{Stage: vk.PipelineStageColorAttachmentOutput, Access: vk.AccessColorAttachmentWrite},
	}
}

func (d *draw) lowerColor(index int, target spec.ColorTarget) bool {
	view, ok := d.targetView(d.pass.resources.ImageOrSwapchain(target.Image), target.Mip, target.Layer)
	if !ok {
		return false
	}
	attachment := &d.work.Colors[index]
	output := d.program.Output(index)
	attachment.View = view
	attachment.Blend = blendState(target)
	blends := attachment.Blend.BlendEnable == vk.True
	if target.Clear != nil {
		attachment.Cleared = vk.ImageAspectColor
	}
	what := resource.Demand{
		Usage: vk.ImageUsageColorAttachment,
		Fits:  func(format vk.Format) string { return fitsOutput(format, output, blends) },
	}
	if blends {
		what.Features = resource.Always(vk.FormatFeatureColorAttachmentBlend)
	}
	d.attach(colorUse(view, cmp.Or(target.Image.Pos, target.Pos), "colour target"), false, what)
	d.pass.draft.AfterFormats(func() {
		attachment.Value = resource.ClearColor(d.pass.log, target.Clear, view.Resource)
		if pixel.Components(view.Format())&^output.Components != 0 { // what a shader leaves out would be undefined
			attachment.Blend.ColorWriteMask &= output.Components
		}
		writesAll := pixel.Components(view.Format())&^attachment.Blend.ColorWriteMask == 0
		writesSome := attachment.Blend.ColorWriteMask&^vk.ColorComponentA != 0
		if view.Format() == vk.FormatE5B9G9R9UfloatPACK32 && writesSome && !writesAll {
			d.pass.log.Errorf(d.pass.draft.Place(target.WriteMask.Pos, target.Pos), diag.Format,
				"the channels of %s share an exponent, so a draw writes all or none", view.Format()).
				Hintf("write red, green and blue")
		}
		paintsOver := !blends && writesAll && d.coversTargets()
		d.pass.draft.UseOf(view).Replaces = target.Clear != nil || paintsOver
	})
	d.checkBlend(index, target, output)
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
		return fmt.Sprintf("it holds %s values, and the shader's output %s is %s", resource.ScalarOf(format), output.Name, output.Scalar)
	case blends && resource.ScalarOf(format) != spirv.Float:
		return "integers cannot blend"
	}
	return ""
}

// findResolveTarget sets an attachment's Resolve, and reports whether there is such an image.
func (d *draw) findResolveTarget(attachment *plan.Attachment, target spec.Subresources) bool {
	name := target.Image
	view, ok := d.targetView(d.pass.resources.LookUp(name, resource.Image), target.Mip, target.Layer)
	if !ok {
		return false
	}
	from := attachment.View.Resource
	if from.Image.Samples == 1 {
		d.pass.log.Errorf(name.Pos, diag.Attachment, "%s has one sample, so there is nothing to resolve", from.Name).
			Hintf("declare it with samples: 4, or remove resolve")
	}
	if view.Resource.Image.Samples > 1 {
		d.pass.log.Errorf(name.Pos, diag.Attachment, "%s has %d samples, and a resolve target has one", name.V, view.Resource.Image.Samples).
			Hintf("resolve to a single-sampled image")
	}
	if view.Resource.Image.Shape == plan.Image3D || view.Resource.Image.Shape == plan.Image1D {
		d.pass.log.Errorf(name.Pos, diag.Attachment, "a resolve target is a 2D image or a cube, and %s is %s", name.V, view.Resource.Image.Shape).
			Hintf("resolve to a 2D image, and copy that")
	}
	attachment.Resolve = view
	d.pass.draft.AfterFormats(func() {
		if from.Image.Format != view.Format() {
			d.pass.log.Errorf(name.Pos, diag.Format, "a resolve needs one format, but %s is %s and %s is %s",
				from.Name, from.Image.Format, name.V, view.Format()).
				Hintf("give both the same format; format: swapchain takes the swapchain's")
		}
	})
	return true
}

func (d *draw) lowerResolve(attachment *plan.Attachment, target spec.Subresources) bool {
	if !d.findResolveTarget(attachment, target) {
		return false
	}
	at := target.Image.Pos
	if d.pass.draft.Device.IsLavapipe() && attachment.ResolvesAtOffset() { // the backend uses vkCmdResolveImage
		d.pass.draft.Demand(attachment.View.Resource, resource.Demand{Pos: at, Role: "a resolve source", Usage: vk.ImageUsageTransferSrc})
		d.pass.draft.Demand(attachment.Resolve.Resource, resource.Demand{Pos: at, Role: "a resolve target", Usage: vk.ImageUsageTransferDst})
	}
	use := colorUse(attachment.Resolve, at, "resolve target")
	use.Replaces = true
	d.attach(use, true, resource.Demand{Usage: vk.ImageUsageColorAttachment, Fits: resource.IsColor})
	return true
}

func (d *draw) checkOutputs() {
	targets := colorTargets(d.source)
	for i, target := range targets {
		switch at := d.pass.draft.Place(target.Pos); {
		case d.work.Colors[i].Blend.ColorWriteMask == 0 && target.WriteMask.Written(): // it is only cleared or resolved
		case d.program.Fragment == nil && d.source.Color == nil:
			d.pass.log.Errorf(at, diag.MissingKey, "this draw has no fragment shader, and by default it draws to the swapchain").
				Hintf("add fragment:, or draw to a depth target alone, or to none with color: []")
		case d.program.Fragment == nil:
			d.pass.log.Warnf(at, diag.MissingKey, "this draw has no fragment shader, so it draws nothing to the colour target %s",
				target.Image.Or(resource.SwapchainName)).
				Hintf("add fragment:, or give the target write_mask: none if that is meant")
		case d.program.Output(i).Components == 0:
			d.pass.log.Errorf(at, diag.Interface, "the fragment shader writes no output at location %d for the colour target %s",
				i, target.Image.Or(resource.SwapchainName)).
				Hintf("write to layout(location = %d) out vec4, or remove the target, or give it write_mask: none", i)
		}
	}
	if d.program.Fragment == nil {
		return
	}
	for _, v := range d.program.Fragment.Outputs {
		switch {
		case !v.Used || v.Location+v.Locations() <= len(targets):
		case len(targets) == 0 && d.work.State.AlphaToCoverage:
		case len(targets) == 0: // a depth pass may share the shader of a colour pass, so this is only a suspect
			d.pass.droppedOutput = program.VariableName(v)
		default:
			d.pass.log.Errorf(d.source.Fragment.Pos, diag.Interface,
				"the fragment shader's output %s at location %d has no colour target: the draw has %d",
				program.VariableName(v), v.Location+v.Locations()-1, len(targets)).
				Hintf("list one target for each output: color: [a, b]")
		}
	}
}
