package spirv

import (
	"encoding/binary"
	"errors"
	"fmt"
	"iter"

	"github.com/vkrun/vkrun/internal/base/files"
	"github.com/vkrun/vkrun/internal/base/limit"
)

const (
	magic       = 0x07230203
	headerWords = 5
	boundWord   = 3
	largestID   = 4_194_303 // the specification's universal limit
)

// HasMagic reports whether data begins as SPIR-V does, in either byte order.
func HasMagic(data []byte) bool {
	return len(data) >= 4 && (binary.LittleEndian.Uint32(data) == magic || binary.BigEndian.Uint32(data) == magic)
}

// decode checks the header, and that the instructions fill the module exactly.
func decode(code []byte) ([]uint32, error) {
	switch {
	case len(code) == 0:
		return nil, errors.New("it is empty")
	case len(code) > limit.SPIRVBytes:
		return nil, fmt.Errorf("it has %d bytes, over the %w of %d MiB", len(code), files.ErrLimit, limit.SPIRVBytes>>20)
	case !HasMagic(code):
		return nil, errors.New("it is not SPIR-V: it does not begin with the magic number 0x07230203")
	case len(code)%4 != 0 || len(code) < 4*headerWords:
		return nil, fmt.Errorf("it is truncated: its %d bytes are not a header and whole words", len(code))
	}
	var order binary.ByteOrder = binary.LittleEndian
	if order.Uint32(code) != magic {
		order = binary.BigEndian
	}
	words := make([]uint32, len(code)/4)
	for i := range words {
		words[i] = order.Uint32(code[4*i:])
	}
	if version := words[1]; version&0xffff00ff != 0x00010000 {
		return nil, fmt.Errorf("it is damaged: 0x%08x is no version of SPIR-V", version)
	}
	if words[boundWord] > largestID {
		return nil, fmt.Errorf("it claims %d ids, over SPIR-V's %w of %d", words[boundWord], files.ErrLimit, largestID)
	}
	for at := headerWords; at < len(words); at += int(words[at] >> 16) {
		if length := int(words[at] >> 16); length == 0 {
			return nil, fmt.Errorf("it is damaged: the instruction at byte %d has no length", 4*at)
		} else if at+length > len(words) {
			return nil, fmt.Errorf("it is truncated: it ends inside the instruction at byte %d", 4*at)
		}
	}
	return words, nil
}

func encode(words []uint32) []byte {
	code := make([]byte, 0, 4*len(words))
	for _, word := range words {
		code = binary.LittleEndian.AppendUint32(code, word)
	}
	return code
}

// instruction is the words of one instruction. A nil one stands for an id that nothing defines.
type instruction []uint32

// instructions walks decoded words from one offset to another, giving each instruction with its offset.
func instructions(words []uint32, from, to int) iter.Seq2[int, instruction] {
	return func(yield func(int, instruction) bool) {
		for at := from; at < to; {
			end := at + int(words[at]>>16)
			if !yield(at, words[at:end:end]) {
				return
			}
			at = end
		}
	}
}

func (in instruction) op() uint32 { return in.word(0) & 0xffff }

// word returns zero past the end, which is never an id.
func (in instruction) word(i int) uint32 {
	if i < len(in) {
		return in[i]
	}
	return 0
}

func (in instruction) from(i int) []uint32 { return in[min(i, len(in)):] }

// text returns the string that starts at word i, and the index of the word after it.
func (in instruction) text(i int) (string, int) {
	var text []byte
	for ; i < len(in); i++ {
		for shift := 0; shift < 32; shift += 8 {
			c := byte(in[i] >> shift)
			if c == 0 {
				return string(text), i + 1
			}
			text = append(text, c)
		}
	}
	return string(text), len(in)
}

// typeAndResult returns the id that the instruction defines and its type, each zero if there is none.
func (in instruction) typeAndResult() (typeID, result uint32) {
	switch s, _ := shapeOf(in.op()); {
	case len(s) > 0 && s[0] == 'r':
		return 0, in.word(1)
	case len(s) > 1 && s[1] == 'r':
		return in.word(1), in.word(2)
	}
	return 0, 0
}

// operands gives the ids that the instruction refers to, its result's type included.
func (in instruction) operands(yield func(uint32) bool) {
	s, _ := shapeOf(in.op())
	for i, word := range in.from(1) {
		if s == "" || (i >= len(s) && s[len(s)-1] != '*') {
			return
		}
		letter := s[min(i, len(s)-1)]
		isID := letter == 'i' || letter == 't' || letter == '*'
		if isID && !yield(word) {
			return
		}
	}
}
