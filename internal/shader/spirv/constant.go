package spirv

// evaluate records an integer or Boolean constant, sign-extended from its width.
// Specialization constants take their defaults. Operands come before their use, so there are no cycles.
func (x *index) evaluate(in instruction) {
	value := int64(0)
	known := true
	switch in.op() {
	case opConstantFalse, opSpecConstantFalse, opConstantNull:
	case opConstantTrue, opSpecConstantTrue:
		value = 1
	case opConstant, opSpecConstant:
		value = int64(in.word(3)) | int64(in.word(4))<<32
	case opSpecConstantOp:
		value, known = x.operate(in.word(3), instruction(in.from(4)))
	default:
		return
	}
	if t := x.def(in.word(1)).op(); known && (t == opTypeInt || t == opTypeBool) {
		spare := x.spareBits(in.word(2))
		x.constants[in.word(2)] = value << spare >> spare
	}
}

// spareBits returns how much narrower than 64 bits a constant is.
func (x *index) spareBits(id uint32) uint32 {
	if t := x.def(x.def(id).word(1)); t.op() == opTypeInt {
		return 64 - min(t.word(2), 64)
	}
	return 0
}

func (x *index) unsigned(id uint32) uint64 {
	spare := x.spareBits(id)
	return uint64(x.constants[id]) << spare >> spare
}

func (x *index) operate(op uint32, operands instruction) (int64, bool) {
	if op == opCompositeExtract {
		id := operands.word(0)
		for _, i := range operands.from(1) {
			id = x.component(id, i)
		}
		value, known := x.constants[id]
		return value, known
	}
	for _, id := range operands {
		if _, known := x.constants[id]; !known {
			return 0, false
		}
	}
	first, second := operands.word(0), operands.word(1)
	if op == opSelect && x.constants[first] != 0 {
		return x.constants[second], true
	} else if op == opSelect {
		return x.constants[operands.word(2)], true
	}
	a := x.constants[first]
	b := x.constants[second]
	ua := x.unsigned(first)
	ub := x.unsigned(second)
	if holds, known := compare(op, a, b, ua, ub); known && holds {
		return 1, true
	} else if known {
		return 0, true
	}
	return calculate(op, a, b, ua, ub)
}

// component returns the id of a part of a composite constant, or zero.
func (x *index) component(composite, i uint32) uint32 {
	in := x.def(composite)
	if in.isReplicated() {
		return in[3]
	}
	if !in.isCompositeConstant() || i >= uint32(len(in)) {
		return 0
	}
	return in.word(3 + int(i))
}

func compare(op uint32, a, b int64, ua, ub uint64) (holds, known bool) {
	switch op {
	case opIEqual, opLogicalEqual:
		return a == b, true
	case opINotEqual, opLogicalNotEqual:
		return a != b, true
	case opLogicalNot:
		return a == 0, true
	case opUGreaterThan:
		return ua > ub, true
	case opSGreaterThan:
		return a > b, true
	case opUGreaterThanEqual:
		return ua >= ub, true
	case opSGreaterThanEqual:
		return a >= b, true
	case opULessThan:
		return ua < ub, true
	case opSLessThan:
		return a < b, true
	case opULessThanEqual:
		return ua <= ub, true
	case opSLessThanEqual:
		return a <= b, true
	}
	return false, false
}

func calculate(op uint32, a, b int64, ua, ub uint64) (int64, bool) {
	switch op {
	case opSConvert:
		return a, true
	case opUConvert:
		return int64(ua), true
	case opSNegate:
		return -a, true
	case opNot:
		return ^a, true
	case opIAdd:
		return a + b, true
	case opISub:
		return a - b, true
	case opIMul:
		return a * b, true
	case opShiftLeftLogical:
		return a << ub, true
	case opShiftRightLogical:
		return int64(ua >> ub), true
	case opShiftRightArith:
		return a >> ub, true
	case opBitwiseOr, opLogicalOr:
		return a | b, true
	case opBitwiseAnd, opLogicalAnd:
		return a & b, true
	case opBitwiseXor:
		return a ^ b, true
	}
	return divide(op, a, b, ua, ub)
}

func divide(op uint32, a, b int64, ua, ub uint64) (int64, bool) {
	if b == 0 || ub == 0 {
		return 0, false
	}
	switch op {
	case opUDiv:
		return int64(ua / ub), true
	case opSDiv:
		return a / b, true
	case opUMod:
		return int64(ua % ub), true
	case opSRem:
		return a % b, true
	case opSMod:
		return (a%b + b) % b, true
	}
	return 0, false
}
