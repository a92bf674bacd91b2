package masks

import (
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
)

// optional lists the stages and accesses that a barrier may name only if a feature is enabled.
var optional = [...]struct {
	feature string
	scope   plan.Scope
}{
	{"geometryShader", plan.Scope{Stage: vk.PipelineStageGeometryShader}},
	{"tessellationShader", plan.Scope{Stage: tessellationStages}},
	{"taskShader", plan.Scope{Stage: vk.PipelineStageTaskShaderEXT}},
	{"meshShader", plan.Scope{Stage: vk.PipelineStageMeshShaderEXT}},
	{"rayTracingPipeline", plan.Scope{Stage: vk.PipelineStageRayTracingShaderKHR}},
	{"accelerationStructure", plan.Scope{Stage: vk.PipelineStageAccelerationStructureBuildKHR, Access: structureAccesses}},
	{"conditionalRendering", plan.Scope{Stage: vk.PipelineStageConditionalRenderingEXT, Access: vk.AccessConditionalRenderingReadEXT}},
}

// queryStages read an acceleration structure only through a ray query.
const queryStages = shaderStages &^ vk.PipelineStageRayTracingShaderKHR

// FeaturesFor returns the features that a barrier needs to have that scope.
func FeaturesFor(scope plan.Scope) (features []string) {
	for _, row := range optional {
		if scope.Stage&row.scope.Stage != 0 || scope.Access&row.scope.Access != 0 {
			features = append(features, row.feature)
		}
	}
	if scope.Access&vk.AccessAccelerationStructureReadKHR != 0 && Named(scope.Stage&^vk.PipelineStageAllCommands)&queryStages != 0 {
		features = append(features, "rayQuery")
	}
	return features
}
