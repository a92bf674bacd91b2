// Package expect checks a frame's images and buffers against the scene's expectations.
package expect

import (
	"encoding/binary"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/vkrun/vkrun/internal/diag"
	"github.com/vkrun/vkrun/internal/pixel"
	"github.com/vkrun/vkrun/internal/plan"
)

// tally counts what differs, and keeps the first.
type tally struct {
	count, total int
	first        string
}

func (t *tally) differs(describe func() string) {
	if t.count++; t.count == 1 {
		t.first = describe()
	}
}

// report adds an error if more differ than the expectation allows.
func (t *tally) report(found *diag.List, e *plan.Expectation, noun string) *diag.Diagnostic {
	if float64(t.count) <= e.MaxDiffering*float64(t.total)+slack {
		return nil
	}
	d := found.Errorf(e.Pos, diag.Expectation, "%s in frame %d: %s; %d of %d %s differ", e.View, e.Frame, t.first, t.count, t.total, noun)
	d.Hintf("the tolerance is %s, and max_differing is %v", number(e.Tolerance), e.MaxDiffering)
	return d
}

func number(v float64) string {
	if v == math.Trunc(v) && math.Abs(v) < 1e15 {
		return strconv.FormatFloat(v, 'f', 0, 64)
	}
	return strconv.FormatFloat(v, 'g', 6, 64)
}

// Values checks a buffer's elements.
func Values(e *plan.Expectation, data []byte) (found diag.List) {
	t, allZero, wantsOther := tally{total: len(e.Want)}, true, false
	for i, want := range e.Want {
		bits := binary.LittleEndian.Uint32(data[4*(e.Offset+i):])
		got := float64(math.Float32frombits(bits))
		switch e.View.Resource.Element {
		case "int":
			got = float64(int32(bits))
		case "uint":
			got = float64(bits)
		default:
			want = float64(float32(want))
		}
		allZero, wantsOther = allZero && got == 0, wantsOther || want != 0
		if !within(got, want, e.Tolerance) {
			t.differs(func() string {
				return fmt.Sprintf("element %d: expected %s, actual %s", e.Offset+i, number(want), number(got))
			})
		}
	}
	if t.report(&found, e, "elements"); t.count == 0 && allZero && wantsOther && e.DefaultTolerance {
		found.Warnf(e.Pos, diag.Expectation, "%s holds only zeros in frame %d, and passes only because the default tolerance is 1/255", e.View, e.Frame).
			Hintf("give a tolerance that suits values this small")
	}
	return found
}

// Pixels checks that every pixel of the expectation's rectangle has its colour, depth or stencil value.
func Pixels(e *plan.Expectation, image *pixel.Image) (found diag.List) {
	image = crop(image, e)
	want := e.Want[:min(len(e.Want), pixel.Channels(image.Format))]
	t, texel := tally{total: image.Width * image.Height}, pixel.TexelBytes(image.Format)
	var last string // most pixels repeat the one before, and so does the verdict
	var lastMatched bool
	for i := range t.total {
		x, y := i%image.Width, i/image.Width
		if bytes := image.Data[i*texel:][:texel]; string(bytes) != last {
			last, lastMatched = string(bytes), matches(e, image, x, y, want)
		}
		if !lastMatched {
			t.differs(func() string {
				got := image.At(x, y)
				if e.Stored {
					got = image.Stored(x, y)
				}
				return describePixel(e, x, y, want, got[:len(want)], e.Stored && isOrdinary(image.Format))
			})
		}
	}
	t.report(&found, e, "pixels")
	return found
}

func matches(e *plan.Expectation, image *pixel.Image, x, y int, want []float64) bool {
	seen, stored := image.At(x, y), image.Stored(x, y)
	for i, channel := range want {
		encoded := channel
		if image.Format.IsSRGB() && !e.Stored && i < 3 { // one step of sRGB is more than 1/255 of linear light
			encoded = pixel.ToSRGB(channel)
		}
		if !channelWithin(image.Format, stored[i], encoded, e.Tolerance) && (e.Stored || !channelWithin(image.Format, seen[i], channel, e.Tolerance)) {
			return false
		}
	}
	return true
}

// describePixel takes a place within the expectation's rectangle.
func describePixel(e *plan.Expectation, x, y int, want, got []float64, asHex bool) string {
	return fmt.Sprintf("pixel (%d, %d): expected %s, actual %s", int(e.Rect.Offset.X)+x, int(e.Rect.Offset.Y)+y, channels(want, asHex), channels(got, asHex))
}

func channels(values []float64, asHex bool) string {
	texts, hex := make([]string, len(values)), "#"
	for i, v := range values {
		texts[i], hex = number(v), hex+fmt.Sprintf("%02x", int(math.Round(v*255)))
	}
	switch {
	case asHex:
		return hex
	case len(texts) == 1:
		return texts[0]
	}
	return "[" + strings.Join(texts, ", ") + "]"
}

func crop(image *pixel.Image, e *plan.Expectation) *pixel.Image {
	part := &pixel.Image{Format: image.Format, Width: int(e.Rect.Extent.Width), Height: int(e.Rect.Extent.Height), Opaque: image.Opaque}
	if part.Width == image.Width && part.Height == image.Height {
		return image
	}
	texel := pixel.TexelBytes(image.Format)
	for y := range part.Height {
		start := ((int(e.Rect.Offset.Y)+y)*image.Width + int(e.Rect.Offset.X)) * texel
		part.Data = append(part.Data, image.Data[start:start+part.Width*texel]...)
	}
	return part
}
