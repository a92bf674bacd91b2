package spirv

// Vulkan has no descriptor arrays of several dimensions, yet GLSL compilers make them. They are rewritten here to one dimension.

import (
	"slices"

	"github.com/vkrun/vkrun/internal/base/limit"
)

// nestedArray is a variable that is an array of arrays of descriptors.
type nestedArray struct {
	lengths []uint32 // outermost first
	element uint32
}

// arrayFlattener rewrites a module. The variables move behind all other declarations, where their new types can be added.
type arrayFlattener struct {
	index        *index
	arrays       map[uint32]nestedArray
	declarations []uint32
	uintType     uint32
}

// flattenDescriptorArrays returns the rewritten module, or nil if there is nothing that it can rewrite.
// An array whose rows are used whole, as a function's argument may be, stays as it is.
func flattenDescriptorArrays(x *index) []uint32 {
	f := arrayFlattener{index: x, arrays: map[uint32]nestedArray{}}
	for _, v := range x.globals {
		if array := x.nestedArray(v); len(array.lengths) > 1 {
			f.arrays[v[2]] = array
		}
	}
	if len(f.arrays) == 0 {
		return nil
	}
	f.survey()
	f.declarations = slices.Clone(x.words[:headerWords])
	var variables []instruction
	var functions []uint32
	for _, in := range instructions(x.words, headerWords, len(x.words)) {
		if _, isNested := f.arrays[in.word(2)]; isNested && in.op() == opVariable {
			variables = append(variables, in)
		} else if functions == nil && in.op() != opFunction {
			f.declarations = append(f.declarations, in...)
		} else {
			functions = append(functions, f.rewriteChain(in)...)
		}
	}
	for _, v := range variables {
		count := uint32(1)
		for _, length := range f.arrays[v[2]].lengths {
			count *= length
		}
		pointer := f.declareType(opTypePointer, v[3], f.declareType(opTypeArray, f.arrays[v[2]].element, f.constant(count)))
		f.declarations = append(f.declarations, 4<<16|opVariable, pointer, v[2], v[3])
	}
	return append(f.declarations, functions...)
}

func (x *index) nestedArray(variable instruction) (array nestedArray) {
	if class := variable[3]; class != classUniformConstant && class != classUniform && class != classStorageBuffer {
		return array
	}
	count := uint64(1)
	for array.element = x.pointee(variable); x.def(array.element).op() == opTypeArray; array.element = x.def(array.element)[2] {
		length := min(x.unsigned(x.def(array.element)[3]), limit.DescriptorArray+1)
		count *= length
		if count == 0 || count > limit.DescriptorArray || len(array.lengths) > limit.TypeDepth {
			return nestedArray{}
		}
		array.lengths = append(array.lengths, uint32(length))
	}
	return array
}

// survey finds the type uint, and gives up each array that is used otherwise than by indexing all its dimensions.
func (f *arrayFlattener) survey() {
	x := f.index
	for _, in := range instructions(x.words, headerWords, len(x.words)) {
		switch op := in.op(); {
		case op == opTypeInt && in[2] == 32 && in[3] == 0:
			f.uintType = in[1]
		case op == opName, op == opDecorate, op == opDecorateString, op == opEntryPoint:
		case in.isAccessChain():
			dimensions := len(f.arrays[in[3]].lengths)
			if len(in.from(4)) < dimensions || slices.ContainsFunc(in[4:4+dimensions], func(id uint32) bool { return x.typeOf(id).word(2) != 32 }) {
				delete(f.arrays, in[3])
			}
		default:
			for id := range in.operands {
				delete(f.arrays, id)
			}
		}
	}
}

func (f *arrayFlattener) newID() uint32 {
	f.declarations[boundWord]++
	return f.declarations[boundWord] - 1
}

func (f *arrayFlattener) declareType(op, first, second uint32) uint32 {
	id := f.newID()
	f.declarations = append(f.declarations, 4<<16|op, id, first, second)
	return id
}

func (f *arrayFlattener) constant(value uint32) uint32 {
	if f.uintType == 0 {
		f.uintType = f.declareType(opTypeInt, 32, 0)
	}
	id := f.newID()
	f.declarations = append(f.declarations, 4<<16|opConstant, f.uintType, id, value)
	return id
}

// rewriteChain replaces the indexes into a nested array by one. It stays a constant if all of them are.
func (f *arrayFlattener) rewriteChain(in instruction) (code []uint32) {
	array, isNested := f.arrays[in.word(3)]
	if !isNested || !in.isAccessChain() {
		return in
	}
	indexes := in[4 : 4+len(array.lengths)]
	flat := indexes[0]
	if slices.ContainsFunc(indexes, func(id uint32) bool { return f.index.def(id).op() != opConstant }) {
		for i, id := range indexes[1:] {
			length := f.constant(array.lengths[i+1])
			row := f.newID()
			sum := f.newID()
			code = append(code, 5<<16|opIMul, f.uintType, row, flat, length, 5<<16|opIAdd, f.uintType, sum, row, id)
			flat = sum
		}
	} else {
		value := uint32(0)
		for i, id := range indexes {
			value = value*array.lengths[i] + uint32(f.index.constants[id])
		}
		flat = f.constant(value)
	}
	rest := in[4+len(indexes):]
	return append(append(code, uint32(5+len(rest))<<16|in.op(), in[1], in[2], in[3], flat), rest...)
}
