package lower

import (
	"github.com/vkrun/vkrun/graph/internal/load"
	"github.com/vkrun/vkrun/graph/internal/resource"
	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/shader/spirv"
	"github.com/vkrun/vkrun/spec"
)

type blitPass struct{ source *spec.Blit }

func (blitPass) shaders() []load.Shader { return nil }

func (k blitPass) mentions() []string {
	return append(writtenOrSwapchain(k.source.From.Name, k.source.From.Image), writtenOrSwapchain(k.source.To.Name, k.source.To.Image)...)
}

func (k blitPass) lower(p *pass) bool {
	source := k.source
	from, fromOK := lowerRegion(p, source.From, resource.Image)
	to, toOK := lowerRegion(p, source.To, resource.Image)
	if !fromOK || !toOK {
		return false
	}
	requireOneSample(p, from.View.Resource, p.draft.Place(source.From.Pos), "blitted")
	requireOneSample(p, to.View.Resource, p.draft.Place(source.To.Pos), "blitted to")
	if from.View.Resource.Image.Shape != plan.Image3D && to.View.Resource.Image.Shape != plan.Image3D {
		requireAsManyLayers(p, from.View, to.View, p.draft.Place(source.From.Pos))
	} else if from.View.Layer+from.View.Layers > 1 || to.View.Layer+to.View.Layers > 1 {
		p.log.Errorf(p.draft.Place(source.To.Pos), diag.WrongKind, "Vulkan can blit between a 3D image and only layer 0 of another").
			Hintf("write layer: 0, or use copy, which takes layers as slices")
	}
	useBlit(p, &plan.Blit{From: from, To: to}, source)
	return true
}

func useBlit(p *pass, work *plan.Blit, source *spec.Blit) {
	p.out.Work = work
	p.draft.UseImage(plan.TransferRead(work.From.View, source.From.Pos, "blit source"), resource.Demand{
		Usage:       vk.ImageUsageTransferSrc,
		TakesBlocks: true,
		Features: func(format vk.Format) vk.FormatFeatureFlags {
			return vk.FormatFeatureBlitSrc | resource.FilterFeature(resource.BlitFilter(source.Filter, format))
		},
		Fits: func(format vk.Format) string {
			if source.Filter.V == "linear" && (!format.IsColor() || resource.ScalarOf(format) != spirv.Float) {
				return "integers and depths cannot be blitted with filter: linear"
			}
			return ""
		},
	})
	p.draft.UseImage(plan.TransferWrite(work.To.View, source.To.Pos, "blit destination", coversLevel(work.To)),
		resource.Demand{Usage: vk.ImageUsageTransferDst, Features: resource.Always(vk.FormatFeatureBlitDst)})
	p.draft.AfterFormats(func() {
		a, b := work.From.View.Format(), work.To.View.Format()
		work.Filter = resource.BlitFilter(source.Filter, a)
		p.draft.UseOf(work.From.View).ReadsPart = !coversLevel(work.From)
		converts := a.IsColor() && b.IsColor() && resource.ScalarOf(a) == resource.ScalarOf(b)
		if a != b && !converts {
			p.log.Errorf(p.draft.Place(source.To.Pos), diag.Format, "a blit cannot turn the format %s of %s into the %s of %s",
				a, work.From.View, b, work.To.View).
				Hintf("a blit keeps depth, int, uint and float apart: draw with a shader that samples it instead")
		}
	})
}
