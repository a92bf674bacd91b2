package spirv

// Finds the buffer elements that every invocation of a compute shader touches, with no test before it.

// Reach says that invocation x touches element Scale*x + Offset of an array in a block.
type Reach struct {
	Set, Binding  uint32
	Member        int // the array, among the block's members
	Scale, Offset int64
	Writes        bool
}

const (
	opLoopMerge      = 246
	opSelectionMerge = 247
	opReturn         = 253
	// mostSteps bounds the walk, since a function is walked again for each call.
	mostSteps = 1 << 14
	// mostFactor keeps the products of the walk far from overflowing.
	mostFactor = 1 << 24
)

// linear is scale*gl_GlobalInvocationID.x + offset, or a vector whose first component is that.
type linear struct{ scale, offset int64 }

type reachWalk struct {
	x       *index
	values  map[uint32]linear
	holds   map[uint32]linear // by variable
	aliases map[uint32]uint32 // from a pointer to the variable whose first component it leads to
	chains  map[uint32]Reach  // pointers into a block
	steps   int
	found   []Reach
}

// Reaches returns what the entry point touches before it has had a chance to return. It misses much, and invents nothing.
func (m *Module) Reaches() []Reach {
	x, err := newIndex(m.Words)
	if err != nil {
		return nil
	}
	entry, err := x.entryPoint(m.Stage, m.Entry)
	if err != nil {
		return nil
	}
	w := &reachWalk{x: x, values: map[uint32]linear{}, holds: map[uint32]linear{}, aliases: map[uint32]uint32{}, chains: map[uint32]Reach{}}
	for _, variable := range x.globals {
		if notes := x.notesOn(whole(variable[2])); notes.is(decorationBuiltIn) && notes.value(decorationBuiltIn) == builtInGlobalInvocationID {
			w.holds[variable[2]] = linear{scale: 1}
		}
	}
	w.walk(entry[2])
	return w.found
}

// walk follows what a function always runs. Of a branch or a loop it only notes what may change.
func (w *reachWalk) walk(function uint32) {
	var mergeBlock uint32 // of the construct that is being passed over
	for _, in := range w.x.body(function) {
		w.steps++
		switch op := in.op(); {
		case w.steps > mostSteps || op == opReturn || op == opReturnValue:
			return
		case mergeBlock == 0 && (op == opSelectionMerge || op == opLoopMerge):
			mergeBlock = in[1]
		case mergeBlock == 0:
			w.run(in)
		case op == opLabel && in[1] == mergeBlock:
			mergeBlock = 0
		default:
			w.passOver(in)
		}
	}
}

func (w *reachWalk) passOver(in instruction) {
	switch {
	case in.isAccessChain():
		w.aliases[in[2]] = w.variableOf(in[3])
	case in.op() == opFunctionCall: // which may store to any global
		clear(w.holds)
	case in.op() != opLoad:
		w.forgetOperands(in)
	}
}

func (w *reachWalk) forgetOperands(in instruction) {
	for id := range in.operands {
		delete(w.holds, w.variableOf(id))
	}
}

func (w *reachWalk) variableOf(pointer uint32) uint32 {
	if variable, ok := w.aliases[pointer]; ok {
		return variable
	}
	if w.x.def(pointer).isAccessChain() {
		return w.x.outermostChain(pointer).word(3)
	}
	return pointer
}

// leadsToFirst reports whether a pointer is a variable, or that of its first component.
func (w *reachWalk) leadsToFirst(pointer uint32) bool {
	chain := w.x.def(pointer)
	if !chain.isAccessChain() {
		return true
	}
	index, known := w.x.constants[chain.word(4)]
	return len(chain) == 5 && known && index == 0 && !w.x.def(chain[3]).isAccessChain()
}

func (w *reachWalk) valueOf(id uint32) (linear, bool) {
	if constant, ok := w.x.constants[id]; ok {
		return linear{offset: constant}, true
	}
	value, ok := w.values[id]
	return value, ok
}

func (w *reachWalk) run(in instruction) {
	_, result := in.typeAndResult()
	delete(w.values, result) // from an earlier call
	delete(w.chains, result)
	switch op := in.op(); {
	case in.isAccessChain():
		w.noteChain(in)
	case op == opLoad:
		w.touch(in[3], false)
		if value, ok := w.holds[w.variableOf(in[3])]; ok && w.leadsToFirst(in[3]) {
			w.values[result] = value
		}
	case op == opStore:
		w.touch(in[1], true)
		w.store(in[1], in[2])
	case in.isAtomic() && op != opAtomicStore:
		w.touch(in[3], op != opAtomicLoad)
	case op == opFunctionCall:
		w.call(in)
	default:
		w.compute(in)
		w.forgetOperands(in)
	}
}

func (w *reachWalk) store(pointer, object uint32) {
	variable := w.variableOf(pointer)
	delete(w.holds, variable)
	class := w.x.storageClass(pointer)
	isOwn := class == classFunction || class == classPrivate
	if value, ok := w.valueOf(object); ok && isOwn && w.leadsToFirst(pointer) {
		w.holds[variable] = value
	}
}

func (w *reachWalk) call(in instruction) {
	for i, parameter := range w.x.functions[in[3]].parameters {
		argument := in[4+i]
		delete(w.values, parameter)
		if value, ok := w.valueOf(argument); ok {
			w.values[parameter] = value
		}
		w.aliases[parameter] = parameter
		if w.leadsToFirst(argument) {
			w.aliases[parameter] = w.variableOf(argument)
		} else {
			delete(w.holds, w.variableOf(argument))
		}
	}
	w.walk(in[3])
	if w.mayReturnEarly(in[3]) { // then the walk has not seen all that it stores
		clear(w.holds)
	}
}

func (w *reachWalk) mayReturnEarly(function uint32) bool {
	returns := 0
	for _, in := range w.x.body(function) {
		w.steps++
		if in.op() == opReturn || in.op() == opReturnValue {
			returns++
		}
	}
	return returns > 1
}

func (w *reachWalk) compute(in instruction) {
	a, hasFirst := w.valueOf(in.word(3))
	b, hasSecond := w.valueOf(in.word(4))
	var result linear
	switch op := in.op(); {
	case !hasFirst:
		return
	case op == opBitcast || op == opCopyObject || op == opUConvert || op == opSConvert:
		result = a
	case op == opCompositeExtract && len(in) == 5 && in[4] == 0:
		result = a
	case op == opIAdd && hasSecond:
		result = linear{a.scale + b.scale, a.offset + b.offset}
	case op == opIMul && hasSecond && a.scale*b.scale == 0:
		result = linear{a.scale*b.offset + b.scale*a.offset, a.offset * b.offset}
	default:
		return
	}
	if min(result.scale, result.offset) >= 0 && max(result.scale, result.offset) <= mostFactor {
		w.values[in[2]] = result
	}
}

func (w *reachWalk) noteChain(chain instruction) {
	if reach, ok := w.chains[chain[3]]; ok {
		w.chains[chain[2]] = reach
		return
	}
	variable := w.x.def(chain[3])
	notes := w.x.notesOn(whole(chain[3]))
	member, isMember := w.x.constants[chain.word(4)]
	element, isLinear := w.valueOf(chain.word(5))
	isBlock := variable.op() == opVariable && notes.is(decorationBinding) && w.x.def(w.x.pointee(variable)).op() == opTypeStruct
	if isBlock && isMember && isLinear && element.scale > 0 {
		w.chains[chain[2]] = Reach{
			Set:     notes.value(decorationSet),
			Binding: notes.value(decorationBinding),
			Member:  int(member),
			Scale:   element.scale,
			Offset:  element.offset,
		}
	}
}

func (w *reachWalk) touch(pointer uint32, writes bool) {
	if reach, ok := w.chains[pointer]; ok {
		reach.Writes = writes
		w.found = append(w.found, reach)
	}
}

// CastsFloatBits reports whether the module takes a float's bits for an integer's, or the reverse.
func (m *Module) CastsFloatBits() bool {
	x, err := newIndex(m.Words)
	if err != nil {
		return false
	}
	isFloat := func(t instruction) bool { return x.scalarOf(t).op() == opTypeFloat }
	for _, in := range instructions(x.words, headerWords, len(x.words)) {
		if in.op() == opBitcast && isFloat(x.def(in[1])) != isFloat(x.typeOf(in[3])) {
			return true
		}
	}
	return false
}
