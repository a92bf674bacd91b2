package plan

import (
	"fmt"

	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/gpu/vk"
)

// Pass is one piece of work, and what it does to images and buffers.
// A scene's mipmaps pass is a blit for each level, all of one Number.
type Pass struct {
	Pos        diag.Pos
	Number     int    // the index in the scene's passes
	Kind       string // the scene's word for it, for people
	Name       string
	ShaderFile string // of its last shader, without the folder; "" if it has none, or the scene holds the text
	Once       bool
	Remembers  bool   // a uniform of it depends on earlier frames
	Prints     bool   // a shader of it calls debugPrintfEXT, which is reason enough to run it
	Added      string // why the compiler added it, if the scene does not have it
	Uses       []Use
	Needs      []Need // beyond those of its shaders and its images' formats
	Work       Work

	ReadBacks []ReadBack // what the host reads right after it
}

// Label names the pass for people: by its name, else by its shader's file, else by its number.
func (p *Pass) Label() string {
	if p.Name == "" && p.ShaderFile != "" {
		return p.ShaderFile
	}
	return p.StableLabel()
}

// StableLabel names the pass in what tools read, which has never had the shader's file in its place.
func (p *Pass) StableLabel() string {
	if p.Name != "" {
		return p.Name
	}
	return fmt.Sprintf("%s %d", p.Kind, p.Number+1)
}

// String names the pass in a sentence.
func (p *Pass) String() string {
	if p.Name != "" {
		return fmt.Sprintf("the %s %q", p.Kind, p.Name)
	}
	return fmt.Sprintf("the %s on line %d", p.Kind, p.Pos.Line)
}

// Related gives a finding that names the pass its place too.
func (p *Pass) Related() diag.Related { return diag.Related{Pos: p.Pos, Message: p.String()} }

// Barrier returns the pass's work if it is a written barrier, and else nil.
func (p *Pass) Barrier() *WrittenBarrier {
	barrier, _ := p.Work.(*WrittenBarrier)
	return barrier
}

// Draw returns the pass's work if it is a draw, and else nil.
func (p *Pass) Draw() *Draw {
	draw, _ := p.Work.(*Draw)
	return draw
}

// Use is what a pass does to a view. No two uses of a pass overlap.
type Use struct {
	View   View
	Scope  Scope
	Pos    diag.Pos
	Role   string
	Layout vk.ImageLayout

	Reads      bool // it needs the contents
	ReadsPart  bool // it is known to leave some of them unread
	Writes     bool
	Replaces   bool // nothing of the earlier contents is left
	Defines    bool // it may keep some earlier contents, but where there were none it leaves nothing undefined
	Attachment bool
	// StoredBack marks an attachment, or an aspect of one, that the pass only reads. Vulkan 1.1 has no store operation that
	// leaves an attachment alone, so to barriers it is a write, though the contents stay the same.
	StoredBack bool
	// OwnBarriers lets the pass move the view between the transfer layouts, under manual sync too.
	OwnBarriers bool
	// AllBarriers has every barrier before it derived, under manual sync too, since the scene cannot write one there.
	AllBarriers bool
	// IsQueryResult marks a write that is a count and nothing else, and so comes after the pass's render pass.
	// The scene does not have that copy, so the barrier after it is derived under manual sync too.
	IsQueryResult bool

	Fresh bool // it is the first to write the view in this frame
	Store bool // something after it needs the contents
}

// WritesMemory reports whether barriers must treat the use as a write.
func (u *Use) WritesMemory() bool { return u.Writes || u.StoredBack }

// Presents reports whether the use hands the image to the presentation engine.
func (u *Use) Presents() bool { return u.Layout == vk.ImageLayoutPresentSrcKHR }

// Load returns the load operation of an attachment's aspect, given whether the scene clears it.
func (u *Use) Load(cleared bool) vk.AttachmentLoadOp {
	switch {
	case cleared, u.Fresh && !u.Replaces:
		return vk.AttachmentLoadOpClear
	case u.Replaces:
		return vk.AttachmentLoadOpDontCare
	}
	return vk.AttachmentLoadOpLoad
}

// IsPixelLocal reports whether the use is of an attachment alone, so that each fragment touches only its own pixel.
func (u *Use) IsPixelLocal() bool {
	return u.Attachment && u.Scope.Access&(vk.AccessShaderRead|vk.AccessShaderWrite) == 0
}

// TransferRead returns the use of a view as the source of a transfer command.
func TransferRead(view View, at diag.Pos, role string) Use {
	use := Use{
		View:  view,
		Pos:   at,
		Role:  role,
		Reads: true,
		Scope: Scope{Stage: vk.PipelineStageTransfer, Access: vk.AccessTransferRead},
	}
	if view.Resource.IsImage() {
		use.Layout = vk.ImageLayoutTransferSrcOptimal
	}
	return use
}

// TransferWrite returns the use of a view as the destination of a transfer command.
func TransferWrite(view View, at diag.Pos, role string, replaces bool) Use {
	use := Use{
		View:     view,
		Pos:      at,
		Role:     role,
		Writes:   true,
		Replaces: replaces,
		Scope:    Scope{Stage: vk.PipelineStageTransfer, Access: vk.AccessTransferWrite},
	}
	if view.Resource.IsImage() {
		use.Layout = vk.ImageLayoutTransferDstOptimal
	}
	return use
}

// FindUse returns the use that overlaps the view, or nil.
func FindUse(uses []Use, view View) *Use {
	for i := range uses {
		if uses[i].View.Overlaps(view) {
			return &uses[i]
		}
	}
	return nil
}
