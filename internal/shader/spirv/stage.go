package spirv

import "fmt"

// Stage is the part of a pipeline that a shader runs in.
type Stage int

// The stages. Order gives their order in a pipeline.
const (
	Vertex Stage = iota
	Fragment
	Compute
	TessControl
	TessEvaluation
	Geometry
	Stages = iota // how many there are
)

func (s Stage) String() string {
	return [...]string{"vertex", "fragment", "compute", "tessellation control", "tessellation evaluation", "geometry"}[s]
}

// Order returns the stage's place in a pipeline, which is also its SPIR-V execution model.
func (s Stage) Order() int { return [...]int{0, 4, 5, 1, 2, 3}[s] }

// modelName names an execution model, also one that vkrun does not run.
func modelName(model uint32) (name string, runs bool) {
	for stage := range Stage(Stages) {
		if uint32(stage.Order()) == model {
			return stage.String(), true
		}
	}
	switch {
	case model == modelTaskNV, model == modelTask:
		return "task", false
	case model == modelMeshNV, model == modelMesh:
		return "mesh", false
	case model >= modelRayGeneration && model <= modelCallable:
		kinds := [...]string{"ray-generation", "intersection", "any-hit", "closest-hit", "miss", "callable"}
		return "ray-tracing (" + kinds[model-modelRayGeneration] + ")", false
	}
	return fmt.Sprint("model ", model), false
}

// Mode is an execution mode of the entry point.
type Mode struct {
	Name     string   // as SPIR-V spells it, such as "OutputVertices"
	Operands []uint32 // literals, or the ids of LocalSizeId
}

// Mode returns the first of those execution modes that the entry point has, and its first operand. Without any, the name is "".
func (m *Module) Mode(names ...string) (name string, operand int) {
	for _, name := range names {
		for _, mode := range m.Modes {
			if mode.Name == name {
				return name, int(instruction(mode.Operands).word(0))
			}
		}
	}
	return "", 0
}

// HasMode reports whether the entry point has any of those execution modes.
func (m *Module) HasMode(names ...string) bool {
	name, _ := m.Mode(names...)
	return name != ""
}

func (r *reflector) executionModes(entry uint32) {
	for _, in := range r.index.modes {
		if in[1] == entry && r.step() {
			r.module.Modes = append(r.module.Modes, Mode{nameIn(executionModeNames, in[2]), in.from(3)})
		}
	}
}
