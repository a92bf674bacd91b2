package expression

import "cmp"

// operation computes a value from up to three others. They pass by value to stay on the stack.
type operation func(a, b, c Value) Value

// node is a step of a program: a constant, a variable, an operation, or a rearrangement of elements.
type node struct {
	typ       Type
	varies    string // a variable that it depends on, if there is one
	animated  bool
	remembers bool
	isTruth   bool
	doubt     *Doubt // about it, or about a node that it comes of

	value Value // a constant, or what a rearrangement starts from
	read  func(Inputs) Value
	args  []*node
	apply operation
	moves [][]move // for each argument

	// name says what read or apply does: of nodes with the same types, those with one name do the same.
	name string
	// inPlace is apply without copying values, for the operations that large scenes repeat. It writes only the type's elements.
	inPlace func(out, a, b, c *Value)

	memory string // set for a call of previous or, with counts, of frames_since_change
	counts bool
}

// move copies one element of an argument to the result.
type move struct{ from, to int }

func (n *node) eval(in *Inputs) Value {
	switch {
	case n.read != nil:
		return n.read(*in)
	case n.counts:
		return n.countStillFrames(in)
	case n.memory != "":
		_, before := n.watch(in)
		return before
	case n.apply != nil:
		var args [3]Value
		for i, arg := range n.args {
			args[i] = arg.eval(in)
		}
		return n.apply(args[0], args[1], args[2])
	}
	result := n.value
	for i, arg := range n.args {
		value := arg.eval(in)
		for _, m := range n.moves[i] {
			result[m.to] = value[m.from]
		}
	}
	return result
}

// folded returns a new node n, which becomes its own value if no argument varies.
func (n *node) folded() *node {
	for _, arg := range n.args {
		n.varies = cmp.Or(n.varies, arg.varies)
		n.remembers = n.remembers || arg.remembers
		n.animated = n.animated || arg.animated
		n.doubt = cmp.Or(n.doubt, arg.doubt)
	}
	if n.varies == "" {
		*n = node{typ: n.typ, value: n.eval(nil), doubt: n.doubt}
	}
	return n
}

// named gives an operation its name, unless it has one or was folded.
func (n *node) named(name string) *node {
	if n.apply != nil && n.name == "" {
		n.name = name
	}
	return n
}

// withInPlace gives an operation its other form, unless it was folded.
func (n *node) withInPlace(inPlace func(out, a, b, c *Value)) *node {
	if n.apply != nil {
		n.inPlace = inPlace
	}
	return n
}

func number(x float64) *node { return &node{typ: float, value: Value{x}} }

func apply(t Type, op operation, args ...*node) *node {
	return (&node{typ: t, apply: op, args: args}).folded()
}

func rearrange(t Type, start Value, arg *node, moves []move) *node {
	return (&node{typ: t, value: start, args: []*node{arg}, moves: [][]move{moves}}).folded()
}

// join lays the elements of args end to end, until t is full.
func join(t Type, args ...*node) *node {
	n := &node{typ: t, args: args, moves: make([][]move, len(args))}
	to := 0
	for i, arg := range args {
		for from := 0; from < arg.typ.size() && to < t.size(); from, to = from+1, to+1 {
			n.moves[i] = append(n.moves[i], move{from, to})
		}
	}
	return n.folded()
}

// spread repeats a float to fill t. Any other value is returned as it is.
func spread(t Type, arg *node) *node {
	if arg.typ != float || t == float {
		return arg
	}
	moves := make([]move, t.size())
	for i := range moves {
		moves[i].to = i
	}
	return rearrange(t, Value{}, arg, moves)
}

// commonType returns the type that args share once floats are spread.
func commonType(args ...*node) (t Type, ok bool) {
	t = float
	for _, arg := range args {
		if t == float {
			t = arg.typ
		} else if arg.typ != float && arg.typ != t {
			return t, false
		}
	}
	return t, true
}

// scalarFunc is an operation on single elements.
type scalarFunc func(x, y, z float64) float64

// elementwise applies f to each element, spreading floats. It returns nil if the types differ.
func elementwise(f scalarFunc, args ...*node) *node {
	t, ok := commonType(args...)
	if !ok {
		return nil
	}
	spreadArgs := make([]*node, len(args))
	for i, arg := range args {
		spreadArgs[i] = spread(t, arg)
	}
	size := t.size()
	return apply(t, func(a, b, c Value) (result Value) {
		f.toEach(size, &result, &a, &b, &c)
		return result
	}, spreadArgs...).withInPlace(func(out, a, b, c *Value) { f.toEach(size, out, a, b, c) })
}

func (f scalarFunc) toEach(size int, out, a, b, c *Value) {
	for i := range out[:size] {
		out[i] = f(a[i], b[i], c[i])
	}
}
