// Package panel is what vkrun shows over the picture: controls, times, a chosen image, and a failed reload's errors.
// It knows nothing of Vulkan or of windows. It takes plain values and pointer events, and gives requests and pixels.
//
// Whenever something changes, layout makes a flat list of widgets, each with its box, how it is painted and what a
// click does. Hit-testing and painting both go by that list, so they cannot disagree.
//
// The pixels are painted on the CPU at the screen's own scale, in up to four opaque rectangles. A rectangle is
// painted again only when it has changed. While there is nothing to show, nothing is laid out, and no font is read.
package panel

import (
	"cmp"
	"image"
	"math"
	"slices"

	"github.com/vkrun/vkrun/internal/content/input"
)

// Layer is a rectangle to draw over the picture. Its Pixels are opaque sRGB, and their bounds are its place in the window.
type Layer struct {
	Pixels  *image.RGBA // nil if it is not shown
	Version int         // differs whenever Pixels do
}

// The layers, from the back to the front.
const (
	pictureLayer = iota
	sideLayer
	problemLayer
	tipLayer
	// LayerCount is how many there are.
	LayerCount
)

// Status is what the panel's head shows.
type Status struct {
	FPS               float64 // 0 until it is known
	Frame             int
	Paused, Recording bool
	CameraMoved       bool
}

// PassTime is a pass's GPU time in one frame.
type PassTime struct {
	Name         string
	Milliseconds float64
}

// Requests is what the user has asked for.
type Requests struct {
	Set                       map[string]string // params, as spec's WithParams takes them
	Pause, Step, Print, Reset bool
}

// Panel is for one goroutine. The zero Panel is hidden and empty.
type Panel struct {
	shown    bool
	size     image.Point
	scale    float64
	fonts    *fonts
	requests Requests

	status   Status
	note     string
	controls []Control
	passes   []PassTime
	viewer   viewer
	problems problems
	flipped  map[string]bool // the sections that are not open or closed as they start

	side    image.Rectangle
	widgets []widget
	scroll  int
	content int // the height of the widgets, of which side may show a part

	pointer image.Point
	hovered string     // a widget's name
	dragged *widget    // as it was when the drag began
	own     input.Keys // the buttons that went down over the panel
	scenes  input.Keys // and those that went down over the picture

	layers [LayerCount]Layer
	stale  [LayerCount]bool
}

// Shown reports whether the side panel is shown. Errors show without it.
func (p *Panel) Shown() bool { return p.shown }

// Show shows or hides the side panel.
func (p *Panel) Show(shown bool) {
	p.shown = shown
	p.dragged = nil
	p.invalidate()
}

// Visible reports whether there is anything to draw.
func (p *Panel) Visible() bool { return p.shown || len(p.problems.list) > 0 }

// Changed reports whether Layers would give other pixels than last time.
func (p *Panel) Changed() bool { return p.stale != [LayerCount]bool{} }

// Resize gives the window's size in pixels, and how many of those make a unit of the desktop, or 0 if that is not known.
func (p *Panel) Resize(width, height int, scale float64) {
	scale = min(max(cmp.Or(scale, 1), 0.75), 8)
	if size := image.Pt(width, height); size != p.size || scale != p.scale {
		p.size = size
		p.scale = scale
		p.invalidate()
	}
}

func (p *Panel) invalidate() {
	p.stale = [LayerCount]bool{true, true, true, true}
	p.widgets = nil
}

// changed notes that the side panel must be laid out and painted again.
func (p *Panel) changed() {
	p.stale[sideLayer] = p.stale[sideLayer] || p.shown
	p.widgets = nil
}

// SetStatus sets what the head shows.
func (p *Panel) SetStatus(status Status) {
	if status != p.status {
		p.status = status
		p.changed()
	}
}

// SetNote sets a sentence to show under the head, or with "" takes it away.
func (p *Panel) SetNote(note string) {
	if note != p.note {
		p.note = note
		p.changed()
	}
}

// SetControls sets the controls and their values.
func (p *Panel) SetControls(controls []Control) {
	p.controls = controls
	p.changed()
}

// SetPasses sets the GPU times.
func (p *Panel) SetPasses(passes []PassTime) {
	if !slices.Equal(passes, p.passes) {
		p.passes = passes
		p.changed()
	}
}

// TakeRequests returns what has been asked for since the last call.
func (p *Panel) TakeRequests() Requests {
	taken := p.requests
	p.requests = Requests{}
	return taken
}

// Handle takes an event, and reports whether it was the panel's, so that the scene must not see it.
// A drag belongs to where it began.
func (p *Panel) Handle(e input.Event) (taken bool) {
	if e.Kind == input.Move {
		p.pointer = image.Pt(int(math.Floor(e.At[0])), int(math.Floor(e.At[1])))
	} else if e.Kind != input.Scroll && !e.Key.IsButton() {
		return false
	}
	overSide, overProblems := false, false
	if p.Visible() && p.scale > 0 && p.scenes == (input.Keys{}) {
		p.layOut()
		overSide, overProblems = p.pointer.In(p.side), p.pointer.In(p.problems.box)
	}
	taken = overSide || overProblems || p.own != input.Keys{}
	switch e.Kind {
	case input.Move:
		p.move(overSide)
	case input.Press:
		p.own.Put(e.Key, taken)
		p.scenes.Put(e.Key, !taken)
		if overSide && e.Key == input.MouseLeft {
			p.click()
		}
	case input.Release:
		taken = p.own.Has(e.Key)
		p.own.Put(e.Key, false)
		p.scenes.Put(e.Key, false)
		if e.Key == input.MouseLeft && p.dragged != nil {
			p.dragged = nil
			p.move(overSide)
		}
	case input.Scroll:
		p.turnWheel(e.Wheel, overSide, overProblems)
	}
	return taken
}

func (p *Panel) widgetAtPointer() *widget {
	for i := len(p.widgets) - 1; i >= 0; i-- {
		if w := &p.widgets[i]; (w.click != nil || w.drag != nil) && p.pointer.In(w.box) {
			return w
		}
	}
	return nil
}

func (p *Panel) move(overSide bool) {
	if w := p.dragged; w != nil {
		w.drag(min(max(float64(p.pointer.X-w.box.Min.X)/float64(max(w.box.Dx()-1, 1)), 0), 1))
		return
	}
	hovered := ""
	if w := p.widgetAtPointer(); overSide && w != nil {
		hovered = w.name
	}
	if hovered != p.hovered {
		p.hovered = hovered
		p.stale[sideLayer] = true
	}
	p.stale[tipLayer] = p.stale[tipLayer] || p.shown && p.viewer.picture != nil
}

func (p *Panel) click() {
	switch w := p.widgetAtPointer(); {
	case w == nil:
	case w.drag != nil:
		p.dragged = w
		p.move(true)
	default:
		w.click()
		p.changed()
	}
}

func (p *Panel) turnWheel(notches float64, overSide, overProblems bool) {
	by := -int(math.Round(notches * float64(p.px(2*rowHeight))))
	if overSide {
		p.scroll += by
		p.changed()
	} else if overProblems {
		p.problems.scroll += by
		p.stale[problemLayer] = true
		p.widgets = nil
	}
}

// Layers paints what has changed, and returns all the layers. They are good until the next call.
func (p *Panel) Layers() *[LayerCount]Layer {
	if !p.Changed() {
		return &p.layers
	}
	if p.Visible() {
		p.layOut()
	}
	for i, paint := range [LayerCount]func(){p.paintPicture, p.paintSide, p.paintProblems, p.paintTip} {
		if !p.stale[i] {
			continue
		}
		p.layers[i].Version++
		if p.shown || i == problemLayer && p.Visible() {
			paint()
		} else {
			p.layers[i].Pixels = nil
		}
	}
	p.stale = [LayerCount]bool{}
	return &p.layers
}

// begin gives a layer that part of the window, and returns a canvas on it. For an empty part it hides the layer and returns nil.
func (p *Panel) begin(layer int, box image.Rectangle) *canvas {
	pixels := &p.layers[layer].Pixels
	box = box.Intersect(image.Rectangle{Max: p.size})
	switch {
	case box.Empty():
		*pixels = nil
		return nil
	case *pixels == nil || (*pixels).Rect != box:
		*pixels = image.NewRGBA(box)
	}
	return &canvas{pixels: *pixels, clip: box}
}

// px turns units of the desktop into pixels.
func (p *Panel) px(units float64) int { return max(int(math.Round(units*p.scale)), 1) }
