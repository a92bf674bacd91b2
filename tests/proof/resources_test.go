package proof

// The generator's resources. It keeps its own account of what is written, so that it reads nothing undefined.

import (
	"fmt"
	"slices"
	"strings"
)

const (
	side        = 8 // of the window
	rgba8       = "r8g8b8a8_unorm"
	bufferWords = side * side * 4 // room for two windows of the widest pixels
)

var (
	floatFormats   = []string{rgba8, rgba8, rgba8, "b8g8r8a8_srgb", "r16g16b16a16_sfloat", "r32_sfloat", "r8_unorm"}
	uintFormats    = []string{"r32_uint", "r32_uint", "r8g8b8a8_uint"}
	depthFormats   = []string{"d32_sfloat", "d16_unorm", "d24_unorm_s8_uint", "d32_sfloat_s8_uint"}
	stencilFormats = depthFormats[2:]
	sampledFormats = slices.Concat(floatFormats, depthFormats)
	allFormats     = slices.Concat(sampledFormats, uintFormats, []string{"r16g16_sint", "s8_uint"})
)

func hasDepth(format string) bool   { return format[0] == 'd' }
func hasStencil(format string) bool { return strings.Contains(format, "s8") }

type builder struct {
	dice        dice
	scene       node
	images      []*image
	buffers     []string
	passes      list
	afterPasses list // the expectations with after
	// fleeting scenes drop their images early and expect few of them, so that memory is shared.
	fleeting bool
	commands int  // in the buffer of indirect commands
	layered  bool // it has other images than plain 2D ones

	// Of the pass that is being made:
	once     bool
	barriers int // one in this many of its resources gets a written barrier, or none if 0
	busy     map[any]bool
}

func (b *builder) section(name string) node {
	if b.scene[name] == nil {
		b.scene[name] = node{}
	}
	return b.scene[name].(node)
}

func (b *builder) readable(l *level) bool { return l.written[0] && (b.once || l.written[1]) }

func (b *builder) candidates(w wish, fits func(*level) bool) (found []*level) {
	for _, i := range b.images {
		for _, l := range i.levels {
			if w.allows(l) && !i.retired && !slices.ContainsFunc(w.taken(l), func(l *level) bool { return b.busy[l] || !fits(l) }) {
				found = append(found, l)
			}
		}
	}
	return found
}

// take picks one of the levels for the pass, and the slice that it will use if that is 3D.
func (b *builder) take(w wish, found []*level) *level {
	l := pick(b.dice, found...)
	l.slice = b.dice.below(l.slices())
	for _, l := range w.taken(l) {
		b.busy[l], l.used = true, true
	}
	return l
}

// retire ends the use of the pass's images, if they last one frame.
func (b *builder) retire() {
	for _, i := range b.images {
		i.retired = i.retired || !i.outlives && slices.ContainsFunc(i.levels, func(l *level) bool { return b.busy[l] })
	}
}

// target returns a level to write.
func (b *builder) target(w wish) *level {
	found := b.candidates(w, func(l *level) bool { return !strings.HasSuffix(l.image.name, ".previous") })
	if len(found) == 0 || b.dice.oneIn(4) {
		found = slices.DeleteFunc(slices.Clone(b.declareImage(w).levels), func(l *level) bool { return !w.allows(l) || l.mip > 0 })
	}
	return b.take(w, found)
}

// source returns a level to read, after a clear if none is written.
func (b *builder) source(w wish) *level {
	found := b.candidates(w, b.readable)
	if len(found) == 0 {
		found = []*level{b.target(w)}
	}
	l := b.take(w, found)
	b.define(w.taken(l)...)
	return l
}

// define clears those of the levels that hold nothing.
func (b *builder) define(levels ...*level) {
	for _, l := range levels {
		if b.readable(l) {
			continue
		}
		n, cleared := l.ref(), []*level{l}
		if row := l.row(); len(levels) >= len(row) && !slices.ContainsFunc(row, func(l *level) bool { return b.readable(l) || !slices.Contains(levels, l) }) {
			n, cleared = l.rowRef(), row
		}
		b.add("clear", b.clearValue(n, l.image.format))
		for _, l := range cleared {
			b.wrote(l)
			l.layout = "transfer_dst_optimal"
		}
	}
}

func (b *builder) wrote(l *level) { l.written = [2]bool{true, l.written[1] || !b.once} }

func (b *builder) read(l *level, u usage) {
	b.maybeBarrier(l, u, false)
}

// write notes a write. It is partial unless it leaves nothing of the level undefined.
func (b *builder) write(l *level, u usage, partial bool) {
	if partial && l.managed {
		b.define(l)
	}
	if !partial || b.readable(l) {
		b.maybeBarrier(l, u, !partial && !b.once && u.access != "shader_read")
	}
	b.wrote(l)
}

// writeFlat is write for a use of l.flat(), which leaves out the other slices of a 3D level.
func (b *builder) writeFlat(l *level, u usage, partial bool) {
	b.write(l, u, partial || l.slices() > 1)
}

// writeAll is write for one use of several layers. A render pass loads all of them or none, so it defines none if some hold anything.
func (b *builder) writeAll(levels []*level, u usage, partial bool) {
	partial = partial || len(levels) > 1 && slices.ContainsFunc(levels, func(l *level) bool { return l.written[0] })
	for _, l := range levels {
		b.write(l, u, partial)
	}
}

func (b *builder) readAll(levels []*level, u usage) {
	for _, l := range levels {
		b.read(l, u)
	}
}

// buffer returns a buffer for that usage, which the pass does not write unless this is the write.
func (b *builder) buffer(u usage) string {
	writes := strings.HasSuffix(u.access, "write")
	free := slices.DeleteFunc(slices.Clone(b.buffers), func(name string) bool { return b.busy["write "+name] || writes && b.busy[name] })
	if len(free) == 0 || b.dice.oneIn(8) {
		name := fmt.Sprint("b", len(b.buffers))
		b.section("buffers")[name] = b.newBuffer()
		b.buffers, free = append(b.buffers, name), []string{name}
	}
	name := pick(b.dice, free...)
	b.busy[name], b.busy["write "+name] = true, writes
	b.maybeBufferBarrier(name, u)
	return name
}

// arguments returns the buffer of indirect commands, which only ever holds small counts.
func (b *builder) arguments(u usage) string {
	b.section("buffers")["args"] = node{"type": "uint", "data": slices.Repeat(list{3, 1, 1, 0, 0}, b.commands)}
	b.maybeBufferBarrier("args", u)
	return "args"
}
