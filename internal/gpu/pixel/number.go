package pixel

import (
	"math"

	"github.com/vkrun/vkrun/internal/base/half"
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
		return half.UnsignedValue(raw, f.bits-half.ExponentBits)
	}
	switch f.bits {
	case 64:
		return math.Float64frombits(raw)
	case 32:
		return float64(math.Float32frombits(uint32(raw)))
	}
	return half.Value(uint16(raw))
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
		return half.UnsignedBits(v, f.bits-half.ExponentBits)
	}
	switch f.bits {
	case 64:
		return math.Float64bits(v)
	case 32:
		return uint64(math.Float32bits(float32(v)))
	}
	return uint64(half.ClampedBits(v))
}

// within clamps a value, and takes NaN for 0.
func within(v, least, most float64) float64 {
	if math.IsNaN(v) {
		return 0
	}
	return min(max(v, least), most)
}

// The format whose three mantissas share an exponent.
const (
	exponentBias       = 15
	sharedMantissaBits = 9
	exponentShift      = 3 * sharedMantissaBits
)

func powerOfTwo(exponent int) float64 { return math.Ldexp(1, exponent) }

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
