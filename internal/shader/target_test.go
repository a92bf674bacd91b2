package shader

import (
	"testing"

	"github.com/vkrun/vkrun/internal/shader/spirv"
)

func TestAShaderGetsTheVersionAndTargetThatItNeeds(t *testing.T) {
	const (
		rays   = "#extension GL_EXT_ray_tracing : require\nvoid main() {}"
		meshes = "#extension GL_EXT_mesh_shader : require\n"
		query  = "#extension GL_EXT_ray_query : require\nlayout(binding = 0) uniform accelerationStructureEXT world;\n" +
			"void main() { rayQueryEXT q; rayQueryInitializeEXT(q, world, 0, 255, vec3(0), 0, vec3(1), 1); }"
	)
	sources := []Source{
		{Stage: spirv.Compute, Text: query},
		{Stage: spirv.Fragment, Text: query},
		{Stage: spirv.Task, Text: meshes + "void main() { EmitMeshTasksEXT(1, 1, 1); }"},
		{Stage: spirv.Mesh, Text: meshes + "layout(triangles, max_vertices = 3, max_primitives = 1) out;\nvoid main() {}"},
	}
	for stage := spirv.RayGeneration; stage <= spirv.Callable; stage++ {
		sources = append(sources, Source{Stage: stage, Text: rays})
	}
	for i, result := range newBench(t, glslc).compile(sources) {
		if result.Module == nil || result.Module.Stage != sources[i].Stage || result.Module.Minor != 5 {
			t.Errorf("the %s shader is not SPIR-V 1.5: %v", sources[i].Stage, result.Diagnostics)
		}
	}
}
