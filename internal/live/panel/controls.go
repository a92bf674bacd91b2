package panel

import (
	"fmt"
	"image"
	"image/color"
	"math"
	"slices"
	"strconv"
	"strings"
)

// Kind is how a control looks.
type Kind int

// The kinds.
const (
	Sliders Kind = iota // one for each of its values
	Color               // sliders for its channels, which go from 0 to 1, and a swatch
	Box
	Options
)

// Control shows one param.
type Control struct {
	Name     string
	Kind     Kind
	Values   []float64
	IsList   bool    // it is written as a list, even if of one value
	Min, Max float64 // of Sliders
	Step     float64 // 0 for about a thousandth of the range
	Options  []string
	Chosen   int  // an index in Options, or -1
	Changed  bool // its value is not the scene's
}

// Text writes the control's value as spec's WithParams takes it.
func (c *Control) Text() string {
	switch c.Kind {
	case Options:
		return c.Options[c.Chosen]
	case Box:
		return strconv.FormatBool(c.Values[0] != 0)
	case Color:
		text := "#"
		for _, channel := range c.Values {
			text += fmt.Sprintf("%02x", toByte(channel))
		}
		return text
	}
	parts := make([]string, len(c.Values))
	for i, value := range c.Values {
		parts[i] = strconv.FormatFloat(value, 'f', -1, 64)
	}
	if len(parts) == 1 && !c.IsList {
		return parts[0]
	}
	return "[" + strings.Join(parts, ", ") + "]"
}

func toByte(channel float64) uint8 { return uint8(math.Round(255 * channel)) }

// valueAt returns the value at that share of a slider, on a step and without the noise of binary fractions.
func (c *Control) valueAt(share float64) float64 {
	if c.Kind == Color {
		return math.Round(255*share) / 255
	}
	step := c.Step
	from := c.Min
	if step == 0 {
		step = math.Pow10(int(math.Ceil(math.Log10(c.Max-c.Min)-1e-9)) - 3)
		from = 0
		if share == 0 || share == 1 {
			return [2]float64{c.Min, c.Max}[int(share)]
		}
	}
	value := from + step*math.Round((c.Min+share*(c.Max-c.Min)-from)/step)
	if value > c.Max+step*1e-9 {
		value -= step
	}
	decimals := max(9-int(math.Floor(math.Log10(step))), 0)
	value, _ = strconv.ParseFloat(strconv.FormatFloat(value, 'f', decimals, 64), 64)
	value, _ = strconv.ParseFloat(strconv.FormatFloat(value, 'g', 14, 64), 64)
	return min(max(value, c.Min), c.Max) + 0
}

// edit changes the control of that name, and asks for its new value. A drag outlives the list of controls that it began in.
func (p *Panel) edit(name string, change func(*Control)) {
	i := slices.IndexFunc(p.controls, func(c Control) bool { return c.Name == name })
	if i < 0 {
		return
	}
	c := &p.controls[i]
	values, chosen := c.Values, c.Chosen
	c.Values = slices.Clone(values)
	change(c)
	if slices.Equal(values, c.Values) && chosen == c.Chosen {
		return
	}
	if p.requests.Set == nil {
		p.requests.Set = map[string]string{}
	}
	p.requests.Set[name] = c.Text()
	c.Changed = true
	p.changed()
}

func (p *Panel) addControls(rows *column) {
	head, open := p.addSection(rows, "Controls", true)
	if p.status.CameraMoved || slices.ContainsFunc(p.controls, func(c Control) bool { return c.Changed }) {
		p.addTextButton(&head, "Reset", &p.requests.Reset)
		p.addTextButton(&head, "Print", &p.requests.Print)
	}
	for i := 0; i < len(p.controls) && open; i++ {
		switch c := p.controls[i]; {
		case c.Kind == Options:
			p.addOptions(rows, c)
		case c.Kind == Box:
			p.addBox(rows.spaced(rowHeight), c)
		case len(c.Values) == 1:
			p.addPart(rows.spaced(rowHeight), c, 0, c.Name, accent)
		default:
			p.addVector(rows, c)
		}
	}
}

func (p *Panel) addTextButton(row *image.Rectangle, text string, request *bool) {
	box := p.cutRight(row, p.fonts.small.width(text)+p.px(14))
	p.addButton(text, box, false, func() { *request = true }, func(c *canvas) { c.centred(box, p.fonts.small, bright, text) })
}

func (p *Panel) addLabel(row image.Rectangle, c Control) {
	p.addPaint(func(on *canvas) { on.left(p.padded(row), p.fonts.text, pick(c.Changed, amber, bright), c.Name) })
}

// split divides a row into that many boxes, with gaps between them.
func (p *Panel) split(row image.Rectangle, count int) []image.Rectangle {
	boxes := make([]image.Rectangle, count)
	space := p.px(gap)
	for i := range boxes {
		boxes[i] = image.Rect(row.Min.X+i*(row.Dx()+space)/count, row.Min.Y, row.Min.X+(i+1)*(row.Dx()+space)/count-space, row.Max.Y)
	}
	return boxes
}

func (p *Panel) addVector(rows *column, c Control) {
	head := rows.row(rowHeight - 1)
	letters := "xyzw"
	fills := [4]color.RGBA{accent, accent, accent, accent}
	if c.Kind == Color {
		letters = "rgba"
		fills = [4]color.RGBA{{0x9c, 0x3f, 0x3f, 0xff}, {0x35, 0x78, 0x46, 0xff}, accent, {0x5c, 0x62, 0x70, 0xff}}
		swatch := p.cutRight(&head, p.px(32)).Inset(p.px(3)).Add(image.Pt(p.px(3), 0))
		hex := p.cutRight(&head, p.fonts.small.width(c.Text()))
		p.addPaint(func(on *canvas) {
			on.rounded(swatch, p.px(radius), color.RGBA{toByte(c.Values[0]), toByte(c.Values[1]), toByte(c.Values[2]), 0xff})
			on.left(hex, p.fonts.small, muted, c.Text())
		})
	}
	p.addLabel(head, c)
	perRow := 3
	if len(c.Values) == 2 || len(c.Values) == 4 {
		perRow = len(c.Values)
	}
	var boxes []image.Rectangle
	for part := range c.Values {
		if part%perRow == 0 {
			boxes = p.split(rows.spaced(rowHeight), perRow)
		}
		label := strconv.Itoa(part)
		if len(c.Values) <= len(letters) {
			label = letters[part : part+1]
		}
		p.addPart(boxes[part%perRow], c, part, label, fills[min(part, 3)])
	}
}

func (p *Panel) addPart(box image.Rectangle, c Control, part int, label string, fill color.RGBA) {
	value := c.Values[part]
	s := slider{
		label:   label,
		value:   shortNumber(value),
		share:   (value - c.Min) / (c.Max - c.Min),
		fill:    fill,
		changed: c.Changed && len(c.Values) == 1,
	}
	if c.Kind == Color {
		s.value = strconv.Itoa(int(toByte(value)))
		s.share = value
	}
	p.addSlider(fmt.Sprintf("control %s %d", c.Name, part), box, s, func(share float64) {
		p.edit(c.Name, func(now *Control) {
			if now.Kind == c.Kind && part < len(now.Values) {
				now.Values[part] = now.valueAt(share)
			}
		})
	})
}

// shortNumber leaves out the digits that a slider has no room for.
func shortNumber(value float64) string {
	if text := strconv.FormatFloat(value, 'f', -1, 64); len(text) <= 7 {
		return text
	}
	return strconv.FormatFloat(value, 'g', 4, 64)
}

type slider struct {
	label, value string
	share        float64
	fill         color.RGBA
	changed      bool
}

func (p *Panel) addSlider(name string, box image.Rectangle, s slider, drag func(float64)) {
	p.add(widget{name: name, box: box, drag: drag, paint: func(c *canvas, lit bool) {
		filled := box
		filled.Max.X = box.Min.X + int(math.Round(float64(box.Dx())*min(max(s.share, 0), 1)))
		c.rounded(box, p.px(radius), pick(lit, wellLit, well))
		c.within(filled).rounded(box, p.px(radius), pick(lit && s.fill == accent, accentLit, s.fill))
		c.left(c.right(p.padded(box), p.fonts.text, bright, s.value), p.fonts.text, pick(s.changed, amber, bright), s.label)
	}})
}

func (p *Panel) addBox(row image.Rectangle, c Control) {
	label := row
	on := c.Values[0] != 0
	box := square(p.cutRight(&label, p.px(16)), p.px(16))
	p.addLabel(label, c)
	p.add(widget{name: "control " + c.Name, box: row, click: func() {
		p.edit(c.Name, func(now *Control) { now.Values[0] = 1 - now.Values[0] })
	}, paint: func(canvas *canvas, lit bool) {
		canvas.rounded(box, p.px(radius), pick(on, pick(lit, accentLit, accent), pick(lit, border, wellLit)))
		if on {
			canvas.stroke(box, bright, 0.12, point{0.25, 0.52}, point{0.43, 0.7}, point{0.76, 0.32})
		}
	}})
}

// addOptions puts the options beside their label if they fit there, and else in rows under it.
func (p *Panel) addOptions(rows *column, c Control) {
	label := rows.spaced(rowHeight)
	widest := p.px(28)
	for _, option := range c.Options {
		widest = max(widest, p.fonts.text.width(option)+p.px(12))
	}
	var boxes []image.Rectangle
	pitch := widest + p.px(gap)
	if width := len(c.Options)*pitch - p.px(gap); width+p.fonts.text.width(c.Name)+p.px(16) <= label.Dx() {
		boxes = p.split(p.cutRight(&label, width), len(c.Options))
	}
	for len(boxes) < len(c.Options) {
		boxes = append(boxes, p.split(rows.spaced(rowHeight), min(max(label.Dx()/pitch, 1), len(c.Options)))...)
	}
	p.addLabel(label, c)
	for i, option := range c.Options {
		p.addButton(fmt.Sprintf("control %s %d", c.Name, i), boxes[i], i == c.Chosen,
			func() { p.edit(c.Name, func(now *Control) { now.Chosen = i }) },
			func(on *canvas) { on.centred(boxes[i], p.fonts.text, bright, option) })
	}
}
