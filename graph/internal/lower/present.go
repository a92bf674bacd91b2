package lower

import (
	"github.com/vkrun/vkrun/graph/internal/load"
	"github.com/vkrun/vkrun/graph/internal/resource"
	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/spec"
)

type presentPass struct{ once spec.Value[bool] }

func (presentPass) shaders() []load.Shader { return nil }
func (presentPass) mentions() []string     { return []string{resource.SwapchainName} }

func (k presentPass) lower(p *pass) bool {
	if k.once.V {
		p.log.Errorf(k.once.Pos, diag.Present, "present cannot run once: every frame ends with it").
			Hintf("remove once; --frames 1 stops after one frame")
	}
	for _, image := range append([]*plan.Resource{p.resources.Swapchain}, p.resources.ExtraWindows...) {
		p.draft.Use(plan.Use{View: image.Whole(), Role: "presented image", Layout: vk.ImageLayoutPresentSrcKHR, Reads: true})
	}
	return true
}

// checkPresent reports a pass after present, and a frame that uses the swapchain without presenting it.
func checkPresent(passes []*pass, env *environment) {
	var lastUser *pass
	presented := false
	mayPresent := false
	for _, p := range passes {
		if presented {
			env.log.Errorf(p.out.Pos, diag.Present, "this pass comes after present, which ends the frame").
				Hintf("keep one present, and make it the last pass")
			env.resources.OrderUnknown[env.resources.Swapchain] = true
			for _, image := range env.resources.ExtraWindows {
				env.resources.OrderUnknown[image] = true
			}
			return
		}
		switch p.kind.(type) {
		case presentPass:
			presented = true
		case unreadablePass:
			mayPresent = true
		}
		if p.draft.SwapchainUsed != nil {
			lastUser = p
		}
	}
	if lastUser != nil && !presented && !mayPresent {
		used := "the swapchain"
		if lastUser.draft.SwapchainUsed.IsExtraWindow {
			used = "the window " + lastUser.draft.SwapchainUsed.Name
		}
		env.log.Errorf(lastUser.out.Pos, diag.Present, "this pass uses %s, but the frame never presents it", used).
			Hintf("add \"- present\" as the last pass")
	}
}
