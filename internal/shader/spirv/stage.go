package spirv

import (
	"fmt"

	"github.com/vkrun/vkrun/internal/gpu/vk"
)

// Stage is the part of a pipeline that a shader runs in. Its number is only its row in the table below.
type Stage int

// The stages.
const (
	Vertex Stage = iota
	Fragment
	Compute
	TessControl
	TessEvaluation
	Geometry
	Task
	Mesh
	RayGeneration
	Intersection
	AnyHit
	ClosestHit
	Miss
	Callable
)

type stageRow struct {
	name           string
	extension      string // of a GLSL file, by which glslang knows the stage
	model          uint32 // SPIR-V's execution model
	placesVertices bool   // it can be the last stage before rasterization
	flag           vk.ShaderStageFlags
	pipelineStage  vk.PipelineStageFlags
}

var stages = [...]stageRow{
	Vertex: {
		name: "vertex", extension: ".vert", model: 0, placesVertices: true,
		flag: vk.ShaderStageVertex, pipelineStage: vk.PipelineStageVertexShader,
	},
	Fragment: {
		name: "fragment", extension: ".frag", model: 4,
		flag: vk.ShaderStageFragment, pipelineStage: vk.PipelineStageFragmentShader,
	},
	Compute: {
		name: "compute", extension: ".comp", model: 5,
		flag: vk.ShaderStageCompute, pipelineStage: vk.PipelineStageComputeShader,
	},
	TessControl: {
		name: "tessellation control", extension: ".tesc", model: 1,
		flag: vk.ShaderStageTessellationControl, pipelineStage: vk.PipelineStageTessellationControlShader,
	},
	TessEvaluation: {
		name: "tessellation evaluation", extension: ".tese", model: 2, placesVertices: true,
		flag: vk.ShaderStageTessellationEvaluation, pipelineStage: vk.PipelineStageTessellationEvaluationShader,
	},
	Geometry: {
		name: "geometry", extension: ".geom", model: 3, placesVertices: true,
		flag: vk.ShaderStageGeometry, pipelineStage: vk.PipelineStageGeometryShader,
	},
	Task: {
		name: "task", extension: ".task", model: 5364,
		flag: vk.ShaderStageTaskEXT, pipelineStage: vk.PipelineStageTaskShaderEXT,
	},
	Mesh: {
		name: "mesh", extension: ".mesh", model: 5365, placesVertices: true,
		flag: vk.ShaderStageMeshEXT, pipelineStage: vk.PipelineStageMeshShaderEXT,
	},
	RayGeneration: {
		name: "ray-generation", extension: ".rgen", model: 5313,
		flag: vk.ShaderStageRaygenKHR, pipelineStage: vk.PipelineStageRayTracingShaderKHR,
	},
	Intersection: {
		name: "intersection", extension: ".rint", model: 5314,
		flag: vk.ShaderStageIntersectionKHR, pipelineStage: vk.PipelineStageRayTracingShaderKHR,
	},
	AnyHit: {
		name: "any-hit", extension: ".rahit", model: 5315,
		flag: vk.ShaderStageAnyHitKHR, pipelineStage: vk.PipelineStageRayTracingShaderKHR,
	},
	ClosestHit: {
		name: "closest-hit", extension: ".rchit", model: 5316,
		flag: vk.ShaderStageClosestHitKHR, pipelineStage: vk.PipelineStageRayTracingShaderKHR,
	},
	Miss: {
		name: "miss", extension: ".rmiss", model: 5317,
		flag: vk.ShaderStageMissKHR, pipelineStage: vk.PipelineStageRayTracingShaderKHR,
	},
	Callable: {
		name: "callable", extension: ".rcall", model: 5318,
		flag: vk.ShaderStageCallableKHR, pipelineStage: vk.PipelineStageRayTracingShaderKHR,
	},
}

func (s Stage) String() string { return stages[s].name }

// Extension returns how the name of a GLSL file of this stage ends, such as ".vert".
func (s Stage) Extension() string { return stages[s].extension }

// PlacesVertices reports whether the stage can be the last before rasterization, whose positions are drawn.
func (s Stage) PlacesVertices() bool { return stages[s].placesVertices }

// Flag returns Vulkan's flag for the stage.
func (s Stage) Flag() vk.ShaderStageFlags { return stages[s].flag }

// PipelineStage returns the pipeline stage at which its shaders run.
func (s Stage) PipelineStage() vk.PipelineStageFlags { return stages[s].pipelineStage }

// TracesRays reports whether the stage belongs to a ray-tracing pipeline.
func (s Stage) TracesRays() bool { return s.PipelineStage() == vk.PipelineStageRayTracingShaderKHR }

// StageOfExtension returns the stage whose GLSL files end so.
func StageOfExtension(extension string) (Stage, bool) {
	for stage := range Stage(len(stages)) {
		if stage.Extension() == extension {
			return stage, true
		}
	}
	return 0, false
}

func stageOfModel(model uint32) (Stage, bool) {
	for stage := range Stage(len(stages)) {
		if stages[stage].model == model {
			return stage, true
		}
	}
	return 0, false
}

// modelName names an execution model, also one that vkrun does not run.
func modelName(model uint32) (name string, runs bool) {
	switch stage, known := stageOfModel(model); {
	case known:
		return stage.String(), true
	case model == modelTaskNV:
		return "task (SPV_NV_mesh_shader)", false
	case model == modelMeshNV:
		return "mesh (SPV_NV_mesh_shader)", false
	}
	return fmt.Sprint("model ", model), false
}

// ListKey stands for a list of modules in the key of a map. Two are equal if they have the same modules in the same order,
// however many of those are of one stage. The zero value is the empty list.
type ListKey struct {
	last   *Module
	before any // a ListKey, which a struct cannot hold directly
}

// With returns the key of the list with one more module at its end.
func (k ListKey) With(module *Module) ListKey {
	if k.last == nil {
		return ListKey{last: module}
	}
	return ListKey{last: module, before: k}
}
