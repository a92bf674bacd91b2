package expression

import "math"

func truth(holds bool) float64 {
	if holds {
		return 1
	}
	return 0
}

func unary(operator string, offset int, operand *node) (*node, *Error) {
	switch {
	case operator == "+":
		return operand, nil
	case operator == "-":
		return elementwise(func(x, _, _ float64) float64 { return -x }, operand).named(operator), nil
	case operand.typ != float:
		return nil, errorAt(offset, "%q takes a float, not a %s", operator, operand.typ).hint("pick one component, as in v.x")
	}
	negation := elementwise(func(x, _, _ float64) float64 { return truth(x == 0) }, operand).named(operator)
	negation.isTruth = true
	return negation, nil
}

func binary(operator string, offset int, left, right *node) (*node, *Error) {
	var result *node
	hint := "use operands of one type, or a float on one side"
	arithmetic := arithmeticOperator(operator)
	test := testOperator(operator)
	hasMatrix := left.typ.isMatrix() || right.typ.isMatrix()
	hasFloat := left.typ == float || right.typ == float
	switch {
	case operator == "*" && hasMatrix && !hasFloat:
		result = product(left, right)
		hint = "the left side needs as many columns as the right has rows; vec4(p, 1) extends a point, and mat3(m) cuts a matrix"
	case (operator == "**" || operator == "^") && hasMatrix:
		hint = "multiply matrices with *"
	case arithmetic != nil:
		result = elementwise(arithmetic, left, right)
	case operator == "==" || operator == "!=":
		result = equality(operator == "==", left, right)
		hint = "compare values of one type"
	case test == nil:
		return nil, errorAt(offset, "expressions have no operator %q", operator).
			hint("the operators are + - * / % ** ^ == != < <= > >= && || ! and ?:")
	case left.typ == float && right.typ == float:
		result = elementwise(test, left, right)
	default:
		hint = "it takes floats; pick one component, as in v.x, or use step(edge, v)"
	}
	if result == nil {
		return nil, errorAt(offset, "cannot compute %s %s %s", left.typ, operator, right.typ).hint(hint)
	}
	result.isTruth = arithmeticOperator(operator) == nil
	return result.named(operator), nil
}

func arithmeticOperator(operator string) scalarFunc {
	switch operator {
	case "+":
		return func(x, y, _ float64) float64 { return x + y }
	case "-":
		return func(x, y, _ float64) float64 { return x - y }
	case "*":
		return func(x, y, _ float64) float64 { return x * y }
	case "/":
		return func(x, y, _ float64) float64 { return x / y }
	case "%":
		return func(x, y, _ float64) float64 { return mod(x, y) }
	case "**", "^":
		return func(x, y, _ float64) float64 { return math.Pow(x, y) }
	}
	return nil
}

func testOperator(operator string) scalarFunc {
	switch operator {
	case "<":
		return func(x, y, _ float64) float64 { return truth(x < y) }
	case "<=":
		return func(x, y, _ float64) float64 { return truth(x <= y) }
	case ">":
		return func(x, y, _ float64) float64 { return truth(x > y) }
	case ">=":
		return func(x, y, _ float64) float64 { return truth(x >= y) }
	case "&&", "and":
		return func(x, y, _ float64) float64 { return truth(x != 0 && y != 0) }
	case "||", "or":
		return func(x, y, _ float64) float64 { return truth(x != 0 || y != 0) }
	}
	return nil
}

func equality(equal bool, left, right *node) *node {
	if left.typ != right.typ {
		return nil
	}
	return apply(float, func(a, b, _ Value) Value { return Value{truth((a == b) == equal)} }, left, right)
}

// product is the product of linear algebra, in which a vector on the left is a row.
func product(left, right *node) *node {
	rows, inner, columns := left.typ.Rows, left.typ.Columns, right.typ.Columns
	t := Type{rows, columns}
	if !left.typ.isMatrix() {
		rows = 1
		inner = left.typ.Rows
		t = Type{columns, 1}
	}
	if inner != right.typ.Rows {
		return nil
	}
	n := apply(t, func(a, b, _ Value) (result Value) {
		for c := range columns {
			for r := range rows {
				for k := range inner {
					result[c*rows+r] += a[k*rows+r] * b[c*inner+k]
				}
			}
		}
		return result
	}, left, right).named("product") // "*" is that of each element
	if left.typ == mat4 && right.typ == mat4 {
		return n.withInPlace(multiplyMat4)
	}
	return n
}

// multiplyMat4 is product's loop unrolled. Its sums start from 0 too, which turns a -0 into 0.
func multiplyMat4(out, a, b, _ *Value) {
	for c := 0; c <= 12; c += 4 {
		x := b[c]
		y := b[c+1]
		z := b[c+2]
		w := b[c+3]
		out[c] = 0 + a[0]*x + a[4]*y + a[8]*z + a[12]*w
		out[c+1] = 0 + a[1]*x + a[5]*y + a[9]*z + a[13]*w
		out[c+2] = 0 + a[2]*x + a[6]*y + a[10]*z + a[14]*w
		out[c+3] = 0 + a[3]*x + a[7]*y + a[11]*z + a[15]*w
	}
}
