package spirv

// Follows buffer device addresses from the members of uniform and push-constant blocks, and from storage, to where the code goes through them.

import "github.com/vkrun/vkrun/internal/base/limit"

// AddressUse says that a member of a block holds an address, and what the code does with the memory there.
// The member may be a buffer reference, an integer that becomes one, or a struct or array with either.
type AddressUse struct {
	Member        int // its index in the block's Type
	Reads, Writes bool
}

// addressFlow has an edge from each value to the values that it was made from.
type addressFlow struct {
	index    *index
	sources  map[target][]target
	uses     map[target]use
	accessed []target        // the pointers that are read or written through
	members  map[target]bool // of blocks that the scene fills
	stored   []target        // values that were loaded from a storage buffer, or through an address
	foreign  []target        // those from any other memory
}

func (r *reflector) traceAddresses() map[target]use {
	if len(r.index.addressTypes) == 0 {
		return nil
	}
	a := addressFlow{index: r.index, sources: map[target][]target{}, uses: map[target]use{}, members: map[target]bool{}}
	for _, id := range r.flow.functions {
		for _, in := range r.index.body(id) {
			a.access(in)
			a.visit(id, in)
		}
	}
	spread(a.uses, a.sources)
	// Going the other way from the members finds the pointers that come from one.
	products := map[target][]target{}
	traced := map[target]use{}
	for value, sources := range a.sources {
		for _, source := range sources {
			products[source] = append(products[source], value)
		}
	}
	for member := range a.members {
		traced[member] = referenced
	}
	for _, value := range a.stored {
		traced[value] = referenced
	}
	spread(traced, products)
	found := &r.module.Operations
	for _, pointer := range a.accessed {
		found.UntracedAddress = found.UntracedAddress || traced[pointer] == 0
		found.WritesThroughAddress = found.WritesThroughAddress || a.uses[pointer]&written != 0
	}
	for _, value := range a.stored {
		found.ReadsThroughStored = found.ReadsThroughStored || a.uses[value]&read != 0
		found.WritesThroughStored = found.WritesThroughStored || a.uses[value]&written != 0
	}
	for _, value := range a.foreign {
		found.UntracedAddress = found.UntracedAddress || a.uses[value] != 0
	}
	return a.uses
}

func (a *addressFlow) access(in instruction) {
	mark := func(pointer uint32, u use) {
		if a.index.storageClass(pointer) == classPhysicalBuffer {
			a.uses[whole(pointer)] |= u
			a.accessed = append(a.accessed, whole(pointer))
		}
	}
	switch op := in.op(); {
	case op == opLoad, op == opAtomicLoad:
		mark(in[3], read)
	case op == opStore, op == opAtomicStore:
		mark(in[1], written)
	case op == opCopyMemory:
		mark(in[1], written)
		mark(in[2], read)
	case in.isAtomic():
		mark(in[3], read|written)
	case a.index.isGLSL(in, glslModf, glslFrexp):
		mark(in.word(6), written)
	}
}

func (a *addressFlow) link(value uint32, sources ...uint32) {
	for _, source := range sources {
		a.sources[whole(value)] = append(a.sources[whole(value)], whole(source))
	}
}

// visit follows what can carry an address. An index, a product or a widened number is an offset, and is not followed.
func (a *addressFlow) visit(function uint32, in instruction) {
	switch x := a.index; in.op() {
	case opLoad:
		a.load(in[2], in[3])
	case opStore, opCopyMemory:
		if class := x.storageClass(in[1]); !isOwnMemory(class) {
			return
		} else if in.op() == opStore {
			a.link(x.container(in[1]), in[2])
		} else {
			a.load(x.container(in[1]), in[2])
		}
	case opAccessChain, opInBoundsAccessChain, opPtrAccessChain, opBitcast, opConvertUToPtr, opConvertPtrToU,
		opCopyObject, opCopyLogical, opCompositeExtract, opISub:
		a.link(in[2], in[3])
	case opIAdd, opIAddCarry, opBitwiseAnd, opBitwiseOr, opCompositeInsert:
		a.link(in[2], in[3], in[4])
	case opSelect:
		a.link(in[2], in[4], in[5])
	case opPhi, opCompositeConstruct:
		a.link(in[2], in.from(3)...)
	case opReturnValue:
		a.link(function, in[1])
	case opFunctionCall:
		a.link(in[2], in[3])
		for i, parameter := range x.functions[in[3]].parameters {
			a.link(parameter, in[4+i])
			if x.storageClass(parameter) == classFunction {
				a.link(x.container(in[4+i]), parameter) // it may be an out parameter
			}
		}
	}
}

func (a *addressFlow) load(value, pointer uint32) {
	x := a.index
	variable, class := x.container(pointer), x.storageClass(pointer)
	switch block := x.def(x.pointee(x.def(variable))); {
	case isOwnMemory(class):
		a.link(value, variable)
	case isFilledByScene(class) && x.notesOn(whole(block.word(1))).is(decorationBlock):
		member := whole(variable)
		if first := x.outermostChain(pointer); len(first) > 4 {
			member.member = uint32(x.constants[first[4]])
		}
		if member == whole(variable) || x.mayHoldAddress(x.def(block.word(2+int(member.member)))) {
			a.members[member] = true
		}
		a.sources[whole(value)] = append(a.sources[whole(value)], member)
	case x.typeOf(value).word(2) == 32 && x.typeOf(value).op() <= opTypeFloat: // a 32-bit number is an offset
	case class == classUniform, class == classStorageBuffer, class == classPhysicalBuffer:
		a.stored = append(a.stored, whole(value))
	default:
		a.foreign = append(a.foreign, whole(value))
	}
}

func isFilledByScene(class uint32) bool {
	return class == classPushConstant || class == classUniform || class == classShaderRecord
}

// isOwnMemory reports whether only the shader's own code fills memory of that class.
func isOwnMemory(class uint32) bool {
	return class == classFunction || class == classPrivate || class == classWorkgroup
}

// mayHoldAddress reports whether a scene could put a buffer's name somewhere in a member of that type.
func (x *index) mayHoldAddress(t instruction) bool {
	for depth := 0; t.isArrayType() && depth < limit.TypeDepth; depth++ {
		t = x.def(t[2])
	}
	if t.op() == opTypeVector {
		return x.def(t[2]).op() == opTypeInt && x.def(t[2])[2]*t[3] >= 64
	}
	return t.op() == opTypeStruct || t.op() == opTypePointer || t.op() == opTypeInt && t[2] == 64
}

// addressUses lists the members of a block that hold addresses in use. If the block is loaded whole, any wide member may.
func addressUses(uses map[target]use, variable uint32, block *Type) (found []AddressUse) {
	for i, m := range block.Members {
		t := m.Type.Innermost()
		u := uses[target{variable, uint32(i)}]
		if t.Address || t.Scalar == Uint && t.Bits == 64 {
			u |= uses[whole(variable)]
		}
		if u != 0 && (t.Rows == 0 || t.Scalar != Float && t.Bits*t.Rows >= 64) {
			found = append(found, AddressUse{i, u&read != 0, u&written != 0})
		}
	}
	return found
}

// referents reflects the blocks that buffer references lead to.
func (r *reflector) referents() {
	for _, pointer := range r.index.addressTypes {
		if r.index.notesOn(whole(pointer[3])).is(decorationBlock) {
			r.module.Referents = append(r.module.Referents, r.sizedType(pointer[3]))
		}
	}
}
