package lower

// What the package identity needs to know of the passes that run once.

import (
	"github.com/vkrun/vkrun/graph/internal/identity"
	"github.com/vkrun/vkrun/graph/internal/resource"
	"github.com/vkrun/vkrun/internal/plan"
)

func identify(passes []*pass, resources *resource.Table) {
	var once []identity.OncePass
	for _, p := range passes {
		if p.out.Once {
			once = append(once, identity.OncePass{Pass: p.out, StandIns: p.standIns})
		}
	}
	identity.Assign(resources.All, once, func(r *plan.Resource) string { return resources.Details(r).Digest })
}

// followsWindow marks a field of the pass's work, by its address, as one that a resize changes.
// The pass's identity then takes the rest of what decides that field in its place.
func (p *pass) followsWindow(field any, rest ...any) {
	if !p.out.Once {
		return
	}
	if p.standIns == nil {
		p.standIns = identity.StandIns{}
	}
	p.standIns[field] = rest
}
