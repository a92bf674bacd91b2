package masks

import (
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
)

// LayoutRules returns the usage that an image needs to be in a layout, and the access that is usual there.
func LayoutRules(layout vk.ImageLayout) (vk.ImageUsageFlags, plan.Scope) {
	switch layout {
	case vk.ImageLayoutColorAttachmentOptimal:
		return vk.ImageUsageColorAttachment, plan.Scope{
			Stage:  vk.PipelineStageColorAttachmentOutput,
			Access: vk.AccessColorAttachmentWrite,
		}
	case vk.ImageLayoutDepthStencilAttachmentOptimal,
		vk.ImageLayoutDepthReadOnlyStencilAttachmentOptimal, vk.ImageLayoutDepthAttachmentStencilReadOnlyOptimal:
		return vk.ImageUsageDepthStencilAttachment, plan.Scope{Stage: DepthStages, Access: vk.AccessDepthStencilAttachmentWrite}
	case vk.ImageLayoutDepthStencilReadOnlyOptimal:
		return vk.ImageUsageDepthStencilAttachment, plan.Scope{Stage: vk.PipelineStageFragmentShader, Access: vk.AccessShaderRead}
	case vk.ImageLayoutShaderReadOnlyOptimal:
		return vk.ImageUsageSampled, plan.Scope{Stage: vk.PipelineStageFragmentShader, Access: vk.AccessShaderRead}
	case vk.ImageLayoutTransferSrcOptimal:
		return vk.ImageUsageTransferSrc, plan.Scope{Stage: vk.PipelineStageTransfer, Access: vk.AccessTransferRead}
	case vk.ImageLayoutTransferDstOptimal:
		return vk.ImageUsageTransferDst, plan.Scope{Stage: vk.PipelineStageTransfer, Access: vk.AccessTransferWrite}
	case vk.ImageLayoutPresentSrcKHR:
		return 0, plan.Scope{Stage: vk.PipelineStageBottomOfPipe}
	}
	return 0, plan.Scope{Stage: vk.PipelineStageTransfer}
}

// IsDepthLayout reports whether the layout is one of the four for a depth and stencil attachment.
func IsDepthLayout(layout vk.ImageLayout) bool {
	usage, _ := LayoutRules(layout)
	return usage == vk.ImageUsageDepthStencilAttachment
}

// IsTransferLayout reports whether the layout is TRANSFER_SRC_OPTIMAL or TRANSFER_DST_OPTIMAL.
func IsTransferLayout(layout vk.ImageLayout) bool {
	return layout == vk.ImageLayoutTransferSrcOptimal || layout == vk.ImageLayoutTransferDstOptimal
}

// Serves reports whether a use whose optimal layout is best can also work in layout.
func Serves(layout, best vk.ImageLayout) bool {
	switch best {
	case layout:
		return true
	case vk.ImageLayoutPresentSrcKHR:
		return false
	case vk.ImageLayoutDepthStencilReadOnlyOptimal,
		vk.ImageLayoutDepthReadOnlyStencilAttachmentOptimal, vk.ImageLayoutDepthAttachmentStencilReadOnlyOptimal:
		// Vulkan lets a draw test and sample one depth image in GENERAL, but Debian 12's layer takes that for a feedback loop.
		return false
	case vk.ImageLayoutShaderReadOnlyOptimal:
		return layout == vk.ImageLayoutGeneral || layout == vk.ImageLayoutDepthStencilReadOnlyOptimal
	}
	return layout == vk.ImageLayoutGeneral
}
