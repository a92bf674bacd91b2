package spirv

import (
	"math"
	"slices"
)

// WithPointSize returns a vertex shader that starts by setting gl_PointSize to 1.
func (m *Module) WithPointSize() (*Module, error) {
	x, err := newIndex(m.Words)
	if err != nil {
		return nil, err
	}
	entry, err := x.entryPoint(m.Stage, m.Entry)
	if err != nil {
		return nil, err
	}
	w := newRewriter(x)
	variable, member := x.pointSizeOutput(entry)
	isNew := variable == 0
	if isNew {
		variable = w.newID()
	}
	decorated := !isNew
	start := x.firstStatement(entry[2])
	for at, in := range instructions(x.words, headerWords, len(x.words)) {
		switch op := in.op(); {
		case isNew && op == opEntryPoint && slices.Equal(in, entry):
			in = assembled(op, append(slices.Clone(in[1:]), variable)...)
		case !decorated && op >= opTypeVoid && op <= opTypePointer: // the first type ends the decorations
			w.emit(assembled(opDecorate, variable, decorationBuiltIn, builtInPointSize))
			decorated = true
		case at == start:
			w.storePointSize(x, variable, member, isNew)
		}
		w.emit(in)
	}
	return m.withWords(slices.Concat(w.head, w.functions), m.Origin)
}

// pointSizeOutput returns the variable that is or holds the point size, or 0. The member is -1 unless it is a block.
func (x *index) pointSizeOutput(entry instruction) (variable uint32, member int) {
	isPointSize := func(t target) bool {
		n := x.notesOn(t)
		return n.is(decorationBuiltIn) && n.value(decorationBuiltIn) == builtInPointSize
	}
	_, next := entry.text(3)
	for _, id := range entry.from(next) {
		if isPointSize(whole(id)) {
			return id, -1
		}
		if block := x.def(x.pointee(x.def(id))); block.op() == opTypeStruct {
			for i := range block.from(2) {
				if isPointSize(target{block[1], uint32(i)}) {
					return id, i
				}
			}
		}
	}
	return 0, -1
}

// firstStatement returns the offset that follows a function's variables.
func (x *index) firstStatement(function uint32) (start int) {
	for at, in := range x.body(function) {
		if in.op() == opVariable || in.op() == opLabel && start == 0 {
			start = at + len(in)
		}
	}
	return start
}

func (w *rewriter) storePointSize(x *index, variable uint32, member int, declare bool) {
	float := w.scalarType(x, opTypeFloat, 32)
	pointerType := w.newID()
	one := w.newID()
	w.declare(assembled(opTypePointer, pointerType, classOutput, float))
	w.declare(assembled(opConstant, float, one, math.Float32bits(1)))
	pointer := variable
	if declare {
		w.declare(assembled(opVariable, pointerType, variable, classOutput))
	} else if member >= 0 {
		index := w.newID()
		w.declare(assembled(opConstant, w.scalarType(x, opTypeInt, 32, 0), index, uint32(member)))
		pointer = w.newID()
		w.emit(assembled(opAccessChain, pointerType, pointer, variable, index))
	}
	w.emit(assembled(opStore, pointer, one))
}

// scalarType declares a type unless the module has it, since SPIR-V allows only one of each.
func (w *rewriter) scalarType(x *index, op uint32, operands ...uint32) uint32 {
	for _, in := range instructions(x.words, headerWords, len(x.words)) {
		if in.op() == op && slices.Equal(in.from(2), operands) {
			return in[1]
		}
	}
	id := w.newID()
	w.declare(assembled(op, append([]uint32{id}, operands...)...))
	return id
}
