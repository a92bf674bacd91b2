package plan

import (
	"fmt"

	"github.com/vkrun/vkrun/internal/diag"
	"github.com/vkrun/vkrun/internal/spirv"
	"github.com/vkrun/vkrun/internal/vk"
)

// Pass is one piece of work. A scene's mipmaps pass is a blit for each level, all of one Number.
type Pass struct {
	Pos    diag.Pos
	Number int // the index in the scene's passes
	Kind   string
	Name   string
	Once   bool
	Added  string // why the compiler added it, if the scene does not have it
	Uses   []Use
	// Work is a *Clear, *Fill, *Copy, *Blit, *Draw or *Dispatch, or nil for barrier and present.
	Work any
}

// Label names the pass in plans and captures.
func (p *Pass) Label() string {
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

// Use is what a pass does to a view. No two uses of a pass overlap.
type Use struct {
	View   View
	Scope  Scope
	Pos    diag.Pos
	Role   string
	Layout vk.ImageLayout

	Reads  bool // it needs the contents
	Skips  bool // it is known to leave some of them unread
	Writes bool
	Whole  bool // it replaces all of the contents
	Fills  bool // a partial write that leaves nothing undefined, even where nothing was written before
	Target bool // an attachment
	// OwnBarriers lets the pass move the view between the transfer layouts, under manual sync too.
	OwnBarriers bool

	Fresh bool // nothing was written before it in this frame
	Store bool // something needs what it writes
	// FreshLevels has a bit for each level of the image that it is the first to write in this frame.
	FreshLevels uint32
}

// Load returns the load operation of an attachment's aspect, given whether the scene clears it.
func (u *Use) Load(cleared bool) vk.AttachmentLoadOp {
	switch {
	case cleared, u.Fresh && !u.Whole:
		return vk.AttachmentLoadOpClear
	case u.Whole:
		return vk.AttachmentLoadOpDontCare
	}
	return vk.AttachmentLoadOpLoad
}

// StoreOp returns the store operation of an attachment.
func (u *Use) StoreOp() vk.AttachmentStoreOp {
	if u.Store {
		return vk.AttachmentStoreOpStore
	}
	return vk.AttachmentStoreOpDontCare
}

// Clear fills those aspects of an image, and the others too in each level that nothing was written to.
type Clear struct {
	View    View
	Aspects vk.ImageAspectFlags
	Value   vk.ClearValue
}

// Fill sets every element of a buffer.
type Fill struct {
	Buffer *Resource
	Value  uint32
}

// Region is a rectangle of one level, or a range of a buffer.
type Region struct {
	View         View
	Rect         vk.Rect2D
	Offset, Size uint64
}

// Copy moves bytes.
type Copy struct{ From, To Region }

// Blit scales and converts.
type Blit struct {
	From, To Region
	Filter   vk.Filter
}

// Draw is a render pass with one subpass.
type Draw struct {
	Program  *Program
	Colors   []Attachment
	Depth    *Attachment
	Extent   vk.Extent2D
	Viewport vk.Viewport
	Scissor  vk.Rect2D
	State    DrawState
	Objects  []Object
}

// Attachment is a target of a draw.
type Attachment struct {
	View    View
	Cleared vk.ImageAspectFlags
	Value   vk.ClearValue // also what it starts as when nothing was written before
	Resolve View          // without a resource if there is none
	Blend   vk.PipelineColorBlendAttachmentState
}

// DrawState is the fixed-function state.
type DrawState struct {
	Topology     vk.PrimitiveTopology
	Polygon      vk.PolygonMode
	Cull         vk.CullModeFlags
	FrontFace    vk.FrontFace
	DepthTest    bool
	DepthWrite   bool
	DepthCompare vk.CompareOp
	DepthBias    [2]float32
	StencilTest  bool
	Stencil      vk.StencilOpState
}

// Object is one draw call.
type Object struct {
	Arguments        Arguments
	Inputs           []VertexInput
	Indices          *Resource
	Count, Instances uint32
	Indirect         *Resource
}

// VertexInput feeds Columns locations from one buffer.
type VertexInput struct {
	Buffer            *Resource
	Offset            uint64
	Location, Columns uint32
	Format            vk.Format
	Stride            uint32
	PerInstance       bool
}

// Dispatch runs a compute shader.
type Dispatch struct {
	Arguments Arguments
	Program   *Program
	Groups    [3]uint32
	Indirect  *Resource
}

// Program is a pass's shaders and their pipeline layout.
type Program struct {
	Modules    []*spirv.Module
	Slots      []Slot // by set, then binding
	PushBytes  uint32
	PushStages vk.ShaderStageFlags
}

// Slot is a binding of a descriptor set.
type Slot struct {
	Set, Binding uint32
	Type         vk.DescriptorType
	Count        uint32
	Stages       vk.ShaderStageFlags
}

// Arguments is what one draw call or dispatch gives its program.
type Arguments struct {
	Descriptors []Descriptor // in the order of the slots
	Push        *Block
}

// Descriptor is one element of a slot: a view, a sampler, both, or a block of uniforms.
type Descriptor struct {
	Slot    Slot
	Element uint32
	View    View
	Aspect  vk.ImageAspectFlags
	Sampler Sampler
	Block   *Block
}

// Sampler is how an image is sampled.
type Sampler struct {
	Filter     vk.Filter
	Wrap       vk.SamplerAddressMode
	Border     vk.BorderColor
	Anisotropy float32
	Shadow     bool
	Compare    vk.CompareOp
}

// ShaderStage returns Vulkan's flag for a stage.
func ShaderStage(stage spirv.Stage) vk.ShaderStageFlags {
	return [...]vk.ShaderStageFlags{vk.ShaderStageVertex, vk.ShaderStageFragment, vk.ShaderStageCompute}[stage]
}
