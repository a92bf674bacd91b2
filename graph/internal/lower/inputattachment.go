package lower

import (
	"github.com/vkrun/vkrun/graph/internal/masks"
	"github.com/vkrun/vkrun/graph/internal/program"
	"github.com/vkrun/vkrun/graph/internal/resource"
	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/spec"
)

// maxInputIndex is far above any device's maxPerStageDescriptorInputAttachments.
const maxInputIndex = 1 << 10

// bindInputAttachment adds an image to the draw's render pass, for the fragment shader to read at its own pixel.
func (c *call) bindInputAttachment(b *program.Binding, source spec.Binding, descriptor *plan.Descriptor) {
	p := c.pass
	d := c.draw
	declared := b.Main().Declared
	image, at := c.boundResource(b, source, resource.Image)
	index := declared.Attachment + int(descriptor.Element)
	if d == nil || b.Layout.Stages != vk.ShaderStageFragment || index >= maxInputIndex {
		p.log.Errorf(p.place(at), diag.Interface, "%s is an input attachment, which takes a fragment shader and an index below %d",
			b.Name(), maxInputIndex).
			Hintf("declare it as a sampler2D, and use texelFetch")
		return
	}
	view, ok := d.targetView(image, source.Mip, source.Layer)
	if !ok {
		return
	}
	p.log.Inapplicable("an input attachment", append(samplerKeys(source), bufferKeys(source)...)...)
	c.checkSamples(b, image, at)
	if shape := image.Image.Shape; shape == plan.Image1D || shape == plan.Image3D {
		p.log.Errorf(at, diag.WrongKind, "%s is a %s image, and an input attachment is 2D", image.Name, shape).
			Hintf("sample it instead")
	} else if layers := max(d.work.Layers, d.work.Views); d.work.Extent.Width > 0 && (view.Extent() != d.work.Extent || view.Layers != layers) {
		p.log.Errorf(at, diag.Attachment, "an input attachment must match the draw's targets, which are %s with %d layers, but %s is %s with %d",
			plan.PixelSize(d.work.Extent), layers, view, plan.PixelSize(view.Extent()), view.Layers).
			Hintf("give it their size, or sample it instead")
	}
	if device := p.device(); device.IsLavapipe() && d.work.Layers > 1 && d.picksLayers() {
		p.log.Errorf(at, diag.Unsupported, "%s reads an input attachment's first layer, whatever gl_Layer is", device.Name).
			Hintf("draw with views:, or sample the image as an array")
	}
	descriptor.View, descriptor.ViewType = view, vk.ImageViewType2D
	if view.Layers > 1 {
		descriptor.ViewType = vk.ImageViewType2DArray
	}
	for len(d.work.Inputs) <= index {
		d.work.Inputs = append(d.work.Inputs, plan.View{})
	}
	switch earlier := d.work.Inputs[index]; {
	case earlier.Resource == nil:
		d.work.Inputs[index] = view
		useInputAttachment(p, view, at, imageDemand(b, vk.ImageUsageInputAttachment))
		p.needLimit(at, b.Name(), "maxPerStageDescriptorInputAttachments", float64(index+1))
	case earlier != view:
		p.log.Errorf(at, diag.Conflict, "input attachment %d of this draw is already %s, and a render pass has one image for each index",
			index, earlier).
			Hintf("bind the same image, or make each object a draw pass of its own")
	}
	p.afterFormats(func() { descriptor.Aspect = sampledAspect(view.Format(), declared.Image.Scalar) })
}

// useInputAttachment adds the shader's read, and the render pass's own load and store, which are those of a colour or a depth attachment.
func useInputAttachment(p *pass, view plan.View, at diag.Pos, what resource.Demand) {
	p.useImage(storedBack(p, plan.Use{
		View:       view,
		Pos:        at,
		Role:       "input attachment",
		Reads:      true,
		Attachment: true,
		Layout:     vk.ImageLayoutShaderReadOnlyOptimal,
		Scope:      plan.Scope{Stage: vk.PipelineStageFragmentShader, Access: vk.AccessInputAttachmentRead},
	}), what)
	p.afterFormats(func() {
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
		use := p.useOf(view)
		use.Scope = use.Scope.Union(loadAndStore)
	})
}
