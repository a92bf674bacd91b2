package proof

// Counters of every kind, each switched on and off by a param of its own.

import (
	"fmt"
	"testing"

	"pgregory.net/rapid"

	"github.com/vkrun/vkrun/backend"
	"github.com/vkrun/vkrun/graph"
	"github.com/vkrun/vkrun/internal/tool/expect"
)

const switchedFrames = 6

func TestContentsDependOnlyOnTheirOwnPasses(t *testing.T) {
	prove(t, rapid.Custom(func(t *rapid.T) node { return generateCounters(rapidDice(t)) }), meetsItsExpectations)
}

func meetsItsExpectations(scene node, _ tally) error {
	g, _, err := accept(scene, graph.Target{})
	if err != nil {
		return err
	}
	return withRenderer(g, graph.Target{}, func(r *backend.Renderer) error {
		checker := &expect.Checker{Goldens: &expect.Goldens{}}
		if err := expect.Frames(r, checker, g.Scene()); err != nil || len(checker.Found) == 0 {
			return err
		}
		return fmt.Errorf("a count is wrong: %v", checker.Found)
	})
}

// counter is one thing that adds its amount in each frame in which its param is true. All are on in the last frame.
type counter struct {
	name, on      string
	amount, total int
}

type counters struct {
	buffers, images node
	passes, expect  list
}

func generateCounters(d dice) node {
	s := &counters{buffers: node{}, images: node{}}
	sets := make([]node, switchedFrames)
	for i := range 2 + d.below(4) {
		c := counter{name: fmt.Sprint("c", i), on: fmt.Sprint("on", i), amount: 1 + d.below(9)}
		for frame := range sets {
			isOn := frame == switchedFrames-1 || d.oneIn(2)
			if sets[frame] == nil {
				sets[frame] = node{}
			}
			sets[frame][c.on] = isOn
			if isOn {
				c.total += c.amount
			}
		}
		pick(d, s.inBuffer, s.inModule, s.inModule, s.inRound, s.inImage, s.inHistory, s.besideStencil)(c)
	}
	sets[0]["first"] = true
	sets[1]["first"] = false
	var input list
	for frame := 1; frame < switchedFrames; frame++ {
		input = append(input, node{"frame": frame, "set": sets[frame]})
	}
	passes := append(s.passes, node{"clear": node{}}, node{"present": node{}})
	return node{
		"window": node{"size": list{2, 2}}, "params": sets[0], "input": input,
		"buffers": s.buffers, "images": s.images, "passes": passes, "expect": s.expect,
	}
}

func (s *counters) declareBuffer(c counter) {
	s.buffers[c.name] = node{"type": "uint", "count": 1}
	s.expect = append(s.expect, node{"frame": switchedFrames - 1, "buffer": c.name, "values": list{c.total}})
}

func (s *counters) inBuffer(c counter) {
	s.declareBuffer(c)
	pass := node{"if": c.on, "shader": "state/count.comp", "groups": 1, "bind": node{"Total": c.name}, "uniforms": node{"amount": c.amount}}
	s.passes = append(s.passes, node{"compute": pass})
}

func useOfCounter(c counter) node {
	return node{"file": "state/counter.yaml", "with": node{"shown": c.name, "amount": c.amount}}
}

func (s *counters) inModule(c counter) {
	s.declareBuffer(c)
	use := useOfCounter(c)
	use["if"] = c.on
	s.passes = append(s.passes, node{"use": use})
}

// inRound is the second round of a loop, which has only one while the counter is off.
func (s *counters) inRound(c counter) {
	s.declareBuffer(c)
	s.passes = append(s.passes, node{"repeat": node{"count": "1 + " + c.on, "passes": list{node{"use": useOfCounter(c)}}}})
}

func (s *counters) addDraw(c counter, image, draw node) {
	s.images[c.name] = image
	draw["if"] = c.on
	draw["fragment"] = "state/add.frag"
	draw["uniforms"] = node{"amount": c.amount}
	s.passes = append(s.passes, node{"draw": draw})
	value := float64(c.total) / 255
	s.expect = append(s.expect, node{"frame": switchedFrames - 1, "image": c.name, "color": list{value, value, value}, "tolerance": 0.001})
}

func (s *counters) inImage(c counter) {
	s.addDraw(c, node{"persistent": true}, node{"color": node{"image": c.name, "blend": "add"}})
}

func (s *counters) inHistory(c counter) {
	s.addDraw(c, node{"history": true}, node{"color": c.name, "defines": node{"FROM_BEFORE": 1}, "bind": node{"before": c.name + ".previous"}})
}

// besideStencil also has a depth that is written once, and that only the counter tests with stencil.
func (s *counters) besideStencil(c counter) {
	depth := c.name + "-depth"
	s.images[depth] = node{"persistent": true}
	s.passes = append(s.passes, node{"clear": node{"if": "first", "image": depth, "depth": 0.25}})
	s.addDraw(c, node{"persistent": true}, node{
		"color":   node{"image": c.name, "blend": "add"},
		"depth":   node{"image": depth, "write": false, "compare": "always"},
		"stencil": node{"compare": "always"},
	})
	s.expect = append(s.expect, node{"frame": switchedFrames - 1, "image": depth, "depth": 0.25})
}
