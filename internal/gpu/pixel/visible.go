package pixel

import (
	"fmt"
	"image"
	"math"
	"strings"
)

// Visible returns an opaque picture in which values of any range can be told apart, with NaN
// in magenta. The note says what was done to the values, and is empty if nothing was.
func (m *Image) Visible() (picture *image.NRGBA, note string) {
	if ok, _ := layoutOf(m.Format).byteOrder(); ok && !layoutOf(m.Format).isInteger() {
		opaque := *m
		opaque.Opaque = true
		return opaque.Picture(), ""
	}
	l := layoutOf(m.Format)
	found := m.survey(l)
	show, note := found.mapping(l)
	picture = image.NewNRGBA(image.Rect(0, 0, m.Width, m.Height))
	for i := range m.Width * m.Height {
		values := l.read(m.texel(l, i))
		color := [4]byte{alpha: 0xff}
		for c := range min(len(l.fields), alpha) {
			color[c] = toByte(255 * show(values[c]))
		}
		if hasNaN(values) {
			color = [4]byte{0xff, 0, 0xff, 0xff}
		} else if l.isGrey() {
			color[1], color[2] = color[0], color[0]
		}
		*(*[4]byte)(picture.Pix[4*i:]) = color
	}
	if found.nans > 0 {
		note = strings.TrimPrefix(fmt.Sprintf("%s; NaN in magenta (%d of %d pixels)", note, found.nans, m.Width*m.Height), "; ")
	}
	return picture, note
}

func hasNaN(v [4]float64) bool {
	return math.IsNaN(v[0]) || math.IsNaN(v[1]) || math.IsNaN(v[2]) || math.IsNaN(v[3])
}

// survey is the range of an image's finite values. Depths of 0 and 1 are left out as cleared.
type survey struct {
	low, high float64
	nans      int
}

func (m *Image) survey(l *layout) survey {
	s := survey{low: math.Inf(1), high: math.Inf(-1)}
	for i := range m.Width * m.Height {
		values := l.read(m.texel(l, i))
		if hasNaN(values) {
			s.nans++
			continue
		}
		for _, v := range values[:min(len(l.fields), alpha)] {
			if cleared := l.depth && (v == 0 || v == 1); !cleared && !math.IsInf(v, 0) {
				s.low, s.high = min(s.low, v), max(s.high, v)
			}
		}
	}
	return s
}

// mapping chooses how to bring the values between 0 and 1.
func (s survey) mapping(l *layout) (show func(float64) float64, note string) {
	stretch := func(v float64) float64 { return (v - s.low) / (s.high - s.low) }
	switch {
	case s.low > s.high, !l.depth && !l.isInteger() && s.low >= 0 && s.high <= 1:
		return func(v float64) float64 { return v }, ""
	case l.depth:
		return s.depthMapping()
	case s.low == s.high && s.low == 0:
		return math.Abs, "all 0"
	case s.low == s.high:
		return func(float64) float64 { return 0.5 }, fmt.Sprintf("all %.10g, shown grey", s.low)
	case l.isInteger():
		return stretch, fmt.Sprintf("%.0f to %.0f stretched", s.low, s.high)
	case s.low < 0:
		return stretch, s.String() + " stretched"
	}
	// Reinhard's curve, with the brightest value as white.
	return func(v float64) float64 {
		v = min(v, s.high)
		return ToSRGB(v * (1 + v/(s.high*s.high)) / (1 + v))
	}, s.String() + " tone-mapped"
}

// depthMapping leaves black and white to the cleared values, so that a surface never merges with them.
func (s survey) depthMapping() (show func(float64) float64, note string) {
	const margin = 0.1
	note = s.String() + " stretched"
	if s.low == s.high {
		note = fmt.Sprintf("%.6g shown grey", s.low)
	}
	return func(v float64) float64 {
		switch {
		case v == 0 || v == 1:
			return v
		case s.low == s.high:
			return 0.5
		}
		return margin + (1-2*margin)*(v-s.low)/(s.high-s.low)
	}, note
}

// String gives the range in enough digits for its ends to differ.
func (s survey) String() string {
	for digits := 3; ; digits++ {
		format := func(v float64) string {
			if size := math.Abs(v); size < 1e9 && size >= math.Pow10(digits-1) {
				return fmt.Sprintf("%.0f", v)
			}
			return fmt.Sprintf("%.*g", digits, v)
		}
		if low, high := format(s.low), format(s.high); low != high || digits == 17 {
			return low + " to " + high
		}
	}
}
