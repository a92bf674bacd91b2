package spirv

// Finds the widths of float for which SPV_KHR_float_controls2 or a decoration asks that signed zeros, infinities or NaNs be kept.

// assumesOrdinaryFloats is the flags NotNaN, NotInf and NSZ of FPFastMathMode.
const assumesOrdinaryFloats = 0x1 | 0x2 | 0x4

func (x *index) preservedFloats() (widths Widths) {
	for _, mode := range x.modes {
		if mode[2] == modeFPFastMathDefault && x.constants[mode.word(4)]&assumesOrdinaryFloats != assumesOrdinaryFloats {
			widths |= x.floatWidth(x.def(mode.word(3)))
		}
	}
	for _, decoration := range x.fastMathModes {
		if decoration.word(3)&assumesOrdinaryFloats == assumesOrdinaryFloats {
			continue
		}
		widths |= x.floatWidth(x.typeOf(decoration[1]))
		for operand := range x.def(decoration[1]).operands {
			widths |= x.floatWidth(x.typeOf(operand))
		}
	}
	return widths
}

// floatWidth returns the width of a float, or of a vector or a matrix of them. It is 0 for any other type.
func (x *index) floatWidth(t instruction) Widths {
	if t.op() == opTypeMatrix {
		t = x.def(t[2])
	}
	if scalar := x.scalarOf(t); scalar.op() == opTypeFloat {
		return Widths(scalar[2])
	}
	return 0
}
