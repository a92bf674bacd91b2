package graph

// Vulkan's rules for stage and access masks.

import (
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/vk"
)

const (
	shaderStages   = vk.PipelineStageVertexShader | vk.PipelineStageFragmentShader | vk.PipelineStageComputeShader
	depthStages    = vk.PipelineStageEarlyFragmentTests | vk.PipelineStageLateFragmentTests
	graphicsStages = vk.PipelineStageDrawIndirect | vk.PipelineStageVertexInput | vk.PipelineStageVertexShader |
		vk.PipelineStageFragmentShader | depthStages | vk.PipelineStageColorAttachmentOutput
	deviceStages = graphicsStages | vk.PipelineStageComputeShader | vk.PipelineStageTransfer

	writeAccesses = vk.AccessShaderWrite | vk.AccessColorAttachmentWrite | vk.AccessDepthStencilAttachmentWrite |
		vk.AccessTransferWrite | vk.AccessHostWrite
	anyMemoryAccess = vk.AccessMemoryRead | vk.AccessMemoryWrite
)

// accessStages lists each access with the stages that can make it.
var accessStages = [...]plan.Scope{
	{Access: vk.AccessIndirectCommandRead, Stage: vk.PipelineStageDrawIndirect},
	{Access: vk.AccessIndexRead, Stage: vk.PipelineStageVertexInput},
	{Access: vk.AccessVertexAttributeRead, Stage: vk.PipelineStageVertexInput},
	{Access: vk.AccessUniformRead, Stage: shaderStages},
	{Access: vk.AccessInputAttachmentRead, Stage: vk.PipelineStageFragmentShader},
	{Access: vk.AccessShaderRead, Stage: shaderStages},
	{Access: vk.AccessShaderWrite, Stage: shaderStages},
	{Access: vk.AccessColorAttachmentRead, Stage: vk.PipelineStageColorAttachmentOutput},
	{Access: vk.AccessColorAttachmentWrite, Stage: vk.PipelineStageColorAttachmentOutput},
	{Access: vk.AccessDepthStencilAttachmentRead, Stage: depthStages},
	{Access: vk.AccessDepthStencilAttachmentWrite, Stage: depthStages},
	{Access: vk.AccessTransferRead, Stage: vk.PipelineStageTransfer},
	{Access: vk.AccessTransferWrite, Stage: vk.PipelineStageTransfer},
	{Access: vk.AccessHostRead, Stage: vk.PipelineStageHost},
	{Access: vk.AccessHostWrite, Stage: vk.PipelineStageHost},
}

// pipelines lists the stages in the order in which they run.
var pipelines = [...][]vk.PipelineStageFlags{
	{vk.PipelineStageDrawIndirect, vk.PipelineStageVertexInput, vk.PipelineStageVertexShader, vk.PipelineStageEarlyFragmentTests,
		vk.PipelineStageFragmentShader, vk.PipelineStageLateFragmentTests, vk.PipelineStageColorAttachmentOutput},
	{vk.PipelineStageDrawIndirect, vk.PipelineStageComputeShader},
}

// spelledOut replaces all_commands and all_graphics with their stages.
func spelledOut(mask vk.PipelineStageFlags) vk.PipelineStageFlags {
	if mask&vk.PipelineStageAllCommands != 0 {
		mask |= deviceStages
	}
	if mask&vk.PipelineStageAllGraphics != 0 {
		mask |= graphicsStages
	}
	return mask
}

// waitedFor returns the stages that a source mask waits for: its own and all before them.
func waitedFor(mask vk.PipelineStageFlags) vk.PipelineStageFlags {
	if mask&vk.PipelineStageBottomOfPipe != 0 {
		return deviceStages
	}
	mask = spelledOut(mask)
	all := mask
	for _, stages := range pipelines {
		var before vk.PipelineStageFlags
		for _, stage := range stages {
			if before |= stage; mask&stage != 0 {
				all |= before
			}
		}
	}
	return all & deviceStages
}

// heldBack returns the stages that a destination mask holds back: its own and all after them.
func heldBack(mask vk.PipelineStageFlags) vk.PipelineStageFlags {
	if mask&vk.PipelineStageTopOfPipe != 0 {
		return deviceStages
	}
	mask = spelledOut(mask)
	all := mask
	for _, stages := range pipelines {
		reached := false
		for _, stage := range stages {
			if reached = reached || mask&stage != 0; reached {
				all |= stage
			}
		}
	}
	return all & deviceStages
}

// accessSet has a bit for each pair of an access and a stage that can make it.
// Unlike execution, an access scope has only the stages that are named.
type accessSet uint32

func accessesOf(scope plan.Scope) accessSet {
	stages, accesses := spelledOut(scope.Stage), scope.Access
	if accesses&vk.AccessMemoryRead != 0 {
		accesses |= ^writeAccesses
	}
	if scope.Access&vk.AccessMemoryWrite != 0 {
		accesses |= writeAccesses
	}
	var set accessSet
	bit := accessSet(1)
	for _, pair := range accessStages {
		for rest := pair.Stage; rest != 0; rest, bit = rest&(rest-1), bit<<1 {
			if accesses&pair.Access != 0 && stages&rest&-rest != 0 {
				set |= bit
			}
		}
	}
	return set
}

// possibleAt returns the accesses that those stages can make.
func possibleAt(stages vk.PipelineStageFlags) vk.AccessFlags {
	possible := anyMemoryAccess
	for _, pair := range accessStages {
		if pair.Stage&spelledOut(stages) != 0 {
			possible |= pair.Access
		}
	}
	return possible
}

// stagesFor returns the stages that can make those accesses.
func stagesFor(accesses vk.AccessFlags) vk.PipelineStageFlags {
	var stages vk.PipelineStageFlags
	for _, pair := range accessStages {
		if pair.Access&accesses != 0 {
			stages |= pair.Stage
		}
	}
	return stages
}

// layoutRules returns the usage that a layout needs, and what usually happens to an image in it.
func layoutRules(layout vk.ImageLayout) (vk.ImageUsageFlags, plan.Scope) {
	switch layout {
	case vk.ImageLayoutColorAttachmentOptimal:
		return vk.ImageUsageColorAttachment, plan.Scope{Stage: vk.PipelineStageColorAttachmentOutput, Access: vk.AccessColorAttachmentWrite}
	case vk.ImageLayoutDepthStencilAttachmentOptimal:
		return vk.ImageUsageDepthStencilAttachment, plan.Scope{Stage: depthStages, Access: vk.AccessDepthStencilAttachmentWrite}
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

func isTransferLayout(layout vk.ImageLayout) bool {
	return layout == vk.ImageLayoutTransferSrcOptimal || layout == vk.ImageLayoutTransferDstOptimal
}

// serves reports whether a use that would best have one layout can also work in another.
func serves(layout, best vk.ImageLayout) bool {
	return layout == best || layout == vk.ImageLayoutGeneral && best != vk.ImageLayoutPresentSrcKHR ||
		layout == vk.ImageLayoutDepthStencilReadOnlyOptimal && best == vk.ImageLayoutShaderReadOnlyOptimal
}
