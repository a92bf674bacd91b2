package draft

// Gathers a pass's uses, so that no two overlap.

import (
	"fmt"
	"strings"

	"github.com/vkrun/vkrun/graph/internal/masks"
	"github.com/vkrun/vkrun/graph/internal/resource"
	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
)

// UseOf returns the pass's use of the view.
func (p *Pass) UseOf(view plan.View) *plan.Use { return &p.uses.all[p.uses.find(view)] }

// UseImage adds a use, with what it asks of the image's format.
func (p *Pass) UseImage(use plan.Use, d resource.Demand) {
	p.demandFor(use, d)
	a := Access{Use: use}
	if d.Usage == vk.ImageUsageStorage {
		a.manner.storage = storageImage
	}
	p.join(a)
}

func (p *Pass) demandFor(use plan.Use, d resource.Demand) {
	d.Pos = p.Place(use.Pos)
	d.Role = diag.Article(use.Role)
	p.Demand(use.View.Resource, d)
}

// UseBuffer adds a use of all of a buffer.
func (p *Pass) UseBuffer(use plan.Use, usage vk.BufferUsageFlags) {
	p.UseBufferRange(use, usage, 0, 0)
}

// UseBufferRange adds a use of some bytes of a buffer.
func (p *Pass) UseBufferRange(use plan.Use, usage vk.BufferUsageFlags, from, to uint64) {
	buffer := use.View.Resource
	buffer.BufferUsage |= usage
	a := Access{Use: use, manner: manner{storage: storageOfBuffer(usage)}, From: from, To: to}
	if earlier, races := p.buffers.Race(a, a.canShare); races {
		p.reportFeedback(earlier.Use, use)
		return
	}
	p.buffers.Add(a)
	p.join(a)
}

// Use adds a use that asks nothing of its resource.
func (p *Pass) Use(use plan.Use) { p.join(Access{Use: use}) }

// join adds an access to the pass's uses, joined with any that it overlaps.
func (p *Pass) join(a Access) {
	a.Use.Pos = p.Place(a.Use.Pos)
	if a.Use.View.Resource.IsSwapchain {
		p.SwapchainUsed = a.Use.View.Resource
	}
	for i := p.uses.find(a.Use.View); i >= 0; i = p.uses.find(a.Use.View) {
		earlier := Access{Use: p.uses.all[i], manner: p.uses.manners[i]}
		switch {
		case p.readsOwnDepth(earlier.Use, a):
			a.Use = p.readAlso(earlier.Use, a.Use)
		case p.readsOwnDepth(a.Use, earlier): // a view of several levels has joined the target with another level
			a.Use = p.readAlso(a.Use, earlier.Use)
		case conflict(earlier, a):
			p.reportFeedback(earlier.Use, a.Use)
			return
		default:
			a.Use = joined(earlier.Use, a.Use)
		}
		if a.manner.storage != earlier.manner.storage {
			a.manner.storage = notStorage
		}
		a.manner.aspect |= earlier.manner.aspect
		p.uses.remove(i)
	}
	p.uses.add(a.Use, a.manner)
}

// conflict reports whether two accesses whose views overlap cannot be joined.
func conflict(earlier, next Access) bool {
	switch next.Use.View.Resource.Kind {
	case plan.ImageKind:
		return !earlier.canShare(next)
	case plan.StructureKind: // shaders only read one
	case plan.BufferKind: // UseBufferRange has compared their bytes
	}
	return false
}

func (p *Pass) reportFeedback(first, second plan.Use) {
	r := first.View.Resource
	second.Pos = p.Place(second.Pos)
	roles := []any{second.View, diag.Article(first.Role), diag.Article(second.Role)}
	found := p.Log.Errorf(second.Pos, diag.Feedback, "this pass uses %s as %s and as %s, and a pass cannot read what it is writing", roles...)
	switch {
	case first.IsQueryResult && second.IsQueryResult:
		found.Message = "two counts of this pass go to the same bytes of " + r.Name
		found.Hintf("give each its own buffer, or its own offset: {buffer: %s, offset: BYTES}", r.Name)
	case first.Writes && second.Writes:
		found.Message = fmt.Sprintf("this pass writes %s twice, as %s and as %s", roles...)
		found.Hintf("give each its own image")
	case masks.IsDepthLayout(first.Layout):
		found.Hintf("a draw can sample its own depth only with write: false and no clear, " +
			"and its own stencil only if it keeps that and has no clear")
	case !r.IsImage() || r.IsSwapchain: // which can have no history
		found.Hintf("write to another %s, or split the pass in two", r.Kind)
	default:
		found.Hintf("write to another image, or give %[1]s history: true and read %[1]s.previous",
			strings.TrimSuffix(r.Name, resource.PreviousSuffix))
	}
}

func joined(first, second plan.Use) plan.Use {
	first.View = first.View.Enclosing(second.View)
	first.Scope = first.Scope.Union(second.Scope)
	first.Reads = first.Reads || second.Reads
	first.Writes = first.Writes || second.Writes
	first.ReadsPart = first.ReadsPart && second.ReadsPart
	first.Replaces = false
	first.IsQueryResult = first.IsQueryResult && second.IsQueryResult
	first.Defines = first.Defines || second.Defines
	first.Attachment = first.Attachment || second.Attachment
	first.StoredBack = first.StoredBack || second.StoredBack
	if !masks.Serves(first.Layout, second.Layout) {
		first.Layout = vk.ImageLayoutGeneral
	}
	if !strings.Contains(first.Role, second.Role) {
		first.Role += " and " + second.Role
	}
	return first
}
