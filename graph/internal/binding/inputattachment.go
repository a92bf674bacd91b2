package binding

import (
	"slices"

	"github.com/vkrun/vkrun/graph/internal/draft"
	"github.com/vkrun/vkrun/graph/internal/masks"
	"github.com/vkrun/vkrun/graph/internal/program"
	"github.com/vkrun/vkrun/graph/internal/resource"
	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/spec"
)

// Draw is the draw that a call belongs to, which its input attachments join.
type Draw struct {
	Work *plan.Draw
	// TargetView returns what an attachment of the draw covers.
	TargetView func(image *plan.Resource, mip, layer spec.Value[int]) (plan.View, bool)
	// PicksLayers reports whether a shader writes gl_Layer.
	PicksLayers func() bool
}

// maxInputIndex is far above any device's maxPerStageDescriptorInputAttachments.
const maxInputIndex = 1 << 10

// bindInputAttachment adds an image to the draw's render pass, for the fragment shader to read at its own pixel.
func (c *Call) bindInputAttachment(b *program.Binding, source spec.Binding, descriptor *plan.Descriptor) {
	p := c.pass
	d := c.Draw
	declared := b.Main().Declared
	image, at := c.boundResource(b, source, resource.Image)
	index := declared.Attachment + int(descriptor.Element)
	if d == nil || b.Layout.Stages != vk.ShaderStageFragment || index >= maxInputIndex {
		p.Log.Errorf(p.Place(at), diag.Interface, "%s is an input attachment, which takes a fragment shader and an index below %d",
			b.Name(), maxInputIndex).
			Hintf("declare it as a sampler2D, and use texelFetch")
		return
	}
	view, ok := d.TargetView(image, source.Mip, source.Layer)
	if !ok {
		return
	}
	p.Log.Inapplicable("an input attachment", slices.Concat(samplerKeys(source), rangeKeys(source), formatKey(source))...)
	c.checkSamples(b, image, at)
	if shape := image.Image.Shape; shape == plan.Image1D || shape == plan.Image3D {
		p.Log.Errorf(at, diag.WrongKind, "%s is a %s image, and an input attachment is 2D", image.Name, shape).
			Hintf("sample it instead")
	} else if layers := max(d.Work.Layers, d.Work.Views); d.Work.Extent.Width > 0 && (view.Extent() != d.Work.Extent || view.Layers != layers) {
		p.Log.Errorf(at, diag.Attachment, "an input attachment must match the draw's targets, which are %s with %d layers, but %s is %s with %d",
			plan.PixelSize(d.Work.Extent), layers, view, plan.PixelSize(view.Extent()), view.Layers).
			Hintf("give it their size, or sample it instead")
	}
	if device := p.Device; device.IsLavapipe() && d.Work.Layers > 1 && d.PicksLayers() {
		p.Log.Errorf(at, diag.Unsupported, "%s reads an input attachment's first layer, whatever gl_Layer is", device.Name).
			Hintf("draw with views:, or sample the image as an array")
	}
	descriptor.View = view
	descriptor.ViewType = vk.ImageViewType2D
	if view.Layers > 1 {
		descriptor.ViewType = vk.ImageViewType2DArray
	}
	for len(d.Work.Inputs) <= index {
		d.Work.Inputs = append(d.Work.Inputs, plan.View{})
	}
	switch earlier := d.Work.Inputs[index]; {
	case earlier.Resource == nil:
		d.Work.Inputs[index] = view
		useInputAttachment(p, view, depthAspect(declared.Image.Scalar), at, imageDemand(b, vk.ImageUsageInputAttachment))
		p.NeedLimit(at, b.Name(), "maxPerStageDescriptorInputAttachments", float64(index+1))
	case earlier != view:
		p.Log.Errorf(at, diag.Conflict, "input attachment %d of this draw is already %s, and a render pass has one image for each index",
			index, earlier).
			Hintf("bind the same image, or make each object a draw pass of its own")
	}
	p.AfterFormats(func() { descriptor.Aspect = sampledAspect(view.Format(), declared.Image.Scalar) })
}

// useInputAttachment adds the shader's read, and the render pass's own load and store, which are those of a colour or a depth attachment.
func useInputAttachment(p *draft.Pass, view plan.View, aspect vk.ImageAspectFlags, at diag.Pos, what resource.Demand) {
	p.SampleImage(p.StoredBack(plan.Use{
		View:       view,
		Pos:        at,
		Role:       "input attachment",
		Reads:      true,
		Attachment: true,
		Layout:     vk.ImageLayoutShaderReadOnlyOptimal,
		Scope:      plan.Scope{Stage: vk.PipelineStageFragmentShader, Access: vk.AccessInputAttachmentRead},
	}), aspect, what)
	p.AfterFormats(func() {
		loadAndStore := plan.Scope{
			Stage:  vk.PipelineStageColorAttachmentOutput,
			Access: vk.AccessColorAttachmentRead | vk.AccessColorAttachmentWrite,
		}
		if !view.Format().IsColor() {
			loadAndStore = plan.Scope{
				Stage:  masks.DepthStages,
				Access: vk.AccessDepthStencilAttachmentRead | vk.AccessDepthStencilAttachmentWrite,
			}
		}
		use := p.UseOf(view)
		use.Scope = use.Scope.Union(loadAndStore)
	})
}
