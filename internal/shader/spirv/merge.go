package spirv

import (
	"cmp"
	"slices"
	"strings"
)

// MergeBlocks returns glslang's module with the nameless uniform blocks whose types' names begin with prefix
// joined into one block called name, at the binding of the first. OpenGL allows hundreds of loose uniforms, and Vulkan
// promises only 12 blocks. It also returns the names of the members that the code uses.
// Code that cannot be parsed is returned as it is.
func MergeBlocks(code []byte, prefix, name string) (merged []byte, used []string) {
	x, err := indexed(code)
	if err != nil {
		return code, nil
	}
	m := merger{index: x, out: newRewriter(x), parts: map[uint32]*blockPart{}}
	for _, v := range x.globals {
		if v[3] == classUniform && strings.HasPrefix(x.notesOn(whole(x.pointee(v))).name, prefix) {
			m.add(v)
		}
	}
	if m.variable == 0 {
		return code, nil
	}
	m.block = m.out.newID()
	m.name = name
	for _, in := range instructions(x.words, headerWords, len(x.words)) {
		in = m.translate(in)
		if in != nil {
			m.out.emit(in)
		}
	}
	return m.out.code(), slices.Compact(slices.Sorted(slices.Values(m.used)))
}

// blockPart says where the members of one block go.
type blockPart struct {
	typeID, firstMember, offset uint32
}

type merger struct {
	index    *index
	out      *rewriter
	parts    map[uint32]*blockPart // by a block's variable, and by its type
	members  []uint32              // their types
	bytes    uint32
	variable uint32 // the first block's, which stands for all
	block    uint32 // the new type
	name     string
	declared bool
	used     []string
}

func (m *merger) add(variable instruction) {
	part := &blockPart{typeID: m.index.pointee(variable), firstMember: uint32(len(m.members)), offset: m.bytes}
	m.parts[variable[2]] = part
	m.parts[part.typeID] = part
	m.variable = cmp.Or(m.variable, variable[2])
	m.members = append(m.members, m.index.def(part.typeID).from(2)...)
	const widestAlignment = 32 // a dvec4's
	sizer := reflector{index: m.index}
	m.bytes += uint32(roundUp(sizer.sizedType(part.typeID).Size(), widestAlignment))
}

// translate returns what stands for an instruction, or nil. The old types stay, without names or decorations.
func (m *merger) translate(in instruction) instruction {
	switch op, part := in.op(), m.parts[in.word(1)]; {
	case op == opEntryPoint:
		return m.entryPoint(in)
	case op == opVariable && m.parts[in[2]] != nil:
		return nil
	case op == opFunction && !m.declared:
		pointer := m.out.newID()
		m.out.declare(assembled(opTypeStruct, append([]uint32{m.block}, m.members...)...))
		m.out.declare(assembled(opTypePointer, pointer, classUniform, m.block))
		m.out.declare(assembled(opVariable, pointer, m.variable, classUniform))
		m.declared = true
	case op == opAccessChain && m.parts[in[3]] != nil:
		return m.accessChain(in)
	case part != nil && (op == opMemberName || op == opMemberDecorate):
		in = slices.Clone(in)
		in[1], in[2] = m.block, in[2]+part.firstMember
		if op == opMemberDecorate && in[3] == decorationOffset {
			in[4] += part.offset
		}
	case part != nil && (op == opName || op == opDecorate):
		return m.annotation(in, part)
	}
	return in
}

func (m *merger) annotation(in instruction, part *blockPart) instruction {
	switch {
	case part != m.parts[m.variable]:
		return nil
	case in[1] == m.variable:
		return in
	case in.op() == opName:
		return withText(opName, m.name, m.block)
	}
	return assembled(opDecorate, append([]uint32{m.block}, in[2:]...)...)
}

// entryPoint lists the one variable, where SPIR-V 1.4 and later list them all.
func (m *merger) entryPoint(in instruction) instruction {
	_, first := in.text(3)
	listed := slices.DeleteFunc(slices.Clone(in.from(first)), func(id uint32) bool { return m.parts[id] != nil })
	if len(listed) < len(in.from(first)) {
		listed = append(listed, m.variable)
	}
	return assembled(opEntryPoint, slices.Concat(in[1:first], listed)...)
}

func (m *merger) accessChain(in instruction) instruction {
	part := m.parts[in[3]]
	member := uint32(m.index.constants[in.word(4)])
	m.used = append(m.used, m.index.notesOn(target{part.typeID, member}).name)
	position := m.out.newID()
	m.out.declare(assembled(opConstant, m.index.def(in.word(4)).word(1), position, part.firstMember+member))
	return assembled(opAccessChain, append([]uint32{in[1], in[2], m.variable, position}, in.from(5)...)...)
}
