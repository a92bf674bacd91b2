package plan

import (
	"encoding/binary"
	"math"

	"github.com/vkrun/vkrun/internal/base/half"
	"github.com/vkrun/vkrun/internal/content/expression"
	"github.com/vkrun/vkrun/internal/shader/spirv"
)

// Block is the bytes of a uniform or push-constant block.
type Block struct {
	Data       []byte    // with every constant member in place
	Animated   []Field   // the members that change from frame to frame
	Addresses  []Address // the members that only a device can fill
	TargetSize [2]float64
}

// Address is a member of a block, or of a buffer, that holds the device address of a buffer or of a bottom level.
type Address struct {
	Offset int
	Buffer *Resource
}

// Field is a scalar, vector or matrix in a block, and the expression that gives its value.
type Field struct {
	Offset  int
	Type    *spirv.Type
	Program *expression.Program

	// IsTransform marks the mat4 of an instance, which has no Type. Vulkan takes three of its rows, and has the Mask after them.
	IsTransform bool
	Mask        uint8
}

// Store writes a value in the shader's layout.
func (f Field) Store(data []byte, value *expression.Value) {
	if f.IsTransform {
		storeTransform(data[f.Offset:], value, f.Mask)
		return
	}
	if t := f.Type; t.Scalar == spirv.Float && t.Bits == 32 && !t.RowMajor && (t.Columns == 1 || t.MatrixStride == 4*t.Rows) {
		storeFloats(data[f.Offset:], value[:t.Rows*t.Columns])
		return
	}
	columnStep := f.Type.MatrixStride
	rowStep := f.Type.Bits / 8
	if f.Type.RowMajor && f.Type.MatrixStride > 0 { // a matrix, or one of its columns
		columnStep, rowStep = rowStep, columnStep
	}
	for column := range f.Type.Columns {
		for row := range f.Type.Rows {
			storeScalar(data[f.Offset+column*columnStep+row*rowStep:], f.Type, value[column*f.Type.Rows+row])
		}
	}
}

// storeFloats is the quick way for floats with no gaps between them, as in a mat4.
func storeFloats(data []byte, values []float64) {
	for ; len(values) >= 4 && len(data) >= 16; data, values = data[16:], values[4:] {
		x := float32(values[0])
		y := float32(values[1])
		z := float32(values[2])
		w := float32(values[3])
		binary.LittleEndian.PutUint32(data, math.Float32bits(x))
		binary.LittleEndian.PutUint32(data[4:], math.Float32bits(y))
		binary.LittleEndian.PutUint32(data[8:], math.Float32bits(z))
		binary.LittleEndian.PutUint32(data[12:], math.Float32bits(w))
	}
	for i, value := range values {
		binary.LittleEndian.PutUint32(data[4*i:], math.Float32bits(float32(value)))
	}
}

func storeScalar(data []byte, t *spirv.Type, value float64) {
	bits := uint64(int64(value))
	switch {
	case t.Scalar == spirv.Uint && value >= 1<<63:
		bits = uint64(value)
	case t.Scalar != spirv.Float:
	case t.Bits == 16:
		bits = uint64(half.Bits(value))
	case t.Bits == 32:
		bits = uint64(math.Float32bits(float32(value)))
	default:
		bits = math.Float64bits(value)
	}
	var bytes [8]byte
	binary.LittleEndian.PutUint64(bytes[:], bits)
	copy(data, bytes[:t.Bits/8])
}
