package spirv

// Small questions about instructions and ids. Each has an answer for a damaged module too.

import (
	"iter"
	"math/bits"
	"slices"

	"github.com/vkrun/vkrun/internal/base/limit"
)

// plainOp returns the opcode, and for a sparse image instruction that of its plain twin.
func (in instruction) plainOp() uint32 {
	if plain := in.op() - sparseOffset; plain >= opImageSampleImplicitLod && plain <= opImageDrefGather {
		return plain
	}
	return in.op()
}

func (in instruction) isAnyOf(ops ...uint32) bool { return slices.Contains(ops, in.op()) }

func (in instruction) isAccessChain() bool {
	return in.op() == opAccessChain || in.op() == opInBoundsAccessChain
}

func (in instruction) isAtomic() bool {
	isOfCore := in.op() >= opAtomicLoad && in.op() <= opAtomicXor
	return isOfCore || in.isAnyOf(opAtomicFMin, opAtomicFMax, opAtomicFAdd)
}

func (in instruction) isArrayType() bool {
	return in.op() == opTypeArray || in.op() == opTypeRuntimeArray
}

func isComparison(op uint32) bool {
	switch op {
	case opImageSampleDrefImplicitLod, opImageSampleDrefExplicitLod, opImageDrefGather,
		opImageSampleProjDrefImplicitLod, opImageSampleProjDrefExplicitLod:
		return true
	}
	return false
}

func (x *index) body(function uint32) iter.Seq2[int, instruction] {
	return instructions(x.words, x.functions[function].start, x.functions[function].end)
}

func (x *index) isConstant(id uint32) bool {
	op := x.def(id).op()
	return op >= opConstantTrue && op <= opSpecConstantOp || x.def(id).isReplicated()
}

// isReplicated reports whether the instruction is a composite constant whose one operand stands for all its parts.
func (in instruction) isReplicated() bool {
	return in.op() == opConstantReplicate || in.op() == opSpecReplicate
}

func (in instruction) isCompositeConstant() bool {
	return in.op() == opConstantComposite || in.op() == opSpecComposite || in.isReplicated()
}

// isExtended reports whether the instruction is of an imported set.
func (in instruction) isExtended() bool {
	return in.op() == opExtInst || in.op() == opExtInstForwardRefs
}

// isGLSL reports whether the instruction is one of those of GLSL.std.450.
func (x *index) isGLSL(in instruction, numbers ...uint32) bool {
	return in.op() == opExtInst && in[3] == x.glsl && slices.Contains(numbers, in[4])
}

func (x *index) isBlock(typeID uint32) bool { return x.notesOn(whole(typeID)).is(decorationBlock) }

func (x *index) typeOf(id uint32) instruction {
	typeID, _ := x.def(id).typeAndResult()
	return x.def(typeID)
}

// scalarOf returns a vector's component type, and any other type itself.
func (x *index) scalarOf(t instruction) instruction {
	if t.op() == opTypeVector {
		return x.def(t[2])
	}
	return t
}

// innermost returns a type without the arrays around it.
func (x *index) innermost(typeID uint32) instruction {
	t := x.def(typeID)
	for depth := 0; t.isArrayType() && depth < limit.TypeDepth; depth++ {
		t = x.def(t[2])
	}
	return t
}

// storageClass returns that of a pointer, and noClass for any other value.
func (x *index) storageClass(pointer uint32) uint32 {
	if t := x.typeOf(pointer); t.op() == opTypePointer {
		return t[2]
	}
	return noClass
}

// outermostChain returns the first of the access chains that lead to a pointer, or nil.
func (x *index) outermostChain(pointer uint32) (chain instruction) {
	for depth := 0; x.def(pointer).isAccessChain() && depth < limit.TypeDepth; depth++ {
		chain = x.def(pointer)
		pointer = chain[3]
	}
	return chain
}

// container returns the variable that a pointer leads into.
func (x *index) container(pointer uint32) uint32 {
	if chain := x.outermostChain(pointer); chain != nil {
		return chain[3]
	}
	return pointer
}

// chainBase keeps apart the members of an input or output block, such as gl_PerVertex, also in an array of them.
func (x *index) chainBase(chain instruction) target {
	base := x.def(chain[3])
	if base.op() != opVariable || base[3] != classInput && base[3] != classOutput {
		return whole(chain[3])
	}
	t := x.def(x.pointee(base))
	at := 4
	if t.op() == opTypeArray {
		t = x.def(t[2])
		at = 5
	}
	if member, constant := x.constants[chain.word(at)]; constant && t.op() == opTypeStruct {
		return target{chain[3], uint32(member)}
	}
	return whole(chain[3])
}

// indexesDescriptors reports whether an access chain starts by choosing from an array of descriptors.
func (x *index) indexesDescriptors(chain instruction) bool {
	array := x.def(x.typeOf(chain[3]).word(3))
	if !array.isArrayType() || len(chain) < 5 {
		return false
	}
	element := x.notesOn(whole(array[2]))
	switch x.storageClass(chain[3]) {
	case classUniformConstant:
		return true
	case classUniform, classStorageBuffer:
		return element.is(decorationBlock) || element.is(decorationBufferBlock)
	}
	return false
}

// Widths is a set of widths of scalars: 8, 16, 32 and 64, added up.
type Widths uint8

func (w Widths) widest() int { return 1 << bits.Len8(uint8(w)) >> 1 }

// measure records which scalars a type is made of. Its parts are declared before it, but for pointers.
func (x *index) measure(in instruction) {
	switch in.op() {
	case opTypeInt, opTypeFloat:
		x.widths[in[1]] = Widths(in[2])
	case opTypePointer, opTypeForwardPointer:
		x.widths[in[1]] = 64
	case opTypeVector, opTypeMatrix, opTypeArray, opTypeRuntimeArray:
		x.widths[in[1]] = x.widths[in[2]]
	case opTypeStruct:
		for _, member := range in.from(2) {
			x.widths[in[1]] |= x.widths[member]
		}
	}
}
