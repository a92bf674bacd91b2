package proof

// The generator's mesh shaders and lists of viewports.

// otherGeometry may give a draw a mesh shader, or several viewports, and reports whether it did.
func (b *builder) otherGeometry(n, bind node, extent [2]int) bool {
	switch {
	case b.has("meshShader") && n["views"] == nil && b.dice.oneIn(5): // lavapipe lacks multiviewMeshShader
		b.meshShader(n, bind)
	case b.has("multiViewport") && b.dice.oneIn(12):
		n["vertex"] = "shaders/panes.vert"
		n["vertices"] = 3
		n["instances"] = 2
		for _, key := range pick(b.dice, []string{"viewport"}, []string{"scissor"}, []string{"viewport", "scissor"}) {
			n[key] = list{b.rect(extent, b.within(extent)), b.rect(extent, b.within(extent))}
		}
	default:
		return false
	}
	return true
}

func (b *builder) meshShader(n, bind node) {
	if b.dice.oneIn(3) {
		n["mesh_shader"] = "shaders/height.mesh"
		bind["heights"] = b.sampler("mesh", wish{formats: sampledFormats, samples: 1})
	} else {
		n["mesh_shader"] = "shaders/quad.mesh"
		bind["pulled"] = b.buffer(inShader("mesh", "shader_read"))
	}
	switch b.dice.below(4) {
	case 0:
		n["task_shader"] = "shaders/spawn.task"
		bind["shift"] = b.buffer(inShader("task", "uniform_read"))
	case 1:
		n["task_shader"] = "shaders/mark.task"
		bind["marks"] = b.buffer(inShader("task", "shader_write"))
	}
	if b.dice.oneIn(3) {
		n["indirect"] = b.drawCommands()
		return
	}
	n["groups"] = pick[any](b.dice, 1, list{2, 1}, list{1, 1, 2})
}
