package lower

import (
	"crypto/sha256"
	"fmt"
	"slices"

	"github.com/vkrun/vkrun/graph/internal/load"
	"github.com/vkrun/vkrun/graph/internal/resource"
)

// identify sums up what decides each persistent resource's first contents: its definition, and the passes that fill it once.
// A later plan takes over the contents of a resource with the same identity.
func identify(passes []*pass, resources *resource.Table) {
	hasOnce := slices.ContainsFunc(passes, func(p *pass) bool { return p.out.Once })
	for _, r := range resources.All {
		if !r.Persistent && !hasOnce { // a transient image counts only as what a once pass reads
			continue
		}
		r.Identity = fmt.Sprint(r.Name, " ", r.Image.Format, r.Image.Shape, r.Image.Extent, r.Image.Depth, r.Image.Levels, r.Image.Layers, r.Image.Samples, " ", r.Bytes, r.Elements.Type, resources.Details(r).Digest)
	}
	for _, p := range passes {
		if !p.out.Once {
			continue
		}
		recipe := sha256.New()
		fmt.Fprint(recipe, p.recipe...)
		for _, use := range p.out.Uses {
			fmt.Fprint(recipe, use.View)
			if use.Reads {
				fmt.Fprint(recipe, use.View.Resource.Identity)
			}
		}
		for _, use := range p.out.Uses {
			if r := use.View.Resource; use.Writes {
				r.Identity = load.Digest(recipe.Sum([]byte(r.Identity)))
			}
		}
	}
	for _, r := range resources.All { // a history image and its .previous live on together, or not at all
		if r.HistoryPair != nil && !r.IsPrevious {
			r.Identity += r.HistoryPair.Identity
			r.HistoryPair.Identity = r.Identity + resource.PreviousSuffix
		}
	}
}
