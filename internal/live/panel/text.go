package panel

// The Go fonts, drawn from their outlines at the size that the screen needs.

import (
	"image"
	"math"
	"strings"
	"unicode"

	"golang.org/x/image/font"
	"golang.org/x/image/font/gofont/gomono"
	"golang.org/x/image/font/gofont/goregular"
	"golang.org/x/image/font/opentype"
	"golang.org/x/image/math/fixed"
)

// phases is how many places within a pixel a glyph can start at. With only one, small text is unevenly spaced.
const phases = 3

type fonts struct {
	scale             float64
	text, small, mono *face
}

func newFonts(scale float64) *fonts {
	return &fonts{
		scale: scale,
		text:  newFace(goregular.TTF, 12.5*scale),
		small: newFace(goregular.TTF, 11*scale),
		mono:  newFace(gomono.TTF, 11.67*scale),
	}
}

// face is a font at one size, with the glyphs that have been drawn so far.
type face struct {
	outlines  font.Face
	capHeight int
	glyphs    map[[2]rune]*glyph // by character and phase
}

type glyph struct {
	mask    *image.Alpha // from the start of its baseline
	advance int          // in phases
}

func newFace(file []byte, pixels float64) *face {
	parsed, err := opentype.Parse(file)
	var outlines font.Face
	if err == nil {
		outlines, err = opentype.NewFace(parsed, &opentype.FaceOptions{Size: pixels, DPI: 72})
	}
	if err != nil {
		panic("an embedded font is unusable: " + err.Error())
	}
	return &face{outlines: outlines, capHeight: outlines.Metrics().CapHeight.Round(), glyphs: map[[2]rune]*glyph{}}
}

func (f *face) glyph(r rune, phase int) *glyph {
	if unicode.IsSpace(r) {
		r = ' '
	}
	key := [2]rune{r, rune(phase)}
	if g := f.glyphs[key]; g != nil {
		return g
	}
	box, mask, from, advance, _ := f.outlines.Glyph(fixed.Point26_6{X: fixed.I(phase) / phases}, r) // one that the font lacks is a box
	g := &glyph{mask: image.NewAlpha(box), advance: (advance * phases).Round()}
	for y := range box.Dy() {
		for x := range box.Dx() {
			_, _, _, coverage := mask.At(from.X+x, from.Y+y).RGBA()
			// Blending sRGB values as they are makes light text on a dark ground too thin, which this curve undoes.
			g.mask.Pix[y*g.mask.Stride+x] = uint8(0xff*math.Pow(float64(coverage)/0xffff, 0.8) + 0.5)
		}
	}
	f.glyphs[key] = g
	return g
}

func (f *face) width(text string) int {
	sum := 0
	for _, r := range text {
		sum += f.glyph(r, 0).advance
	}
	return (sum + phases - 1) / phases
}

// prefix returns as much of the start of text as fits in that many pixels.
func (f *face) prefix(text string, width int) string {
	sum := 0
	for i, r := range text {
		sum += f.glyph(r, 0).advance
		if sum > width*phases {
			return text[:i]
		}
	}
	return text
}

func (f *face) fit(text string, width int) string {
	switch room := width - f.width("…"); {
	case len(f.prefix(text, width)) == len(text):
		return text
	case room < 0:
		return ""
	default:
		return f.prefix(text, room) + "…"
	}
}

// wrap breaks text into lines of that width, between words where it can.
func (f *face) wrap(text string, width int) (lines []string) {
	for rest := range strings.SplitSeq(text, "\n") {
		for rest != "" {
			line := f.prefix(rest, width)
			if space := strings.LastIndexByte(rest[:min(len(line)+1, len(rest))], ' '); len(line) < len(rest) && space > 0 {
				line = rest[:space]
			}
			if line == "" { // not even one character fits
				break
			}
			lines = append(lines, line)
			rest = strings.TrimLeft(rest[len(line):], " ")
		}
	}
	return lines
}
