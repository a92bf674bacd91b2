package spirvenv

// The rules of task and mesh shaders.

import (
	"slices"

	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/shader/spirv"
)

func (r *refuser) meshStages(modules []*spirv.Module) {
	task := find(modules, spirv.Task)
	mesh := find(modules, spirv.Mesh)
	if task >= 0 && !modules[task].Meshing.EmitsTasks {
		r.refuse(task, "end it with EmitMeshTasksEXT, whose counts may be 0", "the task shader never calls EmitMeshTasksEXT")
	}
	if mesh < 0 {
		return
	}
	r.meshOutputs(mesh, modules[mesh])
	if i := slices.IndexFunc(modules, func(m *spirv.Module) bool { return m.HasMode("Xfb") }); i >= 0 {
		r.refuse(i, "remove the xfb qualifiers", "%s has transform feedback, which a draw with a mesh shader cannot", shaderName(modules[i]))
	}
	read := modules[mesh].Meshing.Payload
	if task < 0 {
		if read != nil {
			r.mismatch(mesh, "add task_shader:, or remove the payload", "the mesh shader reads a payload, and no task shader gives one")
		}
		return
	}
	const same = "declare the same taskPayloadSharedEXT variable in both, and fill it in the task shader"
	switch given := modules[task].Meshing.Payload; {
	case read == nil:
	case given == nil:
		r.mismatch(mesh, same, "the mesh shader reads a payload of %.200s, and the task shader gives none", shape(read))
	case shape(unwrapped(given)) != shape(unwrapped(read)):
		r.mismatch(mesh, same, "the mesh shader reads a payload of %.200s, but the task shader gives one of %.200s", shape(read), shape(given))
	}
	if modules[mesh].Meshing.DeclaresDrawIndex {
		r.mismatch(mesh, "read it in the task shader, and hand it on in the payload",
			"the mesh shader uses gl_DrawID, which after a task shader it cannot")
	}
}

// unwrapped takes a struct of one member for that member, since HLSL's payload has to be a struct.
func unwrapped(t *spirv.Type) *spirv.Type {
	for len(t.Members) == 1 {
		t = t.Members[0].Type
	}
	return t
}

func (r *refuser) meshOutputs(i int, m *spirv.Module) {
	does := &m.Meshing
	_, vertices := m.Mode("OutputVertices")
	primitives := outputPrimitives(m)
	writesOutputs := m.BuiltInOutputs.Position || slices.ContainsFunc(m.Outputs, func(v spirv.Variable) bool { return v.Used })
	switch {
	case vertices == 0 || primitives == 0:
		r.refuse(i, "declare max_vertices and max_primitives as at least 1", "the mesh shader can make no primitive")
	case does.Vertices > uint64(vertices):
		r.refuse(i, "raise max_vertices", "the mesh shader sets %d vertices, and declares at most %d", does.Vertices, vertices)
	case does.Primitives > uint64(primitives):
		r.refuse(i, "raise max_primitives", "the mesh shader sets %d primitives, and declares at most %d", does.Primitives, primitives)
	case does.SetsOutputsTwice:
		r.refuse(i, "call it once, with the final counts", "the mesh shader calls SetMeshOutputsEXT twice")
	case writesOutputs && !does.SetsOutputs:
		r.refuse(i, "call SetMeshOutputsEXT(vertices, primitives) before it writes any",
			"the mesh shader writes outputs, and never says how many")
	}
}

func outputPrimitives(m *spirv.Module) int {
	_, count := m.Mode("OutputPrimitivesEXT")
	return count
}

func (d deriver) meshStage(state State) {
	m := d.module
	does := &m.Meshing
	prefix := "maxMesh"
	if m.Stage == spirv.Task {
		prefix = "maxTask"
		d.feature("taskShader", "")
		d.limit("maxTaskPayloadSize", "payload", float64(does.PayloadBytes))
		d.limit("maxMeshWorkGroupCount", "EmitMeshTasksEXT", float64(does.Groups[0]), float64(does.Groups[1]), float64(does.Groups[2]))
		d.limit("maxMeshWorkGroupTotalCount", "EmitMeshTasksEXT", does.TotalGroups)
	} else {
		d.feature("meshShader", "")
		d.meshOutputs(state)
		d.of(Views).featureIf(state.Views > 0, "multiviewMeshShader", "views")
		d.of(Views).limit("maxMeshMultiviewViewCount", "views", float64(state.Views))
	}
	d.limit(prefix+"WorkGroupSize", "", float64(m.LocalSize[0]), float64(m.LocalSize[1]), float64(m.LocalSize[2]))
	d.limit(prefix+"WorkGroupInvocations", "", invocationsOf(m))
	d.limit(prefix+"SharedMemorySize", "", float64(m.SharedBytes))
	d.limit(prefix+"PayloadAndSharedMemorySize", "payload and shared memory", float64(does.PayloadBytes+m.SharedBytes))
	if m.HasMode("DerivativeGroupLinearKHR", "DerivativeGroupQuadsKHR") {
		d.limit("meshAndTaskShaderDerivatives", "derivatives", 1)
	}
}

func (d deriver) meshOutputs(state State) {
	m := d.module
	_, vertices := m.Mode("OutputVertices")
	primitives := outputPrimitives(m)
	d.limit("maxMeshOutputVertices", "max_vertices", float64(vertices))
	d.limit("maxMeshOutputPrimitives", "max_primitives", float64(primitives))
	ofVertex := m.Meshing.VertexScalars + 4*countLocations(m.Outputs, false)
	ofPrimitive := m.Meshing.PrimitiveScalars + 4*countLocations(m.Outputs, true)
	d.limit("maxMeshOutputComponents", "", float64(4*locations(m.Outputs)+m.Meshing.VertexScalars))
	bytes := 4 * (ofVertex*roundUp(vertices, state.VertexGranularity) + ofPrimitive*roundUp(primitives, state.PrimitiveGranularity))
	d.limit("maxMeshOutputMemorySize", "outputs", float64(bytes))
	d.limit("maxMeshPayloadAndOutputMemorySize", "payload and outputs", float64(bytes+m.Meshing.PayloadBytes))
	if state.Polygon == vk.PolygonModePoint && !m.WritesPointSize {
		d.feature("maintenance5", "points without gl_PointSize")
	}
}

// countLocations counts those that the outputs of a primitive take, or those of a vertex.
func countLocations(outputs []spirv.Variable, ofPrimitive bool) int {
	taken := map[int]bool{}
	for _, v := range outputs {
		for i := 0; v.PerPrimitive == ofPrimitive && i < v.Locations(); i++ {
			taken[v.Location+i] = true
		}
	}
	return len(taken)
}

func roundUp(count, granularity int) int {
	granularity = max(granularity, 1)
	return (count + granularity - 1) / granularity * granularity
}
