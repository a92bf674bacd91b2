package panel

import (
	"image"
	"strconv"

	"github.com/vkrun/vkrun/internal/gpu/pixel"
)

// Picture is the chosen image, as one frame left it.
type Picture struct {
	pixels *image.NRGBA // nil if it could not be read
	note   string       // how its values were made visible, or why there are none
	source *pixel.Image
}

// PictureOf takes the result of reading an image.
func PictureOf(source *pixel.Image, err error) *Picture {
	if err != nil {
		return &Picture{note: "It cannot be shown: " + err.Error()}
	}
	picture := &Picture{source: source}
	picture.pixels, picture.note = source.Visible()
	return picture
}

func (p *Picture) hasPixels() bool { return p != nil && p.pixels != nil }

// values returns a line for each channel of a texel, with what a shader would read.
func (p *Picture) values(x, y int) (lines []string) {
	format := p.source.Format
	names := []string{"r", "g", "b", "a"}
	values := p.source.At(x, y)
	if format.HasDepth() {
		names[0] = "depth"
	} else if format.HasStencil() {
		names[0] = "stencil"
	}
	for c, value := range values[:pixel.Channels(format)] {
		text := strconv.FormatFloat(value, 'g', 6, 64)
		if value == float64(int64(value)) {
			text = strconv.FormatInt(int64(value), 10)
		}
		lines = append(lines, names[c]+" "+text)
	}
	return lines
}
