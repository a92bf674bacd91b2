package panel

// The side panel, row by row. Sizes are in units of the desktop.

import (
	"fmt"
	"image"
	"image/color"
	"strconv"
)

const (
	sideWidth  = 244
	margin     = 8 // round the panel, and inside it
	rowHeight  = 20
	lineHeight = 16
	gap        = 3
	radius     = 3
)

// widget is a part of the side panel. Its name is the same in each layout, and no other has it.
type widget struct {
	name  string
	box   image.Rectangle
	paint func(c *canvas, lit bool)
	click func()
	drag  func(share float64) // of the way from its left to its right
}

// column hands out rows from the top down.
type column struct {
	panel *Panel
	rest  image.Rectangle
}

func (c *column) row(height float64) image.Rectangle {
	box := c.rest
	box.Max.Y = box.Min.Y + c.panel.px(height)
	c.rest.Min.Y = box.Max.Y
	return box
}

// spaced is row, with a gap after it.
func (c *column) spaced(height float64) image.Rectangle {
	defer c.row(gap)
	return c.row(height)
}

func (p *Panel) add(w widget) { p.widgets = append(p.widgets, w) }

func (p *Panel) addPaint(paint func(c *canvas)) {
	p.add(widget{paint: func(c *canvas, _ bool) { paint(c) }})
}

// cutRight takes that many pixels, and a gap, from the right of a box.
func (p *Panel) cutRight(box *image.Rectangle, width int) image.Rectangle {
	cut := *box
	cut.Min.X = box.Max.X - width
	box.Max.X = cut.Min.X - p.px(gap)
	return cut
}

// padded leaves room between a box's ends and its text.
func (p *Panel) padded(box image.Rectangle) image.Rectangle {
	box.Min.X += p.px(6)
	box.Max.X -= p.px(6)
	return box
}

// square returns a square of that size in the middle of a box.
func square(box image.Rectangle, size int) image.Rectangle {
	corner := box.Min.Add(box.Size().Sub(image.Pt(size, size)).Div(2))
	return image.Rectangle{Min: corner, Max: corner.Add(image.Pt(size, size))}
}

func (p *Panel) layOut() {
	if p.widgets != nil {
		return
	}
	if p.fonts == nil || p.fonts.scale != p.scale {
		p.fonts = newFonts(p.scale)
	}
	p.widgets = []widget{}
	p.side = image.Rectangle{}
	p.layOutProblems()
	if !p.shown {
		return
	}
	edge := p.px(margin)
	p.side = image.Rectangle{
		Min: image.Pt(edge, edge),
		Max: image.Pt(min(edge+p.px(sideWidth), p.size.X-edge), p.size.Y-p.problems.box.Dy()-edge),
	}
	if p.side.Dx() < p.px(sideWidth/3) || p.side.Dy() < p.px(rowHeight) { // the window is too small for any of it
		p.side = image.Rectangle{}
		return
	}
	p.scroll = max(p.scroll, 0)
	p.layOutSide()
	if most := max(p.content-p.side.Dy(), 0); p.scroll > most {
		p.scroll = most
		p.widgets = p.widgets[:0]
		p.layOutSide()
	}
	p.side.Max.Y = min(p.side.Max.Y, p.side.Min.Y+p.content)
}

func (p *Panel) layOutSide() {
	edge := p.px(margin)
	top := p.side.Min.Y - p.scroll
	rows := &column{panel: p, rest: image.Rectangle{Min: image.Pt(p.side.Min.X+edge, top+edge), Max: image.Pt(p.side.Max.X-edge, top)}}
	p.addHead(rows)
	if len(p.controls) > 0 || p.status.CameraMoved {
		p.addControls(rows)
	}
	p.addPasses(rows)
	p.addImages(rows)
	p.content = rows.row(margin-gap).Max.Y - top
}

func (p *Panel) paintSide() {
	c := p.begin(sideLayer, p.side)
	if c == nil {
		return
	}
	c.framed(p.side, p.px(1))
	c = c.within(p.side.Inset(p.px(1)))
	for i := range p.widgets {
		w := &p.widgets[i]
		w.paint(c, w.name != "" && w.name == p.hovered)
	}
	p.paintScrollBar(c, p.side, p.scroll, p.content)
}

func (p *Panel) paintScrollBar(c *canvas, box image.Rectangle, scroll, content int) {
	if height := box.Dy(); content > height {
		top := box.Min.Y + scroll*height/content
		c.rounded(image.Rect(box.Max.X-p.px(5), top+p.px(2), box.Max.X-p.px(2), top+max(height*height/content-p.px(2), p.px(8))), p.px(1), muted)
	}
}

func pick(lit bool, ifLit, otherwise color.RGBA) color.RGBA {
	if lit {
		return ifLit
	}
	return otherwise
}

func (p *Panel) addButton(name string, box image.Rectangle, on bool, click func(), face func(*canvas)) {
	p.add(widget{name: name, box: box, click: click, paint: func(c *canvas, lit bool) {
		c.rounded(box, p.px(radius), pick(on, pick(lit, accentLit, accent), pick(lit, wellLit, well)))
		face(c)
	}})
}

func (p *Panel) addHead(rows *column) {
	row := rows.spaced(rowHeight)
	status := p.status
	step, pause := p.cutRight(&row, p.px(24)), p.cutRight(&row, p.px(24))
	bar := func(c *canvas, icon image.Rectangle, from float64) {
		x := icon.Min.X + int(from*float64(icon.Dx())+0.5)
		c.fill(image.Rect(x, icon.Min.Y, x+p.px(2.4), icon.Max.Y), bright)
	}
	p.addButton("pause", pause, status.Paused, func() { p.requests.Pause = !p.requests.Pause }, func(c *canvas) {
		if icon := square(pause, p.px(10)); status.Paused {
			c.triangle(icon, bright, [3]point{{0.15, 0}, {1, 0.5}, {0.15, 1}})
		} else {
			bar(c, icon, 0.2)
			bar(c, icon, 0.6)
		}
	})
	p.addButton("step", step, false, func() { p.requests.Step = true }, func(c *canvas) {
		icon := square(step, p.px(10))
		c.triangle(icon, bright, [3]point{{0.05, 0}, {0.75, 0.5}, {0.05, 1}})
		bar(c, icon, 0.75)
	})
	rate, detail := "… fps", ""
	switch {
	case status.Paused:
		rate = "Paused"
		detail = "frame " + strconv.Itoa(status.Frame)
	case status.FPS >= 10:
		rate = fmt.Sprintf("%.0f fps", status.FPS)
		detail = fmt.Sprintf("%.1f ms", 1000/status.FPS)
	case status.FPS > 0:
		rate = fmt.Sprintf("%.1f fps", status.FPS)
		detail = fmt.Sprintf("%.0f ms", 1000/status.FPS)
	}
	p.addPaint(func(c *canvas) {
		rest := row
		rest.Max.X -= p.px(gap)
		if status.Recording {
			rest = c.right(rest, p.fonts.small, red, "REC")
		}
		c.left(rest, p.fonts.text, pick(status.Paused, amber, bright), rate)
		rest.Min.X += p.fonts.text.width(rate) + p.px(margin)
		c.left(rest, p.fonts.text, muted, detail)
	})
	for _, line := range p.fonts.small.wrap(p.note, rows.rest.Dx()) {
		box := rows.row(lineHeight - 2)
		p.addPaint(func(c *canvas) { c.left(box, p.fonts.small, amber, line) })
	}
}

// addSection adds a title that opens and closes what follows. It returns its row, for more to go at the right, and whether it is open.
func (p *Panel) addSection(rows *column, title string, startsOpen bool) (image.Rectangle, bool) {
	rows.row(gap)
	rule := rows.spaced(1)
	open := startsOpen != p.flipped[title]
	row := rows.spaced(rowHeight - 2)
	p.add(widget{name: title, box: row, click: func() {
		if p.flipped == nil {
			p.flipped = map[string]bool{}
		}
		p.flipped[title] = !p.flipped[title]
	}, paint: func(c *canvas, lit bool) {
		c.fill(rule, well)
		arrow := row
		text := row
		corners := [3]point{{0.2, 0}, {0.95, 0.5}, {0.2, 1}}
		arrow.Max.X, text.Min.X = row.Min.X+p.px(8), row.Min.X+p.px(13)
		if open {
			corners = [3]point{{0, 0.2}, {1, 0.2}, {0.5, 0.95}}
		}
		c.triangle(square(arrow, p.px(7)), pick(lit, bright, muted), corners)
		c.left(text, p.fonts.text, pick(lit, bright, muted), title)
	}})
	return row, open
}

func (p *Panel) addPasses(rows *column) {
	if len(p.passes) == 0 {
		return
	}
	var total float64
	for _, pass := range p.passes {
		total += pass.Milliseconds
	}
	head, open := p.addSection(rows, "GPU time", true)
	p.addPaint(func(c *canvas) { c.right(head, p.fonts.text, muted, fmt.Sprintf("%.2f ms", total)) })
	for i := 0; i < len(p.passes) && open; i++ {
		pass := p.passes[i]
		row := rows.row(lineHeight)
		rows.row(1)
		p.addPaint(func(c *canvas) {
			bar := row
			bar.Max.X = bar.Min.X + int(float64(row.Dx())*pass.Milliseconds/max(total, 1e-9))
			c.rounded(bar, p.px(2), well)
			c.left(c.right(p.padded(row), p.fonts.small, bright, fmt.Sprintf("%.2f", pass.Milliseconds)), p.fonts.small, bright, pass.Name)
		})
	}
}
