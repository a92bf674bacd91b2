package expression

// Expressions that compile, but are unlikely to give what was meant: most of them a blank picture.

import (
	"cmp"
	"fmt"

	"github.com/vkrun/vkrun/internal/content/input"
)

// Doubt is a likely fault in a program.
type Doubt struct{ Message, Hint string }

// Doubt returns the program's likeliest fault, or nil. The sizes are those of its frame.
func (p *Program) Doubt(resolution, targetSize [2]float64) *Doubt {
	if p.root.doubt != nil || p.root.varies == "" { // a constant that is not finite has not compiled
		return p.root.doubt
	}
	// Any camera will do that has nothing special about it.
	view := input.View{Eye: [3]float64{1.1, 2.3, 3.7}, FOV: 1, Near: 0.1, Far: 100}
	first := Inputs{Delta: 1.0 / 60, Resolution: resolution, TargetSize: targetSize, Input: &input.State{}}
	first.Input.Camera.Declare(view)
	if p.root.isFinite(&first) {
		return nil
	}
	culprit := p.root.firstNotFinite(&first)
	hint := undefinedHint(culprit.name)
	if !culprit.animated {
		return &Doubt{fmt.Sprintf("%q gives a value that is infinite or not a number", culprit.name), hint}
	}
	return &Doubt{
		fmt.Sprintf("%q gives a value that is infinite or not a number in the first frame", culprit.name),
		hint + "; time and frame start at 0, and so does all input",
	}
}

func (n *node) isFinite(in *Inputs) bool {
	value := n.eval(in)
	return value.finite()
}

// firstNotFinite returns the operation at which n's value stops being finite.
func (n *node) firstNotFinite(in *Inputs) *node {
	for _, arg := range n.args {
		if arg.varies != "" && !arg.isFinite(in) {
			return arg.firstNotFinite(in)
		}
	}
	return n
}

// doubtPerspective judges those of its arguments that are constant.
func doubtPerspective(fovy, near, far *node) *Doubt {
	isAtMost := func(n *node, bound float64) bool { return n.varies == "" && n.value[0] <= bound }
	switch {
	case fovy.read != nil && fovy.name == "aspect":
		return &Doubt{"perspective has aspect as its field of view", "the order is perspective(fovy, aspect, near, far)"}
	case isAtMost(near, 0):
		return &Doubt{
			fmt.Sprintf("perspective has its near plane at %v, which puts everything at a depth of 1 or more", near.value[0]),
			"write a distance above 0, such as 0.1",
		}
	case isAtMost(far, 0):
		return &Doubt{
			fmt.Sprintf("perspective has its far plane at %v, which is not in front of the eye", far.value[0]),
			"write a distance above 0; for no far plane, write a large one",
		}
	}
	return nil
}

// doubtCall returns a likely fault in the arguments of a function, whose types fit.
func doubtCall(function string, args []*node) *Doubt {
	switch function {
	case "perspective":
		return doubtPerspective(args[0], args[2], args[3])
	case "clamp":
		return doubtClamp(args[1], args[2])
	}
	return nil
}

func doubtClamp(low, high *node) *Doubt {
	areNumbers := cmp.Or(low.varies, high.varies) == "" && low.typ == float && high.typ == float
	if !areNumbers || low.value[0] <= high.value[0] {
		return nil
	}
	return &Doubt{
		fmt.Sprintf("clamp has a low of %v above its high of %v, so it gives the high whatever x is", low.value[0], high.value[0]),
		"the order is clamp(x, low, high)",
	}
}
