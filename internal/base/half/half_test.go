package half

import (
	"math"
	"testing"
)

const infinity, quietNaN = 0x7c00, 0x7e00

// defined is IEEE 754's formula for a finite value.
func defined(bits int) float64 {
	sign := math.Pow(-1, float64(bits>>15))
	exponent := float64(bits >> 10 & 31)
	fraction := float64(bits&1023) / 1024
	if exponent == 0 {
		return sign * math.Pow(2, -14) * fraction
	}
	return sign * math.Pow(2, exponent-15) * (1 + fraction)
}

func TestEveryValue(t *testing.T) {
	for bits := range 1 << 16 {
		want := defined(bits)
		back := uint16(bits)
		if size := bits &^ signBit; size == infinity {
			want = math.Copysign(math.Inf(1), want)
		} else if size > infinity {
			want = math.NaN()
			back = quietNaN
		}
		got := Value(uint16(bits))
		bothNaN := math.IsNaN(got) && math.IsNaN(want)
		if math.Float64bits(got) != math.Float64bits(want) && !bothNaN {
			t.Fatalf("%#x is %v, want %v", bits, got, want)
		}
		if Bits(got) != back || ClampedBits(got) != back {
			t.Fatalf("%#x comes back as %#x, and clamped as %#x", bits, Bits(got), ClampedBits(got))
		}
	}
}

// Above the largest value, the next one would be 65536, and infinity takes its place.
func TestRoundingBetweenEveryPairOfNeighbours(t *testing.T) {
	for below := range infinity {
		above := below + 1
		tie := (defined(below) + defined(above)) / 2
		for value, want := range map[float64]int{
			math.Nextafter(tie, 0):           below,
			tie:                              above &^ 1,
			math.Nextafter(tie, math.Inf(1)): above,
		} {
			if Bits(value) != uint16(want) || Bits(-value) != uint16(want|signBit) {
				t.Fatalf("%v gives %#x and, negated, %#x; want %#x", value, Bits(value), Bits(-value), want)
			}
		}
	}
}

func TestValuesOutOfRange(t *testing.T) {
	for _, test := range []struct {
		value          float64
		plain, clamped uint16
	}{
		{65520, infinity, 0x7bff},
		{-math.MaxFloat64, signBit | infinity, 0xfbff},
		{math.SmallestNonzeroFloat64, 0, 0},
		{-1e-9, signBit, signBit},
	} {
		if Bits(test.value) != test.plain || ClampedBits(test.value) != test.clamped {
			t.Errorf("%v gives %#x, and clamped %#x", test.value, Bits(test.value), ClampedBits(test.value))
		}
	}
}

// A float of 10 or 11 bits is a positive half without its last bits.
func TestUnsigned(t *testing.T) {
	for _, mantissaBits := range []int{5, 6} {
		top := uint64(specialExponent) << mantissaBits
		for bits := range top + 1 {
			want := Value(uint16(bits << (halfMantissaBits - mantissaBits)))
			if got := UnsignedValue(bits, mantissaBits); got != want || UnsignedBits(want, mantissaBits) != bits {
				t.Fatalf("%#x is %v, want %v, which gives %#x", bits, got, want, UnsignedBits(want, mantissaBits))
			}
		}
		for value, want := range map[float64]uint64{-1: 0, math.Inf(-1): 0, 1e9: top - 1, math.NaN(): top | 1<<(mantissaBits-1)} {
			if got := UnsignedBits(value, mantissaBits); got != want {
				t.Errorf("%v gives %#x, want %#x", value, got, want)
			}
		}
	}
}
