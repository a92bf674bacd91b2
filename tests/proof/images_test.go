package proof

// The generator's images, and the wishes by which a pass chooses among them.

import (
	"cmp"
	"fmt"
	"math/bits"
	"slices"
	"strings"
)

const cubeFaces = 6

var allShapes = []string{"1d", "2d", "3d", "cube"}

type image struct {
	name, format, shape          string
	size                         [2]int
	depth, mips, layers, samples int
	levels                       []*level // each layer of the first mip level, then of the second
	outlives                     bool     // its contents matter after the frame
	retired                      bool
}

// level is one subresource: a mip level of a layer.
type level struct {
	image      *image
	mip, layer int
	slice      int     // of a 3D image, the one that the current pass works on
	used       bool    // a pass has chosen it
	written    [2]bool // in the first frame, and in later ones
	managed    bool    // by a written barrier, so that a partial first write is not filled with zeros
	layout     string  // a guess, for the barriers
}

func (l *level) extent() [2]int {
	return [2]int{max(l.image.size[0]>>l.mip, 1), max(l.image.size[1]>>l.mip, 1)}
}

func (l *level) slices() int { return max(l.image.depth>>l.mip, 1) }

// row returns every layer of the same mip level.
func (l *level) row() []*level { return l.image.levels[l.mip*l.image.layers:][:l.image.layers] }

func (l *level) rowRef() node {
	if l.image.mips == 1 {
		return node{"image": l.image.name}
	}
	return node{"image": l.image.name, "mip": l.mip}
}

func (l *level) ref() node {
	n := l.rowRef()
	if l.image.layers > 1 {
		n["layer"] = l.layer
	}
	return n
}

// flat names one picture: the level, or its current slice.
func (l *level) flat() node {
	n := l.ref()
	if l.slices() > 1 {
		n["layer"] = l.slice
	}
	return n
}

func (l *level) refFor(w wish) node {
	if w.row {
		return l.rowRef()
	}
	return l.ref()
}

// named returns the levels that a reference's mip and layer pick.
func (i *image) named(ref node) []*level {
	return slices.DeleteFunc(slices.Clone(i.levels), func(l *level) bool {
		return ref["mip"] != nil && ref["mip"] != l.mip || ref["layer"] != nil && ref["layer"] != l.layer
	})
}

// wish is what a pass asks of a level. Zero values ask for nothing.
type wish struct {
	formats    []string
	shapes     []string // by default, those with 2D layers
	samples    int
	extent     [2]int
	base       bool // it must be the first mip level
	mips       bool
	firstLayer bool
	row        bool // the pass uses every layer of the mip level
	layers     int  // how many layers or slices the row has
	swapchain  bool // the row may be the swapchain's, of which most passes take only the first layer
}

func (w wish) allowsShape(shape string) bool {
	return slices.Contains(w.shapes, shape) || w.shapes == nil && (shape == "2d" || shape == "cube")
}

func (w wish) allows(l *level) bool {
	i := l.image
	return slices.Contains(w.formats, i.format) && w.allowsShape(i.shape) && cmp.Or(w.samples, i.samples) == i.samples && cmp.Or(w.extent, l.extent()) == l.extent() &&
		(!w.base || l.mip == 0) && (!w.mips || i.mips > 1) && (!w.firstLayer && !w.row || l.layer == 0) &&
		(w.layers == 0 || w.layers == i.layers*l.slices()) && (!w.row || w.swapchain || i.name != "swapchain" || i.layers == 1)
}

func (w wish) taken(l *level) []*level {
	if w.row {
		return l.row()
	}
	return []*level{l}
}

func (b *builder) track(i image, written bool) *image {
	for index := range i.mips * i.layers {
		i.levels = append(i.levels, &level{image: &i, mip: index / i.layers, layer: index % i.layers, written: [2]bool{written, written}, layout: "undefined"})
	}
	b.images = append(b.images, &i)
	return &i
}

// chooseShape sets the image's type, size, layers and samples.
func (b *builder) chooseShape(i *image, w wish) {
	possible := slices.DeleteFunc([]string{"2d", "2d", "2d", "1d", "3d", "cube"}, func(shape string) bool {
		return !w.allowsShape(shape) || shape != "2d" && w.samples > 1 || shape == "1d" && w.extent[1] > 1 ||
			shape == "3d" && (hasDepth(i.format) || hasStencil(i.format)) || shape == "cube" && (w.extent[0] != w.extent[1] || w.layers%cubeFaces != 0)
	})
	if i.shape = "2d"; b.layered {
		i.shape = pick(b.dice, possible...)
	}
	size := pick(b.dice, [2]int{side, side}, [2]int{side, side}, [2]int{side / 2, side / 2}, [2]int{5, 3})
	i.depth, i.layers, i.samples = 1, w.layers, 1
	switch i.shape {
	case "1d":
		size[1] = 1
	case "3d":
		i.depth, i.layers = cmp.Or(w.layers, pick(b.dice, 1, 2, 3, 6)), 1
	case "cube":
		size, i.layers = [2]int{side / 2, side / 2}, cmp.Or(w.layers, pick(b.dice, 1, 1, 2)*cubeFaces)
	default:
		i.samples = cmp.Or(w.samples, pick(b.dice, 1, 1, 1, 4))
	}
	if i.size = cmp.Or(w.extent, size); b.layered {
		i.layers = cmp.Or(i.layers, pick(b.dice, 1, 1, 2, 3))
	}
	i.layers = max(i.layers, 1)
}

func (b *builder) declareImage(w wish) *image {
	i := image{name: fmt.Sprint("i", len(b.images)), format: pick(b.dice, w.formats...), mips: 1}
	b.chooseShape(&i, w)
	n := node{"format": i.format}
	b.section("images")[i.name] = n
	if i.samples > 1 {
		n["samples"] = i.samples
	} else if most := bits.Len(uint(max(i.size[0], i.depth))); most > 1 && (w.mips || b.dice.oneIn(4)) {
		if n["mips"], i.mips = true, most; b.dice.oneIn(2) {
			n["mips"], i.mips = 2, 2
		}
	}
	if i.layers > 1 && (i.shape != "cube" || i.layers > cubeFaces) {
		n["layers"] = i.layers
	}
	switch {
	case i.shape != "2d":
		n["type"], n["size"] = i.shape, list{i.size[0], i.size[1], i.depth}[:map[string]int{"1d": 1, "cube": 2, "3d": 3}[i.shape]]
	case i.format == rgba8 && i.size == [2]int{side, side} && i.samples == 1 && b.dice.oneIn(5):
		if n["file"], i.outlives = "tile.png", true; i.layers > 1 {
			n["file"] = slices.Repeat(list{"tile.png"}, i.layers)
		}
		return b.track(i, true)
	case i.size[0] != i.size[1] || b.dice.oneIn(4):
		n["size"] = list{i.size[0], i.size[1]}
	case i.size[0] == side/2 && b.section("windows")["side"] != nil:
		n["follows"] = "side"
	case i.size[0] != side:
		n["scale"] = float64(i.size[0]) / side
	}
	return b.chooseLife(i, n)
}

func (b *builder) chooseLife(i image, n node) *image {
	life := pick(b.dice, "", "", "", "", "", "", "", "persistent", "persistent", "history", "history", "persistent history")
	if b.fleeting && b.dice.oneIn(2) {
		life = ""
	}
	previous := i
	for key := range strings.FieldsSeq(life) {
		n[key], i.outlives = true, true
	}
	if previous.name += ".previous"; n["history"] != nil {
		b.track(previous, true)
	}
	return b.track(i, n["persistent"] != nil)
}
