package spirv

import "slices"

// ZeroVariables returns a module in which local and private variables start as zero, as WebGL's do.
// A local is zeroed when its function is entered. Code that cannot be parsed is returned as it is.
func ZeroVariables(code []byte) []byte {
	words, err := decode(code)
	if err != nil {
		return code
	}
	x, err := newIndex(words)
	if err != nil {
		return code
	}
	z := zeroer{index: x, out: slices.Clone(words[:headerWords]), nulls: map[uint32]uint32{}}
	var functions []uint32
	for _, in := range instructions(words, headerWords, len(words)) {
		in = z.initialise(in)
		if functions != nil || in.op() == opFunction {
			functions = append(functions, in...)
		} else {
			z.out = append(z.out, in...)
		}
	}
	return encode(append(z.out, functions...))
}

type zeroer struct {
	index *index
	out   []uint32          // everything before the first function, where constants belong
	nulls map[uint32]uint32 // by type
}

func (z *zeroer) initialise(in instruction) instruction {
	if in.op() != opVariable || len(in) > 4 || (in[3] != classFunction && in[3] != classPrivate) {
		return in
	}
	typeID := z.index.pointee(in)
	op := z.index.def(typeID).op()
	if isData := (op >= opTypeBool && op <= opTypeMatrix) || op == opTypeArray || op == opTypeStruct; !isData {
		return in
	}
	if z.nulls[typeID] == 0 {
		z.nulls[typeID] = z.out[boundWord]
		z.out[boundWord]++
		z.out = append(z.out, 3<<16|opConstantNull, typeID, z.nulls[typeID])
	}
	return instruction{5<<16 | opVariable, in[1], in[2], in[3], z.nulls[typeID]}
}
