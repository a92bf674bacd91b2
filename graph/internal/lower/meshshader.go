package lower

// Draws whose primitives come from a mesh shader.

import (
	"cmp"

	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/shader"
	"github.com/vkrun/vkrun/internal/shader/spirv"
)

const withMeshShader = "a draw with a mesh shader"

// linkMeshShader links a draw that has a task or a mesh shader.
func (d *draw) linkMeshShader() {
	source := d.source
	log := d.pass.log
	if source.MeshShader == nil {
		log.Errorf(source.TaskShader.Pos, diag.MissingKey, "a task shader only starts the workgroups of a mesh shader, and this draw has none").
			Hintf("add mesh_shader:")
		return
	}
	if other := cmp.Or(source.Vertex, source.TessControl, source.TessEvaluation, source.Geometry); other != nil {
		log.Errorf(other.Pos, diag.Conflict, "a mesh shader takes the place of the vertex, tessellation and geometry shaders").
			Relate(source.MeshShader.Pos, "the mesh shader").
			Hintf("remove this shader, or mesh_shader")
		return
	}
	log.Inapplicable(withMeshShader+", which declares its own primitives",
		diag.KeyAt("topology", source.Topology.Pos),
		diag.KeyAt("patch_points", source.PatchPoints.Pos),
		diag.KeyAt("primitive_restart", source.PrimitiveRestart.Pos))
	d.program, d.work.Program = d.pass.link(source.Constants)
	if d.program != nil {
		d.checkMeshCalls()
	}
	// Mesa 25.0 blits and resolves by drawing. While a mesh shader is bound, that gives every pixel the source's first.
	if d.pass.draft.Device.IsLavapipe() {
		d.work.ThenBinds = &plan.Program{Shaders: []plan.Shader{{Module: shader.FullScreen()}}}
	}
}

// checkMeshCalls only warns, since the shader's own conditions may keep it off such a path.
func (d *draw) checkMeshCalls() {
	for _, s := range d.work.Program.Shaders {
		if s.Module.Meshing.MaySkipEmit {
			d.pass.log.Warnf(s.Pos, diag.SPIRV, "the task shader can return without EmitMeshTasksEXT, which it must call exactly once").
				Hintf("to draw nothing, call EmitMeshTasksEXT(0, 0, 0)")
		}
		if s.Module.Meshing.MaySetOutputsTwice {
			d.pass.log.Warnf(s.Pos, diag.SPIRV, "the mesh shader can reach SetMeshOutputsEXT a second time, and may call it only once").
				Hintf("call it once, with the final counts")
		}
	}
}

// lowerGroups is lowerGeometry for a draw with a mesh shader.
func (o *object) lowerGroups(program *plan.Program) bool {
	source := o.source
	log := o.pass.log
	if source.Mesh.Written() {
		o.pass.resources.UseMesh(source.Mesh)
		log.Errorf(source.Mesh.Pos, diag.Conflict, "a mesh shader has no vertex inputs for a mesh to feed").
			Hintf("bind its buffers, such as %[1]s.meshlets and %[1]s.position", source.Mesh.V)
	}
	var attributes diag.Pos
	if len(source.Attributes) > 0 {
		attributes = source.Attributes[0].Pos
	}
	log.Inapplicable(withMeshShader+", which has groups and no vertices",
		diag.KeyAt("vertices", source.Vertices.Pos),
		diag.KeyAt("instances", source.Instances.Pos),
		diag.KeyAt("first_vertex", source.FirstVertex.Pos),
		diag.KeyAt("first_instance", source.FirstInstance.Pos),
		diag.KeyAt("indices", indicesOf(source).Buffer.Pos),
		diag.KeyAt("vertex_offset", source.VertexOffset.Pos),
		diag.KeyAt("attributes", attributes))
	indirect := indirectOf(source.Indirect, source.Commands)
	log.Exclusive(diag.KeyAt("groups", source.Groups.Pos), diag.KeyAt("indirect", indirect.Buffer.Pos))
	switch {
	case indirect.Buffer.Written():
		o.out.Indirect = lowerIndirectDraw(o.pass, indirect, 3)
		return o.out.Indirect != nil
	case !source.Groups.Written():
		log.Errorf(o.at, diag.MissingKey, "this draw has a mesh shader, but no number of workgroups").
			Hintf("add groups: [x, y, z] or indirect: BUFFER")
		return false
	}
	o.out.Groups = [3]uint32{1, 1, 1}
	for i, count := range source.Groups.V {
		o.out.Groups[i] = uint32(count)
	}
	needGroups(o.pass, source.Groups.Pos, program, o.out.Groups)
	return true
}

// needGroups holds a call's workgroups to the limits of the first stage.
func needGroups(p *pass, at diag.Pos, program *plan.Program, groups [3]uint32) {
	prefix := "maxMeshWorkGroup"
	if program.Shaders[0].Module.Stage == spirv.Task {
		prefix = "maxTaskWorkGroup"
	}
	x, y, z := float64(groups[0]), float64(groups[1]), float64(groups[2])
	p.draft.NeedLimit(at, "the draw's workgroups", prefix+"Count", x, y, z)
	p.draft.NeedLimit(at, "the draw's workgroups", prefix+"TotalCount", x*y*z)
}

// checkGroups asks for the largest of the first count commands of an indirect draw, if they are constant.
func (c *constants) checkGroups(p *pass, indirect *plan.Indirect, count uint32) {
	var most [3]uint32 // on each axis
	var largest [3]uint32
	total := func(groups [3]uint32) float64 { return float64(groups[0]) * float64(groups[1]) * float64(groups[2]) }
	for index := range uint64(count) {
		var groups [3]uint32
		for axis := range groups {
			var isConstant bool
			groups[axis], isConstant = c.word(indirect.Buffer, indirect.Offset+index*uint64(indirect.Stride)+4*uint64(axis))
			if !isConstant {
				return
			}
			most[axis] = max(most[axis], groups[axis])
		}
		if total(groups) > total(largest) {
			largest = groups
		}
	}
	at := placeOf(p, indirect.Buffer)
	program := p.out.Draw().Program
	for _, groups := range [][3]uint32{largest, {most[0], 0, 0}, {0, most[1], 0}, {0, 0, most[2]}} {
		needGroups(p, at, program, groups)
	}
}
