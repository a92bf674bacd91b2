package element

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"github.com/vkrun/vkrun/internal/base/limit"
	"github.com/vkrun/vkrun/internal/shader/spirv"
)

// Layout is a buffer seen as an array of elements, which may come after some other members of its block.
type Layout struct {
	Name          string // of the array in the shader, if it has one
	Element       *spirv.Type
	Start, Stride int
	Head          []spirv.Member // the block's members before the array
	Length        int            // the most elements that the shader sees, or 0 if its array has no size
}

// Plain returns the layout of numbers of one type, one after the other.
func Plain(t Type) Layout {
	return Layout{Element: &spirv.Type{Scalar: t.Scalar, Bits: t.Bits, Rows: 1, Columns: 1}, Stride: t.Bytes()}
}

// OfBlock returns the layout of a shader's block. Its elements are those of its unsized array, or of the array that is its
// only member. Any other block is one element. It fails if an element, or the head, is over the limit for a uniform block.
func OfBlock(block *spirv.Type) (Layout, bool) {
	if block == nil || len(block.Members) == 0 {
		return Layout{}, false
	}
	l := Layout{Element: block, Stride: block.Size(), Length: 1}
	last := len(block.Members) - 1
	if array := block.Members[last]; array.Type.Elem != nil && (array.Type.Length == 0 || last == 0) {
		l = Layout{
			Name:    array.Name,
			Element: array.Type.Elem,
			Start:   array.Offset,
			Stride:  array.Type.Stride,
			Head:    block.Members[:last],
			Length:  array.Type.Length,
		}
	}
	size := l.Element.Size()
	head := spirv.Type{Members: l.Head}
	elementFits := size > 0 && size <= l.Stride && l.Stride <= limit.UniformBytes
	headFits := head.Size() <= l.Start && l.Start <= limit.UniformBytes
	return l, elementFits && headFits
}

// Count returns how many whole elements a buffer of that size has. The last needs no padding.
func (l Layout) Count(bytes int) int {
	return max(bytes-l.Start-l.Element.Size()+l.Stride, 0) / l.Stride
}

// Offset returns the byte at which an element starts.
func (l Layout) Offset(index int) int { return l.Start + index*l.Stride }

// Describes reports whether the shader's block accounts for all of a buffer of that size, padding aside.
func (l Layout) Describes(bytes int) bool {
	const mostPadding = 15
	count := l.Count(bytes)
	if l.Length > 0 {
		return count == l.Length && bytes <= l.Offset(count)+mostPadding
	}
	return count > 0 && bytes <= l.Offset(count)
}

// Field is one number of an element: a scalar, or a component of a vector or a matrix.
type Field struct {
	Name   string // such as "lamps[1].at.x"; empty if the element is a scalar
	Offset int
	Type   Type
}

// Fields lists the numbers of an element, with offsets from the element's start.
func (l Layout) Fields() []Field { return appendFields(nil, "", 0, l.Element) }

// HeadFields lists the numbers before the first element.
func (l Layout) HeadFields() []Field { return appendFields(nil, "", 0, &spirv.Type{Members: l.Head}) }

// OnlyType returns the type that all the numbers of an element have, if they have one.
func (l Layout) OnlyType() (Type, bool) {
	types := typesIn(nil, l.Element)
	return types[0], len(types) == 1
}

// Has reports whether some number of an element has the type.
func (l Layout) Has(t Type) bool { return slices.Contains(typesIn(nil, l.Element), t) }

func typesIn(types []Type, t *spirv.Type) []Type {
	if t.Elem != nil {
		return typesIn(types, t.Elem)
	}
	if t.Rows > 0 && !slices.Contains(types, TypeOf(t)) {
		return append(types, TypeOf(t))
	}
	for _, member := range t.Members {
		types = typesIn(types, member.Type)
	}
	return types
}

// Column returns the heading of a field in a table of the elements.
func (l Layout) Column(f Field) string {
	if l.Element.Members != nil {
		return f.Name
	}
	return join(cmp.Or(l.Name, "value"), f.Name)
}

// Path names a field of one element, as "stars[3].at.x".
func (l Layout) Path(index int, f Field) string {
	if l.Length == 1 && l.Name == "" && l.Element.Members != nil { // the block is the element
		return f.Name
	}
	return join(fmt.Sprintf("%s[%d]", l.Name, index), f.Name)
}

func join(outer, inner string) string {
	if outer == "" || inner == "" || inner[0] == '[' {
		return outer + inner
	}
	return outer + "." + inner
}

// Part is a member of a struct, an item of an array, a column of a matrix or a component of a vector.
type Part struct {
	Name   string
	Offset int
	Type   *spirv.Type
}

// Parts returns what a type is made of. A scalar has none.
func Parts(t *spirv.Type) (parts []Part) {
	component := t.Bits / 8
	columnStep := t.MatrixStride
	rowStep := component
	if t.RowMajor && t.MatrixStride > 0 {
		columnStep = component
		rowStep = t.MatrixStride
	}
	switch {
	case t.Elem != nil:
		for i := 0; i < t.Length && t.Stride > 0; i++ {
			parts = append(parts, Part{fmt.Sprintf("[%d]", i), i * t.Stride, t.Elem})
		}
	case t.Columns > 1:
		column := *t
		column.Columns = 1
		for i := range t.Columns {
			parts = append(parts, Part{fmt.Sprintf("[%d]", i), i * cmp.Or(columnStep, t.Rows*component), &column})
		}
	case t.Rows > 1:
		for i := range t.Rows {
			parts = append(parts, Part{"xyzw"[i : i+1], i * rowStep, Plain(TypeOf(t)).Element})
		}
	}
	for i, member := range t.Members {
		parts = append(parts, Part{cmp.Or(member.Name, strconv.Itoa(i)), member.Offset, member.Type})
	}
	return parts
}

func appendFields(fields []Field, name string, offset int, t *spirv.Type) []Field {
	if t.Rows == 1 && t.Columns == 1 {
		return append(fields, Field{name, offset, TypeOf(t)})
	}
	for _, part := range Parts(t) {
		if len(fields) < limit.UniformBytes { // only members that overlap can reach this
			fields = appendFields(fields, join(name, part.Name), offset+part.Offset, part.Type)
		}
	}
	return fields
}
