package element

import "slices"

// Words gives a type to each 4 bytes of a buffer, as a shader's block does. Padding, and what the block leaves out, has the type Other.
type Words struct {
	Head, Element []Type
	Elements      int // how many the block has, or 0 for any number
	Other         Type
}

// AllWords returns the words of a buffer whose numbers have one type.
func AllWords(t Type) *Words { return &Words{Element: []Type{t}, Other: t} }

// WordsOf returns a layout's words. One that holds a part of a number, or several, has the type of those.
func WordsOf(l Layout) *Words {
	types := l.types()
	if l.Start%4 != 0 || l.Stride%4 != 0 {
		return AllWords(slices.MinFunc(types, func(a, b Type) int { return a.Bits - b.Bits }))
	}
	if len(types) == 1 {
		return AllWords(types[0])
	}
	return &Words{Head: wordsOf(l.HeadFields(), l.Start), Element: wordsOf(l.Fields(), l.Stride), Elements: l.Length, Other: Float()}
}

func wordsOf(fields []Field, bytes int) []Type {
	words := slices.Repeat([]Type{Float()}, bytes/4)
	for _, field := range fields {
		for i := field.Offset / 4; 4*i < field.Offset+field.Type.Bytes() && i < len(words); i++ {
			words[i] = field.Type
		}
	}
	return words
}

// types lists the types of the numbers in the head and the elements.
func (l Layout) types() []Type {
	types := typesIn(nil, l.Element)
	for _, member := range l.Head {
		types = typesIn(types, member.Type)
	}
	return types
}

// HasFloats reports whether some number of the head or of an element is a 32-bit float.
func (l Layout) HasFloats() bool { return slices.Contains(l.types(), Float()) }

// IsAllFloats reports whether every one is.
func (l Layout) IsAllFloats() bool { return slices.Equal(l.types(), []Type{Float()}) }

// At returns the type of the word with that index.
func (w *Words) At(index int) Type {
	if index < len(w.Head) {
		return w.Head[index]
	}
	index -= len(w.Head)
	if w.Elements > 0 && index >= w.Elements*len(w.Element) {
		return w.Other
	}
	return w.Element[index%len(w.Element)]
}

// Types lists each type that the first count words have.
func (w *Words) Types(count int) (types []Type) {
	for i := range min(count, len(w.Head)+len(w.Element)) {
		if t := w.At(i); !slices.Contains(types, t) {
			types = append(types, t)
		}
	}
	return types
}
