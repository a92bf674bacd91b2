package spirv

// The rules of "Offset and Stride Assignment" in the Vulkan specification, with the relaxed placing of vectors that Vulkan 1.1 has.

import (
	"cmp"
	"fmt"
	"slices"
)

// Alignment is a set of rules for the layout of a block. A later one allows all that an earlier one does.
type Alignment int

// The alignments.
const (
	ExtendedAlignment Alignment = iota // std140
	BaseAlignment                      // std430
	ScalarAlignment
)

// of returns the multiple at which a type is placed.
func (a Alignment) of(t *Type) int {
	alignment := 1
	switch {
	case t.Elem != nil:
		alignment = a.of(t.Elem)
	case t.Rows == 0:
		for _, member := range t.Members {
			alignment = max(alignment, a.of(member.Type))
		}
	case a == ScalarAlignment:
		return t.Bits / 8
	default:
		alignment = t.Bits / 8 * [...]int{0, 1, 2, 4, 4}[t.vectorLength()]
	}
	if a == ExtendedAlignment && t.Columns != 1 {
		return roundUp(alignment, 16)
	}
	return alignment
}

// vectorLength returns how many components of a scalar, vector or matrix lie side by side in memory.
func (t *Type) vectorLength() int {
	if t.Columns > 1 && t.RowMajor {
		return t.Columns
	}
	return t.Rows
}

// Misfit says how a struct's layout breaks the rules, starting with the member's name. It returns "" if it keeps them.
func (a Alignment) Misfit(t *Type) string { return a.misfit(t, 1) }

// starts has bit n set if a type may begin n bytes after a multiple of 16.
type starts uint16

func (s starts) after(bytes int) starts { return s<<(bytes%16) | s>>(16-bytes%16) }

func (a Alignment) misfit(t *Type, at starts) string {
	switch {
	case t.Elem != nil:
		if problem := a.strideMisfit(t, t.Stride, t.Elem.Size()); problem != "" {
			return problem
		}
		if t.Elem.Rows > 0 && t.Elem.Columns == 1 {
			return ""
		}
		for i := 1; i < 16 && i != t.Length; i++ {
			at |= at.after(t.Stride)
		}
		return a.misfit(t.Elem, at)
	case t.Columns > 1:
		return a.strideMisfit(t, t.MatrixStride, t.vectorLength()*t.Bits/8)
	case t.Rows > 1 && a != ScalarAlignment && straddles(t.Size(), at):
		return "straddles a multiple of 16 bytes"
	}
	return a.memberMisfit(t, at)
}

func straddles(size int, at starts) bool { return at>>(max(16-size, 0)+1) != 0 }

func (a Alignment) strideMisfit(t *Type, stride, item int) string {
	switch {
	case stride < item:
		return fmt.Sprintf("has a stride of %d bytes, and elements of %d", stride, item)
	case stride%a.of(t) != 0:
		return fmt.Sprintf("has a stride of %d bytes, which is no multiple of %d", stride, a.of(t))
	}
	return ""
}

func (a Alignment) memberMisfit(t *Type, at starts) string {
	end, previous := 0, ""
	for _, m := range slices.SortedStableFunc(slices.Values(t.Members), func(a, b Member) int { return a.Offset - b.Offset }) {
		name := cmp.Or(m.Name, "the member at byte "+fmt.Sprint(m.Offset))
		alignment := a.of(m.Type)
		if m.Type.Columns == 1 {
			alignment = ScalarAlignment.of(m.Type)
		}
		if m.Offset < end {
			return fmt.Sprintf("%s begins at byte %d, and %s takes up to byte %d", name, m.Offset, previous, end)
		} else if m.Offset%alignment != 0 {
			return fmt.Sprintf("%s begins at byte %d, which is no multiple of %d", name, m.Offset, alignment)
		} else if problem := a.misfit(m.Type, at.after(m.Offset)); problem != "" && holdsStruct(m.Type) {
			return "in " + name + ", " + problem
		} else if problem != "" {
			return name + " " + problem
		}
		end = a.end(m)
		previous = name
	}
	return ""
}

// end returns the first byte at which another member may follow.
func (a Alignment) end(m Member) int {
	if a == ScalarAlignment || m.Type.Columns == 1 {
		return m.Offset + m.Type.Size()
	}
	return roundUp(m.Offset+m.Type.Size(), a.of(m.Type))
}
