package lower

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

// useOf returns the pass's use of the view.
func (p *pass) useOf(view plan.View) *plan.Use { return &p.uses.all[p.uses.find(view)] }

// useImage adds a use, with what it asks of the image's format.
func (p *pass) useImage(use plan.Use, d resource.Demand) {
	d.Pos = p.place(use.Pos)
	d.Role = diag.Article(use.Role)
	p.demand(use.View.Resource, d)
	a := access{use: use}
	if d.Usage == vk.ImageUsageStorage {
		a.storage = storageImage
	}
	p.join(a)
}

func (p *pass) useBuffer(use plan.Use, usage vk.BufferUsageFlags) {
	p.useBufferRange(use, usage, 0, 0)
}

// useBufferRange adds a use of some bytes of a buffer.
func (p *pass) useBufferRange(use plan.Use, usage vk.BufferUsageFlags, from, to uint64) {
	buffer := use.View.Resource
	buffer.BufferUsage |= usage
	a := access{use, storageOfBuffer(usage), from, to}
	if !buffer.IsMeshPart { // which nothing can write
		if earlier, races := p.buffers.race(a, a.canShare); races {
			p.reportFeedback(earlier.use, use)
			return
		}
		p.buffers.add(a)
	}
	p.join(a)
}

// use adds a use that asks nothing of its resource.
func (p *pass) use(use plan.Use) { p.join(access{use: use}) }

// join adds an access to the pass's uses, joined with any that it overlaps.
func (p *pass) join(a access) {
	a.use.Pos = p.place(a.use.Pos)
	if a.use.View.Resource.IsSwapchain {
		p.swapchainUsed = a.use.View.Resource
	}
	for i := p.uses.find(a.use.View); i >= 0; i = p.uses.find(a.use.View) {
		other := &p.uses.all[i]
		isDepthTarget := other.Layout == vk.ImageLayoutDepthStencilAttachmentOptimal && !other.Replaces
		if p.depthIsReadOnly && isDepthTarget && !a.use.Writes {
			*other = readOnlyDepth(p, *other)
		}
		earlier := access{use: *other, storage: p.uses.storage[i]}
		if conflict(earlier, a) {
			p.reportFeedback(earlier.use, a.use)
			return
		}
		if a.storage != earlier.storage {
			a.storage = notStorage
		}
		a.use = joined(earlier.use, a.use)
		p.uses.remove(i)
	}
	p.uses.add(a.use, a.storage)
}

// conflict reports whether two accesses whose views overlap cannot be joined.
func conflict(earlier, next access) bool {
	switch next.use.View.Resource.Kind {
	case plan.ImageKind:
		return !earlier.canShare(next)
	case plan.BufferKind: // useBufferRange has compared their bytes
	}
	return false
}

func (p *pass) reportFeedback(first, second plan.Use) {
	r := first.View.Resource
	second.Pos = p.place(second.Pos)
	roles := []any{second.View, diag.Article(first.Role), diag.Article(second.Role)}
	found := p.log.Errorf(second.Pos, diag.Feedback, "this pass uses %s as %s and as %s, and a pass cannot read what it is writing", roles...)
	switch {
	case first.Writes && second.Writes:
		found.Message = fmt.Sprintf("this pass writes %s twice, as %s and as %s", roles...)
		found.Hintf("give each its own image")
	case first.Layout == vk.ImageLayoutDepthStencilAttachmentOptimal:
		found.Hintf("a draw can sample its depth target only if it changes neither depth nor stencil: give it write: false, and no clear")
	case r.IsBuffer() || r.IsSwapchain:
		found.Hintf("write to another %s, or split the pass in two", r.Kind)
	default:
		found.Hintf("write to another image, or give %[1]s history: true and read %[1]s.previous",
			strings.TrimSuffix(r.Name, resource.PreviousSuffix))
	}
}

func joined(first, second plan.Use) plan.Use {
	first.View, first.Scope = first.View.Enclosing(second.View), first.Scope.Union(second.Scope)
	first.Reads = first.Reads || second.Reads
	first.Writes = first.Writes || second.Writes
	first.ReadsPart = first.ReadsPart && second.ReadsPart
	first.Replaces = false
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
