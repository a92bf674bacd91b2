package lower

import (
	"cmp"

	"github.com/vkrun/vkrun/graph/internal/load"
	"github.com/vkrun/vkrun/graph/internal/resource"
	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/spec"
)

type clearPass struct{ source *spec.Clear }

func (clearPass) shaders() []load.Shader { return nil }

func (k clearPass) mentions() []string {
	return writtenOrSwapchain(k.source.Image, k.source.Buffer)
}

func (k clearPass) lower(p *pass) bool {
	source := k.source
	if source.Buffer.Written() {
		p.log.Inapplicable("a buffer",
			diag.KeyAt("image", source.Image.Pos),
			diag.KeyAt("mip", source.Mip.Pos),
			diag.KeyAt("layer", source.Layer.Pos),
			resource.ColorKey("color", source.Color),
			diag.KeyAt("depth", source.Depth.Pos),
			diag.KeyAt("stencil", source.Stencil.Pos),
		)
		return lowerFill(p, source)
	}
	p.log.Inapplicable("an image", diag.KeyAt("value", source.Value.Pos), diag.KeyAt("offset", source.Offset.Pos), diag.KeyAt("size", source.Size.Pos))
	p.log.Exclusive(
		resource.ColorKey("color", source.Color),
		diag.KeyAt("depth or stencil", cmp.Or(source.Depth.Pos, source.Stencil.Pos)),
	)
	view, ok := p.resources.Range(p.resources.ImageOrSwapchain(source.Image), source.Mip, source.Layer)
	if !ok {
		return false
	}
	if view.Slices > 0 {
		lowerSliceClear(p, source, view)
		return true
	}
	work := &plan.Clear{View: view}
	image := view.Resource
	require := func(at diag.Pos, aspect vk.ImageAspectFlags, role string, fits func(vk.Format) string) {
		if at.Line > 0 {
			work.Aspects |= aspect
			p.draft.Demand(image, resource.Demand{Pos: at, Role: role, Fits: fits})
		}
	}
	require(resource.ColorKey("", source.Color).At, vk.ImageAspectColor, "an image cleared to a color", resource.IsColor)
	require(source.Depth.Pos, vk.ImageAspectDepth, "an image cleared to a depth", resource.HasDepth)
	require(source.Stencil.Pos, vk.ImageAspectStencil, "an image cleared to a stencil value", resource.HasStencil)
	use := plan.TransferWrite(view, source.Image.Pos, "cleared image", false)
	use.Defines = true
	p.draft.UseImage(use, resource.Demand{Usage: vk.ImageUsageTransferDst})
	p.out.Work = work
	p.draft.AfterFormats(func() {
		work.Aspects = cmp.Or(work.Aspects, image.Image.Format.Aspects())
		p.draft.UseOf(view).Replaces = work.Aspects == image.Image.Format.Aspects()
		work.Value = plan.DepthStencil(source.Depth.Or(1), source.Stencil.V)
		if image.Image.Format.IsColor() {
			work.Value = resource.ClearColor(p.log, source.Color, view.Resource)
		}
	})
	return true
}

// lowerSliceClear clears a slice of a 3D image as a colour attachment, since vkCmdClearColorImage takes only whole levels.
func lowerSliceClear(p *pass, source *spec.Clear, slice plan.View) {
	p.log.Inapplicable("a 3D image", diag.KeyAt("depth", source.Depth.Pos), diag.KeyAt("stencil", source.Stencil.Pos))
	work := &plan.Draw{
		Colors:  []plan.Attachment{{View: slice, Cleared: vk.ImageAspectColor}},
		Extent:  slice.Extent(),
		Samples: 1,
		Layers:  1,
	}
	p.out.Work = work
	useAttachment(p, colorUse(slice, source.Image.Pos, "cleared slice"), resource.Demand{
		Usage: vk.ImageUsageColorAttachment,
		Fits:  resource.IsColor,
	})
	p.draft.AfterFormats(func() {
		work.Colors[0].Value = resource.ClearColor(p.log, source.Color, slice.Resource)
	})
}
