package element

import (
	"encoding/binary"
	"math"
	"math/big"
	"strconv"

	"github.com/vkrun/vkrun/internal/base/half"
	"github.com/vkrun/vkrun/internal/shader/spirv"
)

// Number is a number as a scene writes it. Digits has a whole number that is too long for a float64, and is else empty.
type Number struct {
	Float  float64
	Digits string
}

// exactBelow is where a float64 starts to skip whole numbers.
const exactBelow = 1 << 53

func (n Number) String() string {
	if n.Digits != "" {
		return n.Digits
	}
	return FormatFloat(n.Float, 64)
}

// whole returns nil for a number that is not whole.
func (n Number) whole() *big.Int {
	if exact, ok := new(big.Int).SetString(n.Digits, 10); ok {
		return exact
	}
	if n.Float != math.Trunc(n.Float) || math.IsInf(n.Float, 0) {
		return nil
	}
	whole, _ := big.NewFloat(n.Float).Int(nil)
	return whole
}

// Value is a number as a buffer stores it.
type Value struct {
	Type Type
	Bits uint64
}

// Encode returns the nearest value of the type, and whether the number is within the type's range and, for an integer, whole.
func (t Type) Encode(n Number) (Value, bool) {
	if t.IsFloat() {
		v := t.round(n.Float)
		return v, math.IsInf(v.Float(), 0) == math.IsInf(n.Float, 0)
	}
	if math.Abs(n.Float) < exactBelow {
		v := Value{t, uint64(int64(n.Float)) & t.mask()}
		return v, v.Float() == n.Float
	}
	whole := n.whole()
	if whole == nil {
		return Value{Type: t}, false
	}
	v := Value{t, lowBits(whole) & t.mask()}
	return v, v.whole().Cmp(whole) == 0
}

// lowBits returns a number modulo 2 to the 64.
func lowBits(n *big.Int) uint64 {
	return new(big.Int).And(n, new(big.Int).SetUint64(math.MaxUint64)).Uint64()
}

func (t Type) round(number float64) Value {
	switch t.Bits {
	case 16:
		return Value{t, uint64(half.Bits(number))}
	case 32:
		return Value{t, uint64(math.Float32bits(float32(number)))}
	}
	if math.IsNaN(number) { // the quiet NaN that shaders make; Go's has a payload
		return Value{t, 0x7ff8 << 48}
	}
	return Value{t, math.Float64bits(number)}
}

// Store writes the value at the start of data.
func (v Value) Store(data []byte) {
	var word [8]byte
	binary.LittleEndian.PutUint64(word[:], v.Bits)
	copy(data[:v.Type.Bytes()], word[:])
}

func (v Value) signed() int64 { return int64(v.Bits<<(64-v.Type.Bits)) >> (64 - v.Type.Bits) }

func (v Value) whole() *big.Int {
	if v.Type.Scalar == spirv.Int {
		return big.NewInt(v.signed())
	}
	return new(big.Int).SetUint64(v.Bits)
}

// Float returns the value, which is rounded only if it is an integer of more than 53 bits.
func (v Value) Float() float64 {
	switch {
	case v.Type.Scalar == spirv.Int:
		return float64(v.signed())
	case v.Type.Scalar == spirv.Uint:
		return float64(v.Bits)
	case v.Type.Bits == 16:
		return half.Value(uint16(v.Bits))
	case v.Type.Bits == 32:
		return float64(math.Float32frombits(uint32(v.Bits)))
	}
	return math.Float64frombits(v.Bits)
}

// Distance returns how far apart two integers of one type are. It is 0 only if they are equal.
func (v Value) Distance(other Value) float64 {
	a, b := v.Bits, other.Bits
	if v.Type.Scalar == spirv.Int { // adding 2 to the 63 keeps both order and distance
		a, b = uint64(v.signed())^1<<63, uint64(other.signed())^1<<63
	}
	return float64(max(a, b) - min(a, b))
}

// Minus returns the value less a number, which for a float is first rounded to the value's type. Its sign is exact.
func (v Value) Minus(n Number) float64 {
	got := v.Float()
	if v.Type.IsFloat() {
		if rounded, fits := v.Type.Encode(n); fits {
			n.Float = rounded.Float()
		}
		if got == n.Float { // infinities too
			return 0
		}
	} else if math.Abs(got) >= exactBelow && math.Abs(n.Float) >= exactBelow && !math.IsInf(n.Float, 0) {
		difference, _ := new(big.Int).Sub(v.whole(), n.whole()).Float64()
		return difference
	}
	return got - n.Float
}

// String writes the value with the fewest digits that tell it from every other of its type.
func (v Value) String() string {
	switch v.Type.Scalar {
	case spirv.Int:
		return strconv.FormatInt(v.signed(), 10)
	case spirv.Uint:
		return strconv.FormatUint(v.Bits, 10)
	}
	return FormatFloat(v.Float(), v.Type.Bits)
}

// FormatFloat writes a float of 16, 32 or 64 bits with the fewest digits that read back as the same.
func FormatFloat(number float64, bits int) string {
	switch {
	case math.IsNaN(number):
		return "nan"
	case math.IsInf(number, 1):
		return "inf"
	case math.IsInf(number, -1):
		return "-inf"
	case number == math.Trunc(number) && math.Abs(number) < 1e15:
		return strconv.FormatFloat(number, 'f', 0, 64)
	}
	for digits := 1; bits == 16 && digits <= 5; digits++ {
		text := strconv.FormatFloat(number, 'g', digits, 64)
		if read, _ := strconv.ParseFloat(text, 64); half.Bits(read) == half.Bits(number) {
			return text
		}
	}
	return strconv.FormatFloat(number, 'g', -1, max(bits, 32))
}
