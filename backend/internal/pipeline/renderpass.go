package pipeline

import (
	"fmt"
	"unsafe"

	"github.com/vkrun/vkrun/backend/internal/device"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/vk"
)

// Attachments is a draw's attachments, in the order of its render pass and its framebuffer.
// The render pass changes no layout, because the plan's barriers do that.
type Attachments struct {
	Views       []plan.View
	ClearValues []vk.ClearValue
	// LateResolves is the colour attachments that the render pass leaves to vkCmdResolveImage.
	LateResolves []plan.Attachment

	descriptions     []vk.AttachmentDescription
	colors, resolves []vk.AttachmentReference
	depth            *vk.AttachmentReference
	viewMask         uint32
}

// RenderPassesOf returns the attachments of a draw's render pass, with the layouts and the load and store operations of that step.
// There is one, but for multiview on lavapipe, which gets one for each view: Mesa 22.3 draws every clipped primitive to the first view.
func (c *Cache) RenderPassesOf(step *plan.Step, draw *plan.Draw) []*Attachments {
	isLavapipe := c.Device.Physical.Caps.IsLavapipe()
	all := attachmentsOf(step, draw, isLavapipe)
	if draw.Views < 2 || !isLavapipe {
		return []*Attachments{all}
	}
	each := make([]*Attachments, draw.Views)
	for view := range each {
		each[view] = new(*all)
		each[view].viewMask = 1 << view
	}
	return each
}

func attachmentsOf(step *plan.Step, draw *plan.Draw, isLavapipe bool) *Attachments {
	a := &Attachments{viewMask: 1<<draw.Views - 1}
	for _, color := range draw.Colors {
		a.colors = append(a.colors, a.add(step, color))
	}
	if draw.Depth != nil {
		a.depth = new(a.add(step, *draw.Depth))
	}
	resolves := make([]vk.AttachmentReference, len(draw.Colors))
	for i, color := range draw.Colors {
		if resolves[i].Attachment = vk.AttachmentUnused; isLavapipe && color.ResolvesAtOffset() {
			a.descriptions[i].StoreOp, a.LateResolves = vk.AttachmentStoreOpStore, append(a.LateResolves, color)
		} else if color.Resolve.Resource != nil {
			resolves[i], a.resolves = a.add(step, plan.Attachment{View: color.Resolve}), resolves
		}
	}
	return a
}

func (a *Attachments) add(step *plan.Step, attachment plan.Attachment) vk.AttachmentReference {
	image := attachment.View.Resource
	use, aspects := step.Use(attachment.View), image.Image.Format.Aspects()
	mainAspect := aspects & -aspects // depth, if there is stencil too
	description := vk.AttachmentDescription{
		Format: image.Image.Format, Samples: vk.SampleCountFlags(image.Image.Samples), InitialLayout: use.Layout, FinalLayout: use.Layout,
		LoadOp: use.Load(attachment.Cleared&mainAspect != 0), StoreOp: use.StoreOp(),
		StencilLoadOp: vk.AttachmentLoadOpDontCare, StencilStoreOp: vk.AttachmentStoreOpDontCare,
	}
	if image.Image.Format.HasStencil() {
		description.StencilLoadOp, description.StencilStoreOp = use.Load(attachment.Cleared&vk.ImageAspectStencil != 0), use.StoreOp()
	}
	a.descriptions, a.Views, a.ClearValues = append(a.descriptions, description), append(a.Views, attachment.View), append(a.ClearValues, attachment.Value)
	return vk.AttachmentReference{Attachment: vk.Count(a.Views) - 1, Layout: use.Layout}
}

// compatibility describes what makes two render passes compatible, which is all that a pipeline depends on.
func (a *Attachments) compatibility() string {
	text := fmt.Sprint(len(a.colors), a.depth != nil, a.viewMask)
	for _, description := range a.descriptions {
		text += fmt.Sprintf(" %d %d", description.Format, description.Samples)
	}
	for _, resolve := range a.resolves {
		text += fmt.Sprint(" ", resolve.Attachment)
	}
	return text
}

// RenderPass returns a render pass with one subpass on those attachments.
func (c *Cache) RenderPass(pass *plan.Pass, a *Attachments) (vk.RenderPass, error) {
	d := c.Device
	return LookUp(c, fmt.Sprintf("render pass%s %d", a.compatibility(), a.descriptions), func(made *device.Cleanup) (handle vk.RenderPass, err error) {
		var next unsafe.Pointer
		if a.viewMask != 0 {
			next = unsafe.Pointer(&vk.RenderPassMultiviewCreateInfo{SType: vk.StructureTypeRenderPassMultiviewCreateInfo, SubpassCount: 1, PViewMasks: &a.viewMask})
		}
		if err := d.Check("vkCreateRenderPass", d.VK.CreateRenderPass(d.Handle, &vk.RenderPassCreateInfo{
			SType: vk.StructureTypeRenderPassCreateInfo, PNext: next, AttachmentCount: vk.Count(a.descriptions), PAttachments: vk.First(a.descriptions), SubpassCount: 1,
			PSubpasses: &vk.SubpassDescription{ColorAttachmentCount: vk.Count(a.colors), PColorAttachments: vk.First(a.colors), PResolveAttachments: vk.First(a.resolves), PDepthStencilAttachment: a.depth},
		}, nil, &handle)); err != nil {
			return 0, err
		}
		made.Add(func() { d.VK.DestroyRenderPass(d.Handle, handle, nil) })
		d.Name(vk.ObjectTypeRenderPass, uint64(handle), pass.Label())
		return handle, nil
	})
}
