package expression

import (
	"cmp"
	"errors"
	"slices"
	"strconv"
	"strings"

	"github.com/expr-lang/expr/ast"

	"github.com/vkrun/vkrun/internal/base/limit"
)

// compiler turns the syntax tree of one source into nodes, checking types as it goes.
type compiler struct {
	scope  *Scope
	text   []rune
	size   int
	named  bool // it has met a param or a loop's index
	sizes  sizes
	unused bool // inside a branch that a constant condition rules out
}

// source returns the token that a syntax node stands at, and its offset.
func (c *compiler) source(tree ast.Node) (token string, offset int) {
	at := tree.Location()
	return string(c.text[at.From:at.To]), at.From
}

func (c *compiler) compile(tree ast.Node) (*node, *Error) {
	token, offset := c.source(tree)
	c.scope.shared.depth++
	defer func() { c.scope.shared.depth-- }()
	if err := cmp.Or(c.grow(1, offset), c.scope.spend(1, offset)); err != nil {
		return nil, err
	}
	n, err := c.translate(tree, token, offset)
	if err == nil && n.varies == "" && !c.unused && !n.value.finite() {
		return nil, errorAt(offset, "%q gives a value that is infinite or not a number", token).hint(undefinedHint(token))
	}
	return n, err
}

func undefinedHint(token string) string {
	switch token {
	case "/", "%", "mod":
		return "the divisor must not be zero"
	case "normalize", "rotate":
		return "a direction must not be of zero length"
	case "look_at":
		return "eye and target must differ, and up must not lie along the line between them"
	case "perspective", "ortho":
		return "the volume must have a width, a height and a depth"
	case "inverse":
		return "a matrix whose determinant is zero has no inverse"
	}
	return "keep the arguments in the range where it is defined"
}

func (c *compiler) grow(nodes, offset int) *Error {
	c.size += nodes
	if max(c.size, c.scope.shared.depth) <= limit.ExpressionNodes {
		return nil
	}
	return overLimit(offset, "with its params expanded, the expression is over the limit of %d terms", limit.ExpressionNodes)
}

func (c *compiler) translate(tree ast.Node, token string, offset int) (*node, *Error) {
	switch tree := tree.(type) {
	case *ast.IdentifierNode:
		if startsNumber(c.text, offset) {
			return parseNumber(token, offset)
		}
		return c.name(token, offset)
	case *ast.UnaryNode:
		operand, err := c.compile(tree.Node)
		if err != nil {
			return nil, err
		}
		return unary(token, offset, operand)
	case *ast.BinaryNode:
		return c.binary(tree, token, offset)
	case *ast.ConditionalNode:
		return c.conditional(tree)
	case *ast.CallNode:
		return c.call(tree, token, offset)
	case *ast.MemberNode:
		return c.member(tree, token, offset)
	case *ast.ArrayNode:
		items, err := c.compileAll(tree.Nodes)
		if err != nil {
			return nil, err
		}
		return list(items, offset)
	case *ast.SliceNode:
		return nil, errorAt(offset, "expressions have no slices").hint("pick components with a swizzle, such as v.xy")
	}
	return nil, errorAt(offset, "expressions do not have this syntax").hint(languageHint)
}

func (c *compiler) compileAll(trees []ast.Node) ([]*node, *Error) {
	nodes := make([]*node, len(trees))
	for i, tree := range trees {
		var err *Error
		nodes[i], err = c.compile(tree)
		if err != nil {
			return nil, err
		}
	}
	return nodes, nil
}

// compileBranch lets a branch that is never taken be infinite, as in "n > 0 ? 1/n : 0".
func (c *compiler) compileBranch(tree ast.Node, unused bool) (*node, *Error) {
	outer := c.unused
	c.unused = outer || unused
	defer func() { c.unused = outer }()
	return c.compile(tree)
}

func parseNumber(token string, offset int) (*node, *Error) {
	digits := strings.TrimSuffix(strings.ToLower(token), "u")
	if strings.HasPrefix(digits, "0x") {
		digits += "p0" // Go wants an exponent after hexadecimal digits
	}
	value, err := strconv.ParseFloat(strings.TrimSuffix(digits, "f"), 64)
	switch {
	case err == nil:
		return number(value), nil
	case errors.Is(err, strconv.ErrRange):
		return nil, errorAt(offset, "%s is too large for a float", token).hint("write a smaller number")
	case strings.Contains(token, ".."):
		return nil, errorAt(offset, "expressions have no ranges").hint("list the values, as in [1, 2, 3]")
	}
	return nil, errorAt(offset, "%q is not a number", token).hint("write numbers as 2, 0.5 or 1e3, and products as 2 * pi")
}

func (c *compiler) name(name string, offset int) (*node, *Error) {
	if value, ok := c.scope.indexValue(name); ok {
		c.named = true
		return number(value), nil
	}
	if c.scope.shared.atOneSize && (name == Resolution || name == "aspect") {
		return c.windowVariable(findVariable(name), offset)
	}
	if v := findVariable(name); v != nil {
		return &node{typ: v.typ, name: name, varies: name, animated: v.animated, read: v.read}, nil
	}
	if _, ok := c.scope.params.byName[name]; ok {
		program, err := c.scope.compileParam(name, offset, func(param Param) (*Program, *Error) { return param.Scope.Compile(param.Source) })
		if err != nil {
			return nil, err
		}
		return c.adopt(program, offset)
	}
	if value, ok := findConstant(name); ok {
		return &node{typ: float, value: Value{value}, isTruth: name == "true" || name == "false"}, nil
	}
	if NeedsCamera(name) && !c.scope.shared.hasCamera {
		return nil, errorAt(offset, "unknown name %q", name).
			hint("add camera: {eye: [0, 1, 4]} to the scene, which gives view, projection, eye, near and far; or add a param")
	}
	if v := findInputVariable(name); v != nil {
		return v.node(), nil
	}
	if IsCameraPlane(name) {
		return c.measure(Measure{Of: name}, offset)
	}
	if slices.Contains(functionNames(), name) && !slices.Contains(measuringFunctions, name) { // those are likelier a missing param
		return nil, errorAt(offset, "%s is a function, not a value", name).hint("call it, as in " + name + "(...)")
	}
	return nil, errorAt(offset, "unknown name %q", name).suggest(name, "names", c.scope.knownNames())
}

// adopt takes a param's program, or that of one of its items, into the one being compiled.
func (c *compiler) adopt(program *Program, offset int) (*node, *Error) {
	c.named = true
	c.sizes.add(program.sizes)
	return program.root, c.grow(program.size, offset)
}

func (c *compiler) binary(tree *ast.BinaryNode, token string, offset int) (*node, *Error) {
	operator := tree.Operator
	if token == "!" { // masked as a minus
		return nil, errorAt(offset, `unexpected "!"`).hint(`write "!=" to compare`)
	}
	left, err := c.compile(tree.Left)
	if err != nil {
		return nil, err
	}
	isAnd := operator == "&&" || operator == "and"
	isOr := operator == "||" || operator == "or"
	holds := left.value[0] != 0
	settles := isAnd && !holds || isOr && holds
	decided := left.varies == "" && settles
	right, err := c.compileBranch(tree.Right, decided)
	if err != nil {
		return nil, err
	}
	divides := operator == "/" || operator == "%"
	byZero := right.varies == "" && slices.Contains(right.value[:right.typ.size()], 0)
	if divides && byZero && !c.unused {
		return nil, errorAt(offset, "division by zero gives a value that is infinite or not a number").hint(undefinedHint(operator))
	}
	return binary(operator, offset, left, right)
}

func (c *compiler) conditional(tree *ast.ConditionalNode) (*node, *Error) {
	_, offset := c.source(tree.Cond)
	if tree.Exp1 == tree.Cond {
		return nil, errorAt(offset, `a value is missing between "?" and ":"`).hint("write c ? a : b")
	}
	condition, err := c.compile(tree.Cond)
	if err != nil {
		return nil, err
	}
	if condition.typ != float {
		return nil, errorAt(offset, "a condition must be a float or a comparison, not a %s", condition.typ).
			hint("compare one component, as in v.x > 0")
	}
	holds := condition.value[0] != 0
	yes, err := c.compileBranch(tree.Exp1, condition.varies == "" && !holds)
	if err != nil {
		return nil, err
	}
	no, err := c.compileBranch(tree.Exp2, condition.varies == "" && holds)
	switch {
	case err != nil:
		return nil, err
	case yes.typ != no.typ:
		_, offset = c.source(tree.Exp2)
		return nil, errorAt(offset, `the two sides of ":" must be of one type, not %s and %s`, yes.typ, no.typ).
			hint("convert one, as in " + yes.typ.String() + "(...)")
	case condition.varies != "":
		return apply(yes.typ, choose, condition, yes, no).named("?"), nil
	case holds:
		return yes, nil
	}
	return no, nil
}

func choose(condition, yes, no Value) Value {
	if condition[0] != 0 {
		return yes
	}
	return no
}

func (c *compiler) call(tree *ast.CallNode, name string, offset int) (*node, *Error) {
	if _, ok := tree.Callee.(*ast.IdentifierNode); !ok {
		return nil, errorAt(offset, "expressions have no methods").hint("write " + name + "(v), not v." + name + "()")
	}
	if startsNumber(c.text, offset) {
		return nil, errorAt(offset, "an operator is missing after %s", name).hint("write " + name + " * (...)")
	}
	if slices.Contains(keyFunctions, name) {
		return c.key(name, tree, offset)
	}
	if slices.Contains(measuringFunctions, name) {
		return c.measureCall(name, tree, offset)
	}
	f := findFunction(name)
	if f == nil && !remembers(name) {
		return nil, errorAt(offset, "unknown function %q", name).suggestFunction(name)
	}
	args, err := c.compileAll(tree.Arguments)
	if err != nil {
		return nil, err
	}
	if f == nil {
		return c.remember(name, offset, args)
	}
	return f.call(args, offset)
}

func (c *compiler) member(tree *ast.MemberNode, token string, offset int) (*node, *Error) {
	_, isSwizzle := tree.Property.(*ast.StringNode)
	if name, items := c.table(tree.Node); items != nil && !isSwizzle {
		index, err := c.compile(tree.Property)
		if err != nil {
			return nil, err
		}
		return c.tableItem(name, items, index, offset)
	}
	of, err := c.compile(tree.Node)
	if err != nil {
		return nil, err
	}
	if isSwizzle {
		return swizzle(of, token, offset)
	}
	index, err := c.compile(tree.Property)
	if err != nil {
		return nil, err
	}
	count := of.typ.Rows
	item := float
	if of.typ.isMatrix() {
		count = of.typ.Columns
		item = Type{of.typ.Rows, 1}
	}
	if of.typ == float {
		return nil, errorAt(offset, "a float cannot be indexed").hint("index a vector or a matrix")
	}
	i, err := checkIndex(index, count, of.typ.String(), offset)
	if err != nil {
		return nil, err
	}
	moves := make([]move, item.Rows)
	for row := range moves {
		moves[row] = move{i*item.Rows + row, row}
	}
	return rearrange(item, Value{}, of, moves), nil
}
