// Package masks has Vulkan's rules for stage masks, access masks and image layouts.
package masks

import "github.com/vkrun/vkrun/internal/gpu/vk"

// Groups of pipeline stages.
const (
	tessellationStages = vk.PipelineStageTessellationControlShader | vk.PipelineStageTessellationEvaluationShader
	meshStages         = vk.PipelineStageTaskShaderEXT | vk.PipelineStageMeshShaderEXT
	optionalGraphics   = tessellationStages | vk.PipelineStageGeometryShader | meshStages
	// OptionalStages may be named in a barrier only if their features are enabled.
	OptionalStages = optionalGraphics | vk.PipelineStageRayTracingShaderKHR | buildStage | vk.PipelineStageConditionalRenderingEXT
	buildStage     = vk.PipelineStageAccelerationStructureBuildKHR
	shaderStages   = vk.PipelineStageVertexShader | optionalGraphics | vk.PipelineStageFragmentShader | vk.PipelineStageComputeShader |
		vk.PipelineStageRayTracingShaderKHR
	DepthStages    = vk.PipelineStageEarlyFragmentTests | vk.PipelineStageLateFragmentTests
	graphicsStages = vk.PipelineStageDrawIndirect | vk.PipelineStageVertexInput | vk.PipelineStageVertexShader | optionalGraphics |
		vk.PipelineStageFragmentShader | DepthStages | vk.PipelineStageColorAttachmentOutput | vk.PipelineStageConditionalRenderingEXT
	// DeviceStages is every stage that does work on the device: what ALL_COMMANDS stands for.
	DeviceStages = graphicsStages | OptionalStages | vk.PipelineStageComputeShader | vk.PipelineStageTransfer
)

// pipelines lists the stages of each kind of pipeline in their logical order.
// Transfers, builds and the read of a predicate have no order with any other stage.
var pipelines = [...][]vk.PipelineStageFlags{
	{vk.PipelineStageDrawIndirect, vk.PipelineStageVertexInput, vk.PipelineStageVertexShader,
		vk.PipelineStageTessellationControlShader, vk.PipelineStageTessellationEvaluationShader, vk.PipelineStageGeometryShader,
		vk.PipelineStageEarlyFragmentTests, vk.PipelineStageFragmentShader, vk.PipelineStageLateFragmentTests,
		vk.PipelineStageColorAttachmentOutput},
	{vk.PipelineStageDrawIndirect, vk.PipelineStageTaskShaderEXT, vk.PipelineStageMeshShaderEXT, vk.PipelineStageEarlyFragmentTests,
		vk.PipelineStageFragmentShader, vk.PipelineStageLateFragmentTests, vk.PipelineStageColorAttachmentOutput},
	{vk.PipelineStageDrawIndirect, vk.PipelineStageComputeShader},
	{vk.PipelineStageDrawIndirect, vk.PipelineStageRayTracingShaderKHR},
}

// Expand adds to a mask the stages that ALL_COMMANDS and ALL_GRAPHICS in it stand for.
func Expand(mask vk.PipelineStageFlags) vk.PipelineStageFlags {
	if mask&vk.PipelineStageAllCommands != 0 {
		mask |= DeviceStages
	}
	if mask&vk.PipelineStageAllGraphics != 0 {
		mask |= graphicsStages
	}
	return mask
}

// Named returns the device's stages in a mask, as a barrier may name them: of the optional ones, only those that the mask itself does.
func Named(mask vk.PipelineStageFlags) vk.PipelineStageFlags {
	return (Expand(mask)&^OptionalStages | mask) & DeviceStages
}

// FirstScope returns the stages that a source mask waits for: its own, and those logically earlier.
func FirstScope(mask vk.PipelineStageFlags) vk.PipelineStageFlags {
	if mask&vk.PipelineStageBottomOfPipe != 0 {
		return DeviceStages
	}
	mask = Expand(mask)
	all := mask
	for _, stages := range pipelines {
		var earlier vk.PipelineStageFlags
		for _, stage := range stages {
			earlier |= stage
			if mask&stage != 0 {
				all |= earlier
			}
		}
	}
	return all & DeviceStages
}

// SecondScope returns the stages that a destination mask holds back: its own, and those logically later.
func SecondScope(mask vk.PipelineStageFlags) vk.PipelineStageFlags {
	if mask&vk.PipelineStageTopOfPipe != 0 {
		return DeviceStages
	}
	mask = Expand(mask)
	all := mask
	for _, stages := range pipelines {
		reached := false
		for _, stage := range stages {
			reached = reached || mask&stage != 0
			if reached {
				all |= stage
			}
		}
	}
	return all & DeviceStages
}
