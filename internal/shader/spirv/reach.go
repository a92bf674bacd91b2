package spirv

// Finds the buffer elements that every invocation of a compute or raygen shader touches, with no test before it.

// Reach says that each invocation touches element dot(Scale, gl_GlobalInvocationID) + Offset of an array in a block.
type Reach struct {
	Set, Binding uint32
	Member       int // the array, among the block's members
	Scale        [3]int64
	Offset       int64
	Writes       bool
}

const (
	opVectorShuffle  = 79
	opLoopMerge      = 246
	opSelectionMerge = 247
	opReturn         = 253
	// mostSteps bounds the walk, since a function is walked again for each call.
	mostSteps = 1 << 14
)

// wholeVariable is the component of a pointer that is no access chain.
const wholeVariable = -1

type reachWalk struct {
	x       *index
	values  map[uint32]linears
	holds   map[uint32]linears // by variable
	aliases map[uint32]uint32  // from a pointer to the variable that it leads to
	chains  map[uint32]Reach   // pointers into a block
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
	w := &reachWalk{x: x, values: map[uint32]linears{}, holds: map[uint32]linears{}, aliases: map[uint32]uint32{}, chains: map[uint32]Reach{}}
	for _, variable := range x.globals {
		builtIn := x.notesOn(whole(variable[2])).value(decorationBuiltIn)
		if builtIn == builtInGlobalInvocationID || builtIn == builtInLaunchID {
			w.holds[variable[2]] = invocationID()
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

// componentOf returns the component of its variable that a pointer leads to, if the walk follows that one.
func (w *reachWalk) componentOf(pointer uint32) (component int, isFollowed bool) {
	chain := w.x.def(pointer)
	if !chain.isAccessChain() {
		return wholeVariable, true
	}
	index, isConstant := w.x.constants[chain.word(4)]
	isOneStep := len(chain) == 5 && !w.x.def(chain[3]).isAccessChain()
	return int(index), isOneStep && isConstant && index >= 0 && index < int64(len(linears{}))
}

func (w *reachWalk) valueOf(id uint32) linears {
	if constant, ok := w.x.constants[id]; ok {
		return linears{linear{isKnown: true, offset: constant}.bounded()}
	}
	return w.values[id]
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
		w.values[result] = w.load(in[3])
	case op == opStore:
		w.touch(in[1], true)
		w.store(in[1], in[2])
	case in.isAtomic() && op != opAtomicStore:
		w.touch(in[3], op != opAtomicLoad)
	case op == opFunctionCall:
		w.call(in)
	default:
		w.values[result] = w.compute(in)
		w.forgetOperands(in)
	}
}

func (w *reachWalk) load(pointer uint32) linears {
	held := w.holds[w.variableOf(pointer)]
	switch component, isFollowed := w.componentOf(pointer); {
	case !isFollowed:
		return linears{}
	case component == wholeVariable:
		return held
	default:
		return linears{held[component]}
	}
}

func (w *reachWalk) store(pointer, object uint32) {
	variable := w.variableOf(pointer)
	class := w.x.storageClass(pointer)
	isOwn := class == classFunction || class == classPrivate
	switch component, isFollowed := w.componentOf(pointer); {
	case !isOwn || !isFollowed:
		delete(w.holds, variable)
	case component == wholeVariable:
		w.holds[variable] = w.valueOf(object)
	default:
		held := w.holds[variable]
		held[component] = w.valueOf(object)[0]
		w.holds[variable] = held
	}
}

func (w *reachWalk) call(in instruction) {
	for i, parameter := range w.x.functions[in[3]].parameters {
		argument := in[4+i]
		w.values[parameter] = w.valueOf(argument)
		w.aliases[parameter] = parameter
		delete(w.holds, parameter)
		if !w.x.def(argument).isAccessChain() {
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

func (w *reachWalk) compute(in instruction) (result linears) {
	first := w.valueOf(in.word(3))
	second := w.valueOf(in.word(4))
	switch in.op() {
	case opBitcast, opCopyObject, opUConvert, opSConvert:
		result = first
	case opCompositeExtract:
		if len(in) == 5 {
			result[0] = first.at(in[4])
		}
	case opVectorShuffle:
		for i := 0; i < len(result) && 5+i < len(in); i++ {
			result[i] = first.at(in[5+i])
		}
	case opCompositeConstruct:
		vector := w.x.def(in[1])
		isOfScalars := vector.op() == opTypeVector && int(vector.word(3)) == len(in)-3
		for i := 0; isOfScalars && i < len(result) && 3+i < len(in); i++ {
			result[i] = w.valueOf(in[3+i])[0]
		}
	case opIAdd:
		for i := range result {
			result[i] = first[i].plus(second[i])
		}
	case opIMul:
		for i := range result {
			result[i] = first[i].times(second[i])
		}
	}
	return result
}

func (w *reachWalk) noteChain(chain instruction) {
	if reach, ok := w.chains[chain[3]]; ok {
		w.chains[chain[2]] = reach
		return
	}
	variable := w.x.def(chain[3])
	notes := w.x.notesOn(whole(chain[3]))
	member, isMember := w.x.constants[chain.word(4)]
	element := w.valueOf(chain.word(5))[0]
	isBlock := variable.op() == opVariable && notes.is(decorationBinding) && w.x.def(w.x.pointee(variable)).op() == opTypeStruct
	if isBlock && isMember && element.isKnown && !element.isConstant() {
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
