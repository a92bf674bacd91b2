package proof

// Scenes whose values follow the window, through random resizes and restarts. The generator works out what each frame must hold.

import (
	"math/bits"
	"testing"

	"pgregory.net/rapid"
)

func TestValuesFollowTheWindow(t *testing.T) {
	prove(t, rapid.Custom(func(t *rapid.T) node { return generateFollower(rapidDice(t)) }), meetsItsExpectations)
}

// follower is such a scene, and what its state should be by now.
type follower struct {
	dice          dice
	width, height int
	keeps         bool // the canvas, through a resize
	unit          int  // of what each object adds
	canvas        int  // the sum in its red channel
	depth         float64
	input, expect list
}

func generateFollower(d dice) node {
	f := &follower{dice: d, keeps: d.oneIn(2), unit: 1 + d.below(2), depth: float64(d.below(9)) / 8}
	f.resize()
	scene := f.scene()
	for frame := range frames {
		f.change(frame)
		f.expectIn(frame)
	}
	scene["input"] = f.input
	scene["expect"] = f.expect
	return scene
}

func (f *follower) resize() {
	f.width = 1 + f.dice.below(20)
	f.height = 1 + f.dice.below(20)
}

func (f *follower) levels() int { return bits.Len(uint(max(f.width, f.height))) }

func (f *follower) scene() node {
	d := f.dice
	canvas := node{"format": "r16g16b16a16_sfloat", "persistent": true, "history": d.oneIn(2), "on_resize": "clear"}
	if f.keeps {
		canvas["on_resize"] = "keep"
	}
	formats := pick(d, [2]string{"d32_sfloat", "r32_sfloat"}, [2]string{"d32_sfloat_s8_uint", "r32_sfloat"}, [2]string{"d16_unorm", "r16_unorm"})
	shrink := node{"from": node{"image": "pyramid", "mip": "i - 1"}, "to": node{"image": "pyramid", "mip": "i"}, "filter": "nearest"}
	return node{
		"window": node{"size": list{f.width, f.height}},
		"images": node{
			"canvas":   canvas,
			"depth":    node{"format": formats[0]},
			"returned": node{"format": formats[0], "size": "resolution"},
			"pyramid":  node{"format": formats[1], "size": "size(returned)", "mips": true},
		},
		"buffers": node{
			"pixels": node{"type": pick(d, "uint", "uint8", "double"), "count": "count(row) * resolution.y + 1", "fill": 3},
			"row":    node{"size": "4 * size(depth).x"},
			"words":  node{"type": "uint", "count": "count(pixels)", "fill": 3},
		},
		"passes": list{
			node{"clear": node{"image": "depth", "depth": f.depth}},
			node{"copy": node{"from": "depth", "to": "pyramid"}},
			node{"repeat": node{"from": 1, "to": "levels(pyramid) - 1", "passes": list{node{"blit": shrink}}}},
			node{"clear": node{"image": "returned"}},
			node{"copy": node{"from": "pyramid", "to": "returned"}},
			node{"clear": node{"buffer": "words", "offset": "4 * (count(words) - 1)", "size": 4, "value": "levels(pyramid)"}},
			node{"use": node{"file": "sizes/add.yaml", "with": node{"measured": "pyramid", "sum": "canvas", "unit": f.unit}}},
		},
	}
}

// change may add entries of input before a frame.
func (f *follower) change(frame int) {
	if f.dice.oneIn(2) {
		before := [2]int{f.width, f.height}
		f.resize()
		f.input = append(f.input, node{"frame": frame, "size": list{f.width, f.height}})
		if !f.keeps && before != [2]int{f.width, f.height} {
			f.canvas = 0
		}
	}
	if f.dice.oneIn(5) {
		f.input = append(f.input, node{"frame": frame, "restart": true})
		f.canvas = 0
	}
}

func (f *follower) expectIn(frame int) {
	for round := range f.levels() {
		if round != 2 {
			f.canvas += f.unit * round
		}
	}
	pixels := f.width * f.height
	f.expect = append(f.expect,
		node{"frame": frame, "image": "canvas", "channels": "rb", "color": list{f.canvas, 0}, "tolerance": list{0.1, 0}},
		node{"frame": frame, "image": "pyramid", "mip": f.levels() - 1, "color": list{f.depth}},
		node{"frame": frame, "image": "returned", "depth": f.depth},
		node{"frame": frame, "buffer": "pixels", "offset": pixels, "values": list{3}},
		node{"frame": frame, "buffer": "words", "offset": pixels - 1, "values": list{3, f.levels()}})
}
