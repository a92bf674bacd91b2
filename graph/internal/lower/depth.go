package lower

// A draw's depth and stencil attachment.

import (
	"cmp"

	"github.com/vkrun/vkrun/graph/internal/masks"
	"github.com/vkrun/vkrun/graph/internal/resource"
	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/gpu/caps"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/spec"
)

func (d *draw) lowerDepth() bool {
	target := d.source.Depth
	stencil := d.source.Stencil
	if target == nil {
		if stencil != nil {
			d.pass.log.Errorf(stencil.Pos, diag.MissingKey, "the stencil test needs an image").
				Hintf("add depth: with an image whose format has stencil")
		}
		return true
	}
	view, ok := d.targetView(d.pass.resources.LookUp(target.Image, resource.Image), target.Mip, target.Layer)
	if !ok {
		return false
	}
	attachment := &plan.Attachment{View: view, Value: plan.DepthStencil(target.Clear.Or(1), 0)}
	fits := resource.HasDepth
	d.work.Depth = attachment
	if target.Clear.Written() {
		attachment.Cleared = vk.ImageAspectDepth
	}
	if stencil != nil {
		d.pass.draft.Demand(view.Resource, resource.Demand{Pos: stencil.Pos, Role: "a stencil target", Fits: resource.HasStencil})
		attachment.Value[1] = uint32(stencil.Clear.V)
		if stencil.Clear.Written() {
			attachment.Cleared |= vk.ImageAspectStencil
		}
		if cmp.Or(target.Clear.Pos, target.Compare.Pos, target.Write.Pos, target.Bias.Pos, target.Clamp.Pos, target.Range.Pos).Line == 0 {
			fits = nil // stencil alone will do
		}
	}
	use := depthUse(view, target.Image.Pos, "depth target")
	resolve := resolveTarget(target.Resolve, target.ResolveTo)
	if resolve.Image.Written() { // Vulkan resolves at the colour stage, whatever the aspect
		use.Scope = use.Scope.Union(plan.Scope{Stage: vk.PipelineStageColorAttachmentOutput, Access: vk.AccessColorAttachmentRead})
	}
	d.attach(use, false, resource.Demand{Usage: vk.ImageUsageDepthStencilAttachment, Fits: fits})
	d.pass.draft.AfterFormats(func() {
		d.pass.depthTest = depthTest{d.work, d.pass.draft.Place(target.Compare.Pos, target.Clear.Pos, target.Image.Pos)}
		d.pass.draft.UseOf(view).Replaces = attachment.Cleared == view.Format().Aspects()
		d.work.State.DepthTest = view.Format().HasDepth()
	})
	return !resolve.Image.Written() || d.lowerDepthResolve(attachment, resolve, fits)
}

// depthUse is a write even if the depth is only tested, because of the render pass's store operation.
func depthUse(view plan.View, at diag.Pos, role string) plan.Use {
	return plan.Use{
		View:   view,
		Pos:    at,
		Role:   role,
		Layout: vk.ImageLayoutDepthStencilAttachmentOptimal,
		Scope:  plan.Scope{Stage: masks.DepthStages, Access: vk.AccessDepthStencilAttachmentWrite},
	}
}

func (d *draw) lowerDepthResolve(attachment *plan.Attachment, target spec.Subresources, fits func(vk.Format) string) bool {
	if !d.findResolveTarget(attachment, target) {
		return false
	}
	at := target.Image.Pos
	if device := d.pass.draft.Device; device.IsLavapipe() && attachment.ResolvesAtOffset() {
		d.pass.log.Errorf(at, diag.Unsupported, "%s resolves depth only from and to the first layer and level of an image", device.Name).
			Hintf("resolve to another image, and copy that")
	} else if device.IsSwiftShader() && attachment.View.Layers > 1 {
		d.pass.log.Errorf(at, diag.Unsupported, "%s resolves the depth of only one layer at a time", device.Name).
			Hintf("draw to each layer in a pass of its own, or use another device")
	}
	use := depthUse(attachment.Resolve, at, "resolve target")
	use.Replaces = true
	use.Scope = use.Scope.Union(plan.Scope{Stage: vk.PipelineStageColorAttachmentOutput, Access: vk.AccessColorAttachmentWrite})
	if d.source.Stencil != nil {
		fits = resource.HasStencil
	}
	d.attach(use, true, resource.Demand{Usage: vk.ImageUsageDepthStencilAttachment, Fits: fits})
	d.pass.draft.Need(at, "resolving depth", caps.Need{Extension: "VK_KHR_depth_stencil_resolve"})
	return true
}

// changedAspects returns those of the depth target that the draw clears or may write.
func (d *draw) changedAspects() (aspects vk.ImageAspectFlags) {
	state := &d.work.State
	if d.work.Depth != nil {
		aspects = d.work.Depth.Cleared
	}
	if state.DepthWrite {
		aspects |= vk.ImageAspectDepth
	}
	if writesStencil(state.Front) || writesStencil(state.Back) {
		aspects |= vk.ImageAspectStencil
	}
	return aspects
}
