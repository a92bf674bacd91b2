package lower

// Gathers a pass's uses, so that no two overlap.

import (
	"fmt"
	"strings"

	"github.com/vkrun/vkrun/graph/internal/resource"
	"github.com/vkrun/vkrun/internal/diag"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/vk"
)

// useOf returns the pass's use of the view.
func (p *pass) useOf(view plan.View) *plan.Use { return p.uses.find(view) }

// useImage adds a use, with what it asks of the image's format.
func (p *pass) useImage(use plan.Use, d resource.Demand) {
	d.Pos, d.Role = p.place(use.Pos), diag.Article(use.Role)
	p.demand(use.View.Resource, d)
	p.use(use)
}

func (p *pass) useBuffer(use plan.Use, usage vk.BufferUsageFlags) {
	use.View.Resource.BufferUsage |= usage
	p.use(use)
}

// use adds a use to the pass, joined with any that it overlaps.
func (p *pass) use(use plan.Use) {
	use.Pos, p.usesSwapchain = p.place(use.Pos), p.usesSwapchain || use.View.Resource.IsSwapchain
	for other := p.uses.find(use.View); other != nil; other = p.uses.find(use.View) {
		if !p.canShare(*other, use) {
			return
		}
		use = joined(*other, use)
		p.uses.remove(other)
	}
	p.uses.add(use)
}

// canShare reports two overlapping uses that one pass cannot have. Reads go with reads, and a shader
// may read and write the same storage, since ordering that is its own business.
func (p *pass) canShare(first, second plan.Use) bool {
	r := first.View.Resource
	if !first.Writes && !second.Writes || first.Role == second.Role && !first.Attachment || r.IsBuffer && p.disjointRanges {
		return true
	}
	roles := []any{second.View, diag.Article(first.Role), diag.Article(second.Role)}
	found := p.log.Errorf(second.Pos, diag.Feedback, "this pass uses %s as %s and as %s, and a pass cannot read what it is writing", roles...)
	switch {
	case first.Writes && second.Writes:
		found.Message = fmt.Sprintf("this pass writes %s twice, as %s and as %s", roles...)
		found.Hintf("give each its own image")
	case first.Layout == vk.ImageLayoutDepthStencilAttachmentOptimal:
		found.Hintf("a depth target is stored even with write: false; copy it to another image first and sample that, or give it history: true")
	case r.IsBuffer || r.IsSwapchain:
		found.Hintf("write to another %s, or split the pass in two", r.Kind())
	default:
		found.Hintf("write to another image, or give %[1]s history: true and read %[1]s.previous", strings.TrimSuffix(r.Name, resource.PreviousSuffix))
	}
	return false
}

func joined(first, second plan.Use) plan.Use {
	first.View, first.Scope = first.View.Enclosing(second.View), first.Scope.Union(second.Scope)
	first.Reads, first.Writes = first.Reads || second.Reads, first.Writes || second.Writes
	first.ReadsPart = first.ReadsPart && second.ReadsPart
	first.Replaces, first.Defines = false, first.Defines || second.Defines
	if first.Layout != second.Layout {
		first.Layout = vk.ImageLayoutGeneral
	}
	if !strings.Contains(first.Role, second.Role) {
		first.Role += " and " + second.Role
	}
	return first
}
