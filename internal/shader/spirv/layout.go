package spirv

import (
	"slices"

	"github.com/vkrun/vkrun/internal/base/limit"
)

// step charges one unit of work, and reports whether reflection may go on.
func (r *reflector) step() bool {
	r.spent++
	if r.spent > limit.InterfaceParts {
		r.overLimit("its interface is", limit.InterfaceParts, "parts")
	}
	return r.err == nil
}

// sizedType returns the type of a block or of a shared variable.
func (r *reflector) sizedType(id uint32) *Type {
	t := r.dataType(id, notes{}, 0)
	if t.Size() > limit.BlockBytes {
		r.overLimit("the size of "+t.String()+" is", limit.BlockBytes, "bytes")
	}
	return t
}

// dataType unfolds a type. The member that holds it says how its matrices are laid out.
func (r *reflector) dataType(id uint32, member notes, depth int) *Type {
	if depth > limit.TypeDepth {
		r.overLimit("a type contains itself, or nests", limit.TypeDepth, "levels")
	}
	if !r.step() {
		return &Type{}
	}
	switch in := r.index.def(id); in.op() {
	case opTypeBool:
		return &Type{Scalar: Bool, Bits: 32, Rows: 1, Columns: 1}
	case opTypeInt, opTypeFloat:
		return r.number(in)
	case opTypePointer:
		return &Type{Scalar: Uint, Bits: 64, Rows: 1, Columns: 1, Address: true, Name: r.index.notesOn(whole(in[3])).name}
	case opTypeVector, opTypeMatrix:
		return r.widen(in, r.dataType(in[2], member, depth+1), member)
	case opTypeArray, opTypeRuntimeArray:
		stride := r.index.notesOn(whole(id)).value(decorationArrayStride)
		return &Type{Elem: r.dataType(in[2], member, depth+1), Length: r.length(in), Stride: int(stride)}
	case opTypeStruct:
		return r.structure(in, depth)
	}
	r.damaged("type %%%d stands where data belongs", id)
	return &Type{}
}

func (r *reflector) number(in instruction) *Type {
	t := &Type{Scalar: Float, Bits: int(in[2]), Rows: 1, Columns: 1}
	if in.op() == opTypeInt && in[3] == 0 {
		t.Scalar = Uint
	} else if in.op() == opTypeInt {
		t.Scalar = Int
	}
	if !slices.Contains([]int{8, 16, 32, 64}, t.Bits) {
		r.damaged("it has a number of %d bits", t.Bits)
	}
	return t
}

// widen makes a vector of a scalar, or a matrix of a vector.
func (r *reflector) widen(in instruction, t *Type, member notes) *Type {
	count := in[3]
	isVector := in.op() == opTypeVector
	partFits := t.Columns == 1 && isVector == (t.Rows == 1)
	switch {
	case count < 2 || count > 4 || !partFits:
		r.damaged("type %%%d is no vector or matrix that Vulkan knows", in[1])
	case isVector:
		t.Rows = int(count)
	default:
		t.Columns = int(count)
		t.MatrixStride = int(member.value(decorationMatrixStride))
		t.RowMajor = member.is(decorationRowMajor)
	}
	return t
}

func (r *reflector) structure(in instruction, depth int) *Type {
	t := &Type{Name: r.index.notesOn(whole(in[1])).name}
	for i, id := range in.from(2) {
		if r.err != nil {
			break
		}
		n := r.index.notesOn(target{in[1], uint32(i)})
		t.Members = append(t.Members, Member{n.name, int(n.value(decorationOffset)), r.dataType(id, n, depth+1)})
	}
	return t
}

func (r *reflector) length(array instruction) int {
	if array.op() == opTypeRuntimeArray {
		return 0
	}
	length := r.index.unsigned(array[3])
	if length == 0 {
		r.damaged("the length of array %%%d is not a positive constant", array[1])
	} else if length > limit.BlockBytes {
		r.overLimit("an array's length is", limit.BlockBytes, "elements")
	}
	return int(min(length, limit.BlockBytes))
}

// std430 returns the size and alignment that a type without offsets would have in a storage buffer.
func (t *Type) std430() (size, alignment int) {
	switch {
	case t.Elem != nil:
		size, alignment = t.Elem.std430()
		return product(t.Length, roundUp(size, alignment)), alignment
	case t.Rows > 0:
		alignment = t.Bits / 8 * t.Rows
		if t.Rows == 3 {
			alignment = t.Bits / 8 * 4
		}
		return span(t.Columns, alignment, t.Bits/8*t.Rows), alignment
	}
	alignment = 1
	for _, member := range t.Members {
		s, a := member.Type.std430()
		size = roundUp(size, a) + s
		alignment = max(alignment, a)
	}
	return roundUp(size, alignment), alignment
}

func roundUp(n, multiple int) int { return (n + multiple - 1) / multiple * multiple }
