package pipeline

import (
	"fmt"
	"unsafe"

	"github.com/vkrun/vkrun/backend/internal/device"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
)

// RenderPass returns a render pass with one subpass on those attachments.
func (c *Cache) RenderPass(pass *plan.Pass, a *Attachments) (vk.RenderPass, error) {
	d := c.Device
	create := createRenderPass
	if a.depthResolve != nil {
		create = createRenderPass2
	}
	return LookUp(c, fmt.Sprintf("render pass%s %d", a.compatibility(), a.descriptions), func(made *device.Cleanup) (handle vk.RenderPass, err error) {
		if err := create(d, a, &handle); err != nil {
			return 0, err
		}
		made.Add(func() { d.VK.DestroyRenderPass(d.Handle, handle, nil) })
		d.Name(vk.ObjectTypeRenderPass, uint64(handle), pass.Label())
		return handle, nil
	})
}

func createRenderPass(d *device.Device, a *Attachments, handle *vk.RenderPass) error {
	info := &vk.RenderPassCreateInfo{
		SType:           vk.StructureTypeRenderPassCreateInfo,
		AttachmentCount: vk.Count(a.descriptions),
		PAttachments:    vk.First(a.descriptions),
		DependencyCount: vk.Count(a.SelfDependency),
		PDependencies:   vk.First(a.SelfDependency),
		SubpassCount:    1,
		PSubpasses: &vk.SubpassDescription{
			InputAttachmentCount:    vk.Count(a.inputs),
			PInputAttachments:       vk.First(a.inputs),
			ColorAttachmentCount:    vk.Count(a.colors),
			PColorAttachments:       vk.First(a.colors),
			PResolveAttachments:     vk.First(a.resolves),
			PDepthStencilAttachment: a.depth,
		},
	}
	if a.viewMask != 0 {
		info.PNext = unsafe.Pointer(&vk.RenderPassMultiviewCreateInfo{
			SType:        vk.StructureTypeRenderPassMultiviewCreateInfo,
			SubpassCount: 1,
			PViewMasks:   &a.viewMask,
		})
	}
	return d.Check("vkCreateRenderPass", d.VK.CreateRenderPass(d.Handle, info, nil, handle))
}

// createRenderPass2 is for resolving depth, which the command of Vulkan 1.1 cannot describe.
func createRenderPass2(d *device.Device, a *Attachments, handle *vk.RenderPass) error {
	var descriptions []vk.AttachmentDescription2
	for _, old := range a.descriptions {
		descriptions = append(descriptions, vk.AttachmentDescription2{
			SType:          vk.StructureTypeAttachmentDescription2,
			Format:         old.Format,
			Samples:        old.Samples,
			LoadOp:         old.LoadOp,
			StoreOp:        old.StoreOp,
			StencilLoadOp:  old.StencilLoadOp,
			StencilStoreOp: old.StencilStoreOp,
			InitialLayout:  old.InitialLayout,
			FinalLayout:    old.FinalLayout,
		})
	}
	var dependencies []vk.SubpassDependency2
	for _, old := range a.SelfDependency {
		dependencies = append(dependencies, vk.SubpassDependency2{
			SType:           vk.StructureTypeSubpassDependency2,
			SrcStageMask:    old.SrcStageMask,
			DstStageMask:    old.DstStageMask,
			SrcAccessMask:   old.SrcAccessMask,
			DstAccessMask:   old.DstAccessMask,
			DependencyFlags: old.DependencyFlags,
		})
	}
	convert := func(references ...vk.AttachmentReference) *vk.AttachmentReference2 {
		converted := make([]vk.AttachmentReference2, len(references))
		for i, old := range references {
			converted[i] = vk.AttachmentReference2{
				SType:      vk.StructureTypeAttachmentReference2,
				Attachment: old.Attachment,
				Layout:     old.Layout,
			}
			if old.Attachment != vk.AttachmentUnused {
				converted[i].AspectMask = a.descriptions[old.Attachment].Format.Aspects()
			}
		}
		return vk.First(converted)
	}
	resolve := &vk.SubpassDescriptionDepthStencilResolve{
		SType:                          vk.StructureTypeSubpassDescriptionDepthStencilResolve,
		DepthResolveMode:               vk.ResolveModeSampleZero,
		StencilResolveMode:             vk.ResolveModeSampleZero,
		PDepthStencilResolveAttachment: convert(*a.depthResolve),
	}
	info := &vk.RenderPassCreateInfo2{
		SType:           vk.StructureTypeRenderPassCreateInfo2,
		AttachmentCount: vk.Count(descriptions),
		PAttachments:    vk.First(descriptions),
		DependencyCount: vk.Count(dependencies),
		PDependencies:   vk.First(dependencies),
		SubpassCount:    1,
		PSubpasses: &vk.SubpassDescription2{
			SType:                   vk.StructureTypeSubpassDescription2,
			PNext:                   unsafe.Pointer(resolve),
			ViewMask:                a.viewMask,
			InputAttachmentCount:    vk.Count(a.inputs),
			PInputAttachments:       convert(a.inputs...),
			ColorAttachmentCount:    vk.Count(a.colors),
			PColorAttachments:       convert(a.colors...),
			PResolveAttachments:     convert(a.resolves...),
			PDepthStencilAttachment: convert(*a.depth),
		},
	}
	return d.Check("vkCreateRenderPass2", d.VK.CreateRenderPass2(d.Handle, info, nil, handle))
}
