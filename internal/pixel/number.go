package pixel

import (
	"math"

	"github.com/vkrun/vkrun/internal/vk"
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

// encode converts a texture's value, from 0 to full. Integers keep it, as far as they can hold it.
func (f *field) encode(value, full uint64) uint64 {
	share := float64(value) / float64(full)
	switch f.numeric {
	case vk.Unorm, vk.Srgb:
		return uint64(math.Round(share * float64(f.mask())))
	case vk.Snorm:
		return uint64(math.Round(share * float64(f.mask()>>1)))
	case vk.Uint, vk.Uscaled:
		return min(value, f.mask())
	case vk.Sint, vk.Sscaled:
		return min(value, f.mask()>>1)
	case vk.Ufloat:
		return toSmallFloat(share, f.bits-exponentBits)
	}
	switch f.bits {
	case 64:
		return math.Float64bits(share)
	case 32:
		return uint64(math.Float32bits(float32(share)))
	}
	return toSmallFloat(share, halfMantissaBits)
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
	exponent, mantissa := int(raw>>mantissaBits), raw&(1<<mantissaBits-1)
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

// toSmallFloat takes a value from 0 to 1.
func toSmallFloat(v float64, mantissaBits int) uint64 {
	exponent := max(math.Ilogb(v), 1-exponentBias)
	// The mantissa's leading one, or its carry, adds to the exponent's field.
	mantissa := uint64(math.RoundToEven(v * powerOfTwo(mantissaBits-exponent)))
	return uint64(exponent+exponentBias-1)<<mantissaBits + mantissa
}

func fromSharedExponent(word uint32) [4]float64 {
	values := [4]float64{alpha: 1}
	unit := powerOfTwo(int(word>>exponentShift) - exponentBias - sharedMantissaBits)
	for c := range alpha {
		values[c] = float64(word>>(c*sharedMantissaBits)&(1<<sharedMantissaBits-1)) * unit
	}
	return values
}

// toSharedExponent takes values from 0 to 1.
func toSharedExponent(rgb [3]float64) uint32 {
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
