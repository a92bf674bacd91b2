package expand

// Names a use by where it is written, so that its resources stay its own when conditions switch other uses on and off.

import (
	"cmp"
	"fmt"

	"github.com/vkrun/vkrun/spec/internal/tree"
)

// lastingName has the use's name or else its module's, its place among the like, and the indexes of the loops around it.
func (e *expander) lastingName(body *tree.Node, stem string, s *scope) string {
	name := fmt.Sprint(stem, "#", e.ordinalOf(body, s.file))
	if written := body.Get("name"); written != nil {
		name = written.Text
	}
	for round := s; round.outer != nil; round = round.outer {
		name += fmt.Sprintf("[%v]", round.via.Value)
	}
	if user := s.file.top.via; user != nil {
		name = user.LastingName + "/" + name
	}
	for e.lasting[name] { // a YAML alias may repeat one use
		name += fmt.Sprint("+", len(e.lasting))
	}
	e.lasting[name] = true
	return name
}

func (e *expander) ordinalOf(body *tree.Node, f *file) int {
	if _, isCounted := e.ordinals[body]; !isCounted {
		e.countUses(f.root.Get("passes"), map[string]int{})
	}
	return e.ordinals[body]
}

func (e *expander) countUses(passes *tree.Node, counts map[string]int) {
	if passes == nil {
		return
	}
	for _, pass := range passes.AsList() {
		switch kind, body := kindOf(pass); {
		case kind == "repeat":
			e.countUses(body.Get("passes"), counts)
		case kind == "use" && body.Get("name") == nil:
			module := cmp.Or(body.Get("file"), body).Text
			counts[module]++
			e.ordinals[body] = counts[module]
		case kind == "use":
			e.ordinals[body] = 0
		}
	}
}
