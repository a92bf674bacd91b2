// Package expect checks a frame's images and buffers against the scene's expectations.
package expect

import (
	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/gpu/pixel"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
)

// Reader reads images and buffers at one point of a frame.
type Reader interface {
	Pixels(view plan.View, stencil bool) (*pixel.Image, error)
	Bytes(buffer *plan.Resource) ([]byte, error)
}

// Checker checks the expectations of one scene.
type Checker struct {
	Goldens *Goldens
	Inputs  []string // the files that the scene reads, which no golden buffer may replace

	Found   diag.List
	Updated []string // the golden files that were written
}

// check checks expectations that all belong to the reader's point of the frame. Its error is not a failed expectation.
func (c *Checker) check(expectations []*plan.Expectation, reader Reader) error {
	reads := &lastRead{reader: reader}
	for _, e := range expectations {
		check := c.checkLayers
		if e.View.Resource.IsBuffer() {
			check = c.checkBuffer
		} else if e.Golden != "" {
			check = c.checkGoldenImage
		}
		if err := check(e, reads); err != nil {
			return err
		}
	}
	return nil
}

func (c *Checker) checkBuffer(e *plan.Expectation, reads *lastRead) error {
	data, err := reads.bytes(e.View)
	var other []byte
	if err == nil && e.Equals.Resource != nil {
		other, err = reads.reader.Bytes(e.Equals.Resource)
	}
	if err != nil {
		return err
	}
	if e.Golden != "" {
		found, updated, err := c.Goldens.checkBuffer(e, data, c.Inputs)
		c.add(e, found, updated)
		return err
	}
	c.add(e, Buffer(e, data, other), false)
	return nil
}

// checkLayers checks each layer or slice in turn, up to the first that fails.
func (c *Checker) checkLayers(e *plan.Expectation, reads *lastRead) (err error) {
	for i, before := 0, len(c.Found); i < e.View.FlatCount() && err == nil && len(c.Found) == before; i++ {
		one := *e
		one.View = e.View.Flat(i, 1)
		if e.Equals.Resource != nil {
			one.Equals = e.Equals.Flat(i, 1)
		}
		err = c.checkImage(&one, reads)
	}
	return err
}

func (c *Checker) checkImage(e *plan.Expectation, reads *lastRead) error {
	image, err := reads.pixels(e.View, e.Stencil)
	var found diag.List
	switch {
	case err != nil:
	case e.Bounds != nil:
		found = pixelBounds(e, image)
	case e.Equals.Resource != nil:
		var other *pixel.Image
		other, err = reads.reader.Pixels(e.Equals, e.Stencil)
		if err == nil {
			found = equalPixels(e, image, other)
		}
	default:
		found = Pixels(e, image)
	}
	c.add(e, found, false)
	return err
}

// checkGoldenImage takes the layers or slices as one picture, each below the one before.
func (c *Checker) checkGoldenImage(e *plan.Expectation, reads *lastRead) error {
	image, err := reads.pixels(e.View.Flat(0, 1), e.Stencil)
	if count := e.View.FlatCount(); err == nil && count > 1 {
		image, err = stack(e, reads)
		whole := *e
		whole.Rect = vk.Rect2D{Extent: e.Rect.Extent}
		whole.Rect.Extent.Height *= uint32(count)
		e = &whole
	}
	if err != nil {
		return err
	}
	found, updated, err := c.Goldens.Check(e, image)
	c.add(e, found, updated)
	return err
}

func stack(e *plan.Expectation, reads *lastRead) (*pixel.Image, error) {
	stacked := &pixel.Image{}
	for i := range e.View.FlatCount() {
		layer, err := reads.pixels(e.View.Flat(i, 1), e.Stencil)
		if err != nil {
			return nil, err
		}
		layer = crop(layer, e)
		*stacked = pixel.Image{
			Format: layer.Format,
			Width:  layer.Width,
			Height: stacked.Height + layer.Height,
			Data:   append(stacked.Data, layer.Data...),
			Opaque: layer.Opaque,
		}
	}
	return stacked, nil
}

func (c *Checker) add(e *plan.Expectation, found diag.List, updated bool) {
	c.Found = append(c.Found, found...)
	if updated {
		c.Updated = append(c.Updated, e.Golden)
	}
}

// lastRead keeps what was read last, since expectations mostly come in runs on one resource.
type lastRead struct {
	reader  Reader
	view    plan.View
	stencil bool
	image   *pixel.Image
	data    []byte
}

func (l *lastRead) pixels(view plan.View, stencil bool) (_ *pixel.Image, err error) {
	if l.view != view || l.stencil != stencil {
		l.view = view
		l.stencil = stencil
		l.image, err = l.reader.Pixels(view, stencil)
	}
	return l.image, err
}

func (l *lastRead) bytes(view plan.View) (_ []byte, err error) {
	if l.view != view {
		l.view = view
		l.data, err = l.reader.Bytes(view.Resource)
	}
	return l.data, err
}
