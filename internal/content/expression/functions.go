package expression

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
	"sync"
)

// builder makes the node of a call, or returns nil if the arguments do not fit.
type builder func(args []*node) *node

type function struct {
	name  string
	takes string // completes "name takes ..."
	build builder
}

var functions = sync.OnceValue(func() []function {
	return slices.Concat(elementFunctions(), vectorFunctions(), matrixFunctions(), constructors())
})

func findFunction(name string) *function {
	all := functions()
	if i := slices.IndexFunc(all, func(f function) bool { return f.name == name }); i >= 0 {
		return &all[i]
	}
	return nil
}

func functionNames() []string {
	names := slices.Concat([]string{"previous", "frames_since_change"}, keyFunctions, measuringFunctions)
	for _, f := range functions() {
		names = append(names, f.name)
	}
	return names
}

func (e *Error) suggestFunction(name string) *Error {
	switch name {
	case "lerp":
		e.meant = "mix"
		return e.hint(`did you mean "mix"?`)
	case "saturate":
		return e.hint("write clamp(x, 0, 1)")
	}
	return e.suggest(name, "functions", functionNames())
}

func (f *function) call(args []*node, offset int) (*node, *Error) {
	n := f.build(args)
	if n == nil {
		return nil, errorAt(offset, "%s takes %s, but got %s", f.name, f.takes, describeTypes(args)).
			hint("check the number of arguments; a constructor such as vec3(v, 0) or a swizzle such as v.xy changes a type")
	}
	// An angle in degrees would give a valid matrix and a baffling picture.
	if f.name == "perspective" && args[0].varies == "" && args[0].value[0] >= math.Pi {
		fovy := args[0].value[0]
		return nil, errorAt(offset, "perspective takes a field of view in radians, below pi, but got %v", fovy).
			hint(fmt.Sprintf("for degrees, write radians(%v)", fovy))
	}
	if slices.Contains(args, n) { // as float(x) is
		return n, nil
	}
	n.doubt = cmp.Or(n.doubt, doubtCall(f.name, args))
	return n.named(f.name), nil
}

func describeTypes(nodes []*node) string {
	if len(nodes) == 0 {
		return "nothing"
	}
	names := make([]string, len(nodes))
	for i, n := range nodes {
		names[i] = n.typ.String()
	}
	return "(" + strings.Join(names, ", ") + ")"
}

func hasTypes(args []*node, types ...Type) bool {
	return slices.EqualFunc(args, types, func(n *node, t Type) bool { return n.typ == t })
}

// either tries builders in turn.
func either(builders ...builder) builder {
	return func(args []*node) *node {
		for _, build := range builders {
			if n := build(args); n != nil {
				return n
			}
		}
		return nil
	}
}

// each takes count floats or vectors, and applies f to each element.
func each(count int, f scalarFunc) builder {
	return func(args []*node) *node {
		if len(args) != count || slices.ContainsFunc(args, func(n *node) bool { return n.typ.isMatrix() }) {
			return nil
		}
		return elementwise(f, args...)
	}
}

func each1(f func(x float64) float64) builder {
	return each(1, func(x, _, _ float64) float64 { return f(x) })
}

func each2(f func(x, y float64) float64) builder {
	return each(2, func(x, y, _ float64) float64 { return f(x, y) })
}

func mod(x, y float64) float64 { return x - y*math.Floor(x/y) }

func smoothstep(low, high, x float64) float64 {
	t := min(max((x-low)/(high-low), 0), 1)
	return t * t * (3 - 2*t)
}

func elementFunctions() []function {
	const one, sameSize = "one float or vector", ", each a float or a vector of one size"
	return []function{
		{"sin", one, each1(math.Sin)},
		{"cos", one, each1(math.Cos)},
		{"tan", one, each1(math.Tan)},
		{"asin", one, each1(math.Asin)},
		{"acos", one, each1(math.Acos)},
		{"atan", "(y_over_x) or (y, x)" + sameSize, either(each1(math.Atan), each2(math.Atan2))},
		{"sinh", one, each1(math.Sinh)},
		{"cosh", one, each1(math.Cosh)},
		{"tanh", one, each1(math.Tanh)},
		{"asinh", one, each1(math.Asinh)},
		{"acosh", one, each1(math.Acosh)},
		{"atanh", one, each1(math.Atanh)},
		{"pow", "(x, y)" + sameSize, each2(math.Pow)},
		{"exp", one, each1(math.Exp)},
		{"log", one, each1(math.Log)},
		{"exp2", one, each1(math.Exp2)},
		{"log2", one, each1(math.Log2)},
		{"sqrt", one, each1(math.Sqrt)},
		{"inversesqrt", one, each1(func(x float64) float64 { return 1 / math.Sqrt(x) })},
		{"abs", one, each1(math.Abs)},
		{"sign", one, each1(func(x float64) float64 { return truth(x > 0) - truth(x < 0) })},
		{"floor", one, each1(math.Floor)},
		{"ceil", one, each1(math.Ceil)},
		{"round", one, each1(math.Round)},
		{"trunc", one, each1(math.Trunc)},
		{"fract", one, each1(func(x float64) float64 { return x - math.Floor(x) })},
		{"radians", one, each1(func(x float64) float64 { return x * math.Pi / 180 })},
		{"degrees", one, each1(func(x float64) float64 { return x * 180 / math.Pi })},
		{"mod", "(x, y)" + sameSize, each2(mod)},
		{"min", "(x, y)" + sameSize, each2(math.Min)},
		{"max", "(x, y)" + sameSize, each2(math.Max)},
		{"step", "(edge, x)" + sameSize, each2(func(edge, x float64) float64 { return truth(x >= edge) })},
		{"clamp", "(x, low, high)" + sameSize, each(3, func(x, low, high float64) float64 { return min(max(x, low), high) })},
		{"fma", "(a, b, c)" + sameSize, each(3, math.FMA)},
		{"mix", "(x, y, share)" + sameSize, each(3, func(x, y, t float64) float64 { return x*(1-t) + y*t })},
		{"smoothstep", "(low, high, x)" + sameSize, each(3, smoothstep)},
	}
}

func constructors() []function {
	all := []function{
		{"float", "one value", constructor(float)},
		{"int", "one value", func(args []*node) *node {
			if first := constructor(float)(args); first != nil {
				return each1(math.Trunc)([]*node{first})
			}
			return nil
		}},
	}
	for size := 2; size <= 4; size++ {
		vector, matrix := Type{size, 1}, Type{size, size}
		all = append(all,
			function{vector.String(), fmt.Sprintf("one float, or %d components", size), constructor(vector)},
			function{matrix.String(), fmt.Sprintf("one float, one matrix, or %d components", size*size), constructor(matrix)})
	}
	return all
}
