package lower

// Finds draws that are valid Vulkan, but surely not what was meant.

import (
	"math"

	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
)

// checkDroppedOutputs looks for a draw that gives depth but forgets color, which then no longer defaults to the swapchain.
// A depth-only draw may well have a shader that writes colour, so it takes a symptom as well.
func checkDroppedOutputs(passes []*pass, env *environment) {
	var suspect *pass
	swapchain := env.resources.Swapchain
	lastUser := map[*plan.Resource]*pass{}
	swapchainWritten := false
	presented := false
	for _, p := range passes {
		if p.droppedOutput != "" && !p.failed {
			suspect = p
		}
		for _, use := range p.out.Uses {
			if r := use.View.Resource; r == swapchain {
				swapchainWritten = swapchainWritten || use.Writes
				presented = presented || use.Presents()
			} else if suspect != nil && p.out.Barrier() == nil {
				lastUser[r] = p
			}
		}
	}
	const message = "the fragment shader writes %s, but this draw has no colour target"
	const hint = "add color: swapchain; only a draw with neither color nor depth has that by default"
	if suspect != nil && presented && !swapchainWritten && !env.resources.OrderUnknown[swapchain] {
		env.log.Errorf(suspect.out.Pos, diag.Attachment, message+", so nothing is drawn to the swapchain", suspect.droppedOutput).Hint = hint
		env.resources.OrderUnknown[swapchain] = true
		return
	}
	for _, p := range passes {
		if draw := p.depthTest.draw; p.droppedOutput != "" && draw != nil {
			if depth := draw.Depth.View.Resource; lastUser[depth] == p && !depth.ReadBack && !depth.Persistent {
				env.log.Warnf(p.out.Pos, diag.Attachment, message, p.droppedOutput).Hint = hint
			}
		}
	}
}

// depthTest is a draw that has a depth target, and the place of its test.
type depthTest struct {
	draw *plan.Draw
	at   diag.Pos
}

// checkDepthTests warns of a depth test that no fragment can pass, such as greater against a depth of 1.
func checkDepthTests(passes []*pass, env *environment) {
	type uniformDepth struct {
		view  plan.View
		value float32
	}
	known := map[*plan.Resource]uniformDepth{}
	written := map[*plan.Resource]bool{}
	for _, p := range passes {
		// With a stencil test, a depth test that always fails may be there for the stencil.
		if draw := p.depthTest.draw; draw != nil && draw.State.DepthTest && !draw.State.StencilTest {
			view := draw.Depth.View
			depth := known[view.Resource].value
			isKnown := known[view.Resource].view.Overlaps(view)
			if draw.Depth.Cleared&vk.ImageAspectDepth != 0 || !written[view.Resource] && !view.Resource.Persistent {
				depth = math.Float32frombits(draw.Depth.Value[0])
				isKnown = true
			}
			warnOfDepthTest(env.log, p.depthTest.at, draw.State.DepthCompare, depth, isKnown)
		}
		for _, use := range p.out.Uses {
			if r := use.View.Resource; use.Writes && r.Image.Format.HasDepth() {
				written[r] = true
				delete(known, r)
			}
		}
		if clear, ok := p.out.Work.(*plan.Clear); ok && clear.Aspects&vk.ImageAspectDepth != 0 && !p.out.Once {
			known[clear.View.Resource] = uniformDepth{clear.View, math.Float32frombits(clear.Value[0])}
		}
	}
}

func warnOfDepthTest(log *diag.Log, at diag.Pos, compare vk.CompareOp, depth float32, isKnown bool) {
	switch {
	case isKnown && compare == vk.CompareOpGreater && depth >= 1:
		log.Warnf(at, diag.Conflict, "no fragment can pass this depth test: the depth starts as 1, and none is greater").
			Hintf("for reversed depth, write clear: 0")
	case isKnown && compare == vk.CompareOpLess && depth <= 0:
		log.Warnf(at, diag.Conflict, "no fragment can pass this depth test: the depth starts as 0, and none is less").
			Hintf("clear it to 1, or for reversed depth write compare: greater")
	}
}
