package panel

// Shows one of the frame's images in place of the picture, and the value under the pointer.

import (
	"fmt"
	"image"
	"image/color"
	"math"
	"slices"
	"strconv"
)

// Image is an image that can be chosen.
type Image struct {
	Name, Size, Format string
	Mips, Layers       int
}

// Choice is what the user wants to see. Its Name is empty for the scene's own picture.
type Choice struct {
	Name       string
	Mip, Layer int
}

type viewer struct {
	images  []Image
	choice  Choice
	picture *Picture
}

// Choice returns the image to show. A hidden panel shows none.
func (p *Panel) Choice() Choice {
	if !p.shown {
		return Choice{}
	}
	return p.viewer.choice
}

// SetImages sets the images to choose from. If the chosen one is no longer among them, the scene's picture is back.
func (p *Panel) SetImages(images []Image) {
	v := &p.viewer
	if i := slices.IndexFunc(images, func(image Image) bool { return image.Name == v.choice.Name }); i < 0 {
		p.Choose(Choice{})
	} else {
		v.choice.Mip = min(v.choice.Mip, images[i].Mips-1)
		v.choice.Layer = min(v.choice.Layer, images[i].Layers-1)
	}
	v.images = images
	p.changed()
}

// Choose chooses an image, as a click does.
func (p *Panel) Choose(choice Choice) {
	if choice.Name != p.viewer.choice.Name {
		p.SetPicture(nil)
	}
	p.viewer.choice = choice
	p.changed()
}

// HasPicture reports whether SetPicture has been called for the chosen image.
func (p *Panel) HasPicture() bool { return p.viewer.picture != nil }

// SetPicture gives the chosen image's contents.
func (p *Panel) SetPicture(picture *Picture) {
	if old := p.viewer.picture; old == nil || picture == nil || old.note != picture.note {
		p.changed()
	}
	p.viewer.picture = picture
	p.stale[pictureLayer] = true
	p.stale[tipLayer] = true
}

func (p *Panel) addImages(rows *column) {
	v := &p.viewer
	if len(v.images) == 0 {
		return
	}
	head, open := p.addSection(rows, "Images", false)
	if !open {
		head.Min.X += p.px(64)
		p.addPaint(func(c *canvas) { c.right(head, p.fonts.text, amber, v.choice.Name) })
		return
	}
	for _, listed := range v.images {
		row := rows.row(rowHeight - 2)
		chosen := listed.Name == v.choice.Name
		p.add(widget{name: "image " + listed.Name, box: row, click: func() {
			p.Choose(Choice{})
			if !chosen {
				p.Choose(Choice{Name: listed.Name})
			}
		}, paint: func(c *canvas, lit bool) {
			c.rounded(row, p.px(radius), pick(chosen, pick(lit, accentLit, accent), pick(lit, well, background)))
			c.left(c.right(p.padded(row), p.fonts.small, pick(chosen, bright, muted), listed.Size), p.fonts.text, bright, listed.Name)
		}})
		if chosen {
			p.addChosen(rows, listed)
		}
	}
	rows.row(gap)
}

func (p *Panel) addChosen(rows *column, chosen Image) {
	v := &p.viewer
	text := chosen.Format
	rows.row(gap)
	if v.picture != nil && v.picture.note != "" {
		text += "\n" + v.picture.note
	}
	for _, line := range p.fonts.small.wrap(text, p.padded(rows.rest).Dx()) {
		box := p.padded(rows.row(lineHeight - 2))
		p.addPaint(func(c *canvas) { c.left(box, p.fonts.small, muted, line) })
	}
	rows.row(gap)
	p.addIndex(rows, "mip", chosen.Mips, &v.choice.Mip)
	p.addIndex(rows, "layer", chosen.Layers, &v.choice.Layer)
}

func (p *Panel) addIndex(rows *column, name string, count int, index *int) {
	if count > 1 {
		s := slider{label: name, value: strconv.Itoa(*index), share: float64(*index) / float64(count-1), fill: accent}
		p.addSlider(name, rows.spaced(rowHeight), s, func(share float64) {
			*index = int(math.Round(share * float64(count-1)))
			p.changed()
		})
	}
}

// pictureBox returns where the picture goes: as large as fits, in its own proportions.
func (p *Panel) pictureBox() image.Rectangle {
	from := p.viewer.picture.pixels.Rect.Size()
	zoom := min(float64(p.size.X)/float64(from.X), float64(p.size.Y)/float64(from.Y))
	size := image.Pt(int(math.Round(zoom*float64(from.X))), int(math.Round(zoom*float64(from.Y))))
	size = image.Pt(min(max(size.X, p.px(rowHeight)), p.size.X), min(max(size.Y, p.px(rowHeight)), p.size.Y)) // a strip can still be pointed at
	corner := p.size.Sub(size).Div(2)
	return image.Rectangle{Min: corner, Max: corner.Add(size)}
}

// texelAt returns the index of the texel that shows at the middle of a pixel.
func texelAt(pixel, pixels, texels int) int { return (2*pixel + 1) * texels / (2 * pixels) }

func (p *Panel) paintPicture() {
	if !p.viewer.picture.hasPixels() {
		p.begin(pictureLayer, image.Rectangle{})
		return
	}
	c := p.begin(pictureLayer, image.Rectangle{Max: p.size})
	if c == nil {
		return
	}
	c.fill(c.clip, color.RGBA{0x10, 0x11, 0x15, 0xff})
	from := p.viewer.picture.pixels
	box := p.pictureBox()
	columns := make([]int, box.Dx())
	for x := range columns {
		columns[x] = 4 * texelAt(x, box.Dx(), from.Rect.Dx())
	}
	for y := range box.Dy() {
		source := from.Pix[texelAt(y, box.Dy(), from.Rect.Dy())*from.Stride:]
		row := c.pixels.Pix[c.pixels.PixOffset(box.Min.X, box.Min.Y+y):]
		for x, column := range columns {
			*(*[3]byte)(row[4*x:]) = [3]byte(source[column:])
		}
	}
}

// tip returns what to say of the texel under the pointer, if there is one.
func (p *Panel) tip() []string {
	picture := p.viewer.picture
	isOnPanel := p.pointer.In(p.side) || p.pointer.In(p.problems.box) || p.dragged != nil
	if isOnPanel || !picture.hasPixels() || !p.pointer.In(p.pictureBox()) {
		return nil
	}
	box, size := p.pictureBox(), picture.pixels.Rect.Size()
	x := texelAt(p.pointer.X-box.Min.X, box.Dx(), size.X)
	y := texelAt(p.pointer.Y-box.Min.Y, box.Dy(), size.Y)
	return append([]string{fmt.Sprintf("%d, %d", x, y)}, picture.values(x, y)...)
}

func (p *Panel) paintTip() {
	var box image.Rectangle
	lines := p.tip()
	edge := p.px(6)
	away := p.px(16)
	for _, line := range lines {
		box.Max = image.Pt(max(box.Max.X, p.fonts.mono.width(line)+2*edge), len(lines)*p.px(lineHeight-1)+2*edge)
	}
	corner := p.pointer.Add(image.Pt(away, away))
	if corner.X+box.Dx() > p.size.X {
		corner.X = max(p.pointer.X-away-box.Dx(), 0)
	}
	if corner.Y+box.Dy() > p.size.Y {
		corner.Y = max(p.pointer.Y-away-box.Dy(), 0)
	}
	box = box.Add(corner)
	if c := p.begin(tipLayer, box); c != nil {
		c.framed(box, p.px(1))
		rows := &column{panel: p, rest: box.Inset(edge)}
		for i, line := range lines {
			c.left(rows.row(lineHeight-1), p.fonts.mono, pick(i == 0, muted, bright), line)
		}
	}
}
