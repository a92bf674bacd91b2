package panel

// Shapes and text, painted with smooth edges.

import (
	"image"
	"image/color"
	"math"
)

// The palette.
var (
	background = color.RGBA{0x1b, 0x1d, 0x23, 0xff}
	border     = color.RGBA{0x3a, 0x3e, 0x4a, 0xff}
	well       = color.RGBA{0x2b, 0x2f, 0x39, 0xff}
	wellLit    = color.RGBA{0x39, 0x3e, 0x4b, 0xff}
	accent     = color.RGBA{0x35, 0x64, 0xa8, 0xff}
	accentLit  = color.RGBA{0x42, 0x78, 0xc6, 0xff}
	bright     = color.RGBA{0xec, 0xee, 0xf2, 0xff}
	muted      = color.RGBA{0x9c, 0xa3, 0xb2, 0xff}
	amber      = color.RGBA{0xff, 0xc8, 0x61, 0xff}
	red        = color.RGBA{0xff, 0x7b, 0x72, 0xff}
	green      = color.RGBA{0x8f, 0xd9, 0x9b, 0xff}
)

// canvas paints on a layer, within clip.
type canvas struct {
	pixels *image.RGBA
	clip   image.Rectangle
}

func (c *canvas) within(box image.Rectangle) *canvas { return &canvas{c.pixels, c.clip.Intersect(box)} }

func (c *canvas) fill(box image.Rectangle, with color.RGBA) {
	box = box.Intersect(c.clip)
	if box.Empty() {
		return
	}
	first := c.pixels.Pix[c.pixels.PixOffset(box.Min.X, box.Min.Y):][:4*box.Dx()]
	for i := 0; i < len(first); i += 4 {
		*(*[4]byte)(first[i:]) = [4]byte{with.R, with.G, with.B, 0xff}
	}
	for y := box.Min.Y + 1; y < box.Max.Y; y++ {
		copy(c.pixels.Pix[c.pixels.PixOffset(box.Min.X, y):], first)
	}
}

// framed fills a box, and draws a line of that width round its inside.
func (c *canvas) framed(box image.Rectangle, width int) {
	c.fill(box, border)
	c.fill(box.Inset(width), background)
}

func (c *canvas) blend(x, y int, with color.RGBA, coverage uint8) {
	if coverage == 0 || !image.Pt(x, y).In(c.clip) {
		return
	}
	pixel := c.pixels.Pix[c.pixels.PixOffset(x, y):]
	share := int(coverage)
	for i, value := range [3]uint8{with.R, with.G, with.B} {
		pixel[i] = uint8((int(value)*share + int(pixel[i])*(0xff-share) + 0x7f) / 0xff)
	}
}

// shape paints the points of a box whose distance from an outline is negative.
func (c *canvas) shape(box image.Rectangle, with color.RGBA, distance func(x, y float64) float64) {
	box = box.Intersect(c.clip)
	for y := box.Min.Y; y < box.Max.Y; y++ {
		for x := box.Min.X; x < box.Max.X; x++ {
			c.blend(x, y, with, uint8(0xff*min(max(0.5-distance(float64(x)+0.5, float64(y)+0.5), 0), 1)))
		}
	}
}

func (c *canvas) rounded(box image.Rectangle, radius int, with color.RGBA) {
	radius = min(radius, box.Dx()/2, box.Dy()/2)
	inner := box.Inset(radius)
	c.fill(image.Rect(inner.Min.X, box.Min.Y, inner.Max.X, box.Max.Y), with)
	distance := func(x, y float64) float64 {
		beside := max(float64(inner.Min.X)-x, x-float64(inner.Max.X), 0)
		above := max(float64(inner.Min.Y)-y, y-float64(inner.Max.Y), 0)
		return math.Hypot(beside, above) - float64(radius)
	}
	c.shape(image.Rect(box.Min.X, box.Min.Y, inner.Min.X, box.Max.Y), with, distance)
	c.shape(image.Rect(inner.Max.X, box.Min.Y, box.Max.X, box.Max.Y), with, distance)
}

// point is a place in a square box, from (0, 0) at its top left to (1, 1).
type point struct{ x, y float64 }

func (p point) in(box image.Rectangle) (x, y float64) {
	return float64(box.Min.X) + p.x*float64(box.Dx()), float64(box.Min.Y) + p.y*float64(box.Dy())
}

// triangle takes its corners clockwise.
func (c *canvas) triangle(box image.Rectangle, with color.RGBA, corners [3]point) {
	c.shape(box, with, func(x, y float64) float64 {
		outside := math.Inf(-1)
		for i, corner := range corners {
			x0, y0 := corner.in(box)
			x1, y1 := corners[(i+1)%3].in(box)
			outside = max(outside, ((x-x0)*(y1-y0)-(y-y0)*(x1-x0))/math.Hypot(x1-x0, y1-y0))
		}
		return outside
	})
}

// stroke draws a line through the points, whose width is that share of the box's.
func (c *canvas) stroke(box image.Rectangle, with color.RGBA, width float64, points ...point) {
	c.shape(box, with, func(x, y float64) float64 {
		nearest := math.Inf(1)
		for i, end := range points[1:] {
			x0, y0 := points[i].in(box)
			x1, y1 := end.in(box)
			along := min(max(((x-x0)*(x1-x0)+(y-y0)*(y1-y0))/((x1-x0)*(x1-x0)+(y1-y0)*(y1-y0)), 0), 1)
			nearest = min(nearest, math.Hypot(x-x0-along*(x1-x0), y-y0-along*(y1-y0)))
		}
		return nearest - width*float64(box.Dx())/2
	})
}

// left writes text at the left of a box, in the middle of its height. What does not fit ends in an ellipsis.
func (c *canvas) left(box image.Rectangle, f *face, with color.RGBA, text string) {
	x := box.Min.X * phases
	baseline := box.Min.Y + (box.Dy()+f.capHeight+1)/2
	if !box.Overlaps(c.clip) {
		return
	}
	for _, r := range f.fit(text, box.Dx()) {
		g := f.glyph(r, x%phases)
		for row := g.mask.Rect.Min.Y; row < g.mask.Rect.Max.Y; row++ {
			for column := g.mask.Rect.Min.X; column < g.mask.Rect.Max.X; column++ {
				c.blend(x/phases+column, baseline+row, with, g.mask.Pix[g.mask.PixOffset(column, row)])
			}
		}
		x += g.advance
	}
}

// right is left for the right of the box. It returns what is left of the box.
func (c *canvas) right(box image.Rectangle, f *face, with color.RGBA, text string) image.Rectangle {
	rest := box
	box.Min.X = max(box.Min.X, box.Max.X-f.width(text))
	c.left(box, f, with, text)
	rest.Max.X = max(box.Min.X-f.capHeight/2, rest.Min.X)
	return rest
}

func (c *canvas) centred(box image.Rectangle, f *face, with color.RGBA, text string) {
	box.Min.X += max(box.Dx()-f.width(text), 0) / 2
	c.left(box, f, with, text)
}
