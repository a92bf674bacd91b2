package uniform

// Stores a value in a member of any type.

import (
	"cmp"
	"encoding/binary"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/base/limit"
	"github.com/vkrun/vkrun/internal/content/expression"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/shader/spirv"
	"github.com/vkrun/vkrun/spec"
)

// filler fills the blocks of one call.
type filler struct {
	params   *Params
	log      *diag.Log
	filled   Filled
	isBuffer func(name string) bool // nil where no address can be given

	member member // the top-level one being filled

	block *plan.Block // the one being filled
	depth int         // of params that name params
}

func (f *filler) fill(name string, t *spirv.Type, offset int, value spec.Data) {
	if param, ok := f.params.wholeParam(value); ok && !value.MayNameBuffer {
		f.depth++
		if f.depth < 64 { // a param may hold its own name
			f.fill(name, t, offset, param)
		} else {
			f.log.Errorf(value.Pos, diag.Expression, "the param %s refers to itself", value.Text).Hintf("give it a value of its own")
		}
		f.depth--
		return
	}
	t = asWritten(t, value)
	switch {
	case f.log.Full() || !f.params.Spend(value.Pos, 1):
	case t.Elem != nil:
		f.fillArray(name, t, offset, value)
	case t.Rows == 0:
		f.fillStruct(name, t, offset, value)
	case f.fillAddress(name, t, offset, value):
	case value.Map != nil:
		f.mistyped(name, t, value, "a map")
	case value.List != nil:
		f.fillComponents(name, t, offset, value)
	case value.Color() != nil:
		f.fillColor(name, t, offset, value)
	case !f.fillInteger64(name, t, offset, value):
		f.fillExpression(name, t, offset, value)
	}
}

func (f *filler) mistyped(name string, t *spirv.Type, value spec.Data, got string) {
	hint := "write a number or an expression"
	switch {
	case t.Elem != nil:
		hint = fmt.Sprintf("write a list of %d", t.Length)
	case t.Rows == 0:
		hint = "write a map of its members"
	case t.Columns > 1:
		hint = fmt.Sprintf("write a list of %d columns of %d numbers, or an expression of that type", t.Columns, t.Rows)
	case t.Rows > 1:
		hint = fmt.Sprintf("write a list of %d numbers, or an expression of that type", t.Rows)
	case t.Scalar == spirv.Int:
		hint = "write a whole number that it can hold, or an expression"
	case t.Scalar == spirv.Uint:
		hint = "write a whole number from 0 that it can hold, or an expression"
	}
	if value.Text != "" || !isScalar(value) || !f.params.sceneIncomplete {
		f.log.Errorf(value.Pos, diag.Uniform, "the shader's %s is a %s, but this is %s", name, t, got).Hint = hint
	}
}

func describe(value spec.Data) string {
	switch {
	case value.List != nil:
		return fmt.Sprintf("a list of %d", len(value.List))
	case value.Map != nil:
		return "a map"
	}
	return "a single value"
}

func (f *filler) fillArray(name string, t *spirv.Type, offset int, value spec.Data) {
	items := value.List
	if t.Length == 1 && len(items) != 1 {
		items = []spec.Data{value}
	}
	if len(items) != t.Length {
		f.mistyped(name, t, value, describe(value))
		return
	}
	for i, item := range items {
		f.fill(fmt.Sprintf("%s[%d]", name, i), t.Elem, offset+i*t.Stride, item)
	}
}

func (f *filler) fillStruct(name string, t *spirv.Type, offset int, value spec.Data) {
	if value.Map == nil {
		f.mistyped(name, t, value, describe(value))
		return
	}
	members := make([]member, len(t.Members))
	for i, declared := range t.Members {
		members[i] = member{declared: declared, names: []string{cmp.Or(declared.Name, strconv.Itoa(i))}}
	}
	values, misspelled := match(value.Map, members, f.log)
	for _, m := range members {
		if given, ok := values[m.names[0]]; ok {
			f.fill(name+"."+m.names[0], m.declared.Type, offset+m.declared.Offset, given)
		} else if !misspelled[m.names[0]] {
			f.log.Errorf(value.Pos, diag.Uniform, "%s.%s, a %s, has no value", name, m.names[0], m.declared.Type).
				Hintf("add %s: to this map", m.names[0])
		}
	}
}

// fillComponents takes a vector as a list of numbers, and a matrix as a list of columns.
func (f *filler) fillComponents(name string, t *spirv.Type, offset int, value spec.Data) {
	part := &spirv.Type{Scalar: t.Scalar, Bits: t.Bits, Rows: 1, Columns: 1}
	count := t.Rows
	step := t.Bits / 8
	if t.RowMajor && t.Columns == 1 && t.MatrixStride > 0 {
		step = t.MatrixStride
	}
	if t.Columns > 1 {
		part.Rows, part.RowMajor, part.MatrixStride = t.Rows, t.RowMajor, t.MatrixStride
		count = t.Columns
		if !t.RowMajor {
			step = t.MatrixStride
		}
	}
	if len(value.List) != count {
		f.mistyped(name, t, value, describe(value))
		return
	}
	for i, item := range value.List {
		f.fill(fmt.Sprintf("%s[%d]", name, i), part, offset+i*step, item)
	}
}

func (f *filler) fillColor(name string, t *spirv.Type, offset int, value spec.Data) {
	channels := value.Color().Channels
	if t.Columns != 1 || t.Rows < len(channels) || t.Scalar != spirv.Float {
		f.mistyped(name, t, value, fmt.Sprintf("a colour of %d channels", len(channels)))
		return
	}
	f.filled.Colors = append(f.filled.Colors, Color{f.block, plan.Field{Offset: offset, Type: t}, channels})
}

func (f *filler) fillExpression(name string, t *spirv.Type, offset int, value spec.Data) {
	program := f.params.compile(value)
	if program == nil {
		return
	}
	if got := program.Type(); got.Rows != t.Rows || got.Columns != t.Columns {
		f.mistyped(name, t, value, "a "+got.String())
		return
	}
	resolution := [2]float64{float64(f.params.window.Width), float64(f.params.window.Height)}
	if doubt := program.Doubt(resolution, f.block.TargetSize); doubt != nil {
		f.log.Warnf(value.Pos, diag.Expression, "%s", doubt.Message).Hint = doubt.Hint
	}
	field := plan.Field{Offset: offset, Type: t, Program: program}
	if program.Animated() {
		f.block.Animated = append(f.block.Animated, field)
		f.filled.Remembers = f.filled.Remembers || program.Remembers()
		return
	}
	if program.Varies() != "" {
		if f.filled.FromSizes == nil {
			f.filled.FromSizes = map[*plan.Block][]plan.Field{}
		}
		f.filled.FromSizes[f.block] = append(f.filled.FromSizes[f.block], field)
	}
	result := expression.Value{}
	program.Eval(&expression.Inputs{Resolution: resolution, TargetSize: f.block.TargetSize}, &result)
	if number, err := strconv.ParseFloat(value.Text, 64); err == nil && t.Scalar != spirv.Float && !fitsInteger(number, t) {
		f.mistyped(name, t, value, value.Text)
	}
	if t.Bits == 64 && t.Scalar != spirv.Float && slices.ContainsFunc(result[:t.Rows], func(n float64) bool { return math.Abs(n) >= 1<<53 }) {
		f.log.Errorf(value.Pos, diag.Uniform, "the value of %s is 2^53 or more, which an expression cannot work out exactly", name).
			Hintf("write the whole number itself, or a list of them for a vector")
	}
	field.Store(f.block.Data, &result)
}

// fillInteger64 stores a whole number in a 64-bit integer with all its digits, which an expression would round to 53 bits.
// It reports whether the member and the value are such.
func (f *filler) fillInteger64(name string, t *spirv.Type, offset int, value spec.Data) bool {
	if t.Bits != 64 || t.Scalar == spirv.Float || t.Rows != 1 {
		return false
	}
	named := value
	for range limit.SceneDepth { // a param may name another
		param, ok := f.params.lookUp(named.Text, named.Pos)
		if !ok {
			break
		}
		named = param
	}
	number, ok := named.Integer()
	switch {
	case !ok:
		return false
	case t.Scalar == spirv.Int && number.IsInt64():
		binary.LittleEndian.PutUint64(f.block.Data[offset:], uint64(number.Int64()))
	case t.Scalar == spirv.Uint && number.IsUint64():
		binary.LittleEndian.PutUint64(f.block.Data[offset:], number.Uint64())
	default:
		f.log.Errorf(value.Pos, diag.Uniform, "%s is outside the range of the shader's %s, of type %s", named.Text, name, t).
			Hintf("change the value or the type")
	}
	return true
}

func fitsInteger(number float64, t *spirv.Type) bool {
	least := 0.0
	beyond := math.Ldexp(1, t.Bits)
	if t.Scalar == spirv.Int {
		least = -beyond / 2
		beyond = beyond / 2
	}
	return number == math.Trunc(number) && number >= least && number < beyond
}
