package expand

// Turns an expression into the number, list or colour that could have been written in its place.

import (
	"math"
	"strconv"

	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/base/limit"
	"github.com/vkrun/vkrun/internal/content/expression"
	"github.com/vkrun/vkrun/spec/internal/tree"
)

// isComputed decides for a key that takes text as well as a number. A define that names nothing stays text, for the shader to work out.
// So does one that has resolution or near without count, size or levels, since the shader may have its own.
func isComputed(source string, s *scope, r role) bool {
	program, err := s.expressions.Compile(source)
	if err != nil {
		return err.Awaits != nil && (r == isResource || err.Awaits.Resource != "")
	}
	if _, measures := program.Measures(); measures && r != isResource && !program.MeasuresResource() {
		return false
	}
	isConstantNumber := program.Varies() == "" && program.Type().Rows == 1
	return isConstantNumber && (r == isResource || program.UsesNames() || program.MeasuresResource())
}

// compute returns the value of c, checked against its rule, or else c marked as bad.
func (e *expander) compute(c, written *tree.Node, s *scope, name string) *tree.Node {
	if written.Key == nil {
		name = "an item of " + name
	}
	value := e.evaluate(c, written, s, name)
	if value == nil || e.stopped || e.failed[written] {
		c.Bad = true
		return c
	}
	value.Key = c.Key
	fit(value, c.Rule)
	before := len(*e.found)
	e.reader.Check(value, name)
	e.setAsideMisfits(before)
	if value.Damaged() {
		value.Bad = true
		e.firstFailure(written, c.Pos)
	}
	return value
}

// evaluate returns the constant that the text of c stands for. It is nil after an error.
func (e *expander) evaluate(c, written *tree.Node, s *scope, name string) *tree.Node {
	e.metWindow = false
	value, fault := e.constant(c, s, c.Pos, 0)
	switch {
	case fault == nil:
		e.noteFormula(c, s)
		return value
	case fault.awaits != nil:
		e.await(*fault.awaits, c, written, name)
	case fault.err != nil:
		if fault.source != c {
			fault.err = &expression.Error{
				Message: "in param " + strconv.Quote(c.Text) + ": " + fault.err.Message,
				Hint:    fault.err.Hint,
				Limit:   fault.err.Limit,
			}
		}
		if e.firstFailure(written, c.Pos) {
			fault.err.Report(e.found.Errorf, c.Pos, c.Text, c.Quoted)
		}
		e.stopped = e.stopped || s.expressions.Exhausted()
	case fault.varies == "target_size":
		e.errorf(written, c.Pos, diag.Expression, "%s cannot depend on target_size, which only a uniform sees", name).
			Hintf("write size(IMAGE), or resolution for the window's")
	default:
		e.errorf(written, c.Pos, diag.Expression, "%s must be constant, but this depends on %s", name, fault.varies).
			Hintf("use params and loop indexes; what changes from frame to frame goes to a shader, under uniforms")
	}
	return nil
}

// fault is why a value is no constant: its source has an error, or it depends on a variable or on a size that is not known.
type fault struct {
	source *tree.Node
	err    *expression.Error
	varies string
	awaits *expression.Measure
}

// constant works out an expression or a param's value. A param that is only named keeps its form,
// so a hex colour stays one, and a list may be longer than a vector.
func (e *expander) constant(n *tree.Node, s *scope, at diag.Pos, depth int) (*tree.Node, *fault) {
	if whole := s.wholeParam(n.Text); whole.value != nil && depth < limit.SceneDepth {
		return e.constant(whole.value, whole.scope, at, depth+1)
	}
	switch {
	case n.Kind == tree.Map && depth > 1: // one of a buffer's elements
		return e.cloneAll(n, s), nil
	case n.Kind == tree.Map:
		return nil, &fault{source: n, err: &expression.Error{Message: "it is a map", Hint: "use a param that is a number or a list"}}
	case tree.HexColor(n.Text) != nil:
		return text(n.Text, at), nil
	case n.Kind == tree.Number:
		value := number(n.Number, at)
		if math.Abs(n.Number) >= 1<<53 { // a 64-bit integer keeps its digits
			value.Text = n.Text
		}
		return value, nil
	case n.Kind == tree.List:
		list := &tree.Node{Kind: tree.List, Pos: at}
		for _, item := range n.Items {
			value, fault := e.constant(item, s, at, depth+1)
			e.spend(item, at)
			if fault != nil || e.stopped {
				return list, fault
			}
			list.Items = append(list.Items, value)
		}
		return list, nil
	}
	program, err := s.expressions.Compile(n.DataText())
	if err != nil {
		return nil, &fault{source: n, err: err, awaits: err.Awaits}
	}
	if m, measures := program.Measures(); measures && !e.mayMeasure() {
		return nil, &fault{source: n, awaits: &m}
	}
	e.metWindow = e.metWindow || program.FollowsWindow()
	if program.Varies() != "" {
		return nil, &fault{source: n, varies: program.Varies()}
	}
	return resultOf(program, at), nil
}

// wholeParam returns the number, list, map or hex colour that a name stands for, through any params that only hand it on.
func (s *scope) wholeParam(name string) param {
	for range limit.SceneDepth { // params may name each other in a ring
		p, ok := s.param(name)
		if !ok {
			break
		}
		s.file.followed[name] = true
		if p.value.Kind >= tree.List || p.value.Kind == tree.Number || tree.HexColor(p.value.Text) != nil {
			return p
		}
		s = p.scope
		name = p.value.Text
	}
	return param{}
}

func resultOf(program *expression.Program, at diag.Pos) *tree.Node {
	var value expression.Value
	program.Eval(nil, &value)
	t := program.Type()
	if t.Rows == 1 && program.IsTruth() {
		return &tree.Node{Kind: tree.Bool, Number: value[0], Text: strconv.FormatBool(value[0] != 0), Pos: at}
	}
	if t.Rows == 1 {
		return number(value[0], at)
	}
	columns := &tree.Node{Kind: tree.List, Pos: at}
	for c := range t.Columns {
		column := &tree.Node{Kind: tree.List, Pos: at}
		for _, x := range value[c*t.Rows:][:t.Rows] {
			column.Items = append(column.Items, number(x, at))
		}
		columns.Items = append(columns.Items, column)
	}
	if t.Columns == 1 {
		return columns.Items[0]
	}
	return columns
}

func number(x float64, at diag.Pos) *tree.Node {
	return &tree.Node{Kind: tree.Number, Number: x, Text: strconv.FormatFloat(withoutNoise(x), 'f', -1, 64), Pos: at}
}

// withoutNoise takes 0.1 * 30 for 3, and -0 for 0.
func withoutNoise(x float64) float64 {
	switch whole := math.Round(x); {
	case x == 0:
		return 0
	case math.Abs(x-whole) <= 1e-14*math.Abs(whole):
		return whole
	}
	return x
}

// fit gives a computed value its rule, and the kind that the rule takes where a number and a boolean can stand for each other.
func fit(n *tree.Node, rule *tree.Rule) {
	rule = rule.For(n)
	n.Rule = rule
	numeric := rule.BranchFor(tree.Number)
	list := rule.BranchFor(tree.List)
	switch {
	case n.Kind == tree.List && list != nil:
		for _, item := range n.Items {
			fit(item, list.Items)
		}
	case n.Kind == tree.Bool && numeric != nil && rule.BranchFor(tree.Bool) == nil:
		n.Kind = tree.Number
		n.Text = strconv.Itoa(int(n.Number))
	case n.Kind == tree.Number && numeric == nil && rule.BranchFor(tree.Bool) != nil:
		n.Kind = tree.Bool
	case n.Kind == tree.Number && numeric != nil && numeric.Type == "integer":
		n.Number = withoutNoise(n.Number)
	}
}
