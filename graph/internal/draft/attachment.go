package draft

// Attachments that a draw only reads.

import (
	"github.com/vkrun/vkrun/internal/gpu/caps"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
)

// readOnlyDepth returns a depth attachment's use, for a draw whose shaders read it too.
func (p *Pass) readOnlyDepth(use plan.Use) plan.Use {
	use.Layout = vk.ImageLayoutDepthStencilReadOnlyOptimal
	use.Writes = false
	use.Defines = false
	use.Reads = true
	use.Scope.Access |= vk.AccessDepthStencilAttachmentRead
	return p.StoredBack(use)
}

// StoredBack marks the use of an attachment that is only read, and asks for the means not to store it where the device has them.
func (p *Pass) StoredBack(use plan.Use) plan.Use {
	for _, extension := range plan.StoreOpNoneExtensions() {
		p.Want(p.Place(use.Pos), "an attachment that is only read", caps.Need{Extension: extension})
	}
	use.StoredBack = true
	return use
}
