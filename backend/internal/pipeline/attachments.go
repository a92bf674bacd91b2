package pipeline

import (
	"fmt"
	"slices"

	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
)

// Attachments is a draw's attachments, in the order of its render pass and its framebuffer.
// The render pass changes no layout, because the plan's barriers do that.
type Attachments struct {
	Views       []plan.View
	ClearValues []vk.ClearValue
	// LateResolves is the colour attachments that the render pass leaves to vkCmdResolveImage.
	LateResolves []plan.Attachment

	descriptions             []vk.AttachmentDescription
	colors, resolves, inputs []vk.AttachmentReference
	depth, depthResolve      *vk.AttachmentReference
	viewMask                 uint32
	// SelfDependency has none, or the one that the barriers inside the render pass repeat.
	SelfDependency []vk.SubpassDependency
}

// RenderPassesOf returns the attachments of a draw's render pass, with the layouts and the load and store operations of that step.
// There is one, but for multiview on lavapipe, which gets one for each view: Mesa 22.3 draws every clipped primitive to the first view.
func (c *Cache) RenderPassesOf(step *plan.Step, draw *plan.Draw) []*Attachments {
	isLavapipe := c.Device.Physical.Caps.IsLavapipe()
	all := attachmentsOf(step, draw, isLavapipe)
	if slices.ContainsFunc(plan.StoreOpNoneExtensions(), func(name string) bool { return slices.Contains(c.Device.Wants.Extensions, name) }) {
		all.leaveReadOnlyAlone(step)
	}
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
	if stage := draw.SelfDependency; stage != 0 {
		dependency := vk.SubpassDependency{
			SrcStageMask:  stage,
			DstStageMask:  stage,
			SrcAccessMask: vk.AccessShaderWrite,
			DstAccessMask: vk.AccessShaderRead | vk.AccessShaderWrite,
		}
		if stage == vk.PipelineStageFragmentShader {
			dependency.DependencyFlags = vk.DependencyByRegion
		}
		if draw.Views > 0 {
			dependency.DependencyFlags |= vk.DependencyViewLocal
		}
		a.SelfDependency = append(a.SelfDependency, dependency)
	}
	for _, color := range draw.Colors {
		a.colors = append(a.colors, a.add(step, color))
	}
	if draw.Depth != nil {
		a.depth = new(a.add(step, *draw.Depth))
		if draw.Depth.Resolve.Resource != nil {
			a.depthResolve = new(a.add(step, plan.Attachment{View: draw.Depth.Resolve}))
		}
	}
	resolves := make([]vk.AttachmentReference, len(draw.Colors))
	for i, color := range draw.Colors {
		resolves[i].Attachment = vk.AttachmentUnused
		if isLavapipe && color.ResolvesAtOffset() {
			a.descriptions[i].StoreOp = vk.AttachmentStoreOpStore
			a.LateResolves = append(a.LateResolves, color)
		} else if color.Resolve.Resource != nil {
			resolves[i], a.resolves = a.add(step, plan.Attachment{View: color.Resolve}), resolves
		}
	}
	for _, input := range draw.Inputs {
		reference := vk.AttachmentReference{Attachment: vk.AttachmentUnused}
		if input.Resource != nil {
			reference = a.add(step, plan.Attachment{View: input})
		}
		a.inputs = append(a.inputs, reference)
	}
	return a
}

// add returns a reference to an attachment. A view that has two roles, such as read-only depth and input, is one attachment.
func (a *Attachments) add(step *plan.Step, attachment plan.Attachment) vk.AttachmentReference {
	image := attachment.View.Resource.Image
	use := step.Use(attachment.View)
	if i := slices.Index(a.Views, attachment.View); i >= 0 {
		return vk.AttachmentReference{Attachment: uint32(i), Layout: use.Layout}
	}
	mainAspect := image.Format.Aspects() & -image.Format.Aspects() // depth, if there is stencil too
	description := vk.AttachmentDescription{
		Format:         image.Format,
		Samples:        vk.SampleCountFlags(image.Samples),
		InitialLayout:  use.Layout,
		FinalLayout:    use.Layout,
		LoadOp:         use.Load(attachment.Cleared&mainAspect != 0),
		StoreOp:        use.StoreOp(),
		StencilLoadOp:  vk.AttachmentLoadOpDontCare,
		StencilStoreOp: vk.AttachmentStoreOpDontCare,
	}
	if image.Format.HasStencil() {
		description.StencilLoadOp = use.Load(attachment.Cleared&vk.ImageAspectStencil != 0)
		description.StencilStoreOp = use.StoreOp()
	}
	a.descriptions = append(a.descriptions, description)
	a.Views = append(a.Views, attachment.View)
	a.ClearValues = append(a.ClearValues, attachment.Value)
	return vk.AttachmentReference{Attachment: vk.Count(a.Views) - 1, Layout: use.Layout}
}

// leaveReadOnlyAlone stores nothing to the attachments that are only read. Synchronization validation
// takes even a store of the same values for a race with the shader that samples them.
func (a *Attachments) leaveReadOnlyAlone(step *plan.Step) {
	for i, view := range a.Views {
		if step.Use(view).StoredBack {
			a.descriptions[i].StoreOp, a.descriptions[i].StencilStoreOp = vk.AttachmentStoreOpNone, vk.AttachmentStoreOpNone
		}
	}
}

// compatibility describes what makes two render passes compatible, which is all that a pipeline depends on.
func (a *Attachments) compatibility() string {
	text := fmt.Sprint(len(a.colors), len(a.resolves), a.depth != nil, a.depthResolve != nil, a.viewMask, a.SelfDependency)
	for _, description := range a.descriptions {
		text += fmt.Sprintf(" %d %d", description.Format, description.Samples)
	}
	for _, reference := range slices.Concat(a.resolves, a.inputs) {
		text += fmt.Sprint(" ", reference.Attachment)
	}
	return text
}
