package report

import (
	"cmp"
	"fmt"
	"io"

	"github.com/vkrun/vkrun/internal/plan"
)

// Animation is one that a model's file has. Only the one that is played has been read, and so has its length.
type Animation struct {
	Name    string  `json:"name"`
	Played  bool    `json:"played"`
	Seconds float64 `json:"seconds,omitempty"`
}

func animationsOf(model plan.Model) (animations []Animation) {
	for i, name := range model.Animations {
		animation := Animation{Name: name, Played: model.Rig != nil && model.Rig.Index == i}
		if animation.Played {
			animation.Seconds = model.Rig.Duration
		}
		animations = append(animations, animation)
	}
	return animations
}

func writeAnimations(w io.Writer, animations []Animation) {
	for i, animation := range animations {
		fmt.Fprintf(w, "    animation %d: %s", i, Plain(cmp.Or(animation.Name, "(no name)")))
		if animation.Played {
			fmt.Fprintf(w, ", played in a loop of %.4g s", animation.Seconds)
		}
		fmt.Fprintln(w)
	}
}
