package spirv

const opUndef = 1

// ZeroVariables returns glslang's module with WebGL's rule that nothing is undefined: variables, the outputs
// that the code refers to, out parameters and missing return values are zero. A local is zeroed when its
// function is entered. A variable called kept is the exception: passed as an out parameter, it keeps its value.
// Code that cannot be parsed is returned as it is.
func ZeroVariables(code []byte, kept string) []byte {
	x, err := indexed(code)
	if err != nil {
		return code
	}
	z := zeroer{index: x, out: newRewriter(x), kept: kept,
		nulls: map[uint32]uint32{}, written: map[uint32]bool{}, copiedTo: map[uint32]uint32{}}
	z.findStores()
	for _, in := range instructions(x.words, headerWords, len(x.words)) {
		switch {
		case in.op() == opVariable && z.startsUndefined(in):
			in = assembled(opVariable, in[1], in[2], in[3], z.null(x.pointee(in)))
		case in.op() == opUndef && z.out.functions != nil && z.isData(in[1]):
			in = assembled(opCopyObject, in[1], in[2], z.null(in[1]))
		case in.op() == opFunctionCall:
			z.prepareOutArguments(in)
		}
		z.out.emit(in)
	}
	return z.out.code()
}

type zeroer struct {
	index    *index
	out      *rewriter
	kept     string
	nulls    map[uint32]uint32 // by type
	written  map[uint32]bool   // pointers that are stored to, or whose parts are reached
	copiedTo map[uint32]uint32 // where the value loaded from a pointer is stored
}

func (z *zeroer) findStores() {
	for _, in := range instructions(z.index.words, headerWords, len(z.index.words)) {
		switch in.op() {
		case opStore:
			z.written[in[1]] = true
			if value := z.index.def(in[2]); value.op() == opLoad {
				z.copiedTo[value[3]] = in[1]
			}
		case opAccessChain:
			z.written[in[3]] = true
		}
	}
}

func (z *zeroer) startsUndefined(variable instruction) bool {
	typeID := z.index.pointee(variable)
	class := variable[3]
	if class == classOutput && z.written[variable[2]] && !z.index.notesOn(whole(variable[2])).is(decorationBuiltIn) {
		class = classPrivate
	}
	hasInitializer := len(variable) > 4
	isOwn := class == classFunction || class == classPrivate
	return isOwn && !hasInitializer && z.isData(typeID)
}

func (z *zeroer) isData(typeID uint32) bool {
	op := z.index.def(typeID).op()
	return (op >= opTypeBool && op <= opTypeMatrix) || op == opTypeArray || op == opTypeStruct
}

func (z *zeroer) null(typeID uint32) uint32 {
	if z.nulls[typeID] == 0 {
		z.nulls[typeID] = z.out.newID()
		z.out.declare(assembled(opConstantNull, typeID, z.nulls[typeID]))
	}
	return z.nulls[typeID]
}

// prepareOutArguments runs before a call. glslang passes each argument in a temporary, and stores to it first
// unless the parameter is out. Left alone, that one would still hold the result of the call before.
func (z *zeroer) prepareOutArguments(call instruction) {
	for _, id := range call.from(4) {
		temporary := z.index.def(id)
		isLocal := temporary.op() == opVariable && temporary[3] == classFunction
		if !isLocal || z.written[id] || !z.startsUndefined(temporary) {
			continue
		}
		typeID := z.index.pointee(temporary)
		argument := z.copiedTo[id]
		value := z.null(typeID)
		if z.kept != "" && z.index.notesOn(whole(argument)).name == z.kept {
			value = z.out.newID()
			z.out.emit(assembled(opLoad, typeID, value, argument))
		}
		z.out.emit(assembled(opStore, id, value))
	}
}
