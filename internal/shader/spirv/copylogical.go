package spirv

// Mesa 22 cannot compile an OpCopyLogical between structs that differ in their name, or in being a block.
// Such a copy is rewritten here to take the value apart and put it together again.

import (
	"slices"

	"github.com/vkrun/vkrun/internal/base/limit"
)

type copySplitter struct {
	index *index
	out   *rewriter
	spent int // past limit.InterfaceParts, copies stay as they are
	split bool
}

// splitLogicalCopies returns the rewritten module, or nil if it has no such copy.
func splitLogicalCopies(x *index) []uint32 {
	if !x.copiesLogically {
		return nil
	}
	s := copySplitter{index: x, out: newRewriter(x)}
	for _, in := range instructions(x.words, headerWords, len(x.words)) {
		if in.op() == opCopyLogical {
			s.copy(in[2], in[3], x.def(in[1]), x.typeOf(in[3]), 0)
		} else {
			s.out.emit(in)
		}
	}
	if !s.split {
		return nil
	}
	return slices.Concat(s.out.head, s.out.functions)
}

// copy emits what defines the result as a copy of the value.
func (s *copySplitter) copy(result, value uint32, to, from instruction, depth int) {
	count := s.partCount(to)
	canSplit := count > 0 && count == s.partCount(from) && to.op() == from.op()
	if !canSplit || !s.differInName(to, from, depth) || s.spent+count > limit.InterfaceParts {
		s.out.emit(assembled(opCopyLogical, to.word(1), result, value))
		return
	}
	s.spent += count
	s.split = true
	operands := []uint32{to[1], result}
	for i := range count {
		toPart, fromPart := s.partType(to, i), s.partType(from, i)
		part := s.out.newID()
		s.out.emit(assembled(opCompositeExtract, fromPart.word(1), part, value, uint32(i)))
		if toPart.word(1) != fromPart.word(1) {
			extracted := part
			part = s.out.newID()
			s.copy(part, extracted, toPart, fromPart, depth+1)
		}
		operands = append(operands, part)
	}
	s.out.emit(assembled(opCompositeConstruct, operands...))
}

// partCount returns the members of a struct or the elements of an array, or 0 if one instruction cannot list them.
func (s *copySplitter) partCount(t instruction) int {
	const mostParts = 1<<16 - 4
	switch {
	case t.op() == opTypeStruct && len(t.from(2)) <= mostParts:
		return len(t.from(2))
	case t.op() == opTypeArray && s.index.def(t[3]).op() == opConstant && s.index.unsigned(t[3]) <= mostParts:
		return int(s.index.unsigned(t[3]))
	}
	return 0
}

func (s *copySplitter) partType(t instruction, i int) instruction {
	if t.op() == opTypeArray {
		return s.index.def(t[2])
	}
	return s.index.def(t.word(2 + i))
}

// differInName reports whether two types of one shape have structs, at any depth, that Mesa tells apart.
func (s *copySplitter) differInName(a, b instruction, depth int) bool {
	s.spent++
	if s.spent > limit.InterfaceParts || depth > limit.TypeDepth || a.op() != b.op() {
		return false
	}
	switch a.op() {
	case opTypeArray:
		return s.differInName(s.partType(a, 0), s.partType(b, 0), depth+1)
	case opTypeStruct:
		x := s.index
		if x.notesOn(whole(a[1])).name != x.notesOn(whole(b[1])).name || x.isBlock(a[1]) != x.isBlock(b[1]) {
			return true
		}
		for i := range a.from(2) {
			if s.differInName(s.partType(a, i), s.partType(b, i), depth+1) {
				return true
			}
		}
	}
	return false
}
