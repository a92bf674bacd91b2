// Package spirv reflects a SPIR-V module: what it binds, what it really reads and writes,
// and what passes between its stage and the next.
package spirv

// Stage is the part of a pipeline that a shader runs in.
type Stage int

// The stages.
const (
	Vertex Stage = iota
	Fragment
	Compute

	Stages = iota // how many there are
)

func (s Stage) String() string {
	switch s {
	case Vertex:
		return "vertex"
	case Fragment:
		return "fragment"
	}
	return "compute"
}

// Module is one entry point of a SPIR-V binary. It is shared, so treat it as read-only.
type Module struct {
	Words        []uint32 // in this machine's byte order
	Hash         [32]byte // the same for either byte order
	Major, Minor int      // the SPIR-V version
	Stage        Stage
	Entry        string

	Bindings        []Binding  // by set, then binding; variables that alias one binding each appear
	Push            *Binding   // nil without push constants
	Inputs, Outputs []Variable // by location, without built-ins; blocks and structs appear as their members

	LocalSize   [3]uint32 // with specialization constants at their defaults
	SharedBytes int

	Capabilities, Extensions []string // as vk.xml spells them; an unknown number reads "Capability1234"

	Discards        bool // kills, terminates or demotes the fragment, or writes the sample mask
	WritesPointSize bool
	WritesDepth     bool
}

// Kind is the sort of descriptor that a binding takes.
type Kind int

// The kinds.
const (
	UniformBuffer Kind = iota
	StorageBuffer
	CombinedSampler
	SampledImage
	Sampler
	StorageImage
	PushConstant
	Other // texel buffers, input attachments and acceleration structures
)

func (k Kind) String() string {
	switch k {
	case UniformBuffer:
		return "uniform block"
	case StorageBuffer:
		return "storage buffer"
	case CombinedSampler:
		return "combined image sampler"
	case SampledImage:
		return "sampled image"
	case Sampler:
		return "sampler"
	case StorageImage:
		return "storage image"
	case PushConstant:
		return "push-constant block"
	}
	return "texel buffer, input attachment or acceleration structure"
}

// Binding is a resource that a shader declares.
type Binding struct {
	Set, Binding uint32
	Name         string // of the variable or the block's instance; may be empty
	Block        string // the name of the block's type
	Kind         Kind
	Count        int // 1 unless it is an array; 0 for a runtime array

	Used bool // the entry point's call tree refers to it
	// What the code does, whatever its qualifiers allow. Asking for a size neither reads nor writes.
	Reads, Writes, Atomic bool
	Filtered              bool // a sampling or gather instruction uses it

	Image     Image
	Type      *Type // the block's struct
	SamplerOf []int // for a Sampler, the indexes in Module.Bindings of the images it is combined with
}

// Image describes the image that a binding takes.
type Image struct {
	Dim                   string // "1D", "2D", "3D", "Cube", "Rect", "Buffer" or "SubpassData"
	Arrayed, Multisampled bool
	Shadow                bool // used in a depth comparison; also set on a Sampler
	Scalar                Scalar
	Format                string // such as "Rgba8"; empty when the shader names none
}

// Variable is an input or an output of a stage.
type Variable struct {
	Name                string
	Location, Component int
	Index               int // 1 for the second source of dual-source blending
	Type                *Type
	Used                bool // an input is read; an output is written
}

// Locations returns how many consecutive locations the variable takes.
func (v Variable) Locations() int { return v.Type.locations() }
