package plan

import (
	"slices"

	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/shader/spirvenv"
)

// ShaderState returns the part of a pass's state that Vulkan's rules for shaders depend on.
func ShaderState(work Work) (state spirvenv.State) {
	if program, _ := work.Calls(); program != nil {
		state.SubgroupSize = program.SubgroupSize
	}
	if draw, ok := work.(*Draw); ok {
		state.PatchPoints, state.Views = draw.State.PatchPoints, draw.Views
		state.Topology, state.Polygon = draw.State.Topology, draw.State.Polygon
		state.DualSource = slices.ContainsFunc(draw.Colors, Attachment.ReadsSecondSource)
	}
	return state
}

// ReadsSecondSource reports whether the attachment's blend has a src1 factor.
func (a Attachment) ReadsSecondSource() bool {
	b := a.Blend
	highest := max(b.SrcColorBlendFactor, b.DstColorBlendFactor, b.SrcAlphaBlendFactor, b.DstAlphaBlendFactor)
	return b.BlendEnable == vk.True && highest >= vk.BlendFactorSRC1Color
}
