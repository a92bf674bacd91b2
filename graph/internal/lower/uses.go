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
func (p *pass) useOf(view plan.View) *plan.Use { return p.uses.find(view) }

// useImage adds a use, with what it asks of the image's format.
func (p *pass) useImage(use plan.Use, d resource.Demand) {
	d.Pos, d.Role = p.place(use.Pos), diag.Article(use.Role)
	p.demand(use.View.Resource, d)
	p.use(use)
}

func (p *pass) useBuffer(use plan.Use, usage vk.BufferUsageFlags) {
	p.useBufferRange(use, usage, 0, 0)
}

// useBufferRange adds a use of some bytes of a buffer.
func (p *pass) useBufferRange(use plan.Use, usage vk.BufferUsageFlags, from, to uint64) {
	buffer := use.View.Resource
	buffer.BufferUsage |= usage
	if !buffer.IsMeshPart { // which nothing can write
		a := access{use, from, to}
		if earlier, races := p.buffers.race(a, func(earlier access) bool { return canShare(earlier.use, use) }); races {
			p.reportFeedback(earlier.use, use)
			return
		}
		p.buffers.add(a)
	}
	p.use(use)
}

// use adds a use to the pass, joined with any that it overlaps.
func (p *pass) use(use plan.Use) {
	use.Pos = p.place(use.Pos)
	if use.View.Resource.IsSwapchain {
		p.swapchainUsed = use.View.Resource
	}
	for other := p.uses.find(use.View); other != nil; other = p.uses.find(use.View) {
		if p.depthIsReadOnly && other.Layout == vk.ImageLayoutDepthStencilAttachmentOptimal && !other.Replaces && !use.Writes {
			*other = readOnlyDepth(p, *other)
		}
		if use.View.Resource.IsImage() && !canShare(*other, use) {
			p.reportFeedback(*other, use)
			return
		}
		use = joined(*other, use)
		p.uses.remove(other)
	}
	p.uses.add(use)
}

// canShare reports whether one pass can have two uses that overlap. Reads go with reads, and a shader
// may read and write the same storage, since ordering that is its own business.
func canShare(first, second plan.Use) bool {
	return !first.Writes && !second.Writes || first.Role == second.Role && !first.Attachment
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
