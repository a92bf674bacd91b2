package report

// A draw's place in its render pass.

import (
	"fmt"
	"slices"

	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
)

// noOperation is the load or store of a draw that is not the first or the last to use the attachment in its render pass.
const noOperation = "none"

// Dependency is what an attachment needs between an earlier subpass and a draw's.
type Dependency struct {
	FromSubpass int     `json:"from_subpass"`
	Barrier     Barrier `json:"barrier"`
}

func (p *Pass) placeInRenderPass(step *plan.Step) {
	if step.RenderPass == nil {
		return
	}
	p.RenderPass = step.RenderPass.Number
	p.Subpass = new(step.Subpass)
	p.RenderPassEnds = step.EndsBecause
	p.subpasses = len(step.RenderPass.Subpasses)
	for _, d := range step.Dependencies {
		p.Dependencies = append(p.Dependencies, Dependency{d.From, barrierOf(d.Barrier)})
	}
}

// Seat says where a draw is recorded, and is "" for other passes.
func (p Pass) Seat() string {
	switch {
	case p.RenderPass == 0:
		return ""
	case p.subpasses == 1:
		return fmt.Sprint("render pass ", p.RenderPass)
	}
	return fmt.Sprintf("render pass %d, subpass %d", p.RenderPass, *p.Subpass)
}

// describeAttachment adds the load and store operations that happen at this draw.
func (use *Use) describeAttachment(step *plan.Step, u *plan.Use) {
	draw := step.Pass.Draw()
	targets := draw.Colors
	if draw.Depth != nil {
		targets = append(slices.Clip(targets), *draw.Depth)
	}
	clears := slices.ContainsFunc(targets, func(a plan.Attachment) bool { return a.View.Overlaps(u.View) && a.ClearsMainAspect() })
	use.Reads = u.Load(clears) == vk.AttachmentLoadOpLoad
	use.Load = noOperation
	use.Store = noOperation
	attachment := step.RenderPass.Attachment(u.View)
	if attachment == nil { // a late resolve's target
		return
	}
	if attachment.First == step.Pass {
		use.Load = attachment.Description.LoadOp.String()
	} else {
		use.ClearedByCommand = slices.ContainsFunc(targets, func(a plan.Attachment) bool { return a.View.Overlaps(u.View) && a.Cleared != 0 })
	}
	if attachment.Last == step.Pass {
		use.Store = attachment.Description.StoreOp.String()
	}
}
