package vkinfo

import (
	"slices"
	"unsafe"

	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
)

// NeedsRenderPass2 reports whether the render pass resolves depth, which the command of Vulkan 1.1 cannot describe.
func NeedsRenderPass2(pass *plan.RenderPass) bool {
	return slices.ContainsFunc(pass.Subpasses, func(s plan.Subpass) bool { return s.DepthResolve != nil })
}

// RenderPass returns the create-info of a render pass, with one of its view masks.
func RenderPass(pass *plan.RenderPass, viewMask uint32) *vk.RenderPassCreateInfo {
	var attachments []vk.AttachmentDescription
	for _, attachment := range pass.Attachments {
		attachments = append(attachments, attachment.Description)
	}
	var subpasses []vk.SubpassDescription
	for _, s := range pass.Subpasses {
		subpasses = append(subpasses, vk.SubpassDescription{
			InputAttachmentCount:    vk.Count(s.Inputs),
			PInputAttachments:       vk.First(s.Inputs),
			ColorAttachmentCount:    vk.Count(s.Colors),
			PColorAttachments:       vk.First(s.Colors),
			PResolveAttachments:     vk.First(s.Resolves),
			PDepthStencilAttachment: s.Depth,
			PreserveAttachmentCount: vk.Count(s.Preserve),
			PPreserveAttachments:    vk.First(s.Preserve),
		})
	}
	var dependencies []vk.SubpassDependency
	for _, d := range pass.Dependencies {
		dependencies = append(dependencies, vk.SubpassDependency{
			SrcSubpass:      uint32(d.From),
			DstSubpass:      uint32(d.To),
			SrcStageMask:    d.Barrier.Src.Stage,
			DstStageMask:    d.Barrier.Dst.Stage,
			SrcAccessMask:   d.Barrier.Src.Access,
			DstAccessMask:   d.Barrier.Dst.Access,
			DependencyFlags: d.Barrier.Flags,
		})
	}
	info := &vk.RenderPassCreateInfo{
		SType:           vk.StructureTypeRenderPassCreateInfo,
		AttachmentCount: vk.Count(attachments),
		PAttachments:    vk.First(attachments),
		SubpassCount:    vk.Count(subpasses),
		PSubpasses:      vk.First(subpasses),
		DependencyCount: vk.Count(dependencies),
		PDependencies:   vk.First(dependencies),
	}
	if viewMask != 0 {
		info.PNext = unsafe.Pointer(&vk.RenderPassMultiviewCreateInfo{
			SType:        vk.StructureTypeRenderPassMultiviewCreateInfo,
			SubpassCount: vk.Count(subpasses),
			PViewMasks:   vk.First(slices.Repeat([]uint32{viewMask}, len(subpasses))),
		})
	}
	return info
}

// RenderPass2 is RenderPass for vkCreateRenderPass2.
func RenderPass2(pass *plan.RenderPass, viewMask uint32) *vk.RenderPassCreateInfo2 {
	var attachments []vk.AttachmentDescription2
	for _, attachment := range pass.Attachments {
		a := attachment.Description
		attachments = append(attachments, vk.AttachmentDescription2{
			SType:          vk.StructureTypeAttachmentDescription2,
			Format:         a.Format,
			Samples:        a.Samples,
			LoadOp:         a.LoadOp,
			StoreOp:        a.StoreOp,
			StencilLoadOp:  a.StencilLoadOp,
			StencilStoreOp: a.StencilStoreOp,
			InitialLayout:  a.InitialLayout,
			FinalLayout:    a.FinalLayout,
		})
	}
	var subpasses []vk.SubpassDescription2
	for _, s := range pass.Subpasses {
		subpasses = append(subpasses, subpass2(pass, s, viewMask))
	}
	var dependencies []vk.SubpassDependency2
	for _, d := range pass.Dependencies {
		dependencies = append(dependencies, vk.SubpassDependency2{
			SType:           vk.StructureTypeSubpassDependency2,
			SrcSubpass:      uint32(d.From),
			DstSubpass:      uint32(d.To),
			SrcStageMask:    d.Barrier.Src.Stage,
			DstStageMask:    d.Barrier.Dst.Stage,
			SrcAccessMask:   d.Barrier.Src.Access,
			DstAccessMask:   d.Barrier.Dst.Access,
			DependencyFlags: d.Barrier.Flags,
		})
	}
	return &vk.RenderPassCreateInfo2{
		SType:           vk.StructureTypeRenderPassCreateInfo2,
		AttachmentCount: vk.Count(attachments),
		PAttachments:    vk.First(attachments),
		SubpassCount:    vk.Count(subpasses),
		PSubpasses:      vk.First(subpasses),
		DependencyCount: vk.Count(dependencies),
		PDependencies:   vk.First(dependencies),
	}
}

func subpass2(pass *plan.RenderPass, s plan.Subpass, viewMask uint32) vk.SubpassDescription2 {
	description := vk.SubpassDescription2{
		SType:                   vk.StructureTypeSubpassDescription2,
		ViewMask:                viewMask,
		InputAttachmentCount:    vk.Count(s.Inputs),
		PInputAttachments:       references2(pass, s.Inputs...),
		ColorAttachmentCount:    vk.Count(s.Colors),
		PColorAttachments:       references2(pass, s.Colors...),
		PResolveAttachments:     references2(pass, s.Resolves...),
		PreserveAttachmentCount: vk.Count(s.Preserve),
		PPreserveAttachments:    vk.First(s.Preserve),
	}
	if s.Depth != nil {
		description.PDepthStencilAttachment = references2(pass, *s.Depth)
	}
	if s.DepthResolve != nil {
		description.PNext = unsafe.Pointer(&vk.SubpassDescriptionDepthStencilResolve{
			SType:                          vk.StructureTypeSubpassDescriptionDepthStencilResolve,
			DepthResolveMode:               vk.ResolveModeSampleZero,
			StencilResolveMode:             vk.ResolveModeSampleZero,
			PDepthStencilResolveAttachment: references2(pass, *s.DepthResolve),
		})
	}
	return description
}

func references2(pass *plan.RenderPass, references ...vk.AttachmentReference) *vk.AttachmentReference2 {
	converted := make([]vk.AttachmentReference2, len(references))
	for i, r := range references {
		converted[i] = vk.AttachmentReference2{SType: vk.StructureTypeAttachmentReference2, Attachment: r.Attachment, Layout: r.Layout}
		if r.Attachment != vk.AttachmentUnused {
			converted[i].AspectMask = pass.Attachments[r.Attachment].Description.Format.Aspects()
		}
	}
	return vk.First(converted)
}

// Framebuffer returns the create-info of a render pass's framebuffer, given a view of each attachment.
func Framebuffer(pass *plan.RenderPass, handle vk.RenderPass, views []vk.ImageView) *vk.FramebufferCreateInfo {
	return &vk.FramebufferCreateInfo{
		SType:           vk.StructureTypeFramebufferCreateInfo,
		RenderPass:      handle,
		AttachmentCount: vk.Count(views),
		PAttachments:    vk.First(views),
		Width:           pass.Extent.Width,
		Height:          pass.Extent.Height,
		Layers:          uint32(pass.Layers),
	}
}

// RenderPassBegin returns what vkCmdBeginRenderPass takes. Its clear values end with the last attachment that is cleared.
func RenderPassBegin(pass *plan.RenderPass, handle vk.RenderPass, framebuffer vk.Framebuffer) *vk.RenderPassBeginInfo {
	values := make([]vk.ClearValue, len(pass.Attachments))
	count := 0
	for i, attachment := range pass.Attachments {
		values[i] = attachment.ClearValue
		if a := attachment.Description; a.LoadOp == vk.AttachmentLoadOpClear || a.StencilLoadOp == vk.AttachmentLoadOpClear {
			count = i + 1
		}
	}
	return &vk.RenderPassBeginInfo{
		SType:           vk.StructureTypeRenderPassBeginInfo,
		RenderPass:      handle,
		Framebuffer:     framebuffer,
		RenderArea:      vk.Rect2D{Extent: pass.Extent},
		ClearValueCount: uint32(count),
		PClearValues:    vk.First(values[:count]),
	}
}

// ClearRect returns the rectangle in which vkCmdClearAttachments clears all that a load operation would.
func ClearRect(pass *plan.RenderPass) *vk.ClearRect {
	return &vk.ClearRect{Rect: vk.Rect2D{Extent: pass.Extent}, LayerCount: uint32(pass.Layers)}
}
