package masks

import (
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
)

// Writes is every access that writes.
const Writes = vk.AccessShaderWrite | vk.AccessColorAttachmentWrite | vk.AccessDepthStencilAttachmentWrite |
	vk.AccessTransferWrite | vk.AccessHostWrite | vk.AccessAccelerationStructureWriteKHR

const structureAccesses = vk.AccessAccelerationStructureReadKHR | vk.AccessAccelerationStructureWriteKHR

// supported is the specification's table of supported access types: each access with the stages that can make it.
var supported = [...]plan.Scope{
	{Access: vk.AccessIndirectCommandRead, Stage: vk.PipelineStageDrawIndirect | buildStage},
	{Access: vk.AccessIndexRead, Stage: vk.PipelineStageVertexInput},
	{Access: vk.AccessVertexAttributeRead, Stage: vk.PipelineStageVertexInput},
	{Access: vk.AccessUniformRead, Stage: shaderStages},
	{Access: vk.AccessInputAttachmentRead, Stage: vk.PipelineStageFragmentShader},
	{Access: vk.AccessShaderRead, Stage: shaderStages | buildStage},
	{Access: vk.AccessShaderWrite, Stage: shaderStages},
	{Access: vk.AccessColorAttachmentRead, Stage: vk.PipelineStageColorAttachmentOutput},
	{Access: vk.AccessColorAttachmentWrite, Stage: vk.PipelineStageColorAttachmentOutput},
	{Access: vk.AccessDepthStencilAttachmentRead, Stage: DepthStages},
	{Access: vk.AccessDepthStencilAttachmentWrite, Stage: DepthStages},
	{Access: vk.AccessTransferRead, Stage: vk.PipelineStageTransfer | buildStage},
	{Access: vk.AccessTransferWrite, Stage: vk.PipelineStageTransfer | buildStage},
	{Access: vk.AccessAccelerationStructureReadKHR, Stage: shaderStages | buildStage},
	{Access: vk.AccessAccelerationStructureWriteKHR, Stage: buildStage},
	{Access: vk.AccessConditionalRenderingReadEXT, Stage: vk.PipelineStageConditionalRenderingEXT},
	{Access: vk.AccessHostRead, Stage: vk.PipelineStageHost},
	{Access: vk.AccessHostWrite, Stage: vk.PipelineStageHost},
}

// AccessScope has a bit for each pair of an access and a stage that can make it. A test shows that the pairs fit.
// Unlike a synchronization scope, it has only the stages that a mask names, and none earlier or later.
type AccessScope uint64

// AccessScopeOf returns the access scope of one side of a barrier.
func AccessScopeOf(scope plan.Scope) AccessScope {
	stages := Expand(scope.Stage)
	accesses := scope.Access
	if accesses&vk.AccessMemoryRead != 0 {
		accesses |= ^Writes
	}
	if scope.Access&vk.AccessMemoryWrite != 0 {
		accesses |= Writes
	}
	var set AccessScope
	bit := AccessScope(1)
	for _, pair := range supported {
		for rest := pair.Stage; rest != 0; rest &= rest - 1 {
			lowestStage := rest & -rest
			if accesses&pair.Access != 0 && stages&lowestStage != 0 {
				set |= bit
			}
			bit <<= 1
		}
	}
	return set
}

// AccessesAt returns the accesses that those stages can make.
func AccessesAt(stages vk.PipelineStageFlags) vk.AccessFlags {
	possible := vk.AccessMemoryRead | vk.AccessMemoryWrite
	for _, pair := range supported {
		if pair.Stage&Expand(stages) != 0 {
			possible |= pair.Access
		}
	}
	return possible
}

// StagesFor returns stages that can make those accesses. None of them needs a feature that the accesses do not.
func StagesFor(accesses vk.AccessFlags) vk.PipelineStageFlags {
	var stages vk.PipelineStageFlags
	for _, pair := range supported {
		switch {
		case pair.Access&accesses == 0:
		case pair.Access&structureAccesses != 0:
			stages |= buildStage
		case pair.Access == vk.AccessConditionalRenderingReadEXT:
			stages |= pair.Stage
		default:
			stages |= pair.Stage &^ OptionalStages
		}
	}
	return stages
}
