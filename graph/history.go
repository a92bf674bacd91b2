package graph

// A history image swaps memory with its .previous after each frame, so a frame that does not write it
// would leave it two frames old. Such an image, and one that is persistent too, starts as a copy of the last.

import (
	"slices"

	"github.com/vkrun/vkrun/internal/diag"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/vk"
)

// carryHistory puts the copies before the scene's passes.
func (c *compiler) carryHistory() {
	written := make([]bool, c.cells)
	for _, p := range c.passes {
		for _, use := range p.Uses {
			for cell := range c.cellsOf(use.View) {
				written[cell] = written[cell] || use.Writes && !p.Once
			}
		}
	}
	var copies []*pass
	for _, r := range c.resources {
		if r.Twin == nil || r.IsPrevious || r.broken || r.doubt {
			continue
		}
		if !r.carries && !slices.Contains(written[r.cell:r.cell+r.Image.Levels], false) {
			continue
		}
		if c.plan.Manual {
			c.errorf(r.Pos, diag.MissingBarrier, "%s must start each frame as a copy of the last, and sync: manual adds no such pass", r.Name).
				Hintf("declare it with history alone, and write every level in every frame, as with copy: {from: %[1]s.previous, to: %[1]s}", r.Name)
			r.doubt, c.of[r.Twin].doubt = true, true
			continue
		}
		for level := range r.Image.Levels {
			copies = append(copies, c.carry(r, level))
		}
	}
	c.passes = append(copies, c.passes...)
}

func (c *compiler) carry(r *resource, level int) *pass {
	region := func(image *plan.Resource) plan.Region {
		return plan.Region{View: plan.View{Resource: image, Level: level, Levels: 1}, Rect: vk.Rect2D{Extent: image.Image.LevelExtent(level)}}
	}
	p := &pass{Pass: &plan.Pass{Pos: r.Pos, Kind: "copy", Name: "carry " + r.Name, Added: "it starts each frame as the last one left it"}}
	c.useCopy(p, &plan.Copy{From: region(r.Twin), To: region(r.Resource)}, r.Pos, r.Pos)
	return p
}
