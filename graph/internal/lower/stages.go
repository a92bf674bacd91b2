package lower

// Finds stages that fit each other as Vulkan asks, but surely not as was meant.

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/vkrun/vkrun/graph/internal/program"
	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/shader/spirv"
)

// checkPosition warns if the position that reaches the rasterizer is never written, there or in a stage that it is taken from.
// A draw with neither a fragment shader nor depth runs only for what its shaders store, and needs none.
func (d *draw) checkPosition() {
	if d.program.Fragment == nil && d.source.Depth == nil {
		return
	}
	shaders := d.work.Program.Shaders
	last := len(shaders) - 1
	for !shaders[last].Module.Stage.PlacesVertices() {
		last--
	}
	consequence := "what is drawn is undefined, and most likely nothing"
	for _, s := range slices.Backward(shaders[:last+1]) {
		if !s.Module.BuiltInOutputs.Position {
			d.warnOfPosition(s, consequence)
			return
		}
		if !s.Module.BuiltInInputs.Position {
			return
		}
		consequence = fmt.Sprintf("the %s shader reads an undefined one", s.Module.Stage)
	}
}

func (d *draw) warnOfPosition(s plan.Shader, consequence string) {
	name := "gl_Position"
	if s.Module.Origin.HLSL {
		name = "SV_Position"
	}
	d.pass.log.Warnf(s.Pos, diag.Interface, "the %s shader never writes %s, so %s", s.Module.Stage, name, consequence).
		Hintf("assign each vertex's position in clip space to %s", name)
}

// checkUnwrittenOutputs warns if a stage reads what the one before it declares and never writes.
func (d *draw) checkUnwrittenOutputs() {
	shaders := d.work.Program.Shaders
	for i := 1; i < len(shaders); i++ {
		producer := shaders[i-1]
		consumer := shaders[i].Module
		for _, output := range producer.Module.Outputs {
			isRead := slices.ContainsFunc(consumer.Inputs, func(input spirv.Variable) bool {
				return input.Used && input.Location == output.Location && input.Component == output.Component
			})
			if isRead && !output.Used {
				name := program.VariableName(output)
				d.pass.log.Warnf(producer.Pos, diag.Interface, "the %s shader never writes %s, so the %s shader reads an undefined value",
					producer.Module.Stage, name, consumer.Stage).
					Hintf("assign to %s, and see that no local variable has its name", name)
			}
		}
	}
}

// checkInputOrder warns if one input that has no namesake makes another miss its own.
func (d *draw) checkInputOrder() {
	shaders := d.work.Program.Shaders
	for i := 1; i < len(shaders); i++ {
		producer := shaders[i-1].Module
		if input, cause, found := spirv.Misled(producer, shaders[i].Module); found {
			unmatched := cmp.Or(cause.Semantic, cause.Name)
			d.pass.log.Warnf(shaders[i].Pos, diag.Interface,
				"the %s shader has no output %s, so inputs meet outputs in order, and %s does not get its namesake",
				producer.Stage, unmatched, cmp.Or(input.Semantic, input.Name)).
				Hintf("call %s as its output is called, or give every input a location", unmatched)
		}
	}
}
