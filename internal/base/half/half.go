// Package half converts 16-bit floats, and the unsigned ones of 10 and 11 bits, which have the same exponent.
// It rounds to the nearest value, and a tie goes to the even one.
package half

import "math"

// Largest is the largest finite 16-bit float.
const Largest = 65504

// ExponentBits is the size of the exponent in all of these floats.
const ExponentBits = 5

const (
	exponentBias     = 15
	specialExponent  = 1<<ExponentBits - 1 // of the infinities and NaN
	halfMantissaBits = 10
	signBit          = 0x8000
)

// Bits returns the nearest 16-bit float. As in IEEE 754, a value that is too large becomes an infinity.
func Bits(value float64) uint16 {
	bits := uint16(round(math.Abs(value), halfMantissaBits))
	if math.Signbit(value) && !math.IsNaN(value) {
		bits |= signBit
	}
	return bits
}

// ClampedBits is Bits, except that a finite value stays finite.
func ClampedBits(value float64) uint16 {
	if math.Abs(value) > Largest && !math.IsInf(value, 0) {
		value = math.Copysign(Largest, value)
	}
	return Bits(value)
}

// Value returns the number that a 16-bit float stands for.
func Value(bits uint16) float64 {
	size := UnsignedValue(uint64(bits&^signBit), halfMantissaBits)
	if bits&signBit != 0 {
		return -size
	}
	return size
}

// UnsignedBits returns the nearest float without a sign. A negative value becomes 0, and a finite one stays finite.
func UnsignedBits(value float64, mantissaBits int) uint64 {
	bits := round(max(value, 0), mantissaBits)
	if bits == specialExponent<<mantissaBits && !math.IsInf(value, 1) {
		return bits - 1
	}
	return bits
}

// UnsignedValue returns the number that a float without a sign stands for.
func UnsignedValue(bits uint64, mantissaBits int) float64 {
	exponent := int(bits >> mantissaBits)
	mantissa := bits & (1<<mantissaBits - 1)
	switch {
	case exponent == 0:
		return float64(mantissa) * powerOfTwo(1-exponentBias-mantissaBits)
	case exponent < specialExponent:
		return float64(mantissa|1<<mantissaBits) * powerOfTwo(exponent-exponentBias-mantissaBits)
	case mantissa == 0:
		return math.Inf(1)
	}
	return math.NaN()
}

// round returns the exponent and the mantissa of a value that is not negative.
func round(value float64, mantissaBits int) uint64 {
	infinity := uint64(specialExponent) << mantissaBits
	switch {
	case math.IsNaN(value):
		return infinity | 1<<(mantissaBits-1) // the quiet NaN that shaders make
	case math.IsInf(value, 1):
		return infinity
	}
	exponent := int(math.Float64bits(value)>>52) - 1023
	exponent = max(exponent, 1-exponentBias) // subnormal numbers share the least exponent
	mantissa := uint64(math.RoundToEven(value * powerOfTwo(mantissaBits-exponent)))
	// The mantissa's leading one, or its carry, adds to the exponent's field.
	return min(uint64(exponent+exponentBias-1)<<mantissaBits+mantissa, infinity)
}

func powerOfTwo(exponent int) float64 { return math.Float64frombits(uint64(1023+exponent) << 52) }
