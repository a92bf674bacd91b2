package backend

// Writes garbage wherever Vulkan leaves an image's contents undefined, as a GPU that tiles or compresses them does.
// The real driver keeps the contents, so it hides a plan that relies on them.

import (
	"slices"
	"unsafe"

	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/gpu/vk/api"
)

type spoiler struct {
	transitions, loads, stores int // that were spoiled
}

// spoiledDevice follows one device's images to the render passes that use them.
type spoiledDevice struct {
	real         api.Device
	images       map[vk.Image]vk.ImageCreateInfo // those that can be cleared
	views        map[vk.ImageView]vk.ImageViewCreateInfo
	framebuffers map[vk.Framebuffer][]vk.ImageView
	renderPasses map[vk.RenderPass]spoiledRenderPass
	begun        vk.RenderPassBeginInfo
}

type spoiledRenderPass struct {
	attachments []vk.AttachmentDescription
	viewMask    uint32
}

func (s *spoiler) install(d *api.Device) {
	f := &spoiledDevice{real: *d, images: map[vk.Image]vk.ImageCreateInfo{}, views: map[vk.ImageView]vk.ImageViewCreateInfo{},
		framebuffers: map[vk.Framebuffer][]vk.ImageView{}, renderPasses: map[vk.RenderPass]spoiledRenderPass{}}
	f.follow(d)
	d.CmdPipelineBarrier = func(buffer vk.CommandBuffer, source, destination vk.PipelineStageFlags, flags vk.DependencyFlags,
		memoryCount uint32, memory *vk.MemoryBarrier, bufferCount uint32, buffers *vk.BufferMemoryBarrier, imageCount uint32, images *vk.ImageMemoryBarrier) {
		for _, b := range unsafe.Slice(images, imageCount) {
			if b.OldLayout == vk.ImageLayoutUndefined {
				s.transitions += f.spoil(buffer, b.Image, b.SubresourceRange, b.OldLayout, vk.ImageLayoutGeneral)
			}
		}
		f.real.CmdPipelineBarrier(buffer, source, destination, flags, memoryCount, memory, bufferCount, buffers, imageCount, images)
	}
	d.CmdBeginRenderPass = func(buffer vk.CommandBuffer, info *vk.RenderPassBeginInfo, contents vk.SubpassContents) {
		f.begun = *info
		s.loads += f.spoilAttachments(buffer, func(a vk.AttachmentDescription) (bool, bool, vk.ImageLayout) {
			return a.LoadOp == vk.AttachmentLoadOpDontCare, a.StencilLoadOp == vk.AttachmentLoadOpDontCare, a.InitialLayout
		})
		f.real.CmdBeginRenderPass(buffer, info, contents)
	}
	d.CmdEndRenderPass = func(buffer vk.CommandBuffer) {
		f.real.CmdEndRenderPass(buffer)
		s.stores += f.spoilAttachments(buffer, func(a vk.AttachmentDescription) (bool, bool, vk.ImageLayout) {
			return a.StoreOp == vk.AttachmentStoreOpDontCare, a.StencilStoreOp == vk.AttachmentStoreOpDontCare, a.FinalLayout
		})
	}
}

func (f *spoiledDevice) follow(d *api.Device) {
	d.CreateImage = func(device vk.Device, info *vk.ImageCreateInfo, _ unsafe.Pointer, image *vk.Image) vk.Result {
		changed := *info
		changed.Usage = changed.Usage&^vk.ImageUsageTransientAttachment | vk.ImageUsageTransferDst
		result := f.real.CreateImage(device, &changed, nil, image)
		if delete(f.images, *image); !info.Format.Info().Compressed {
			f.images[*image] = changed
		}
		return result
	}
	d.CreateImageView = func(device vk.Device, info *vk.ImageViewCreateInfo, _ unsafe.Pointer, view *vk.ImageView) vk.Result {
		result := f.real.CreateImageView(device, info, nil, view)
		f.views[*view] = *info
		return result
	}
	d.CreateFramebuffer = func(device vk.Device, info *vk.FramebufferCreateInfo, _ unsafe.Pointer, framebuffer *vk.Framebuffer) vk.Result {
		result := f.real.CreateFramebuffer(device, info, nil, framebuffer)
		f.framebuffers[*framebuffer] = slices.Clone(unsafe.Slice(info.PAttachments, info.AttachmentCount))
		return result
	}
	d.CreateRenderPass = func(device vk.Device, info *vk.RenderPassCreateInfo, _ unsafe.Pointer, renderPass *vk.RenderPass) vk.Result {
		made := spoiledRenderPass{attachments: slices.Clone(unsafe.Slice(info.PAttachments, info.AttachmentCount))}
		if info.PNext != nil {
			made.viewMask = *(*vk.RenderPassMultiviewCreateInfo)(info.PNext).PViewMasks
		}
		result := f.real.CreateRenderPass(device, info, nil, renderPass)
		f.renderPasses[*renderPass] = made
		return result
	}
	d.DestroyRenderPass = func(device vk.Device, renderPass vk.RenderPass, _ unsafe.Pointer) {
		delete(f.renderPasses, renderPass) // vkCreateRenderPass2, which is not followed, may give the handle again
		f.real.DestroyRenderPass(device, renderPass, nil)
	}
}

// spoilAttachments spoils the chosen aspects of the attachments of the render pass that was begun last.
func (f *spoiledDevice) spoilAttachments(buffer vk.CommandBuffer, chooses func(vk.AttachmentDescription) (colorOrDepth, stencil bool, layout vk.ImageLayout)) (count int) {
	renderPass := f.renderPasses[f.begun.RenderPass]
	for i, a := range renderPass.attachments {
		view := f.views[f.framebuffers[f.begun.Framebuffer][i]]
		part := view.SubresourceRange
		colorOrDepth, stencil, layout := chooses(a)
		if !colorOrDepth && !stencil {
			continue
		} else if !stencil {
			part.AspectMask &^= vk.ImageAspectStencil
		} else if !colorOrDepth {
			part.AspectMask &= vk.ImageAspectStencil
		}
		if part.AspectMask == 0 || f.images[view.Image].ImageType == vk.ImageType3D { // a slice cannot be cleared alone
			continue
		}
		for layer := range part.LayerCount {
			if one := part; renderPass.viewMask == 0 || renderPass.viewMask>>layer&1 != 0 {
				one.BaseArrayLayer, one.LayerCount = part.BaseArrayLayer+layer, 1
				count += f.spoil(buffer, view.Image, one, layout, layout)
			}
		}
	}
	return count
}

// spoil returns 1 if it could write the garbage, and else 0.
func (f *spoiledDevice) spoil(buffer vk.CommandBuffer, image vk.Image, part vk.ImageSubresourceRange, before, after vk.ImageLayout) int {
	info, canClear := f.images[image]
	if !canClear {
		return 0
	}
	transition := func(from, to vk.ImageLayout) {
		const access = vk.AccessMemoryRead | vk.AccessMemoryWrite
		b := vk.ImageMemoryBarrier{SType: vk.StructureTypeImageMemoryBarrier, SrcAccessMask: access, DstAccessMask: access, OldLayout: from, NewLayout: to,
			SrcQueueFamilyIndex: vk.QueueFamilyIgnored, DstQueueFamilyIndex: vk.QueueFamilyIgnored, Image: image, SubresourceRange: part}
		b.SubresourceRange.AspectMask = info.Format.Aspects()
		aliases := vk.MemoryBarrier{SType: vk.StructureTypeMemoryBarrier, SrcAccessMask: access, DstAccessMask: access}
		f.real.CmdPipelineBarrier(buffer, vk.PipelineStageAllCommands, vk.PipelineStageAllCommands, 0, 1, &aliases, 0, nil, 1, &b)
	}
	transition(before, vk.ImageLayoutTransferDstOptimal)
	if info.Format.IsColor() {
		const bits = 0x3f277777 // about 0.65 as a float, and large as an integer
		f.real.CmdClearColorImage(buffer, image, vk.ImageLayoutTransferDstOptimal, &vk.ClearColorValue{bits, bits, bits, bits}, 1, &part)
	} else {
		f.real.CmdClearDepthStencilImage(buffer, image, vk.ImageLayoutTransferDstOptimal, &vk.ClearDepthStencilValue{Depth: 0.0123, Stencil: garbage}, 1, &part)
	}
	transition(vk.ImageLayoutTransferDstOptimal, after)
	return 1
}
