package draft

import (
	"github.com/vkrun/vkrun/graph/internal/masks"
	"github.com/vkrun/vkrun/graph/internal/resource"
	"github.com/vkrun/vkrun/internal/gpu/caps"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
)

// Attachments that a draw's shaders read.

// SampleImage is UseImage for a shader's read of one aspect. A draw may read an aspect of its depth target that it leaves alone.
func (p *Pass) SampleImage(use plan.Use, aspect vk.ImageAspectFlags, d resource.Demand) {
	p.demandFor(use, d)
	p.join(Access{Use: use, manner: manner{aspect: aspect}})
}

// readsOwnDepth reports whether an access reads what the use of the draw's depth target leaves alone.
func (p *Pass) readsOwnDepth(target plan.Use, a Access) bool {
	isDepthTarget := target.Attachment && masks.IsDepthLayout(target.Layout) && !target.Replaces // as a resolve target does
	return isDepthTarget && a.manner.aspect != 0 && a.manner.aspect&p.ChangedAspects == 0
}

// readAlso returns the use of a depth target that the draw's shaders read too.
func (p *Pass) readAlso(target, read plan.Use) plan.Use {
	target.Defines = false
	target.Scope.Access |= vk.AccessDepthStencilAttachmentRead
	use := joined(target, read)
	use.Writes = p.ChangedAspects != 0
	switch p.ChangedAspects {
	case vk.ImageAspectDepth:
		use.Layout = vk.ImageLayoutDepthAttachmentStencilReadOnlyOptimal
	case vk.ImageAspectStencil:
		use.Layout = vk.ImageLayoutDepthReadOnlyStencilAttachmentOptimal
	default:
		use.Layout = vk.ImageLayoutDepthStencilReadOnlyOptimal
	}
	use.Reads = true
	if target.StoredBack {
		return use
	}
	return p.StoredBack(use)
}

// StoredBack marks the use of an attachment, or of an aspect, that is only read.
// It asks for the means not to store that where the device has them.
func (p *Pass) StoredBack(use plan.Use) plan.Use {
	for _, extension := range plan.StoreOpNoneExtensions() {
		p.Want(p.Place(use.Pos), "an attachment that is only read", caps.Need{Extension: extension})
	}
	use.StoredBack = true
	return use
}
