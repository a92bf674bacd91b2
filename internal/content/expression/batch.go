package expression

// A Batch works out all the animated expressions of a frame together.
//
// It is made in two steps. First the programs' nodes become terms, and nodes that do the same to the same
// terms become one, however they were written: a param, or a camera that each object spells out. What is
// the same in every frame becomes a constant. Then each term gets a place for its value, which it gives
// up after its last use, so that thousands of objects work in the same few cache lines.

import (
	encode "encoding/binary"
	"math"
	"slices"
)

// Item is a program, and the target_size that it sees.
type Item struct {
	Program    *Program
	TargetSize [2]float64
}

// Batch is for one goroutine.
type Batch struct {
	steps   []step
	results []result // by item
}

// step computes one term.
type step struct {
	node *node // one that does what the term does; its own arguments do not count
	out  *Value
	args []*Value
}

// result is where an item's value is, once that many steps have run.
type result struct {
	steps int
	value *Value
}

// NewBatch prepares the items for frames of one resolution.
func NewBatch(resolution [2]float64, items []Item) *Batch {
	m := merger{
		fixed:      Inputs{Resolution: resolution},
		byNode:     map[sizedNode]int{},
		byKey:      map[string]int{},
		operations: map[string]*node{},
	}
	roots, ends := make([]int, len(items)), make([]int, len(items))
	for i, item := range items {
		m.fixed.TargetSize = item.TargetSize
		roots[i] = m.termOf(item.Program.root)
		m.terms[roots[i]].uses++
		ends[i] = len(m.terms)
	}
	return schedule(m.terms, roots, ends)
}

// Steps returns how many operations a frame takes.
func (b *Batch) Steps() int { return len(b.steps) }

// Eval gives take each item's value, which is the one that Program.Eval gives, and is good until take returns.
// It allocates nothing, and it changes in.TargetSize.
func (b *Batch) Eval(in *Inputs, take func(item int, value *Value)) {
	next := 0
	for i, r := range b.results {
		for ; next < r.steps; next++ {
			b.steps[next].run(in)
		}
		take(i, r.value)
	}
}

func (s *step) run(in *Inputs) {
	switch n, args := s.node, s.args; {
	case n.inPlace != nil:
		n.inPlace(s.out, args[0], args[min(1, len(args)-1)], args[len(args)-1])
	case n.apply != nil: // an operation ignores the arguments that it does not take
		*s.out = n.apply(*args[0], *args[min(1, len(args)-1)], *args[len(args)-1])
	case n.read != nil:
		*s.out = n.read(*in)
	case n.counts:
		in.TargetSize = [2]float64(args[0][:])
		*s.out = n.countStillFrames(in)
	case n.memory != "":
		in.TargetSize = [2]float64(args[0][:])
		*s.out = n.note(in, *args[1])
	default:
		*s.out = n.value
		for i, arg := range args {
			for _, m := range n.moves[i] {
				s.out[m.to] = arg[m.from]
			}
		}
	}
}

// term is a constant, or what a node does with other terms.
type term struct {
	typ   Type
	node  *node // nil for a constant
	args  []int
	value *Value
	uses  int
}

// merger turns nodes into terms, each after its arguments.
type merger struct {
	fixed      Inputs
	terms      []term
	byNode     map[sizedNode]int
	byKey      map[string]int
	operations map[string]*node // the first node of each kind, which stands for all, and so stays in the cache
	key        []byte
}

type sizedNode struct {
	node       *node
	targetSize [2]float64
}

func (m *merger) termOf(n *node) int {
	switch {
	case n.varies == "":
		return m.constant(n.typ, &n.value)
	case n.read != nil && n.name != "" && n.animated:
		return m.operation(n, nil)
	}
	sized := sizedNode{n, m.fixed.TargetSize}
	index, ok := m.byNode[sized]
	if ok {
		return index
	}
	if n.animated {
		index = m.operation(n, m.argumentsOf(n))
	} else {
		value := n.eval(&m.fixed)
		index = m.constant(n.typ, &value)
	}
	m.byNode[sized] = index
	return index
}

func (m *merger) argumentsOf(n *node) (args []int) {
	if n.memory != "" { // the past is kept for each target_size
		args = append(args, m.constant(vec2, &Value{m.fixed.TargetSize[0], m.fixed.TargetSize[1]}))
	}
	if !n.counts { // that one watches its arguments itself
		for _, arg := range n.args {
			args = append(args, m.termOf(arg))
		}
	}
	return args
}

func (m *merger) constant(t Type, value *Value) int {
	m.key = appendValue(append(m.key[:0], 'c', byte(t.Rows), byte(t.Columns)), t, value)
	return m.find(term{typ: t, value: value})
}

func (m *merger) operation(n *node, args []int) int {
	if n.name == "" && (n.apply != nil || n.read != nil) { // nothing tells what it does, so it is like no other
		return m.add(term{typ: n.typ, node: n, args: args})
	}
	m.key = n.appendOperation(append(m.key[:0], 'o'))
	first := m.operations[string(m.key)]
	if first == nil {
		first = n
		m.operations[string(m.key)] = n
	}
	for _, arg := range args {
		m.key = encode.LittleEndian.AppendUint32(m.key, uint32(arg))
	}
	return m.find(term{typ: n.typ, node: first, args: args})
}

// find returns the term of the present key, which is t if there was none.
func (m *merger) find(t term) int {
	index, ok := m.byKey[string(m.key)]
	if !ok {
		index = m.add(t)
		m.byKey[string(m.key)] = index
	}
	return index
}

func (m *merger) add(t term) int {
	for _, arg := range t.args {
		m.terms[arg].uses++
	}
	m.terms = append(m.terms, t)
	return len(m.terms) - 1
}

// appendOperation adds all that decides what a node does with its arguments.
func (n *node) appendOperation(key []byte) []byte {
	for _, text := range [...]string{n.name, n.memory} {
		key = append(encode.AppendUvarint(key, uint64(len(text))), text...)
	}
	key = encode.AppendUvarint(append(key, byte(n.typ.Rows), byte(n.typ.Columns)), uint64(len(n.args)))
	for _, arg := range n.args {
		key = append(key, byte(arg.typ.Rows), byte(arg.typ.Columns))
	}
	for _, moves := range n.moves {
		key = append(key, byte(len(moves)))
		for _, m := range moves {
			key = append(key, byte(m.from), byte(m.to))
		}
	}
	return appendValue(key, n.typ, &n.value)
}

func appendValue(key []byte, t Type, value *Value) []byte {
	for _, x := range value[:t.size()] {
		key = encode.LittleEndian.AppendUint64(key, math.Float64bits(x))
	}
	return key
}

// schedule lays out the steps and the constants in the order of their use. An item needs the terms before its end.
func schedule(terms []term, roots, ends []int) *Batch {
	constantCount, argCount := 0, 0
	for i := range terms {
		argCount += len(terms[i].args)
		if terms[i].node == nil {
			constantCount++
		}
	}
	b := &Batch{steps: make([]step, 0, len(terms)-constantCount), results: make([]result, len(roots))}
	constants := make([]Value, 0, constantCount)
	args := make([]*Value, 0, argCount)
	free := map[Type][]*Value{} // by type, so that the elements beyond it stay zero
	use := func(index int) *Value {
		t := &terms[index]
		t.uses--
		if t.uses == 0 && t.node != nil {
			free[t.typ] = append(free[t.typ], t.value)
		}
		return t.value
	}
	next := 0
	for item, root := range roots {
		for ; next < ends[item]; next++ {
			t := &terms[next]
			if t.node == nil {
				constants = append(constants, *t.value)
				t.value = &constants[len(constants)-1]
				continue
			}
			if spare := free[t.typ]; len(spare) > 0 { // before its arguments give up theirs
				t.value = spare[len(spare)-1]
				free[t.typ] = spare[:len(spare)-1]
			} else {
				t.value = new(Value)
			}
			for _, arg := range t.args {
				args = append(args, use(arg))
			}
			b.steps = append(b.steps, step{t.node, t.value, slices.Clip(args[len(args)-len(t.args):])})
		}
		b.results[item] = result{len(b.steps), use(root)}
	}
	return b
}
