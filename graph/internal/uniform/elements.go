package uniform

// Lays out the elements that a scene lists for a buffer, or expects of one.

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/vkrun/vkrun/graph/internal/resource"
	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/base/limit"
	"github.com/vkrun/vkrun/internal/content/expression"
	"github.com/vkrun/vkrun/internal/shader/element"
	"github.com/vkrun/vkrun/internal/shader/spirv"
	"github.com/vkrun/vkrun/spec"
)

// Cells returns the numbers of listed elements, the first of which has that index, in the order of their offsets.
// Unlike a uniform, an element may leave members out, and must be constant.
func (p *Params) Cells(items []spec.Data, layout element.Layout, first int) []element.Cell {
	return (&cellWriter{params: p}).writeAll(items, layout, first)
}

// CellsAndAddresses is Cells for a buffer's first contents, in which a buffer's name stands for its address.
func (p *Params) CellsAndAddresses(items []spec.Data, layout element.Layout) ([]element.Cell, []resource.AddressCell) {
	w := &cellWriter{params: p, takesAddresses: true}
	cells := w.writeAll(items, layout, 0)
	return cells, w.addresses
}

func (w *cellWriter) writeAll(items []spec.Data, layout element.Layout, first int) []element.Cell {
	for i, item := range items {
		w.write(fmt.Sprintf("%s[%d]", cmp.Or(layout.Name, "elements"), first+i), layout.Element, layout.Offset(first+i), item)
	}
	slices.SortStableFunc(w.cells, func(a, b element.Cell) int { return a.Offset - b.Offset })
	return w.cells
}

type cellWriter struct {
	params *Params
	cells  []element.Cell
	depth  int // of params that name params

	takesAddresses bool
	addresses      []resource.AddressCell
}

func (w *cellWriter) write(name string, t *spirv.Type, offset int, value spec.Data) {
	log := w.params.log
	if param, ok := w.params.lookUp(value.Text, value.Pos); ok && isScalar(value) && !value.MayNameBuffer {
		w.depth++
		if w.depth < limit.SceneDepth {
			w.write(name, t, offset, param)
		} else {
			log.Errorf(value.Pos, diag.Expression, "the param %s refers to itself", value.Text).Hintf("give it a value of its own")
			log.Close()
		}
		w.depth--
		return
	}
	isStruct := t.Rows == 0 && t.Elem == nil
	switch {
	case log.Full() || !w.params.Spend(value.Pos, 1):
	case isStruct && value.Map != nil:
		w.writeMembers(name, t, offset, value)
	case isStruct && len(t.Members) == 1: // such as the struct that wraps a matrix in HLSL
		w.write(name, t.Members[0].Type, offset+t.Members[0].Offset, value)
	case isStruct || value.Map != nil || t.Elem != nil && value.List == nil:
		w.mistyped(name, t, value, describe(value))
	case value.List != nil:
		parts := element.Parts(t)
		if len(value.List) > len(parts) || t.Elem == nil && len(value.List) != len(parts) || len(parts) == 0 {
			w.mistyped(name, t, value, describe(value))
			return
		}
		for i, item := range value.List {
			w.write(fmt.Sprintf("%s[%d]", name, i), parts[i].Type, offset+parts[i].Offset, item)
		}
	case !w.writeAddress(name, t, offset, value):
		w.writeNumbers(name, t, offset, value)
	}
}

// writeAddress notes a buffer's name for a member that can hold an address, and reports whether it has dealt with the value.
func (w *cellWriter) writeAddress(name string, t *spirv.Type, offset int, value spec.Data) bool {
	if !CanBeAddress(t) {
		return false
	}
	log := w.params.log
	number, isNumber := literal(value.Text)
	isName := value.MayNameBuffer && w.params.isBuffer(value.Text)
	switch {
	case !w.takesAddresses && w.params.isBuffer(value.Text) && !w.params.isExpression(value):
		log.Errorf(value.Pos, diag.BadValue, "the address of %s differs from run to run, so it cannot be expected", value.Text).
			Hintf("leave %s out, and expect what a shader reads through it", name)
		return true
	case !w.takesAddresses:
		return false
	case isName, t.Address && !isNumber && !w.params.isExpression(value): // looking it up says what is wrong with the name
		w.addresses = append(w.addresses, resource.AddressCell{Offset: offset, Buffer: spec.Value[string]{V: value.Text, Pos: value.Pos}})
		return true
	case t.Address && (!isNumber || number.Float != 0):
		log.Warnf(value.Pos, diag.BadValue, "the shader's %s is a buffer reference, and a number leads to no buffer", name).
			Hintf("write a buffer's name, or 0 for none")
	}
	return false
}

func (w *cellWriter) mistyped(name string, t *spirv.Type, value spec.Data, got string) {
	(&filler{params: w.params, log: w.params.log}).mistyped(name, t, value, got)
}

func (w *cellWriter) writeMembers(name string, t *spirv.Type, offset int, value spec.Data) {
	parts := element.Parts(t)
	for _, entry := range value.Map {
		if i := slices.IndexFunc(parts, func(part element.Part) bool { return part.Name == entry.Name }); i >= 0 {
			w.write(name+"."+entry.Name, parts[i].Type, offset+parts[i].Offset, entry.Value)
			continue
		}
		names := make([]string, len(parts))
		for i, part := range parts {
			names[i] = part.Name
		}
		w.params.log.Errorf(entry.Pos, diag.UnknownName, "the shader's %s has no member %q", t, entry.Name).
			Suggest(entry.Name, "members", names)
	}
}

// writeNumbers stores a number, a colour or an expression in a scalar, a vector or a matrix.
func (w *cellWriter) writeNumbers(name string, t *spirv.Type, offset int, value spec.Data) {
	fields := element.Layout{Element: t}.Fields()
	for i, number := range w.numbers(name, t, value) {
		stored, fits := fields[i].Type.Encode(number)
		if !fits {
			w.params.log.Errorf(value.Pos, diag.BadValue, "%s does not fit the shader's %s, a %s", number, name, t).
				Hintf("it holds %s", stored.Type.Range())
			return
		}
		w.cells = append(w.cells, element.Cell{Offset: offset + fields[i].Offset, Value: stored})
	}
}

func (w *cellWriter) numbers(name string, t *spirv.Type, value spec.Data) (numbers []element.Number) {
	var floats []float64
	if number, ok := literal(value.Text); ok && t.Rows*t.Columns == 1 {
		return []element.Number{number}
	} else if ok {
		w.mistyped(name, t, value, describe(value))
	} else if color := value.Color(); color == nil {
		floats = w.evaluate(name, t, value)
	} else if t.Columns == 1 && t.Rows >= len(color.Channels) && t.Scalar == spirv.Float {
		floats = color.Channels
	} else {
		w.mistyped(name, t, value, fmt.Sprintf("a colour of %d channels", len(color.Channels)))
	}
	for _, number := range floats {
		numbers = append(numbers, element.Number{Float: number})
	}
	return numbers
}

// literal reads a number with all its digits, which an expression would round to a float64.
func literal(text string) (element.Number, bool) {
	if number, ok := spec.NonFinite(text); ok {
		return element.Number{Float: number}, true
	}
	number, err := strconv.ParseFloat(text, 64)
	if err != nil || math.IsInf(number, 0) || math.IsNaN(number) {
		return element.Number{}, false
	}
	if strings.ContainsAny(text, ".eExX_") {
		text = ""
	}
	return element.Number{Float: number, Digits: text}, true
}

func (w *cellWriter) evaluate(name string, t *spirv.Type, value spec.Data) []float64 {
	program := w.params.compile(value)
	switch {
	case program == nil:
	case program.Type().Rows != t.Rows || program.Type().Columns != t.Columns:
		w.mistyped(name, t, value, "a "+program.Type().String())
	case program.Animated():
		w.params.log.Errorf(value.Pos, diag.Expression, "%s must be constant, and this depends on time or input", name).
			Hintf("pass it to the shader under uniforms")
	default:
		size := [2]float64{float64(w.params.window.Width), float64(w.params.window.Height)}
		result := expression.Value{}
		program.Eval(&expression.Inputs{Resolution: size, TargetSize: size}, &result)
		return result[:t.Rows*t.Columns]
	}
	return nil
}
