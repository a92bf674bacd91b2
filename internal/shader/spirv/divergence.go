package spirv

// Whether an index is dynamically uniform is known only as a shader runs, but for one common slip:
// an array of descriptors indexed by the invocation's own number, where every invocation does so.

import "slices"

// divergentArrays returns the arrays of descriptors that a compute shader indexes so before its first branch.
func (r *reflector) divergentArrays(entry uint32) map[uint32]bool {
	x := r.index
	size := r.module.LocalSize
	if !r.module.Stage.HasWorkgroups() || slices.Contains(x.capabilities, "ShaderNonUniform") {
		return nil
	}
	varies, arrays := map[uint32]bool{}, map[uint32]bool{}
	variesAlong := func(id uint32, axis int64) bool {
		which := x.notesOn(whole(id)).value(decorationBuiltIn)
		isInvocationID := which == builtInLocalInvocationID || which == builtInGlobalInvocationID
		isAxis := axis >= 0 && axis < 3
		return isInvocationID && isAxis && size[axis] > 1
	}
	blocks := 0
	for _, in := range x.body(entry) {
		switch op := in.op(); {
		case op == opLabel:
			blocks++
		case blocks > 1, op == opFunctionCall: // a call may change a variable
			return arrays
		case op == opStore:
			varies[in[1]] = varies[in[2]]
		case op == opLoad, op == opBitcast:
			isIndex := x.notesOn(whole(in[3])).value(decorationBuiltIn) == builtInLocalInvocationIndex
			varies[in[2]] = varies[in[3]] || isIndex && size != [3]uint32{1, 1, 1}
		case in.isAccessChain() && x.indexesDescriptors(in):
			arrays[in[3]] = arrays[in[3]] || varies[in.word(4)]
		case in.isAccessChain() && x.isConstant(in.word(4)):
			varies[in[2]] = variesAlong(in[3], x.constants[in[4]])
		}
	}
	return arrays
}
