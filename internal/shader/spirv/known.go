package spirv

// What is known of code before it runs: which instructions constants switch off, and which values are constants in disguise.

import (
	"cmp"
	"math"
	"slices"
)

const (
	opBranch            = 249
	opBranchConditional = 250
	opSwitch            = 251
)

// liveInstruction is one that no constant condition passes over.
type liveInstruction struct {
	in     instruction
	always bool // nothing is tested on the way to it
}

// liveness finds the blocks that can run.
type liveness struct {
	index       *index
	blocks      map[uint32][]instruction // by label
	firstBlocks map[uint32]uint32        // by function
	dead        map[uint32]bool          // by label, as far as the last walk showed
	conditions  map[uint32]Known[uint32]
}

// liveCode returns the live instructions of an entry point's call tree.
func (x *index) liveCode(entry uint32) (live []liveInstruction) {
	l := &liveness{index: x, blocks: map[uint32][]instruction{}, firstBlocks: map[uint32]uint32{}}
	for id := range x.functions {
		var label uint32
		for _, in := range x.body(id) {
			if in.op() == opLabel {
				label = in[1]
				l.firstBlocks[id] = cmp.Or(l.firstBlocks[id], label)
			}
			l.blocks[label] = append(l.blocks[label], in)
		}
	}
	delete(l.blocks, 0) // the parameters
	const mostWalks = 8 // each && or || may take one more, since its result comes from whichever blocks can run
	for range mostWalks {
		before := len(l.dead)
		live = l.walk(entry)
		if len(l.dead) == before {
			break
		}
	}
	return live
}

func (l *liveness) walk(entry uint32) (live []liveInstruction) {
	type start struct {
		label  uint32
		always bool
	}
	l.conditions = map[uint32]Known[uint32]{}
	unreached := map[uint32]bool{}
	for label := range l.blocks {
		unreached[label] = true
	}
	for queue := []start{{l.firstBlocks[entry], true}}; len(queue) > 0; queue = queue[1:] {
		block := queue[0]
		if !unreached[block.label] {
			continue
		}
		delete(unreached, block.label)
		for _, in := range l.blocks[block.label] {
			live = append(live, liveInstruction{in, block.always})
			l.evaluate(in)
			if in.op() == opFunctionCall {
				queue = append(queue, start{l.firstBlocks[in[3]], block.always})
			}
			next := l.successors(in)
			for _, label := range next {
				queue = append(queue, start{label, block.always && len(next) == 1})
			}
		}
	}
	l.dead = unreached
	return live
}

func (l *liveness) condition(id uint32) Known[uint32] {
	if value, isConstant := l.index.constants[id]; isConstant {
		return Known[uint32]{uint32(value), true}
	}
	return l.conditions[id]
}

// evaluate notes the conditions that a constant decides, as in: SHADOWS && distance < 10
func (l *liveness) evaluate(in instruction) {
	switch in.op() {
	case opLogicalAnd, opLogicalOr:
		deciding := Known[uint32]{IsKnown: true}
		if in.op() == opLogicalOr {
			deciding.Value = 1
		}
		if l.condition(in[3]) == deciding || l.condition(in[4]) == deciding {
			l.conditions[in[2]] = deciding
		}
	case opPhi:
		var values []Known[uint32]
		for i := 3; i+1 < len(in); i += 2 {
			if !l.dead[in[i+1]] {
				values = append(values, l.condition(in[i]))
			}
		}
		values = slices.Compact(values)
		if len(values) == 1 {
			l.conditions[in[2]] = values[0]
		}
	}
}

// successors is that of liveness, for code that has not been walked: only plain constants decide a branch.
func (x *index) successors(in instruction) []uint32 { return (&liveness{index: x}).successors(in) }

// successors returns the labels that an instruction may branch to.
func (l *liveness) successors(in instruction) (labels []uint32) {
	switch in.op() {
	case opBranch:
		return in[1:2]
	case opBranchConditional:
		if condition := l.condition(in[1]); !condition.IsKnown {
			return in[2:4]
		} else if condition.Value != 0 {
			return in[2:3]
		}
		return in[3:4]
	case opSwitch:
		selector := l.condition(in[1])
		labels = []uint32{in[2]}
		for i := 3; i+1 < len(in); i += 2 {
			if !selector.IsKnown {
				labels = append(labels, in[i+1])
			} else if selector.Value == in[i] {
				return in[i+1 : i+2]
			}
		}
	}
	return labels
}

// Known is an operand's value, if the code shows it.
type Known[T uint32 | float32] struct {
	Value   T
	IsKnown bool
}

// constantFinder sees through the variables and parameters that only ever hold one constant, as in: uint flags = 4;
type constantFinder struct {
	index  *index
	flow   *flow
	stored map[uint32][]uint32 // the values, by variable; 0 stands for one that is not known
	found  map[uint32]uint32   // the constant, by value or pointer; 0 for none
}

func newConstantFinder(f *flow, live []liveInstruction) *constantFinder {
	c := &constantFinder{index: f.index, flow: f, stored: map[uint32][]uint32{}, found: map[uint32]uint32{}}
	for _, l := range live {
		switch in := l.in; in.op() {
		case opLoad, opVariable:
		case opStore:
			c.stored[in[1]] = append(c.stored[in[1]], in[2])
		case opFunctionCall:
			for i, parameter := range f.index.functions[in[3]].parameters {
				if f.uses[whole(parameter)]&written != 0 {
					c.stored[in[4+i]] = append(c.stored[in[4+i]], 0)
				}
			}
		default:
			for id := range in.operands {
				if f.index.def(id).op() == opVariable {
					c.stored[id] = append(c.stored[id], 0)
				}
			}
		}
	}
	return c
}

// constant returns the id of the constant that a value is, or that a pointer leads to. It is 0 if there is none.
func (c *constantFinder) constant(id uint32) uint32 {
	if constant, isSeen := c.found[id]; isSeen {
		return constant
	}
	c.found[id] = 0 // in case it depends on itself
	c.found[id] = c.follow(id)
	return c.found[id]
}

func (c *constantFinder) follow(id uint32) uint32 {
	switch in := c.index.def(id); in.op() {
	case opConstant, opSpecConstant, opSpecConstantOp, opConstantComposite, opSpecComposite:
		return id
	case opLoad, opCopyObject:
		return c.constant(in[3])
	case opBitcast:
		if c.index.typeOf(id).op() == opTypeInt && c.index.typeOf(in[3]).op() == opTypeInt {
			return c.constant(in[3])
		}
	case opVariable:
		if in[3] == classFunction || in[3] == classPrivate {
			return c.common(append(c.stored[id], in.from(4)...))
		}
	case opFunctionParameter:
		if c.flow.uses[whole(id)]&written == 0 {
			return c.common(c.arguments(id))
		}
	}
	return 0
}

// arguments returns what each call gives a parameter that is a pointer.
func (c *constantFinder) arguments(id uint32) (arguments []uint32) {
	owner := c.flow.owners[id]
	for _, call := range c.flow.calls[owner.function] {
		arguments = append(arguments, call.word(4+owner.position))
	}
	return arguments
}

func (c *constantFinder) common(values []uint32) (constant uint32) {
	for _, value := range values {
		constant = c.constant(value)
		if constant != c.constant(values[0]) {
			return 0
		}
	}
	return constant
}

func (c *constantFinder) integer(id uint32) Known[uint32] {
	value, isKnown := c.index.constants[c.constant(id)]
	return Known[uint32]{uint32(value), isKnown}
}

func (c *constantFinder) float(id uint32) Known[float32] {
	in := c.index.def(c.constant(id))
	return Known[float32]{math.Float32frombits(in.word(3)), in.isAnyOf(opConstant, opSpecConstant)}
}

func (c *constantFinder) vector(id uint32) (components [3]Known[float32]) {
	for i := range components {
		components[i] = c.float(c.index.component(c.constant(id), uint32(i)))
	}
	return components
}
