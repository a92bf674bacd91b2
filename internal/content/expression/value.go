package expression

import (
	"fmt"
	"math"
	"slices"

	"github.com/vkrun/vkrun/internal/content/input"
)

// Type is the shape of a value: {1, 1} is a float, {3, 1} a vec3 and {4, 4} a mat4.
// Booleans are the floats 0 and 1.
type Type struct{ Rows, Columns int }

var (
	float = Type{1, 1}
	vec2  = Type{2, 1}
	vec3  = Type{3, 1}
	vec4  = Type{4, 1}
	mat4  = Type{4, 4}
)

// String returns the type's name in GLSL.
func (t Type) String() string {
	switch {
	case t == float:
		return "float"
	case t.Columns == 1:
		return fmt.Sprintf("vec%d", t.Rows)
	case t.Columns == t.Rows:
		return fmt.Sprintf("mat%d", t.Rows)
	}
	return fmt.Sprintf("mat%dx%d", t.Columns, t.Rows)
}

func (t Type) size() int      { return t.Rows * t.Columns }
func (t Type) isMatrix() bool { return t.Columns > 1 }

// Value holds a result, packed column by column: row r of column c is at c*Rows+r.
type Value [16]float64

func (v *Value) finite() bool {
	return !slices.ContainsFunc(v[:], func(x float64) bool { return math.IsNaN(x) || math.IsInf(x, 0) })
}

// Inputs holds the variables of one frame.
type Inputs struct {
	Time, Delta, Frame            float64
	Resolution, TargetSize, Mouse [2]float64
	MouseDown                     float64
	MouseDrag                     [4]float64
	Past                          *Past
	Input                         *input.State // nil for none, and for no camera
}

type variable struct {
	name     string
	typ      Type
	animated bool
	// read takes a copy, since a pointer passed to a func value would move the caller's Inputs to the heap.
	read func(Inputs) Value
}

var variables = []variable{
	{"time", float, true, func(in Inputs) Value { return Value{in.Time} }},
	{"delta", float, true, func(in Inputs) Value { return Value{in.Delta} }},
	{"frame", float, true, func(in Inputs) Value { return Value{in.Frame} }},
	{"resolution", vec2, false, func(in Inputs) Value { return Value{in.Resolution[0], in.Resolution[1]} }},
	{"aspect", float, false, func(in Inputs) Value { return Value{max(in.Resolution[0], 1) / max(in.Resolution[1], 1)} }},
	{"target_size", vec2, false, func(in Inputs) Value { return Value{in.TargetSize[0], in.TargetSize[1]} }},
	{"mouse", vec2, true, func(in Inputs) Value { return Value{in.Mouse[0], in.Mouse[1]} }},
	{"mouse_down", float, true, func(in Inputs) Value { return Value{in.MouseDown} }},
	{"mouse_drag", vec4, true, func(in Inputs) Value {
		return Value{in.MouseDrag[0], in.MouseDrag[1], in.MouseDrag[2], in.MouseDrag[3]}
	}},
}

// IsVariable reports whether Inputs supplies that name. Constants such as pi are not variables.
func IsVariable(name string) bool { return findVariable(name) != nil }

// IsReserved reports whether the name is a variable, a constant or a word of the syntax, which a loop's index cannot be.
func IsReserved(name string) bool {
	_, isConstant := findConstant(name)
	return IsVariable(name) || isConstant || slices.Contains([]string{"and", "or", "not", "let", "if", "else", "in"}, name)
}

func findVariable(name string) *variable {
	for i := range variables {
		if variables[i].name == name {
			return &variables[i]
		}
	}
	return nil
}

func findConstant(name string) (value float64, ok bool) {
	switch name {
	case "pi", "PI":
		return math.Pi, true
	case "tau":
		return 2 * math.Pi, true
	case "true":
		return 1, true
	case "false":
		return 0, true
	}
	return 0, false
}
