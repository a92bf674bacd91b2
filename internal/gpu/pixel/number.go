package pixel

import (
	"math"

	"github.com/vkrun/vkrun/internal/gpu/vk"
)

// ToLinear undoes the sRGB curve.
func ToLinear(v float64) float64 {
	if v <= 0.04045 {
		return v / 12.92
	}
	return math.Pow((v+0.055)/1.055, 2.4)
}

// ToSRGB applies the sRGB curve.
func ToSRGB(v float64) float64 {
	if v <= 0.0031308 {
		return v * 12.92
	}
	return 1.055*math.Pow(v, 1/2.4) - 0.055
}

func (f *field) isInteger() bool {
	return f.numeric == vk.Uint || f.numeric == vk.Sint || f.numeric == vk.Uscaled || f.numeric == vk.Sscaled
}

// isUnsigned reports whether the bits are a plain binary number.
func (f *field) isUnsigned() bool {
	return f.numeric == vk.Unorm || f.numeric == vk.Srgb || f.numeric == vk.Uint || f.numeric == vk.Uscaled
}

func (f *field) decode(raw uint64) float64 {
	signed := int64(raw<<(64-f.bits)) >> (64 - f.bits)
	switch f.numeric {
	case vk.Unorm, vk.Srgb:
		return float64(raw) / float64(f.mask())
	case vk.Snorm:
		return max(float64(signed)/float64(f.mask()>>1), -1)
	case vk.Uint, vk.Uscaled:
		return float64(raw)
	case vk.Sint, vk.Sscaled:
		return float64(signed)
	case vk.Ufloat:
		return fromSmallFloat(raw, f.bits-exponentBits)
	}
	switch {
	case f.bits == 64:
		return math.Float64frombits(raw)
	case f.bits == 32:
		return float64(math.Float32frombits(uint32(raw)))
	case signed < 0:
		return -fromSmallFloat(raw&0x7fff, halfMantissaBits)
	}
	return fromSmallFloat(raw, halfMantissaBits)
}

// encode returns the bits of the nearest value that the field can hold.
func (f *field) encode(v float64) uint64 {
	unsigned := float64(f.mask())
	signed := float64(f.mask() >> 1)
	switch f.numeric {
	case vk.Unorm, vk.Srgb:
		return uint64(math.Round(within(v, 0, 1) * unsigned))
	case vk.Snorm:
		return uint64(int64(math.Round(within(v, -1, 1)*signed))) & f.mask()
	case vk.Uint, vk.Uscaled:
		return uint64(math.Round(within(v, 0, min(unsigned, 1<<62))))
	case vk.Sint, vk.Sscaled:
		return uint64(int64(math.Round(within(v, -signed-1, min(signed, 1<<62))))) & f.mask()
	case vk.Ufloat:
		return toSmallFloat(max(v, 0), f.bits-exponentBits)
	}
	switch f.bits {
	case 64:
		return math.Float64bits(v)
	case 32:
		return uint64(math.Float32bits(float32(v)))
	}
	return uint64(ToHalf(v))
}

// within clamps a value, and takes NaN for 0.
func within(v, least, most float64) float64 {
	if math.IsNaN(v) {
		return 0
	}
	return min(max(v, least), most)
}

// Floats of 10, 11 and 16 bits, and those with a shared exponent, all have this exponent.
const (
	exponentBits       = 5
	exponentBias       = 15
	halfMantissaBits   = 10
	sharedMantissaBits = 9
	exponentShift      = 3 * sharedMantissaBits
)

func powerOfTwo(exponent int) float64 { return math.Float64frombits(uint64(1023+exponent) << 52) }

func fromSmallFloat(raw uint64, mantissaBits int) float64 {
	exponent := int(raw >> mantissaBits)
	mantissa := raw & (1<<mantissaBits - 1)
	switch {
	case exponent == 0:
		return float64(mantissa) * powerOfTwo(1-exponentBias-mantissaBits)
	case exponent < 1<<exponentBits-1:
		return float64(mantissa|1<<mantissaBits) * powerOfTwo(exponent-exponentBias-mantissaBits)
	case mantissa == 0:
		return math.Inf(1)
	}
	return math.NaN()
}

// toSmallFloat takes a value that is not negative. One that is finite stays so.
func toSmallFloat(v float64, mantissaBits int) uint64 {
	infinity := uint64(1<<exponentBits-1) << mantissaBits
	switch {
	case math.IsNaN(v):
		return infinity | 1
	case math.IsInf(v, 0):
		return infinity
	}
	exponent := max(int(math.Float64bits(v)>>52&0x7ff)-1023, 1-exponentBias)
	// The mantissa's leading one, or its carry, adds to the exponent's field.
	mantissa := uint64(math.RoundToEven(v * powerOfTwo(mantissaBits-exponent)))
	return min(uint64(exponent+exponentBias-1)<<mantissaBits+mantissa, infinity-1)
}

func fromSharedExponent(word uint32) [4]float64 {
	values := [4]float64{alpha: 1}
	unit := powerOfTwo(int(word>>exponentShift) - exponentBias - sharedMantissaBits)
	for c := range alpha {
		values[c] = float64(word>>(c*sharedMantissaBits)&(1<<sharedMantissaBits-1)) * unit
	}
	return values
}

func toSharedExponent(rgb [3]float64) uint32 {
	for c, v := range rgb {
		rgb[c] = within(v, 0, (1<<sharedMantissaBits-1)<<(1+exponentBias-sharedMantissaBits))
	}
	largest := max(rgb[0], rgb[1], rgb[2])
	exponent := max(math.Ilogb(largest), -exponentBias-1) + 1
	if math.Round(largest*powerOfTwo(sharedMantissaBits-exponent)) == 1<<sharedMantissaBits {
		exponent++
	}
	word := uint32(exponent+exponentBias) << exponentShift
	for c, v := range rgb {
		word |= uint32(math.Round(v*powerOfTwo(sharedMantissaBits-exponent))) << (c * sharedMantissaBits)
	}
	return word
}
