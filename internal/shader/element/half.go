package element

import "math"

const halfInfinity = 0x7c00

// HalfBits returns the nearest 16-bit float. A tie goes to the even one.
func HalfBits(value float64) uint16 {
	sign := uint16(math.Float64bits(value) >> 48 & 0x8000)
	if math.IsNaN(value) {
		return halfInfinity | 0x200
	}
	_, exponent := math.Frexp(value)
	exponent = max(exponent, -13)
	if value == 0 { // subnormal numbers share the least exponent
		return sign
	}
	mantissa := math.RoundToEven(math.Ldexp(math.Abs(value), 11-exponent))
	return sign | uint16(min(float64((exponent+13)<<10)+mantissa, halfInfinity))
}

func fromHalf(bits uint16) float64 {
	sign := 1 - 2*float64(bits>>15)
	exponent := int(bits >> 10 & 0x1f)
	mantissa := float64(bits & 0x3ff)
	switch {
	case exponent == 0:
		return sign * math.Ldexp(mantissa, -24)
	case exponent < 0x1f:
		return sign * math.Ldexp(1024+mantissa, exponent-25)
	case mantissa == 0:
		return math.Inf(int(sign))
	}
	return math.NaN()
}
