package expression

import (
	"slices"
	"strings"
)

// constructor builds a t by GLSL's rules.
func constructor(t Type) builder {
	return func(args []*node) *node {
		switch {
		case len(args) == 0:
			return nil
		case len(args) == 1 && args[0].typ == float && t.isMatrix():
			return diagonal(t, args[0])
		case len(args) == 1 && args[0].typ == float:
			return spread(t, args[0])
		case len(args) == 1 && args[0].typ.isMatrix() && t.isMatrix():
			return resize(t, args[0])
		}
		elements := 0
		for _, arg := range args {
			if elements >= t.size() || t.isMatrix() && arg.typ.isMatrix() {
				return nil
			}
			elements += arg.typ.size()
		}
		if elements < t.size() {
			return nil
		}
		return join(t, args...)
	}
}

func diagonal(t Type, arg *node) *node {
	moves := make([]move, t.Rows)
	for i := range moves {
		moves[i].to = i*t.Rows + i
	}
	return rearrange(t, Value{}, arg, moves)
}

// resize keeps a matrix's top left corner, and takes the rest from the identity.
func resize(t Type, arg *node) *node {
	var moves []move
	for c := range min(t.Columns, arg.typ.Columns) {
		for r := range min(t.Rows, arg.typ.Rows) {
			moves = append(moves, move{c*arg.typ.Rows + r, c*t.Rows + r})
		}
	}
	return rearrange(t, identity(t.Rows), arg, moves)
}

func transpose(args []*node) *node {
	if len(args) != 1 || !args[0].typ.isMatrix() {
		return nil
	}
	t := args[0].typ
	moves := make([]move, t.size())
	for i := range moves {
		moves[i] = move{i, i%t.Rows*t.Columns + i/t.Rows}
	}
	return rearrange(Type{t.Columns, t.Rows}, Value{}, args[0], moves)
}

// list makes a vector of floats, or a matrix of columns.
func list(items []*node, offset int) (*node, *Error) {
	const hint = "[1, 2, 3] is a vec3, and [[1, 0], [0, 1]] a mat2"
	if len(items) == 1 && items[0].typ == float {
		return items[0], nil
	}
	if len(items) < 2 || len(items) > 4 {
		return nil, errorAt(offset, "a list in an expression takes 2 to 4 items, not %d", len(items)).hint(hint)
	}
	item := items[0].typ
	switch {
	case item.isMatrix() || slices.ContainsFunc(items, func(n *node) bool { return n.typ != item }):
		return nil, errorAt(offset, "a list takes floats, or vectors of one size, not %s", describeTypes(items)).hint(hint)
	case item == float:
		return join(Type{len(items), 1}, items...), nil
	}
	return join(Type{item.Rows, len(items)}, items...), nil
}

func swizzle(of *node, letters string, offset int) (*node, *Error) {
	if of.typ.isMatrix() {
		return nil, errorAt(offset, "a %s has no .%s", of.typ, letters).hint("pick a column first, as in m[3].xyz")
	}
	size := of.typ.Rows
	sets := []string{"xyzw"[:size], "rgba"[:size], "stpq"[:size]}
	for _, set := range sets {
		if len(letters) > 4 || strings.Trim(letters, set) != "" {
			continue
		}
		moves := make([]move, len(letters))
		for i := range moves {
			moves[i] = move{strings.IndexByte(set, letters[i]), i}
		}
		return rearrange(Type{len(moves), 1}, Value{}, of, moves), nil
	}
	return nil, errorAt(offset, "a %s has no .%s", of.typ, letters).hint("use up to four letters from one of " + strings.Join(sets, ", "))
}
