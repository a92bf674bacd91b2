package frames

import (
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
)

// Depth returns a transient depth image.
func Depth(name string) *plan.Resource {
	image := Image(name, 1, 1)
	image.Image.Format = vk.FormatD32Sfloat
	return image
}

// Draw is what a draw uses, in the order of its uses. Only the colour target, which it blends to, must be given.
type Draw struct {
	Color, Depth, Input plan.View
	Other               plan.Use
}

// Draws makes a pass of each draw, named as by Passes.
func Draws(draws ...Draw) []*plan.Pass {
	uses := make([][]plan.Use, len(draws))
	works := make([]*plan.Draw, len(draws))
	for i, draw := range draws {
		works[i], uses[i] = draw.lower()
	}
	passes := Passes(uses...)
	for i, pass := range passes {
		pass.Work = works[i]
	}
	return passes
}

func (d Draw) lower() (*plan.Draw, []plan.Use) {
	work := &plan.Draw{Colors: []plan.Attachment{{View: d.Color}}, Extent: d.Color.Extent(), Samples: 1, Layers: 1}
	uses := []plan.Use{Blend(d.Color)}
	if d.Depth.Resource != nil {
		work.Depth = &plan.Attachment{View: d.Depth}
		use := Blend(d.Depth)
		use.Layout = vk.ImageLayoutDepthStencilAttachmentOptimal
		use.Scope = plan.Scope{Stage: vk.PipelineStageLateFragmentTests, Access: vk.AccessDepthStencilAttachmentWrite}
		uses = append(uses, use)
	}
	if d.Input.Resource != nil {
		work.Inputs = []plan.View{d.Input}
		use := Read(d.Input, vk.PipelineStageFragmentShader)
		use.Scope.Access = vk.AccessInputAttachmentRead
		use.Attachment = true
		use.StoredBack = true
		uses = append(uses, use)
	}
	if d.Other.View.Resource != nil {
		uses = append(uses, d.Other)
	}
	return work, uses
}

// Steps returns a step for each pass, which shares the pass's uses.
func Steps(passes ...*plan.Pass) (steps []plan.Step) {
	for _, pass := range passes {
		steps = append(steps, plan.Step{Pass: pass, Uses: pass.Uses})
	}
	return steps
}
