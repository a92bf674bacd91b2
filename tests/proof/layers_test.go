package proof

// The generator's passes on all the layers or slices of a mip level.

import "slices"

// layeredSamplers has the fragment shaders that sample more than a 2D picture, and what each takes.
var layeredSamplers = map[string]wish{
	"line":         {formats: floatFormats, samples: 1, shapes: []string{"1d"}},
	"lines":        {formats: floatFormats, samples: 1, shapes: []string{"1d"}, row: true},
	"array":        {formats: sampledFormats, samples: 1, row: true},
	"samplesarray": {formats: sampledFormats, samples: 4, row: true},
	"cube":         {formats: sampledFormats, samples: 1, shapes: []string{"cube"}, row: true, layers: cubeFaces},
	"cubes":        {formats: sampledFormats, samples: 1, shapes: []string{"cube"}, row: true},
	"volume":       {formats: floatFormats, samples: 1, shapes: []string{"3d"}},
}

// rowRegion names a part of each layer, or all of it.
func (b *builder) rowRegion(l *level, size [2]int) node {
	n := b.region(l, size)
	delete(n, "layer")
	return n
}

func (b *builder) copyLayers() {
	from := b.source(wish{formats: allFormats, shapes: allShapes, row: true})
	w := copyOf(from.image)
	w.row, w.layers = true, from.image.layers*from.slices()
	to := b.target(w)
	size := b.someOf([2]int{min(from.extent()[0], to.extent()[0]), min(from.extent()[1], to.extent()[1])})
	b.writeAll(to.row(), transferWrite, size != to.extent())
	b.readAll(from.row(), transferRead)
	b.add("copy", node{"from": b.rowRegion(from, size), "to": b.rowRegion(to, size)})
}

func (b *builder) blitLayers() {
	w := wish{formats: pick(b.dice, floatFormats, floatFormats, uintFormats), samples: 1, shapes: allShapes, row: true}
	from := b.source(w)
	if w.shapes, w.layers = []string{"1d", "2d", "cube"}, from.image.layers; from.image.shape == "3d" { // which is scaled in depth too
		w.shapes, w.layers = []string{"3d"}, 0
	}
	to := b.target(w)
	size := b.someOf(to.extent())
	b.writeAll(to.row(), transferWrite, size != to.extent())
	b.readAll(from.row(), transferRead)
	b.add("blit", node{"from": b.rowRegion(from, b.someOf(from.extent())), "to": b.rowRegion(to, size)})
}

// layersAndBuffer copies either way. The rectangles are small, so that every layer fits into the buffer.
func (b *builder) layersAndBuffer() {
	w := wish{formats: slices.Concat(floatFormats, uintFormats, []string{"d16_unorm"}), samples: 1, shapes: allShapes, row: true}
	small := func(l *level) [2]int { return [2]int{min(l.extent()[0], 4), min(l.extent()[1], 2)} }
	if b.dice.oneIn(2) {
		from := b.source(w)
		b.readAll(from.row(), transferRead)
		b.add("copy", node{"from": b.rowRegion(from, small(from)), "to": b.pixelBuffer(transferWrite, small(from))})
		return
	}
	to := b.target(w)
	b.writeAll(to.row(), transferWrite, small(to) != to.extent())
	b.add("copy", node{"from": b.pixelBuffer(transferRead, small(to)), "to": b.rowRegion(to, small(to))})
}

func (b *builder) storeLayers() {
	shader := pick(b.dice, "lines", "array", "cube", "volume")
	w := layeredSamplers[shader]
	w.formats, w.row = []string{rgba8}, true
	dst := b.target(w)
	n := node{"shader": "shaders/" + shader + ".comp", "bind": node{"dst": dst.rowRef()}}
	b.dispatch(n, pick[any](b.dice, dst.image.name, dst.rowRef()))
	b.writeAll(dst.row(), inShader("compute", "shader_write"), n["over"] == nil)
	b.add("compute", n)
}
