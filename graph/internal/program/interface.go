package program

// What passes from the fragment shader to the colour attachments.

import (
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/shader/spirv"
	"github.com/vkrun/vkrun/internal/shader/spirvenv"
)

// VariableName returns the name of an input or an output, or its location in a stripped module.
func VariableName(v spirv.Variable) string { return spirvenv.VariableName(v) }

// Output is what a fragment shader writes at one location. It has no components if that is nothing.
// Several variables can share a location, each from a component of its own.
type Output struct {
	Name       string
	Scalar     spirv.Scalar
	Components vk.ColorComponentFlags
}

// Output returns the fragment shader's output at a location. The program may be nil, after an error.
func (p *Program) Output(location int) Output { return p.output(location, 0) }

// SecondSource returns the output that the src1 blend factors read.
func (p *Program) SecondSource(location int) Output { return p.output(location, 1) }

func (p *Program) output(location, index int) (found Output) {
	if p == nil || p.Fragment == nil {
		return found
	}
	for _, v := range p.Fragment.Outputs {
		if v.Index != index || !v.Used || location < v.Location || location >= v.Location+v.Locations() {
			continue
		}
		t := v.Type
		for t.Elem != nil {
			t = t.Elem
		}
		found = Output{VariableName(v), t.Scalar, found.Components | (1<<t.Rows-1)<<v.Component}
	}
	return found
}
