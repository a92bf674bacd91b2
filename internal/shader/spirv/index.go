package spirv

import (
	"cmp"
	"errors"
	"fmt"
	"strings"
)

// index is a module whose structure has been checked, arranged for look-up by id.
type index struct {
	words     []uint32
	defs      map[uint32]uint32 // the offset of each id's instruction
	functions map[uint32]*function
	constants map[uint32]int64
	notes     map[target]*notes
	widths    map[uint32]Widths // by type

	entries, modes, globals  []instruction
	specialized              []instruction // the scalar specialization constants
	addressTypes             []instruction
	fastMathModes            []instruction // those decorations
	capabilities, extensions []string
	glsl                     uint32          // the id of the GLSL.std.450 instructions
	workgroupSize            uint32          // the id with that built-in
	maybeDefined             map[uint32]bool // by instructions newer than the grammar
	hasMemoryModel           bool
	copiesLogically          bool
	open                     *function
}

type function struct {
	start, end int
	parameters []uint32
	hasBody    bool
}

func newIndex(words []uint32) (*index, error) {
	x := &index{
		words:        words,
		defs:         map[uint32]uint32{},
		functions:    map[uint32]*function{},
		constants:    map[uint32]int64{},
		notes:        map[target]*notes{},
		maybeDefined: map[uint32]bool{},
		widths:       map[uint32]Widths{},
	}
	for at, in := range instructions(words, headerWords, len(words)) {
		if err := x.define(at, in); err != nil { // from here on, the instruction has its operands
			return nil, err
		}
		if err := cmp.Or(x.nest(at, in), x.record(in)); err != nil {
			return nil, err
		}
	}
	switch {
	case x.open != nil:
		return nil, errors.New("it is truncated: it ends inside a function")
	case !x.hasMemoryModel:
		return nil, errors.New("it is truncated or damaged: it has no memory model")
	}
	return x, x.checkReferences()
}

func (x *index) def(id uint32) instruction {
	at, ok := x.defs[id]
	if !ok {
		return nil
	}
	return x.words[at : at+x.words[at]>>16]
}

// pointee returns the type that a variable holds.
func (x *index) pointee(variable instruction) uint32 { return x.def(variable.word(1)).word(3) }

func (x *index) define(at int, in instruction) error {
	s, known := shapeOf(in.op())
	if !known {
		// Its result, if it has one, is one of its first two operands.
		x.maybeDefined[in.word(1)] = true
		x.maybeDefined[in.word(2)] = true
		return nil
	}
	if len(in) <= len(strings.TrimRight(string(s), "?*")) {
		return fmt.Errorf("it is damaged: the instruction at byte %d lacks operands", 4*at)
	}
	if !strings.Contains(string(s), "r") {
		return nil
	}
	_, id := in.typeAndResult()
	if id == 0 || id >= x.words[boundWord] || x.def(id) != nil {
		return fmt.Errorf("it is damaged: id %%%d is out of range, or defined twice", id)
	}
	x.defs[id] = uint32(at)
	return nil
}

// nest follows where functions begin and end.
func (x *index) nest(at int, in instruction) error {
	op := in.op()
	if !in.isAnyOf(opFunction, opFunctionParameter, opLabel, opFunctionEnd) {
		return nil
	}
	isMisplaced := (op == opFunction) != (x.open == nil)
	if isMisplaced || op == opFunctionEnd && !x.open.hasBody {
		return fmt.Errorf("it is damaged, or not linked: the function at byte %d is incomplete", 4*at)
	}
	switch op {
	case opFunction:
		x.open = &function{start: at}
		x.functions[in.word(2)] = x.open
	case opFunctionParameter:
		x.open.parameters = append(x.open.parameters, in.word(2))
	case opLabel:
		x.open.hasBody = true
	case opFunctionEnd:
		x.open.end = at
		x.open = nil
	}
	return nil
}

func (x *index) record(in instruction) error {
	switch in.op() {
	case opCapability:
		name := cmp.Or(nameIn(capabilityNames, in.word(1)), fmt.Sprint("Capability", in.word(1)))
		if name == "Kernel" {
			return errKernel()
		}
		x.capabilities = append(x.capabilities, name)
	case opExtension:
		name, _ := in.text(1)
		x.extensions = append(x.extensions, name)
	case opExtInstImport:
		if name, _ := in.text(2); name == "GLSL.std.450" {
			x.glsl = in.word(1)
		}
	case opTypeUntypedPointer:
		return errors.New("it has untyped pointers, and vkrun cannot tell what it reads and writes through those")
	case opMemoryModel:
		x.hasMemoryModel = true
	case opCopyLogical:
		x.copiesLogically = true
	case opEntryPoint:
		if in.word(1) == modelKernel {
			return errKernel()
		}
		x.entries = append(x.entries, in)
	case opExecutionMode, opExecutionModeID:
		x.modes = append(x.modes, in)
	case opVariable:
		if x.def(in.word(1)).op() != opTypePointer {
			return fmt.Errorf("it is damaged: variable %%%d is not a pointer", in.word(2))
		} else if x.open == nil {
			x.globals = append(x.globals, in)
		}
	default:
		if op := in.op(); op >= opSpecConstantTrue && op <= opSpecConstant {
			x.specialized = append(x.specialized, in)
		} else if op == opTypePointer && in[2] == classPhysicalBuffer {
			x.addressTypes = append(x.addressTypes, in)
		}
		x.annotate(in)
		x.measure(in)
		x.evaluate(in)
	}
	return nil
}

func errKernel() error { return errors.New("it is an OpenCL kernel, not a Vulkan shader") }

// checkReferences finds a module that was cut between two instructions.
func (x *index) checkReferences() error {
	for _, in := range instructions(x.words, headerWords, len(x.words)) {
		if in.isExtended() && in[3] != x.glsl {
			continue // other sets may take literals
		}
		for id := range in.operands {
			if x.def(id) == nil && !x.maybeDefined[id] {
				return fmt.Errorf("it is truncated or damaged: it refers to id %%%d, which is missing", id)
			}
		}
		if in.op() == opFunctionCall {
			if callee := x.functions[in[3]]; callee == nil || len(callee.parameters) != len(in.from(4)) {
				return fmt.Errorf("it is damaged: a call does not fit function %%%d", in[3])
			}
		}
	}
	return nil
}
