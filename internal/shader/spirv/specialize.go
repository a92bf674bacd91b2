package spirv

import (
	"cmp"
	"slices"
)

// Constant is a specialization constant.
type Constant struct {
	ID   uint32
	Name string // empty if the module is stripped, and for a workgroup size
	Type *Type  // a scalar
	Bits uint64 // its value, as it would lie in a buffer; true is 1
}

func (r *reflector) specializationConstants() {
	for _, in := range r.index.specialized {
		if n := r.index.notesOn(whole(in[2])); n.is(decorationSpecID) && r.step() {
			c := Constant{ID: n.value(decorationSpecID), Name: n.name, Type: r.dataType(in[1], notes{}, 0)}
			c.Bits = uint64(in.word(3)) | uint64(in.word(4))<<32
			if in.op() == opSpecConstantTrue {
				c.Bits = 1
			}
			c.Bits &= 1<<c.Type.Bits - 1
			r.module.Constants = append(r.module.Constants, c)
		}
	}
	// A compiler may declare one constant twice. The declaration with a name stands for both.
	slices.SortStableFunc(r.module.Constants, func(a, b Constant) int { return cmp.Or(cmp.Compare(a.ID, b.ID), cmp.Compare(b.Name, a.Name)) })
	r.module.Constants = slices.CompactFunc(r.module.Constants, func(a, b Constant) bool { return a.ID == b.ID })
}

// Specialize returns the module with other values, in the form of Constant.Bits, for the constants of those ids.
// They are written into its Words, so a pipeline needs no VkSpecializationInfo, and its Hash, arrays and workgroup size follow.
func (m *Module) Specialize(values map[uint32]uint64) (*Module, error) {
	x, err := newIndex(slices.Clone(m.Words))
	if err != nil {
		return nil, err
	}
	for _, in := range x.specialized {
		n := x.notesOn(whole(in[2]))
		if bits, given := values[n.value(decorationSpecID)]; given && n.is(decorationSpecID) {
			x.setConstant(in, bits)
		}
	}
	after, err := newIndex(x.words) // which works out the constants again
	if err != nil {
		return nil, err
	}
	if err := after.checkLengths(x); err != nil {
		return nil, err
	}
	return m.withWords(x.words, m.Origin)
}

func (x *index) setConstant(in instruction, bits uint64) {
	if in.op() != opSpecConstant {
		in[0] = in[0]&^0xffff | opSpecConstantFalse
		if bits != 0 {
			in[0] = in[0]&^0xffff | opSpecConstantTrue
		}
		return
	}
	// A narrow number fills its word with zeros, or with its sign if it is a signed integer.
	t := x.def(in[1])
	spare := 64 - min(t.word(2), 64)
	if t.op() == opTypeInt && t[3] != 0 {
		bits = uint64(int64(bits) << spare >> spare)
	} else {
		bits = bits << spare >> spare
	}
	copy(in[3:], []uint32{uint32(bits), uint32(bits >> 32)})
}
