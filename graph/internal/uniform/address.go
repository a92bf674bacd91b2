package uniform

import (
	"slices"

	"github.com/vkrun/vkrun/graph/internal/program"
	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/shader/spirv"
	"github.com/vkrun/vkrun/spec"
)

// Address is a buffer's name, given as the value of a member.
type Address struct {
	Buffer       spec.Value[string]
	Binding      *program.Binding
	Block        *plan.Block
	Offset       int
	MemberOffset int // of the top-level member that it is, or is in
	Bytes        int // that the shader's type puts behind the address, if it goes through it
}

// CanBeAddress reports whether a type is a buffer reference, or 64 bits of integers.
func CanBeAddress(t *spirv.Type) bool {
	return t.Scalar != spirv.Float && t.Columns == 1 && t.Bits*t.Rows == 64
}

// referentBytes returns the size of the block that a buffer reference leads to. A stripped module's blocks share one name, so it is the least.
func (m member) referentBytes(t *spirv.Type) int {
	var sizes []int
	for _, v := range m.binding.Variables {
		for _, referent := range v.Module.Referents {
			if t.Address && referent.Name == t.Name {
				sizes = append(sizes, referent.Size())
			}
		}
	}
	if sizes == nil || !m.isFollowed() {
		return 0
	}
	return slices.Min(sizes)
}

// isFollowed reports whether some stage reads or writes through an address in the member.
func (m member) isFollowed() bool {
	return slices.ContainsFunc(m.binding.Variables, func(v program.Variable) bool {
		return slices.ContainsFunc(v.Declared.Addresses, func(use spirv.AddressUse) bool {
			return v.Declared.Type.Members[use.Member].Offset == m.declared.Offset
		})
	})
}

// fillMember fills a top-level member. If the shader finds an address somewhere inside it, some part must name a buffer.
func (f *filler) fillMember(value spec.Data) {
	m := f.member
	errors := f.log.Errors()
	addresses := len(f.filled.Addresses)
	f.fill(m.names[0], m.declared.Type, m.declared.Offset, value)
	if f.log.Errors() == errors && len(f.filled.Addresses) == addresses && m.isFollowed() {
		f.log.Errorf(value.Pos, diag.Uniform, "the shader goes through an address in %s, and no part of this value is the name of a buffer",
			m.names[0]).
			Hintf("hold the address in a buffer reference, a uint64_t or a uvec2, and give that a buffer's name")
	}
}

// fillAddress notes a buffer's name for a member that can hold an address, and reports whether it has dealt with the value.
func (f *filler) fillAddress(name string, t *spirv.Type, offset int, value spec.Data) bool {
	if f.isBuffer == nil || !CanBeAddress(t) {
		return false
	}
	if value.MayNameBuffer && f.isBuffer(value.Text) {
		f.filled.Addresses = append(f.filled.Addresses, Address{
			Buffer:       spec.Value[string]{V: value.Text, Pos: value.Pos},
			Binding:      f.member.binding,
			Block:        f.block,
			Offset:       offset,
			MemberOffset: f.member.declared.Offset,
			Bytes:        f.member.referentBytes(t),
		})
		return true
	}
	if !f.member.isFollowed() || !t.Address && f.member.declared.Type.Innermost().Rows == 0 { // an integer in a struct may be no address
		return false
	}
	f.log.Errorf(value.Pos, diag.Uniform, "the shader goes through the address in %s, and this value is not the name of a buffer", name).
		Hintf("write the name of the buffer that it is to point to, which no param may have; in a module, that is an input or one of its own")
	return true
}
