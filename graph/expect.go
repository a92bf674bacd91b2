package graph

import (
	"cmp"
	"path/filepath"
	"strings"

	"github.com/vkrun/vkrun/internal/diag"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/spirv"
	"github.com/vkrun/vkrun/internal/vk"
	"github.com/vkrun/vkrun/spec"
)

const defaultTolerance = 1.0 / 255

// readBack is a read after the frame: an expectation, or an image that the target keeps.
type readBack struct {
	view   plan.View
	at     diag.Pos
	frame  int
	settle func() // completes it once the formats are chosen
}

func (c *compiler) lowerExpectations() {
	for i := range c.scene.Expect {
		switch source := &c.scene.Expect[i]; {
		case source.Broken || c.tooManyErrors():
		case source.Buffer.Written():
			c.expectValues(source)
		default:
			c.expectPixels(source)
		}
	}
	for _, name := range c.target.Keep {
		at := c.place()
		if image := c.lookUp(spec.Value[string]{V: name, Pos: at}, "image or buffer"); image != nil {
			c.readAfterFrame(readBack{view: plan.View{Resource: image.Resource, Levels: 1}, at: at}, nil)
		}
	}
}

func (c *compiler) readAfterFrame(read readBack, fits func(vk.Format) string) {
	r := c.of[read.view.Resource]
	r.readBack, c.readBacks = true, append(c.readBacks, read)
	what := demand{at: read.at, role: "what this checks", fits: fits}
	if !c.target.Windowed {
		what.usage = vk.ImageUsageTransferSrc
		r.BufferUsage |= vk.BufferUsageTransferSrc
		if r.Image.Samples > 1 {
			what.usage |= vk.ImageUsageSampled
		}
	}
	r.demand(what)
}

func (c *compiler) finishExpectations() {
	for _, read := range c.readBacks {
		if read.settle != nil && !c.of[read.view.Resource].broken {
			read.settle()
		}
	}
}

func (c *compiler) expectValues(source *spec.Expectation) {
	c.inapplicable("a buffer", key{"image", source.Image.Pos}, key{"mip", source.Mip.Pos}, key{"pixel", source.Pixel.Pos}, key{"rect", source.Rect.Pos},
		colorKey("color", source.Color), key{"depth", source.Depth.Pos}, key{"stencil", source.Stencil.Pos}, key{"golden", source.Golden.Pos})
	buffer := c.lookUp(source.Buffer, "buffer")
	if buffer == nil {
		return
	}
	if !source.Values.Written() {
		c.errorf(source.Pos, diag.MissingKey, "this expectation does not say what %s should hold", buffer.Name).Hintf("add values: [...]")
	}
	if end, count := source.Offset.V+len(source.Values.V), int(buffer.Bytes/4); end > count {
		c.errorf(source.Values.Pos, diag.OutOfBounds, "these values end at element %d, out of the bounds of %s, which has %d", end, buffer.Name, count).Hintf("offset counts elements from 0")
	}
	tolerance := 0.0
	if buffer.Element == "float" {
		tolerance = defaultTolerance
	}
	c.readAfterFrame(readBack{view: buffer.whole(), at: source.Pos, frame: source.Frame, settle: func() {
		c.plan.Expect = append(c.plan.Expect, plan.Expectation{Pos: source.Pos, Frame: source.Frame, View: buffer.whole(),
			Want: source.Values.V, Offset: source.Offset.V, Tolerance: source.Tolerance.Or(tolerance), MaxDiffering: source.MaxDiffering})
	}}, nil)
}

func (c *compiler) expectPixels(source *spec.Expectation) {
	wants := []key{colorKey("color", source.Color), {"depth", source.Depth.Pos}, {"stencil", source.Stencil.Pos}, {"golden", source.Golden.Pos}}
	if cmp.Or(wants[0].at, wants[1].at, wants[2].at, wants[3].at).Line == 0 && !source.Values.Written() {
		c.errorf(source.Pos, diag.MissingKey, "this expectation does not say what to expect").Hintf("add color, depth, stencil or golden; or buffer and values")
	}
	c.exclusive(wants...)
	c.exclusive(key{"pixel", source.Pixel.Pos}, key{"rect", source.Rect.Pos})
	c.inapplicable("an image; add buffer: NAME", key{"values", source.Values.Pos}, key{"offset", source.Offset.Pos})
	view, ok := c.level(c.imageOrSwapchain(source.Image), source.Mip)
	if !ok {
		return
	}
	area := source.Rect
	if source.Pixel.Written() {
		area = spec.Value[[4]int]{V: [4]int{source.Pixel.V[0], source.Pixel.V[1], 1, 1}, Pos: source.Pixel.Pos}
	}
	if c.target.Windowed { // a window checks nothing, and may be smaller than the scene
		area = spec.Value[[4]int]{}
	}
	rect, _ := c.rect(view, area)
	if source.Stencil.Written() && view.Resource.Image.Samples > 1 {
		c.errorf(source.Stencil.Pos, diag.Attachment, "the stencil of a multisampled image cannot be read").Hintf("expect what the stencil test did to a colour target")
	}
	var fits func(vk.Format) string
	if source.Depth.Written() {
		fits = hasDepth
	} else if source.Stencil.Written() {
		fits = hasStencil
	}
	c.readAfterFrame(readBack{view: view, at: source.Pos, frame: source.Frame, settle: func() { c.addPixelExpectation(source, view, rect) }}, fits)
}

func (c *compiler) addPixelExpectation(source *spec.Expectation, view plan.View, rect vk.Rect2D) {
	e := plan.Expectation{Pos: source.Pos, Frame: source.Frame, View: view, Rect: rect, Stencil: source.Stencil.Written(), MaxDiffering: source.MaxDiffering}
	format, tolerance := view.Resource.Image.Format, defaultTolerance
	if e.Stencil || scalarOf(format) != spirv.Float {
		tolerance = 0
	}
	e.Tolerance = source.Tolerance.Or(tolerance)
	switch {
	case source.Color != nil:
		e.Want, e.Stored = c.channelsOf(source.Color, view.Resource), source.Color.Hex
	case source.Golden.Written():
		e.Golden = c.resolve(source.Golden.V)
		if !strings.EqualFold(filepath.Ext(e.Golden), ".png") { // --update writes to this path
			c.errorf(source.Golden.Pos, diag.BadValue, "a golden image is a PNG, and %s is not named like one", source.Golden.V).Hintf("end the name with .png")
		}
	default:
		e.Want = []float64{source.Depth.Or(float64(source.Stencil.V))}
	}
	c.plan.Expect = append(c.plan.Expect, e)
}
