package plan

import (
	"iter"

	"github.com/vkrun/vkrun/internal/gpu/vk"
)

// RenderPass is a VkRenderPass and its framebuffer, for some draws in a row.
// It finds each attachment in the layout of its first use and leaves it in that of its last, so it depends on nothing outside.
type RenderPass struct {
	Number int    // counts the frame's render passes from 1
	Name   string // of its first draw
	Extent vk.Extent2D
	Layers int // of the framebuffer

	Attachments  []RenderAttachment
	Subpasses    []Subpass
	Dependencies []Dependency

	// ViewMasks has the view mask of all its subpasses, which is 0 without multiview.
	// If there are several, it runs once with each, and BetweenViews stands between those.
	ViewMasks    []uint32
	BetweenViews MemoryBarrier
	// LateResolves follow it, in place of the resolve attachments that the device gets wrong.
	LateResolves []Step
}

// RenderAttachment is one attachment of a render pass.
type RenderAttachment struct {
	View        View
	Description vk.AttachmentDescription
	ClearValue  vk.ClearValue
	First, Last *Pass // the draws that use it
}

// Subpass is a VkSubpassDescription.
type Subpass struct {
	Colors, Inputs      []vk.AttachmentReference
	Resolves            []vk.AttachmentReference // none, or one for each colour
	Depth, DepthResolve *vk.AttachmentReference
	Preserve            []uint32
}

// MemoryBarrier orders accesses to all resources.
type MemoryBarrier struct {
	Src, Dst Scope
	Flags    vk.DependencyFlags
}

// Dependency is a VkSubpassDependency. One from a subpass to itself allows that barrier between its calls.
type Dependency struct {
	From, To int
	Barrier  MemoryBarrier
}

// AttachmentDependency is what one attachment needs between two subpasses, in place of a pipeline barrier.
type AttachmentDependency struct {
	From    int // the subpass that used it last
	Barrier Barrier
}

// Attachment returns the attachment that overlaps the view, or nil.
func (r *RenderPass) Attachment(view View) *RenderAttachment {
	for i := range r.Attachments {
		if r.Attachments[i].View.Overlaps(view) {
			return &r.Attachments[i]
		}
	}
	return nil
}

// Runs yields the steps as they are recorded: the draws of a render pass together, and any other step alone.
func Runs(steps []Step) iter.Seq[[]Step] {
	return func(yield func([]Step) bool) {
		for rest := steps; len(rest) > 0; {
			count := 1
			for count < len(rest) && rest[count].SharesRenderPass {
				count++
			}
			if !yield(rest[:count]) {
				return
			}
			rest = rest[count:]
		}
	}
}
