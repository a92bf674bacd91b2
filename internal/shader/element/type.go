// Package element reads and writes what a buffer holds: numbers of 8 to 64 bits, laid out as a shader's block lays them out.
package element

import (
	"encoding/binary"
	"fmt"

	"github.com/vkrun/vkrun/internal/shader/spirv"
)

// Type is the type of one number in a buffer.
type Type struct {
	Scalar spirv.Scalar
	Bits   int
}

// Float is the type of a buffer that names none.
func Float() Type { return Type{spirv.Float, 32} }

// Named returns the type of that name in a scene, such as "uint16" or "half". Any other name gives Float.
func Named(name string) Type {
	for _, scalar := range []spirv.Scalar{spirv.Float, spirv.Int, spirv.Uint} {
		for bits := 8; bits <= 64; bits *= 2 {
			if t := (Type{scalar, bits}); t.String() == name || t.withBits() == name {
				return t
			}
		}
	}
	return Float()
}

// TypeOf returns the type of the components of a shader's scalar, vector or matrix.
func TypeOf(t *spirv.Type) Type {
	if t.Scalar == spirv.Bool {
		return Type{spirv.Uint, t.Bits}
	}
	return Type{t.Scalar, t.Bits}
}

// String returns the scene's name for the type.
func (t Type) String() string {
	switch {
	case t.Bits == 32:
		return t.Scalar.String()
	case t.IsFloat() && t.Bits == 16:
		return "half"
	case t.IsFloat() && t.Bits == 64:
		return "double"
	}
	return t.withBits()
}

func (t Type) withBits() string { return fmt.Sprintf("%s%d", t.Scalar, t.Bits) }

// IsFloat reports whether the type is half, float or double.
func (t Type) IsFloat() bool { return t.Scalar == spirv.Float }

// Bytes returns the size of one number.
func (t Type) Bytes() int { return t.Bits / 8 }

func (t Type) mask() uint64 { return ^uint64(0) >> (64 - t.Bits) }

// Load reads the number at the start of data.
func (t Type) Load(data []byte) Value {
	var word [8]byte
	copy(word[:], data[:t.Bytes()])
	return Value{t, binary.LittleEndian.Uint64(word[:])}
}

// Range says which numbers the type holds, for a hint.
func (t Type) Range() string {
	switch {
	case t.Scalar == spirv.Uint:
		return fmt.Sprintf("whole numbers from 0 to %d", t.mask())
	case t.Scalar == spirv.Int:
		return fmt.Sprintf("whole numbers from %d to %d", -int64(t.mask()>>1)-1, t.mask()>>1)
	case t.Bits == 16:
		return "numbers up to 65504"
	case t.Bits == 32:
		return "numbers up to 3.4e38"
	}
	return "numbers up to 1.8e308"
}
