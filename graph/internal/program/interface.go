package program

// What passes from stage to stage, and from the last to the colour attachments.

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/vkrun/vkrun/internal/diag"
	"github.com/vkrun/vkrun/internal/spirv"
)

// VariableName returns the name of an input or an output, or its location in a stripped module.
func VariableName(input spirv.Variable) string {
	return cmp.Or(input.Name, strconv.Itoa(input.Location))
}

func checkInterface(vertex, fragment *spirv.Module, at diag.Pos, fullScreen bool, log *diag.Log) {
	for _, input := range fragment.Inputs {
		i := slices.IndexFunc(vertex.Outputs, func(o spirv.Variable) bool { return o.Location == input.Location && o.Component == input.Component })
		var found *diag.Diagnostic
		if i < 0 {
			found = log.Errorf(at, diag.Interface, "the fragment shader reads %s at location %d, and the vertex shader has no output there", VariableName(input), input.Location)
		} else if output := vertex.Outputs[i]; output.Type.String() != input.Type.String() {
			found = log.Errorf(at, diag.Interface, "at location %d the fragment shader reads %s %s, but the vertex shader writes %s %s",
				input.Location, input.Type, VariableName(input), output.Type, VariableName(output))
		} else {
			continue
		}
		if found.Hintf("declare layout(location = %d) out %s in the vertex shader", input.Location, input.Type); fullScreen {
			found.Hintf("without vertex:, the only input is layout(location = 0) in vec2 uv")
		}
	}
}

// Output is what a fragment shader writes at one location. It has no components if that is nothing.
type Output struct {
	Name       string
	Scalar     spirv.Scalar
	Components int
}

// Output returns the fragment shader's output at a location. The program may be nil, after an error.
func (p *Program) Output(location int) (found Output) {
	if p == nil || p.Fragment == nil {
		return found
	}
	for _, v := range p.Fragment.Outputs {
		if v.Index != 0 || !v.Used || location < v.Location || location >= v.Location+v.Locations() {
			continue
		}
		t := v.Type
		for t.Elem != nil {
			t = t.Elem
		}
		found = Output{VariableName(v), t.Scalar, max(found.Components, v.Component+t.Rows)}
	}
	return found
}
