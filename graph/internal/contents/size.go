package contents

import (
	"slices"

	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/plan"
)

// WithinLimit reports whether the later stages can afford the frame. Once an image's layers are used one by one,
// each use of all of them takes a step, and may take a barrier, for every layer and level.
func WithinLimit(frame Frame, mostSteps int, log *diag.Log) bool {
	if !slices.ContainsFunc(frame.Resources, func(r *plan.Resource) bool { return r.Image.Layers > 1 }) {
		return true
	}
	parts := frame.partition()
	steps := 0
	for _, pass := range frame.Passes {
		for _, use := range pass.Uses {
			if use.View.Layers == 1 {
				continue
			}
			for range parts.Parts(use.View) {
				steps++
			}
			if steps > mostSteps {
				log.Errorf(pass.Pos, diag.Limit, "with this use of %s, the frame is over the limit of %d uses of layers that are told apart",
					use.View, mostSteps).
					Hintf("use the image whole in every pass, or one layer at a time in every pass")
				return false
			}
		}
	}
	return true
}
