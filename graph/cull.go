package graph

// Leaves out the passes and resources that nothing presented, expected or persistent depends on.

import (
	"crypto/sha256"
	"fmt"
	"slices"

	"github.com/vkrun/vkrun/internal/diag"
	"github.com/vkrun/vkrun/internal/plan"
)

func (c *compiler) cull() {
	c.markLive()
	c.reportCulled()
	if c.target.Kept != nil {
		c.skipFinishedWork()
	}
	c.passes = slices.DeleteFunc(c.passes, func(p *pass) bool { return p.culled })
	for _, r := range c.resources {
		if r.needed {
			c.plan.Resources = append(c.plan.Resources, r.Resource)
		}
	}
	if c.swapchain.needed {
		c.plan.Swapchain = c.swapchain.Resource
	}
}

// markLive walks back from the end of the frame, keeping which levels' contents are still wanted.
func (c *compiler) markLive() {
	wanted := make([]bool, c.cells)
	want := func(view plan.View, is bool) {
		for cell := range c.cellsOf(view) {
			wanted[cell] = is
		}
	}
	for _, r := range c.resources {
		want(r.whole(), r.outlivesFrame())
	}
	for _, read := range c.readBacks {
		want(read.view, true)
		c.keep(read.view.Resource)
	}
	for _, p := range slices.Backward(c.passes) {
		if p.barrier != nil {
			continue
		}
		p.culled = p.Kind != "present" && !c.target.NoCulling
		for i := range p.Uses {
			use := &p.Uses[i]
			first := c.of[use.View.Resource].cell + use.View.Level
			use.Store = use.Writes && slices.Contains(wanted[first:first+use.View.Levels], true)
			p.culled = p.culled && !use.Store
			use.Store = use.Store || c.target.Capture
		}
		for i := 0; i < len(p.Uses) && !p.culled; i++ {
			use := p.Uses[i]
			if c.keep(use.View.Resource); use.Reads || use.Writes && !use.Whole {
				want(use.View, true)
			} else if use.Whole && !p.Once {
				want(use.View, false)
			}
		}
	}
	for _, p := range c.passes {
		if p.barrier != nil {
			p.culled = !c.of[p.Uses[0].View.Resource].needed
		}
	}
}

func (c *compiler) keep(r *plan.Resource) {
	if c.of[r].needed = true; r.Twin != nil {
		c.of[r.Twin].needed = true
	}
}

func (c *compiler) reportCulled() {
	partlyLive, touched := map[int]bool{}, map[*plan.Resource]bool{}
	for _, p := range c.passes {
		partlyLive[p.Number] = partlyLive[p.Number] || !p.culled && p.Added == ""
		for _, use := range p.Uses {
			touched[use.View.Resource] = touched[use.View.Resource] || p.barrier == nil
		}
	}
	for _, p := range c.passes {
		if partlyLive[p.Number] || p.Added != "" || p.Kind == "mipmaps" && p.Work == nil {
			continue
		}
		partlyLive[p.Number] = true
		c.plan.Culled = append(c.plan.Culled, plan.Culled{Pos: p.Pos, Kind: "pass", Name: p.Label()})
		if p.barrier == nil {
			c.found.Warnf(p.Pos, diag.Culled, "%s is culled: nothing presented, expected or persistent depends on it", p).Hint = cullHint(p)
		}
	}
	for _, r := range c.resources {
		if r.needed || r.IsPrevious || r.isMeshPart || r == c.swapchain {
			continue
		}
		c.plan.Culled = append(c.plan.Culled, plan.Culled{Pos: r.Pos, Kind: kindOf(r), Name: r.Name})
		if !touched[r.Resource] && !touched[r.Twin] && !r.measured {
			c.found.Warnf(r.Pos, diag.Unused, "no pass uses the %s %s", kindOf(r), r.Name).Hintf("remove it, or use it")
		}
	}
	for _, entry := range c.scene.Meshes {
		if !c.meshes[entry.Name].used {
			c.plan.Culled = append(c.plan.Culled, plan.Culled{Pos: entry.Pos, Kind: "mesh", Name: entry.Name})
			c.found.Warnf(entry.Pos, diag.Unused, "no pass uses the mesh %s", entry.Name).Hintf("remove it, or draw it")
		}
	}
}

func cullHint(p *pass) string {
	for _, use := range p.Uses {
		if use.Writes {
			return fmt.Sprintf("nothing reads %s before it is written again or the frame ends: read it, expect it, or remove the pass", use.View)
		}
	}
	return "it writes nothing: give it an output, or remove it"
}

// identify sums up what decides each persistent resource's first contents: its definition, and the passes that fill it once.
func (c *compiler) identify() {
	for _, r := range c.resources {
		r.Identity = fmt.Sprint(r.Name, " ", r.Image.Format, r.Image.Extent, r.Image.Levels, r.Image.Samples, " ", r.Bytes, r.Element, r.digest)
	}
	for _, p := range c.passes {
		if !p.Once {
			continue
		}
		recipe := sha256.New()
		fmt.Fprint(recipe, p.recipe...)
		for _, use := range p.Uses {
			if use.Reads {
				fmt.Fprint(recipe, use.View.Resource.Identity)
			}
		}
		for _, use := range p.Uses {
			if use.Writes {
				use.View.Resource.Identity = digest(recipe.Sum([]byte(use.View.Resource.Identity)))
			}
		}
	}
	for _, r := range c.resources { // a history image and its twin live on together, or not at all
		if r.Twin != nil && !r.IsPrevious {
			r.Identity += r.Twin.Identity
			r.Twin.Identity = r.Identity + previousSuffix
		}
	}
}

// skipFinishedWork drops the passes that ran once under an earlier plan, unless what they fill is new.
func (c *compiler) skipFinishedWork() {
	feedsRerun := map[*plan.Resource]bool{}
	for _, p := range slices.Backward(c.passes) {
		if !p.Once || p.culled {
			continue
		}
		p.culled = !slices.ContainsFunc(p.Uses, func(use plan.Use) bool {
			r := use.View.Resource
			return use.Writes && (feedsRerun[r] || r.Persistent && !c.target.Kept(r.Identity))
		})
		p.finished = p.culled
		for _, use := range p.Uses {
			if !p.culled && !use.View.Resource.Persistent {
				feedsRerun[use.View.Resource] = true
			}
		}
	}
}
