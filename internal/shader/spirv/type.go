package spirv

import (
	"fmt"
	"math"
)

// Scalar is the sort of number that a type is made of.
type Scalar int

// The scalars.
const (
	Float Scalar = iota
	Int
	Uint
	Bool
)

func (s Scalar) String() string {
	switch s {
	case Float:
		return "float"
	case Int:
		return "int"
	case Uint:
		return "uint"
	}
	return "bool"
}

// Type is a scalar, vector, matrix, array or struct with its layout in memory.
// A buffer reference appears as a 64-bit Uint.
type Type struct {
	Scalar        Scalar
	Bits          int
	Rows, Columns int // a scalar is 1, 1; vec3 is 3, 1; mat4x3 is 3, 4; arrays and structs are 0, 0
	MatrixStride  int
	RowMajor      bool
	Address       bool // a buffer reference, whose Name is that of one of Module.Referents

	Elem   *Type // of an array
	Length int   // 0 for a runtime array
	Stride int

	Members []Member // of a struct
	Name    string   // of a struct

	Wrapper *Type // the struct that Slang declares for this matrix or array
}

// Member is a field of a struct.
type Member struct {
	Name   string // empty when the module is stripped
	Offset int
	Type   *Type
}

// Innermost returns the type without the arrays around it.
func (t *Type) Innermost() *Type {
	for t.Elem != nil {
		t = t.Elem
	}
	return t
}

// Widths returns the widths of the scalars that the type is made of.
func (t *Type) Widths() Widths {
	t = t.Innermost()
	widths := Widths(t.Bits)
	for _, member := range t.Members {
		widths |= member.Type.Widths()
	}
	return widths
}

// String returns the type as GLSL spells it.
func (t *Type) String() string {
	lengths := ""
	for ; t.Elem != nil; t = t.Elem {
		if t.Length == 0 {
			lengths += "[]"
		} else {
			lengths += fmt.Sprintf("[%d]", t.Length)
		}
	}
	return t.baseName() + lengths
}

func (t *Type) baseName() string {
	scalar, prefix := t.scalarName()
	switch {
	case t.Rows == 0 && t.Name == "":
		return "struct"
	case t.Rows == 0:
		return t.Name
	case t.Columns > 1 && t.Columns == t.Rows:
		return fmt.Sprintf("%smat%d", prefix, t.Columns)
	case t.Columns > 1:
		return fmt.Sprintf("%smat%dx%d", prefix, t.Columns, t.Rows)
	case t.Rows > 1:
		return fmt.Sprintf("%svec%d", prefix, t.Rows)
	}
	return scalar
}

// scalarName returns the name of one component, and what goes before "vec" or "mat".
func (t *Type) scalarName() (name, prefix string) {
	name = t.Scalar.String()
	switch {
	case t.Scalar == Float && t.Bits == 32:
		return name, ""
	case t.Scalar == Float && t.Bits == 64:
		return "double", "d"
	case t.Scalar == Bool || t.Bits == 32:
		return name, name[:1]
	}
	return fmt.Sprintf("%s%d_t", name, t.Bits), fmt.Sprintf("%s%d", name[:1], t.Bits)
}

// Size returns the bytes up to the end of the last member, so without trailing padding.
// A runtime array counts as empty.
func (t *Type) Size() int {
	component := t.Bits / 8
	switch {
	case t.Elem != nil && t.Length == 0:
		return 0
	case t.Elem != nil:
		return span(t.Length, t.Stride, t.Elem.Size())
	case t.Columns > 1 && t.RowMajor:
		return span(t.Rows, t.MatrixStride, t.Columns*component)
	case t.Rows > 0:
		return span(t.Columns, t.MatrixStride, t.Rows*component)
	}
	end := 0
	for _, member := range t.Members {
		end = max(end, member.Offset+member.Type.Size())
	}
	return end
}

// span measures count items, which are tightly packed when there is no stride.
func span(count, stride, item int) int {
	if stride == 0 {
		stride = item
	}
	return product(count-1, stride) + item
}

// product multiplies sizes. It saturates far above any limit, with room left to add them up.
func product(a, b int) int {
	const most = math.MaxInt >> 20
	if a != 0 && b > most/a {
		return most
	}
	return a * b
}

func (t *Type) locations() int {
	switch {
	case t.Elem != nil:
		return product(t.Length, t.Elem.locations())
	case t.Bits == 64 && t.Rows > 2:
		return 2 * t.Columns
	case t.Rows > 0:
		return t.Columns
	}
	total := 0
	for _, member := range t.Members {
		total += member.Type.locations()
	}
	return total
}
