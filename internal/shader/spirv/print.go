package spirv

// debugPrintfEXT, which is an extended instruction that only the validation layer carries out.

import (
	"bytes"
	"crypto/sha256"
	"encoding/binary"
	"iter"
	"slices"
)

const (
	printSet = "NonSemantic.DebugPrintf"
	opString = 7
)

// eachInstruction yields the instructions of a module that has been parsed.
func (m *Module) eachInstruction() iter.Seq2[uint32, []uint32] {
	return func(yield func(uint32, []uint32) bool) {
		for rest := m.Words[headerWords:]; len(rest) > 0 && yield(rest[0]&0xffff, rest[:rest[0]>>16]); {
			rest = rest[rest[0]>>16:]
		}
	}
}

func literalText(words []uint32) string {
	data, _ := binary.Append(nil, binary.LittleEndian, words)
	text, _, _ := bytes.Cut(data, []byte{0})
	return string(text)
}

// printFormats returns the ids of the strings that the module prints by.
func (m *Module) printFormats() (formats []uint32) {
	if !slices.Contains(m.Extensions, "SPV_KHR_non_semantic_info") && m.Minor < 6 {
		return nil
	}
	var sets []uint32
	for opcode, in := range m.eachInstruction() {
		if opcode == opExtInstImport && len(in) > 2 && literalText(in[2:]) == printSet {
			sets = append(sets, in[1])
		} else if opcode == opExtInst && len(in) > 5 && slices.Contains(sets, in[3]) {
			formats = append(formats, in[5])
		}
	}
	slices.Sort(formats)
	return formats
}

// Prints reports whether the module calls debugPrintfEXT.
func (m *Module) Prints() bool { return m.printFormats() != nil }

// WithPrintPrefix returns a module that starts each message with the prefix, which must have no percent sign.
// A module that prints nothing is returned as it is.
func (m *Module) WithPrintPrefix(prefix string) *Module {
	formats := m.printFormats()
	if formats == nil {
		return m
	}
	marked := *m
	marked.Words = slices.Clone(m.Words[:headerWords])
	marked.Hash = sha256.Sum256(append(m.Hash[:], prefix...))
	for opcode, in := range m.eachInstruction() {
		if opcode == opString && len(in) > 2 && len(in)+len(prefix) < 0xffff {
			if _, isFormat := slices.BinarySearch(formats, in[1]); isFormat {
				text := prefix + literalText(in[2:]) + "\x00\x00\x00\x00"
				in = append([]uint32{0, in[1]}, make([]uint32, len(text)/4)...)
				_, _ = binary.Decode([]byte(text), binary.LittleEndian, in[2:])
				in[0] = uint32(len(in))<<16 | opString
			}
		}
		marked.Words = append(marked.Words, in...)
	}
	return &marked
}
