package expect

import (
	"bytes"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/gpu/pixel"
	"github.com/vkrun/vkrun/internal/plan"
)

// Pixels checks that every pixel of the expectation's rectangle has its colour, depth or stencil value.
func Pixels(e *plan.Expectation, image *pixel.Image) (found diag.List) {
	image = crop(image, e)
	want := e.Want[:min(len(e.Want), pixel.Channels(image.Format))]
	t := tally{total: image.Width * image.Height}
	texel := pixel.TexelBytes(image.Format)
	var last string // most pixels repeat the one before, and so does the verdict
	var lastMatched bool
	if data := image.Data[:t.total*texel]; t.total > 0 && bytes.Equal(data[texel:], data[:len(data)-texel]) && matches(e, image, 0, 0, want) {
		return nil // every pixel is the first
	}
	for i := range t.total {
		x := i % image.Width
		y := i / image.Width
		if stored := image.Data[i*texel:][:texel]; string(stored) != last {
			last = string(stored)
			lastMatched = matches(e, image, x, y, want)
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
	t.report(&found, e, "pixels", e.Tolerance)
	return found
}

func matches(e *plan.Expectation, image *pixel.Image, x, y int, want []float64) bool {
	seen, stored := image.At(x, y), image.Stored(x, y)
	return everyChannel(e, len(want), func(i int, m margin) bool {
		encoded := want[i]
		if image.Format.IsSRGB() && !e.Stored && i < 3 { // one step of sRGB is more than 1/255 of linear light
			encoded = pixel.ToSRGB(want[i])
		}
		return m.holdsChannel(image.Format, stored[i], encoded) || !e.Stored && m.holdsChannel(image.Format, seen[i], want[i])
	})
}

// comparedChannels leaves out an alpha that is not shown.
func comparedChannels(image *pixel.Image) int {
	if count := pixel.Channels(image.Format); count < 4 || !image.Opaque {
		return count
	}
	return 3
}

// equalPixels compares the channels that both images have: as stored if both are sRGB, and else as a shader sees them.
func equalPixels(e *plan.Expectation, image, other *pixel.Image) (found diag.List) {
	image, other = crop(image, e), crop(other, e)
	read := (*pixel.Image).At
	count := min(comparedChannels(image), comparedChannels(other))
	if image.Format.IsSRGB() && other.Format.IsSRGB() {
		read = (*pixel.Image).Stored
	}
	t := tally{total: image.Width * image.Height}
	for i := range t.total {
		x := i % image.Width
		y := i / image.Width
		got, want := read(image, x, y), read(other, x, y)
		if !everyChannel(e, count, func(c int, m margin) bool { return m.holdsChannel(image.Format, got[c], want[c]) }) {
			t.differs(func() string { return describePixel(e, x, y, want[:count], got[:count], false) })
		}
	}
	t.report(&found, e, "pixels", e.Tolerance)
	return found
}

// pixelBounds holds every channel, as a shader sees it, to the expectation's bounds.
func pixelBounds(e *plan.Expectation, image *pixel.Image) (found diag.List) {
	image = crop(image, e)
	t := tally{total: image.Width * image.Height}
	count := comparedChannels(image)
	if !e.Skipped[3] && channelNames(e) != "" { // alpha is asked for by name
		count = pixel.Channels(image.Format)
	}
	least, most := e.Bounds.Min.Float, e.Bounds.Max.Float
	outside := func(v float64, m margin) bool {
		isBelow := v < least && !m.holdsChannel(image.Format, v, least)
		isAbove := v > most && !m.holdsChannel(image.Format, v, most)
		return math.IsNaN(v) || isBelow || isAbove
	}
	for i := range t.total {
		x := i % image.Width
		y := i / image.Width
		got := image.At(x, y)
		if !everyChannel(e, count, func(c int, m margin) bool { return !outside(got[c], m) }) {
			t.differs(func() string {
				return describeAt(e, x, y, describeBounds(e.Bounds), channels(checked(e, got[:count]), false, number))
			})
		}
	}
	t.report(&found, e, "pixels", e.Tolerance)
	return found
}

// describePixel takes a place within the expectation's rectangle.
func describePixel(e *plan.Expectation, x, y int, want, got []float64, asHex bool) string {
	want = checked(e, want)
	got = checked(e, got)
	expected, actual := channels(want, asHex, number), channels(got, asHex, number)
	if expected == actual { // they differ in later digits
		inFull := func(v float64) string { return strconv.FormatFloat(v, 'g', 9, 64) }
		expected, actual = channels(want, false, inFull), channels(got, false, inFull)
	}
	return describeAt(e, x, y, expected, actual)
}

func describeAt(e *plan.Expectation, x, y int, expected, actual string) string {
	return fmt.Sprintf("pixel (%d, %d): expected %s, actual %s", int(e.Rect.Offset.X)+x, int(e.Rect.Offset.Y)+y, expected, actual)
}

func channels(values []float64, asHex bool, write func(float64) string) string {
	texts := make([]string, len(values))
	hex := "#"
	for i, v := range values {
		texts[i] = write(v)
		hex += fmt.Sprintf("%02x", int(math.Round(v*255)))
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
	part := &pixel.Image{
		Format: image.Format,
		Width:  int(e.Rect.Extent.Width),
		Height: int(e.Rect.Extent.Height),
		Opaque: image.Opaque,
	}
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
