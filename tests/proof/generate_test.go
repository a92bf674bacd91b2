package proof

// Random scenes under sync: auto. Only their written barriers can be wrong.

import (
	"slices"
	"strings"

	"pgregory.net/rapid"
)

var scenes = rapid.Custom(func(t *rapid.T) node { return anyScene(rapidDice(t)) })

func generate(d dice) node {
	b := &builder{dice: d, commands: pick(d, 1, 3, 3), layered: !d.oneIn(3), scene: node{"window": node{"size": list{side, side}}}, barriers: pick(d, 0, 0, 8, 3), fleeting: d.oneIn(2)}
	presents, hasOnce := !d.oneIn(3), d.oneIn(3)
	if presents {
		swapchain := b.track(image{name: "swapchain", shape: "2d", format: rgba8, size: [2]int{side, side}, depth: 1, mips: 1, layers: pick(d, 1, 1, 1, 1, 2), samples: 1}, false)
		if swapchain.layers > 1 {
			b.scene["swapchain"] = node{"array_layers": swapchain.layers}
		}
		b.declareWindow()
	}
	for i := range 2 + d.below(8) {
		b.once, b.busy = hasOnce && d.oneIn(1+i), map[any]bool{}
		if b.layered && d.oneIn(5) {
			pick(d, b.copyLayers, b.blitLayers, b.layersAndBuffer, b.storeLayers)()
		} else {
			pick(d, b.clear, b.clearBuffer, b.draw, b.draw, b.draw, b.draw, b.compute, b.compute, b.copyImage, b.copyBuffer, b.blit, b.mipmaps)()
		}
		if d.oneIn(8) {
			clear(b.busy)
			b.writeMesh()
		}
		if d.oneIn(12) {
			b.expectAfterPass()
		}
		if on.HasNewLavapipe() && d.oneIn(8) {
			b.castRays()
		}
		if b.fleeting && d.oneIn(2) {
			b.drain()
			b.retire()
		}
	}
	b.once, b.busy = false, map[any]bool{}
	for _, i := range b.images {
		if i.outlives {
			b.define(i.levels...)
		}
	}
	if presents {
		b.present(b.images[:1+len(b.section("windows"))])
	}
	b.scene["passes"], b.scene["expect"] = b.passes, append(b.expectations(), b.afterPasses...)
	b.declareElements()
	return b.scene
}

func (b *builder) add(kind string, n node) {
	if b.once {
		n["once"] = true
	}
	b.passes = append(b.passes, node{kind: n})
}

// declareWindow may add a second window. It has half the main one's size, as many images do.
func (b *builder) declareWindow() {
	if b.dice.oneIn(4) {
		b.section("windows")["side"] = node{"size": list{side / 2, side / 2}}
		b.track(image{name: "side", shape: "2d", format: rgba8, size: [2]int{side / 2, side / 2}, depth: 1, mips: 1, layers: 1, samples: 1}, false)
	}
}

func (b *builder) present(windows []*image) {
	var levels []*level
	for _, window := range windows {
		levels = append(levels, window.levels...)
	}
	for _, l := range levels {
		b.busy[l] = true
	}
	for _, l := range levels {
		if !b.readable(l) {
			from := b.source(wish{formats: floatFormats, samples: 1})
			b.add("blit", node{"from": from.ref(), "to": l.ref()})
			b.wrote(l)
		}
	}
	if b.wantsBarrier() {
		b.add("barrier", pick(b.dice, node{}, node{"to": "present_src"}, node{"to": "present_src", "dst_stage": "bottom_of_pipe"}))
	}
	b.add("present", node{})
}

// expectations says what is read after which frames. The values do not matter, since runs are compared with each other.
func (b *builder) expectations() (expect list) {
	add := func(n node, everyFrame bool) {
		if expect = append(expect, n); everyFrame {
			later := clone(n)
			later["frame"] = 1 + b.dice.below(frames-1)
			expect = append(expect, later)
		}
	}
	for _, i := range b.images {
		for _, l := range i.levels {
			if l.written[0] && (l.used || b.dice.oneIn(i.layers)) && (i.outlives || i.name == "swapchain" || i.name == "side" || !b.fleeting && b.dice.oneIn(2)) && (i.samples == 1 || i.format != "s8_uint") {
				add(b.expectation(l), l.written[1])
			}
		}
	}
	for _, name := range b.buffers {
		add(b.bufferExpectation(name), true)
	}
	return expect
}

func (b *builder) expectation(l *level) node {
	n := l.ref()
	switch {
	case hasStencil(l.image.format) && l.image.samples == 1 && (!hasDepth(l.image.format) || b.dice.oneIn(2)):
		n["stencil"] = 0
	case hasDepth(l.image.format):
		n["depth"] = 0
	default:
		n["color"] = list{0, 0, 0}
	}
	return n
}

func (b *builder) color(format string) list {
	if strings.HasSuffix(format, "int") {
		return list{1 + b.dice.below(9), 2, 3, 4}
	}
	return list{float64(1+b.dice.below(8)) / 8, 0.5, 0.25, 0.75}
}

func (b *builder) clearValue(n node, format string) node {
	if hasDepth(format) {
		n["depth"] = float64(1+b.dice.below(7)) / 8
	}
	if hasStencil(format) {
		n["stencil"] = 1 + b.dice.below(5)
	}
	if !hasDepth(format) && !hasStencil(format) {
		n["color"] = b.color(format)
	}
	return n
}

func (b *builder) clear() {
	l := b.target(wish{formats: allFormats, shapes: allShapes})
	if l.slices() > 1 && b.dice.oneIn(2) { // which is a render pass
		b.writeFlat(l, colorWrite, false)
		b.add("clear", b.clearValue(l.flat(), l.image.format))
		return
	}
	n := b.clearValue(l.ref(), l.image.format)
	if hasDepth(l.image.format) && hasStencil(l.image.format) {
		delete(n, pick(b.dice, "", "depth", "stencil"))
	}
	for _, key := range []string{"mip", "layer"} {
		if b.dice.oneIn(2) {
			delete(n, key)
		}
	}
	for _, l := range l.image.named(n) {
		b.busy[l] = true
	}
	for _, l := range l.image.named(n) {
		b.write(l, transferWrite, false)
	}
	b.add("clear", n)
}

func (b *builder) clearBuffer() {
	if b.dice.oneIn(4) {
		b.add("clear", node{"buffer": b.arguments(transferWrite), "value": b.dice.below(4)})
		return
	}
	b.add("clear", node{"buffer": b.buffer(transferWrite), "value": b.dice.below(256)})
}

// rect returns a rectangle of that size somewhere in an extent.
func (b *builder) rect(extent, size [2]int) list {
	return list{b.dice.below(extent[0] - size[0] + 1), b.dice.below(extent[1] - size[1] + 1), size[0], size[1]}
}

func (b *builder) within(extent [2]int) [2]int {
	return [2]int{1 + b.dice.below(extent[0]), 1 + b.dice.below(extent[1])}
}

// region names a part of a level, or all of it.
func (b *builder) region(l *level, size [2]int) node {
	n := l.flat()
	if size != l.extent() {
		n["rect"] = b.rect(l.extent(), size)
	}
	return n
}

func (b *builder) someOf(extent [2]int) [2]int {
	if b.dice.oneIn(3) {
		return b.within(extent)
	}
	return extent
}

// copyOf is the wish for an image that this one can be copied to.
func copyOf(i *image) wish {
	w := wish{formats: []string{i.format}, samples: i.samples, shapes: []string{"2d", "cube", "3d"}}
	if sameSize := []string{rgba8, "b8g8r8a8_srgb", "r32_uint"}; slices.Contains(sameSize, i.format) {
		w.formats = sameSize
	}
	if i.shape == "1d" {
		w.shapes = []string{"1d"}
	}
	return w
}

func (b *builder) copyImage() {
	from := b.source(wish{formats: allFormats, shapes: allShapes})
	to := b.target(copyOf(from.image))
	size := b.someOf([2]int{min(from.extent()[0], to.extent()[0]), min(from.extent()[1], to.extent()[1])})
	b.writeFlat(to, transferWrite, size != to.extent())
	b.read(from, transferRead)
	b.add("copy", node{"from": b.region(from, size), "to": b.region(to, size)})
}

func (b *builder) copyBuffer() {
	switch b.dice.below(5) {
	case 0:
		b.add("copy", node{"from": b.buffer(transferRead), "to": b.buffer(transferWrite)})
	case 1:
		to := b.buffer(transferWrite)
		from := to
		if b.dice.oneIn(2) {
			from = b.buffer(transferRead)
		}
		b.add("copy", node{"from": node{"buffer": from, "offset": b.dice.below(8), "size": 1 + b.dice.below(16)}, "to": node{"buffer": to, "offset": 32 + b.dice.below(8)}})
	case 2: // a buffer's bytes may be no depth from 0 to 1, so only d16_unorm takes them
		to := b.target(wish{formats: slices.Concat(floatFormats, uintFormats, []string{"d16_unorm", "s8_uint"}), samples: 1, shapes: allShapes})
		size := b.someOf(to.extent())
		b.writeFlat(to, transferWrite, size != to.extent())
		b.add("copy", node{"from": b.pixelBuffer(transferRead, size), "to": b.region(to, size)})
	default:
		b.drain()
	}
}

// drain copies an image to a buffer, which keeps its passes from being culled and lets its life end early.
func (b *builder) drain() {
	clear(b.busy)
	from := b.source(wish{formats: allFormats, samples: 1, shapes: allShapes})
	size := b.someOf(from.extent())
	b.read(from, transferRead)
	b.add("copy", node{"from": b.region(from, size), "to": b.pixelBuffer(transferWrite, size)})
}

func (b *builder) pixelBuffer(u usage, size [2]int) node {
	n := node{"buffer": b.buffer(u)}
	if size != [2]int{side, side} {
		n["offset"] = 8 * b.dice.below(4)
	}
	return n
}

func (b *builder) blit() {
	w := wish{formats: pick(b.dice, floatFormats, floatFormats, uintFormats, depthFormats[:1]), samples: 1}
	if b.dice.oneIn(2) {
		w.shapes, w.firstLayer = allShapes, true // the only one that a blit to or from a 3D image reaches
	}
	from, to := b.source(w), b.target(w)
	size := b.someOf(to.extent())
	b.writeFlat(to, transferWrite, size != to.extent())
	b.read(from, transferRead)
	n := node{"from": b.region(from, b.someOf(from.extent())), "to": b.region(to, size)}
	if b.dice.oneIn(2) {
		n["filter"] = "nearest"
	}
	b.add("blit", n)
}

func (b *builder) mipmaps() {
	w := wish{formats: slices.Concat(floatFormats, uintFormats), samples: 1, base: true, mips: true, shapes: allShapes, row: b.dice.oneIn(2)}
	base := b.target(w)
	n := base.refFor(w)
	delete(n, "mip")
	for _, l := range base.image.named(n) {
		b.busy[l] = true
	}
	b.define(w.taken(base)...)
	for _, l := range base.image.named(n) {
		if l.mip == 0 {
			b.read(l, transferRead)
		} else {
			b.write(l, transferWrite, false)
		}
	}
	b.add("mipmaps", n)
}
