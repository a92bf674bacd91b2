package plan

import "github.com/vkrun/vkrun/internal/gpu/vk"

// Draw is some draw calls with one program, to the same targets. One that only clears its attachments has no program and no objects.
type Draw struct {
	Program   *Program
	Colors    []Attachment
	Depth     *Attachment
	Inputs    []View // by input attachment index; one that the shader skips has no resource
	Extent    vk.Extent2D
	Samples   int
	Layers    int // of the framebuffer
	Views     int // for multiview, or 0
	Viewports []vk.Viewport
	Scissors  []vk.Rect2D // one for each viewport
	Predicate *Predicate
	Counters  *Counters
	State     DrawState
	Objects   []Object
	// ThenBinds has a pipeline that is bound after the calls, and never drawn with. It is nil on most devices.
	ThenBinds *Program
	// SelfDependency is the shader stage that the barriers between its calls order, or 0 if it has none.
	SelfDependency vk.PipelineStageFlags
}

// HasMeshShader reports whether the draw's objects have workgroups, in place of vertices.
func (d *Draw) HasMeshShader() bool {
	return d.Program != nil && d.Program.Shaders[0].Module.Stage.HasWorkgroups()
}

// BarrierBetweenCalls returns the barrier before each object that is AfterBarrier.
func (d *Draw) BarrierBetweenCalls() MemoryBarrier {
	barrier := MemoryBarrier{
		Src:   Scope{Stage: d.SelfDependency, Access: vk.AccessShaderWrite},
		Dst:   Scope{Stage: d.SelfDependency, Access: vk.AccessShaderRead | vk.AccessShaderWrite},
		Flags: d.ViewLocal(),
	}
	if d.SelfDependency == vk.PipelineStageFragmentShader {
		barrier.Flags |= vk.DependencyByRegion
	}
	return barrier
}

// ViewLocal returns the flag that the dependencies of the draw's subpass need for multiview, or 0.
func (d *Draw) ViewLocal() vk.DependencyFlags {
	if d.Views > 0 {
		return vk.DependencyViewLocal
	}
	return 0
}

// Attachment is a target of a draw.
type Attachment struct {
	View    View
	Cleared vk.ImageAspectFlags
	Value   vk.ClearValue // also what it starts as when nothing was written before
	Resolve View          // without a resource if there is none
	Blend   vk.PipelineColorBlendAttachmentState
}

// ClearsMainAspect reports whether the draw clears what loadOp is for: colour, or depth, or stencil in a format without depth.
func (a *Attachment) ClearsMainAspect() bool {
	aspects := a.View.Format().Aspects()
	return a.Cleared&aspects&-aspects != 0
}

// ResolvesAtOffset reports whether the attachment is resolved from or to anything but the start of an image.
// Mesa 22.3's lavapipe ignores such an offset in a render pass.
func (a *Attachment) ResolvesAtOffset() bool {
	return a.Resolve.Resource != nil && a.View.Layer+a.Resolve.Layer+a.Resolve.Level > 0
}

// DrawState is the fixed-function state.
type DrawState struct {
	Topology         vk.PrimitiveTopology
	PrimitiveRestart bool
	PatchPoints      int

	LineWidth  float32
	DepthClamp bool
	Polygon    vk.PolygonMode
	Cull       vk.CullModeFlags
	FrontFace  vk.FrontFace

	SampleShading   float32 // minSampleShading, or 0 for none
	AlphaToCoverage bool

	DepthTest    bool
	DepthWrite   bool
	DepthCompare vk.CompareOp
	DepthBias    [2]float32
	StencilTest  bool
	Front, Back  vk.StencilOpState

	HasLogicOp     bool
	LogicOp        vk.LogicOp
	BlendConstants [4]float32
}

// Object is one draw call.
type Object struct {
	Arguments            Arguments
	Inputs               []VertexInput
	Indices              *Resource
	IndexType            vk.IndexType
	IndexOffset          uint64
	VertexOffset         int32
	Count, Instances     uint32
	First, FirstInstance uint32    // First counts indices if there are any, and else vertices
	Groups               [3]uint32 // with a mesh shader, in place of the above
	Indirect             *Indirect
	DoubleSided          bool // no face of it is culled, whatever the draw's state says
	SeeThrough           bool // it writes no depth, whatever the draw's state says
	AfterBarrier         bool // it writes the storage that the call before it does
}

// IndexBytes returns the size of one index.
func (o *Object) IndexBytes() uint64 {
	switch o.IndexType {
	case vk.IndexTypeUINT8:
		return 1
	case vk.IndexTypeUINT16:
		return 2
	default:
		return 4
	}
}

// Indirect is the commands of an indirect draw or dispatch. With a CountBuffer, Count is the most that it may ask for.
type Indirect struct {
	Buffer, CountBuffer *Resource
	Offset, CountOffset uint64
	Count, Stride       uint32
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

// StoreOpNoneExtensions returns the extensions that each bring VK_ATTACHMENT_STORE_OP_NONE.
func StoreOpNoneExtensions() []string {
	return []string{"VK_EXT_load_store_op_none", "VK_KHR_dynamic_rendering"}
}
