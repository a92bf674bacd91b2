package proof

// The generator's resources. It keeps its own account of what is written, so that it reads nothing undefined.

import (
	"fmt"
	"math/bits"
	"slices"
	"strings"

	"pgregory.net/rapid"
)

const (
	side        = 8 // of the window
	rgba8       = "r8g8b8a8_unorm"
	bufferWords = side * side * 2 // room for a window of the widest pixels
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

// dice draws choices. Rapid prefers small numbers, which would starve the later choices, so each draw is scrambled.
type dice struct {
	t     *rapid.T
	drawn *uint64
}

var anyNumber = rapid.Uint64()

func (d dice) below(n int) int {
	*d.drawn++
	mixed := (anyNumber.Draw(d.t, "choice") + *d.drawn<<32) * 0x9e3779b97f4a7c15
	return int((mixed ^ mixed>>32) * 0x9e3779b97f4a7c15 >> 33 % uint64(n))
}

func (d dice) oneIn(n int) bool { return d.below(n) == n-1 }

func pick[T any](d dice, from ...T) T { return from[d.below(len(from))] }

type image struct {
	name, format string
	size         [2]int
	samples      int
	levels       []*level
	outlives     bool // its contents matter after the frame
	retired      bool
}

type level struct {
	image   *image
	mip     int
	written [2]bool // in the first frame, and in later ones
	managed bool    // by a written barrier, so that a partial first write is not filled with zeros
	layout  string  // a guess, for the barriers
}

func (l *level) extent() [2]int {
	return [2]int{max(l.image.size[0]>>l.mip, 1), max(l.image.size[1]>>l.mip, 1)}
}

func (l *level) ref() node {
	if len(l.image.levels) == 1 {
		return node{"image": l.image.name}
	}
	return node{"image": l.image.name, "mip": l.mip}
}

// wish is what a pass asks of a level. Zero values ask for nothing.
type wish struct {
	formats []string
	samples int
	extent  [2]int
	base    bool // it must be the first level
	mips    bool
}

type builder struct {
	dice        dice
	scene       node
	images      []*image
	buffers     []string
	passes      list
	afterPasses list // the expectations with after
	// fleeting scenes drop their images early and expect few of them, so that memory is shared.
	fleeting bool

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

func (b *builder) track(i image, levels int, written bool) *image {
	for mip := range levels {
		i.levels = append(i.levels, &level{image: &i, mip: mip, written: [2]bool{written, written}, layout: "undefined"})
	}
	b.images = append(b.images, &i)
	return &i
}

func (b *builder) declareImage(w wish) *image {
	i := image{name: fmt.Sprint("i", len(b.images)), format: pick(b.dice, w.formats...), size: w.extent, samples: w.samples}
	if i.size[0] == 0 {
		i.size = pick(b.dice, [2]int{side, side}, [2]int{side, side}, [2]int{side / 2, side / 2}, [2]int{5, 3})
	}
	if i.samples == 0 {
		i.samples = pick(b.dice, 1, 1, 1, 4)
	}
	n, levels := node{"format": i.format}, 1
	b.section("images")[i.name] = n
	if i.samples > 1 {
		n["samples"] = i.samples
	} else if most := bits.Len(uint(i.size[0])); most > 1 && (w.mips || b.dice.oneIn(4)) {
		if n["mips"], levels = true, most; b.dice.oneIn(2) {
			n["mips"], levels = 2, 2
		}
	}
	if i.format == rgba8 && i.size == [2]int{side, side} && i.samples == 1 && b.dice.oneIn(5) {
		n["file"], i.outlives = "tile.png", true
		return b.track(i, levels, true)
	}
	if i.size[0] != i.size[1] || b.dice.oneIn(4) {
		n["size"] = list{i.size[0], i.size[1]}
	} else if i.size[0] != side {
		n["scale"] = float64(i.size[0]) / side
	}
	return b.chooseLife(i, n, levels)
}

func (b *builder) chooseLife(i image, n node, levels int) *image {
	life := pick(b.dice, "", "", "", "", "", "", "", "persistent", "persistent", "history", "history", "persistent history")
	if b.fleeting && b.dice.oneIn(2) {
		life = ""
	}
	for key := range strings.FieldsSeq(life) {
		n[key], i.outlives = true, true
	}
	if n["history"] != nil {
		b.track(image{name: i.name + ".previous", format: i.format, size: i.size, samples: i.samples}, levels, true)
	}
	return b.track(i, levels, n["persistent"] != nil)
}

func (b *builder) readable(l *level) bool { return l.written[0] && (b.once || l.written[1]) }

func (b *builder) candidates(w wish, fits func(*level) bool) (found []*level) {
	for _, i := range b.images {
		for _, l := range i.levels {
			if slices.Contains(w.formats, i.format) && (w.samples == 0 || w.samples == i.samples) && (w.extent[0] == 0 || w.extent == l.extent()) &&
				(!w.base || l.mip == 0) && (!w.mips || len(i.levels) > 1) && !b.busy[l] && !i.retired && fits(l) {
				found = append(found, l)
			}
		}
	}
	return found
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
		found = b.declareImage(w).levels[:1]
	}
	l := pick(b.dice, found...)
	b.busy[l] = true
	return l
}

// source returns a level to read, after a clear if none is written.
func (b *builder) source(w wish) *level {
	found := b.candidates(w, b.readable)
	if len(found) == 0 {
		found = []*level{b.target(w)}
	}
	l := pick(b.dice, found...)
	b.busy[l] = true
	b.define(l)
	return l
}

// define clears a level that holds nothing.
func (b *builder) define(l *level) {
	if !b.readable(l) {
		b.add("clear", b.clearValue(l.ref(), l.image.format))
		b.wrote(l)
		l.layout = "transfer_dst_optimal"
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
	b.section("buffers")["args"] = node{"type": "uint", "data": list{3, 1, 1, 0, 0}}
	b.maybeBufferBarrier("args", u)
	return "args"
}
