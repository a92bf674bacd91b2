package spirv

// A load or a store through an address must say how the address is aligned, and must say the truth.
// glslang at times leaves that out, says 0, gives a vector's alignment to one of its components,
// or gives a reference the alignment of the block that it leads to. All these are mended here.

import (
	"slices"

	"github.com/vkrun/vkrun/internal/base/limit"
)

// memoryAccess returns the pointer of a load or a store, and where its memory operands begin. The pointer is 0 for any other instruction.
func (in instruction) memoryAccess() (pointer uint32, maskAt int) {
	switch in.op() {
	case opLoad:
		return in[3], 4
	case opStore:
		return in[1], 3
	}
	return 0, 0
}

// addAlignedOperands returns the module with Aligned 0 on each access through an address that has no Aligned, or nil if all have.
func addAlignedOperands(x *index) []uint32 {
	if len(x.addressTypes) == 0 {
		return nil
	}
	words := slices.Clone(x.words[:headerWords])
	for _, in := range instructions(x.words, headerWords, len(x.words)) {
		pointer, maskAt := in.memoryAccess()
		if mask := in.word(maskAt); x.storageClass(pointer) == classPhysicalBuffer && mask&accessAligned == 0 {
			in = assembled(in.op(), slices.Concat(in[1:maskAt], []uint32{mask | accessAligned, 0}, in.from(maskAt+1))...)
		}
		words = append(words, in...)
	}
	if len(words) == len(x.words) {
		return nil
	}
	return words
}

// mendAlignments replaces 0 by the least that Vulkan allows, and lowers a promise that the block's own layout breaks.
func (x *index) mendAlignments() {
	if len(x.addressTypes) == 0 {
		return
	}
	for _, in := range instructions(x.words, headerWords, len(x.words)) {
		pointer, maskAt := in.memoryAccess()
		if x.storageClass(pointer) != classPhysicalBuffer || maskAt+1 >= len(in) {
			continue
		}
		promised := &in[maskAt+1]
		least := uint32(max(x.widestScalarBytes(pointer), 1))
		isReference := x.def(x.typeOf(pointer).word(3)).op() == opTypePointer
		if *promised == 0 || isReference {
			*promised = least
		} else if *promised > least {
			bits := *promised | x.offsetBits(pointer)
			*promised = max(bits&-bits, least)
		}
	}
}

// widestScalarBytes measures the widest number in what a pointer leads to.
func (x *index) widestScalarBytes(pointer uint32) int {
	return x.widths[x.typeOf(pointer).word(3)].widest() / 8
}

// offsetBits joins the bits of all that the access chains before a pointer add to an address.
// Whatever power of two divides the result divides the whole offset.
func (x *index) offsetBits(pointer uint32) (bits uint32) {
	for depth := 0; x.def(pointer).isAccessChain() && depth < limit.TypeDepth; depth++ {
		chain := x.def(pointer)
		bits |= x.chainOffsetBits(chain)
		pointer = chain[3]
	}
	return bits
}

func (x *index) chainOffsetBits(chain instruction) (bits uint32) {
	t := x.def(x.typeOf(chain[3]).word(3))
	var member notes // which says how the matrices in it are laid out
	for _, id := range chain.from(4) {
		position := uint32(1) // an index that may change can be odd
		if x.def(id).op() == opConstant {
			position = uint32(x.constants[id])
		}
		part := t.word(2)
		switch {
		case t.op() == opTypeStruct:
			member = x.notesOn(target{t[1], position})
			bits |= member.value(decorationOffset)
			part = t.word(2 + int(position))
		case t.isArrayType():
			bits |= position * x.notesOn(whole(t[1])).value(decorationArrayStride)
		case t.op() == opTypeMatrix && member.is(decorationMatrixStride) && !member.is(decorationRowMajor):
			bits |= position * member.value(decorationMatrixStride)
		default: // a component, or a column whose components lie apart
			bits |= uint32(x.widths[part]) / 8
		}
		t = x.def(part)
	}
	return bits
}
