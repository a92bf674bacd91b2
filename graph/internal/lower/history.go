package lower

import (
	"github.com/vkrun/vkrun/graph/internal/subresource"
	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/plan"
)

// historyCopies returns the passes that start a history image as a copy of its .previous.
// The two swap memory after each frame, so a level that a frame does not write would be two frames old.
// An image that has such a level needs the copy, and so does one that is declared persistent too.
func historyCopies(passes []*pass, manual bool, env *environment) (copies []*pass) {
	written := map[*plan.Resource][]plan.View{} // in every frame
	for _, p := range passes {
		for _, use := range p.out.Uses {
			if r := use.View.Resource; r.HistoryPair != nil && use.Writes && !p.out.Once {
				written[r] = append(written[r], use.View)
			}
		}
	}
	for _, r := range env.resources.All {
		details := env.resources.Details(r)
		hasHistory := r.HistoryPair != nil && !r.IsPrevious
		if !hasHistory || details.Invalid || env.resources.OrderUnknown[r] {
			continue
		}
		if !details.KeepsContents && subresource.Cover(r, written[r]) {
			continue
		}
		if manual {
			env.log.Errorf(r.Pos, diag.MissingBarrier,
				"%s must start each frame as a copy of the last, and sync: manual adds no such pass", r.Name).
				Hintf("declare it with history alone, and write every level in every frame, "+
					"as with copy: {from: %[1]s.previous, to: %[1]s}", r.Name)
			env.resources.MayBeTouched(r.Name)
			continue
		}
		for level := range r.Image.Levels {
			p := newPass(env, &plan.Pass{
				Pos:   r.Pos,
				Kind:  "copy",
				Name:  "carry " + r.Name,
				Added: "it starts each frame as the last one left it",
			})
			useCopy(p, &plan.Copy{From: plan.WholeLevel(r.HistoryPair, level), To: plan.WholeLevel(r, level)}, r.Pos, r.Pos)
			p.draft.Finish()
			copies = append(copies, p)
		}
	}
	return copies
}
