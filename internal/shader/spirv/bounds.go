package spirv

// Lengths and indexes that are known before a shader runs.

import (
	"errors"
	"fmt"
)

// checkLengths finds what specialization can break in any array, whether or not it is part of the interface.
func (x *index) checkLengths(before *index) error {
	for _, in := range instructions(x.words, headerWords, len(x.words)) {
		var err error
		switch in.op() {
		case opTypeArray:
			length, known := x.constants[in[3]]
			isSigned := x.typeOf(in[3]).word(3) != 0
			isNegative := isSigned && length < 0
			if known && (length == 0 || isNegative) {
				err = fmt.Errorf("an array has the length %d", length)
			} else if _, wasKnown := before.constants[in[3]]; wasKnown && !known {
				err = errors.New("the length of an array is divided by zero")
			}
		case opCompositeExtract:
			err = x.checkIndexes(x.typeOf(in[3]), in.from(4))
		case opCompositeInsert:
			err = x.checkIndexes(x.typeOf(in[4]), in.from(5))
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// checkIndexes follows literal indexes into a type.
func (x *index) checkIndexes(t instruction, indexes []uint32) error {
	for _, i := range indexes {
		switch t.op() {
		case opTypeStruct:
			t = x.def(t.word(2 + int(i)))
		case opTypeArray:
			if _, known := x.constants[t[3]]; known && uint64(i) >= x.unsigned(t[3]) {
				return fmt.Errorf("it takes element %d of an array of %d", i, x.unsigned(t[3]))
			}
			t = x.def(t[2])
		default:
			return nil
		}
	}
	return nil
}

// highestIndexes returns, by variable, the highest constant index that must lie within it. A test of a specialization
// constant may guard an index, so beyond the entry point's first block only plain numbers in unsized arrays count.
func (r *reflector) highestIndexes(entry uint32) map[uint32]uint32 {
	x := r.index
	highest := map[uint32]uint32{}
	for _, function := range r.flow.functions {
		blocks := 0
		for _, in := range x.body(function) {
			if in.op() == opLabel {
				blocks++
			}
			if !in.isAccessChain() || len(in) < 5 || x.def(in[3]).op() != opVariable {
				continue
			}
			array := x.def(x.pointee(x.def(in[3])))
			alwaysRuns := function == entry && blocks == 1
			isPlainInUnsized := array.op() == opTypeRuntimeArray && x.def(in[4]).op() == opConstant
			isSure := alwaysRuns || isPlainInUnsized
			if _, known := x.constants[in[4]]; known && isSure && array.isArrayType() {
				highest[in[3]] = max(highest[in[3]], uint32(x.unsigned(in[4])))
			}
		}
	}
	return highest
}
