package expand

// Computed values that depend on the window's size, or on that of a resource.
//
// Expansion knows neither, so it asks a Measurer. A value that gets no answer is left out without an error, as a bad one is.
// The graph declares the resources that are left, and expands again with what those answer, until nothing changes.

import (
	"slices"

	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/content/expression"
	"github.com/vkrun/vkrun/spec/internal/tree"
)

// Sizes is what an expansion has asked, and what has come of the answers.
type Sizes struct {
	Asked    map[expression.Measure]expression.Measurement
	Waits    []Wait
	Formulas map[diag.Pos]string // the source of each value that a resize may change
	Loops    map[diag.Pos]Loop   // likewise
	Follow   map[string]bool     // the resources that are declared with such a value
	// Misfits has, by the expectation's index, the errors of such values in it. They count only at the size of its frame.
	Misfits map[int]diag.List
}

// Wait is a value that was left out for want of an answer.
type Wait struct {
	For expression.Measure
	At  diag.Pos
	In  string // the resource in whose declaration it is, if any
}

// Loop is the sources of a repeat's keys. One that is not written is empty.
type Loop struct{ Count, From, To, Step string }

// settledFirst are the keys of a scene that sizes come of, or that hold for a whole run.
var settledFirst = []string{"window", "windows", "swapchain", "instance", "device", "camera", "input", "controls"}

// ask is the Measurer of the scene's expressions.
func (e *expander) ask(m expression.Measure) (answer expression.Measurement) {
	if e.measure != nil {
		answer = e.measure(m)
	}
	sizes := &e.result.Sizes
	if sizes.Asked == nil {
		sizes.Asked = map[expression.Measure]expression.Measurement{}
		sizes.Formulas = map[diag.Pos]string{}
		sizes.Loops = map[diag.Pos]Loop{}
		sizes.Follow = map[string]bool{}
		sizes.Misfits = map[int]diag.List{}
	}
	sizes.Asked[m] = answer
	return answer
}

func (e *expander) mayMeasure() bool { return !slices.Contains(settledFirst, e.topKey) }

// await leaves a value out until its measure is known, or refuses it where none can be.
func (e *expander) await(m expression.Measure, c, written *tree.Node, name string) {
	if e.mayMeasure() {
		e.result.Sizes.Waits = append(e.result.Sizes.Waits, Wait{For: m, At: c.Pos, In: e.declaring})
		return
	}
	e.errorf(written, c.Pos, diag.Expression, "%s cannot depend on %s, since %s is settled before any size is known", name, m, e.topKey).
		Hintf("use numbers and params; sizes may stand in resources, passes and expectations")
}

// noteFormula keeps the source of a value that follows the window, itself or through the index of a loop.
func (e *expander) noteFormula(c *tree.Node, s *scope) {
	if !e.metWindow && !s.followsWindow {
		return
	}
	e.result.Sizes.Formulas[c.Pos] = c.Text
	if e.declaring != "" {
		e.result.Sizes.Follow[e.declaring] = true
	}
}

// setAsideMisfits takes the findings from first on, if they are about a value of an expectation that follows the window.
func (e *expander) setAsideMisfits(first int) {
	if e.topKey == "expect" && e.metWindow {
		misfits := e.result.Sizes.Misfits
		misfits[e.expecting] = append(misfits[e.expecting], (*e.found)[first:]...)
		*e.found = (*e.found)[:first]
	}
}

// noteLoop keeps the sources of a loop whose rounds follow the window, and reports whether they do.
func (e *expander) noteLoop(body *tree.Node, at diag.Pos, s *scope) (follows bool) {
	source := func(key string) string {
		written := body.Get(key)
		if written == nil {
			return ""
		}
		follows = follows || e.result.Sizes.Formulas[s.place(written.Pos)] != ""
		return written.Text
	}
	sources := Loop{Count: source("count"), From: source("from"), To: source("to"), Step: source("step")}
	if follows {
		e.result.Sizes.Loops[at] = sources
	}
	return follows
}
