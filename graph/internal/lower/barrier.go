package lower

import (
	"cmp"
	"strings"

	"github.com/vkrun/vkrun/graph/internal/load"
	"github.com/vkrun/vkrun/graph/internal/masks"
	"github.com/vkrun/vkrun/graph/internal/resource"
	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/gpu/caps"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/spec"
)

// barrierPass is a written barrier. Lowering reads its masks and layouts; whether it is the right barrier is for a later stage.
type barrierPass struct{ source *spec.Barrier }

func (barrierPass) shaders() []load.Shader { return nil }

func (k barrierPass) mentions() []string {
	return writtenOrSwapchain(k.source.Image, k.source.Buffer, k.source.Structure)
}

func (k barrierPass) lower(p *pass) bool {
	source := k.source
	work := &plan.WrittenBarrier{
		From:    vk.ValueOf[vk.ImageLayout](source.From.V),
		FromPos: source.From.Pos,
		To:      vk.ValueOf[vk.ImageLayout](source.To.V),
		ToPos:   source.To.Pos,
		Src:     writtenScope(p.log, "src", source.SrcStage, source.SrcAccess),
		Dst:     writtenScope(p.log, "dst", source.DstStage, source.DstAccess),
	}
	var r *plan.Resource
	if name := cmp.Or(source.Structure, source.Buffer); name.Written() {
		kind := resource.Buffer
		if source.Structure.Written() || p.resources.IsStructure(name.V) { // Vulkan's barrier is on the buffer that holds it
			kind = resource.Structure
		}
		p.log.Exclusive(diag.KeyAt("buffer", source.Buffer.Pos), diag.KeyAt("acceleration_structure", source.Structure.Pos))
		p.log.Inapplicable(diag.Article(string(kind)),
			diag.KeyAt("image", source.Image.Pos),
			diag.KeyAt("mip", source.Mip.Pos),
			diag.KeyAt("layer", source.Layer.Pos),
			diag.KeyAt("from", source.From.Pos),
			diag.KeyAt("to", source.To.Pos),
		)
		r = p.resources.LookUp(name, kind)
	} else {
		r = p.resources.ImageOrSwapchain(source.Image)
	}
	if r != nil && r.Image.Shape == plan.Image3D {
		p.log.Inapplicable("a barrier on a 3D image, whose slices share one layout", diag.KeyAt("layer", source.Layer.Pos))
	}
	view, ok := p.resources.Range(r, source.Mip, source.Layer)
	if !ok {
		return false
	}
	if source.To.Written() {
		checkLayout(p, r, work.To, source.To.Pos)
	}
	// A persistent image may start in its from layout. Any other image's is compared with the layout that it is in.
	if work.From != vk.ImageLayoutUndefined && r.IsImage() && r.Persistent {
		checkLayout(p, r, work.From, source.From.Pos)
	}
	for _, side := range []plan.WrittenScope{withDerivedRead(work.Src, r, false), withDerivedRead(work.Dst, r, true)} {
		for _, feature := range masks.FeaturesFor(side.Scope) {
			p.draft.Need(cmp.Or(side.StagePos, side.AccessPos), "the barrier's stages", caps.Need{Feature: feature})
		}
	}
	p.out.Work = work
	p.draft.Use(plan.Use{View: view})
	p.draft.AfterFormats(func() { // a layout needs its usage even if no pass uses the image in it
		from, _ := masks.LayoutRules(work.From)
		to, _ := masks.LayoutRules(work.To)
		r.Demands = append(r.Demands, plan.Demand{
			Pos:      p.out.Pos,
			Role:     "the barrier's layouts",
			Pass:     p.out,
			Usage:    from | to,
			Features: caps.FeaturesFor(from | to),
		})
	})
	return true
}

// withDerivedRead adds what may be derived beside a written mask, where the two together would be those of a ray query.
func withDerivedRead(side plan.WrittenScope, r *plan.Resource, isDestination bool) plan.WrittenScope {
	const read = vk.AccessAccelerationStructureReadKHR
	switch {
	case r.IsStructure() && isDestination && side.StagePos.Line > 0 && side.AccessPos.Line == 0:
		side.Scope.Access = read
	case !r.IsStructure() && side.Scope.Access&read != 0 && side.StagePos.Line == 0:
		side.Scope.Stage = vk.PipelineStageComputeShader
	}
	return side
}

func writtenScope(log *diag.Log, side string, stage, access spec.Value[[]string]) plan.WrittenScope {
	scope := plan.Scope{Stage: vk.MaskOf[vk.PipelineStageFlags](stage.V), Access: vk.MaskOf[vk.AccessFlags](access.V)}
	if impossible := scope.Access &^ masks.AccessesAt(scope.Stage); stage.Written() && impossible != 0 {
		log.Errorf(access.Pos, diag.StageAccess, "the stage %s cannot make the access %s", scope.Stage, impossible).
			Hintf("that access is made at %s: change %s_stage or %s_access",
				strings.Join(masks.StagesFor(impossible).Names(), " or "), side, side)
	}
	return plan.WrittenScope{Scope: scope, StagePos: stage.Pos, AccessPos: access.Pos}
}

func checkLayout(p *pass, r *plan.Resource, layout vk.ImageLayout, at diag.Pos) {
	what := resource.Demand{Pos: at, Role: "an image in the layout " + layout.String()}
	switch layout {
	case vk.ImageLayoutUndefined:
		p.log.Errorf(at, diag.WrongLayout, "an image cannot be changed to the layout undefined").
			Hintf("from: undefined discards the contents; to is the layout that the next pass needs")
	case vk.ImageLayoutPresentSrcKHR:
		if !r.IsSwapchain {
			p.log.Errorf(at, diag.WrongLayout, "only the swapchain can be in the layout present_src, not %s", r.Name).
				Hintf("blit %s to the swapchain", r.Name)
		}
	case vk.ImageLayoutColorAttachmentOptimal:
		what.Fits = resource.IsColor
	case vk.ImageLayoutDepthStencilAttachmentOptimal, vk.ImageLayoutDepthStencilReadOnlyOptimal,
		vk.ImageLayoutDepthReadOnlyStencilAttachmentOptimal, vk.ImageLayoutDepthAttachmentStencilReadOnlyOptimal:
		what.Fits = func(format vk.Format) string {
			if format.HasStencil() {
				return ""
			}
			return resource.HasDepth(format)
		}
	}
	p.draft.Demand(r, what)
}
