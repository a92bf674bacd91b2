package spirv

// What the functions that rewrite a module share.

import (
	"slices"
	"strings"
)

// indexed decodes a module and checks its structure.
func indexed(code []byte) (*index, error) {
	words, err := decode(code)
	if err != nil {
		return nil, err
	}
	return newIndex(words)
}

// assembled makes an instruction.
func assembled(op uint32, operands ...uint32) instruction {
	return append(instruction{uint32(1+len(operands))<<16 | op}, operands...)
}

// withText makes an instruction whose last operand is a string.
func withText(op uint32, text string, operands ...uint32) instruction {
	words := make([]uint32, len(text)/4+1)
	for i := range len(text) {
		words[i/4] |= uint32(text[i]) << (8 * (i % 4))
	}
	return assembled(op, slices.Concat(operands, words)...)
}

// rewriter copies a module instruction by instruction, and can add types and constants from inside a function.
type rewriter struct {
	head      []uint32 // all that precedes the first function
	functions []uint32
}

func newRewriter(x *index) *rewriter { return &rewriter{head: slices.Clone(x.words[:headerWords])} }

func (w *rewriter) newID() uint32 {
	w.head[boundWord]++
	return w.head[boundWord] - 1
}

// emit adds an instruction after the one emitted last.
func (w *rewriter) emit(in instruction) {
	if w.functions != nil || in.op() == opFunction {
		w.functions = append(w.functions, in...)
	} else {
		w.declare(in)
	}
}

// declare adds an instruction before the first function.
func (w *rewriter) declare(in instruction) { w.head = append(w.head, in...) }

func (w *rewriter) code() []byte { return encode(slices.Concat(w.head, w.functions)) }

// TrimNames returns a module whose names have lost that prefix, wherever it stands. Code that cannot be parsed is returned as it is.
func TrimNames(code []byte, prefix string) []byte {
	x, err := indexed(code)
	if err != nil {
		return code
	}
	w := newRewriter(x)
	for _, in := range instructions(x.words, headerWords, len(x.words)) {
		if op := in.op(); op == opName || op == opMemberName {
			at := 2 + int(op-opName)
			name, _ := in.text(at)
			in = withText(op, strings.ReplaceAll(name, prefix, ""), in[1:at]...)
		}
		w.emit(in)
	}
	return w.code()
}
