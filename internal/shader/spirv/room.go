package spirv

// Moves the members of a block that follow an array whose length is a specialization constant.
// The compiler places them for the constant's default, and for a length of 1 if that is an expression.

import "slices"

func (r *reflector) makeRoom() {
	x := r.index
	moved := map[target]uint32{}
	seen := map[uint32]bool{}
	visit := func(block instruction, class uint32) {
		if block.op() != opTypeStruct || seen[block[1]] {
			return
		}
		seen[block[1]] = true
		if slices.ContainsFunc(block.from(2), x.hasSpecializedLength) {
			r.placeAgain(block, class == classUniform && x.isBlock(block[1]), moved)
		}
	}
	for _, variable := range x.globals {
		if class := variable[3]; class == classUniform || class == classStorageBuffer || class == classPushConstant {
			visit(x.innermost(x.pointee(variable)), class)
		}
	}
	for _, pointer := range x.addressTypes {
		if x.isBlock(pointer[3]) {
			visit(x.def(pointer[3]), classPhysicalBuffer)
		}
	}
	if len(moved) > 0 {
		x.moveMembers(moved)
	}
}

func (x *index) moveMembers(offsets map[target]uint32) {
	for _, in := range instructions(x.words, headerWords, len(x.words)) {
		givesOffset := in.op() == opMemberDecorate && in[3] == decorationOffset && len(in) > 4
		if member := (target{in.word(1), in.word(2)}); givesOffset && offsets[member] != 0 {
			in[4] = offsets[member]
			x.edit(member).decorate(decorationOffset, in[4])
		}
	}
}

func (x *index) hasSpecializedLength(typeID uint32) bool {
	t := x.def(typeID)
	return t.op() == opTypeArray && x.def(t[3]).op() != opConstant
}

func (r *reflector) placeAgain(block instruction, isUniform bool, moved map[target]uint32) {
	t := r.sizedType(block[1])
	if r.err != nil || !slices.IsSortedFunc(t.Members, func(a, b Member) int { return a.Offset - b.Offset }) {
		return
	}
	rules := rulesOf(t, isUniform)
	end := 0
	displaced := false
	for i, m := range t.Members {
		if displaced && m.Offset < end {
			m.Offset = roundUp(end, rules.of(m.Type))
			moved[target{block[1], uint32(i)}] = uint32(m.Offset)
		}
		end = max(rules.end(m), m.Offset+m.Type.Length*m.Type.Stride)
		displaced = displaced || r.index.hasSpecializedLength(block[2+i])
	}
}

// rulesOf returns the rules that a block was laid out by, which are the strictest that it keeps.
func rulesOf(block *Type, isUniform bool) Alignment {
	rules := BaseAlignment
	if isUniform {
		rules = ExtendedAlignment
	}
	isMisplaced := func(m Member) bool { return (m.Offset|m.Type.Stride)%rules.of(m.Type) != 0 }
	for rules < ScalarAlignment && slices.ContainsFunc(block.Members, isMisplaced) {
		rules++
	}
	return rules
}
