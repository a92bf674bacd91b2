package spirvenv

// What passes from stage to stage. Vulkan matches it by shape: a block's member is not a loose variable of its type.

import (
	"fmt"
	"slices"
	"strings"

	"github.com/vkrun/vkrun/internal/shader/spirv"
)

func outputFor(producer *spirv.Module, input spirv.Variable) (spirv.Variable, bool) {
	i := slices.IndexFunc(producer.Outputs, func(output spirv.Variable) bool {
		return output.Location == input.Location && output.Component == input.Component
	})
	if i < 0 {
		return spirv.Variable{}, false
	}
	return producer.Outputs[i], true
}

// isWider reports whether two vectors differ only in that the output has more components.
func isWider(output, input spirv.Variable) bool {
	written, read := output.Type, input.Type
	sameNumbers := written.Scalar == read.Scalar && written.Bits == read.Bits
	return isLooseVector(output) && isLooseVector(input) && sameNumbers && written.Rows > read.Rows
}

func isLooseVector(v spirv.Variable) bool {
	return v.Type.Rows > 1 && v.Type.Columns == 1 && v.Within == nil
}

func dropsComponents(producer, consumer *spirv.Module) bool {
	return slices.ContainsFunc(consumer.Inputs, func(input spirv.Variable) bool {
		output, found := outputFor(producer, input)
		return found && isWider(output, input)
	})
}

// shape spells a type without its names.
func shape(t *spirv.Type) string {
	switch {
	case t.Elem != nil:
		return fmt.Sprintf("%s[%d]", shape(t.Elem), t.Length)
	case t.Rows > 0:
		return t.String()
	}
	members := make([]string, len(t.Members))
	for i, member := range t.Members {
		members[i] = shape(member.Type)
	}
	return "{" + strings.Join(members, ", ") + "}"
}

func (r *refuser) interfaces(i int, producer, consumer *spirv.Module) {
	from, to := shaderName(producer), shaderName(consumer)
	shapes := map[*spirv.Type]string{}
	placing := func(v spirv.Variable) string {
		if v.Within == nil {
			return "stands alone"
		}
		if shapes[v.Within] == "" {
			shapes[v.Within] = shape(v.Within)
		}
		return fmt.Sprintf("is part %d of %s", v.Part+1, shapes[v.Within])
	}
	for _, input := range consumer.Inputs {
		name := VariableName(input)
		declare := fmt.Sprintf("declare layout(location = %d) out %s in %s", input.Location, input.Type, from)
		switch output, found := outputFor(producer, input); {
		case !found:
			r.mismatch(i, declare, "%s reads %s at location %d, and %s has no output there", to, name, input.Location, from)
		case output.Type.String() != input.Type.String() && !isWider(output, input):
			r.mismatch(i, declare, "at location %d %s reads %s %s, but %s writes %s %s",
				input.Location, to, input.Type, name, from, output.Type, VariableName(output))
		case output.Patch != input.Patch:
			r.mismatch(i, "declare it with patch in both, or in neither",
				"at location %d one of %s and %s has a variable for each patch, and the other for each vertex", input.Location, from, to)
		case output.PerPrimitive != input.PerPrimitive:
			r.mismatch(i, "declare it with perprimitiveEXT in both, or in neither",
				"at location %d one of %s and %s has a variable for each primitive, and the other for each vertex", input.Location, from, to)
		case placing(output) != placing(input):
			r.mismatch(i, "declare the same block or struct in both shaders, or loose variables in both",
				"at location %d %s's %s %.200s, but %s's %s %.200s",
				input.Location, to, name, placing(input), from, VariableName(output), placing(output))
			return // the other members would say the same
		}
	}
	r.builtIns(i, producer, consumer)
}

func (r *refuser) builtIns(i int, producer, consumer *spirv.Module) {
	from, to := shaderName(producer), shaderName(consumer)
	written, read := producer.BuiltInOutputs.Block, consumer.BuiltInInputs.Block
	bothDeclare := written != nil && read != nil
	if bothDeclare && consumer.Stage != spirv.Fragment && !slices.Equal(written, read) {
		r.mismatch(i, "redeclare gl_PerVertex alike in both, or in neither",
			"gl_PerVertex has {%s} in %s, but {%s} in %s", strings.Join(written, ", "), from, strings.Join(read, ", "), to)
	}
	if !consumer.BuiltInInputs.PrimitiveID || producer.BuiltInOutputs.PrimitiveID {
		return
	}
	const unwritten = "%s reads gl_PrimitiveID, and %s does not write it"
	switch producer.Stage {
	case spirv.Geometry:
		r.mismatch(i-1, "add gl_PrimitiveID = gl_PrimitiveIDIn; before each EmitVertex()", unwritten, to, from)
	case spirv.Mesh:
		r.mismatch(i-1, "write gl_MeshPrimitivesEXT[i].gl_PrimitiveID for each primitive", unwritten, to, from)
	}
}

// stages checks that the optional stages are complete, and agree on their execution modes.
func (r *refuser) stages(modules []*spirv.Module) {
	if i := find(modules, spirv.Geometry); i >= 0 {
		_, vertices := modules[i].Mode("OutputVertices")
		mode, invocations := modules[i].Mode("Invocations")
		neverRuns := mode != "" && invocations == 0
		if vertices == 0 || neverRuns {
			r.refuse(i, "declare max_vertices, and invocations if it is there, as at least 1", "the geometry shader can emit no vertex")
		}
	}
	control := find(modules, spirv.TessControl)
	evaluation := find(modules, spirv.TessEvaluation)
	if control < 0 || evaluation < 0 {
		if i := max(control, evaluation); i >= 0 {
			r.mismatch(i, "give both tess_control and tess_evaluation",
				"%s cannot run without the other tessellation stage", shaderName(modules[i]))
		}
		return
	}
	first, _ := modules[control].Mode("Triangles", "Quads", "Isolines")
	second, _ := modules[evaluation].Mode("Triangles", "Quads", "Isolines")
	if !agree(first, second) {
		r.mismatch(evaluation, "declare one of layout(triangles), quads or isolines",
			"the tessellation shaders do not agree on one kind of subdivision")
	}
	_, controlVertices := modules[control].Mode("OutputVertices")
	_, evaluationVertices := modules[evaluation].Mode("OutputVertices")
	if !agree(controlVertices, evaluationVertices) {
		r.mismatch(control, "declare layout(vertices = N) out",
			"the tessellation shaders do not agree on one number of vertices for a patch")
	}
}

// agree reports whether two shaders settle an execution mode: one states it and the other does not, or both state the same.
func agree[T comparable](first, second T) bool {
	var unstated T
	if first == unstated || second == unstated {
		return first != second
	}
	return first == second
}
