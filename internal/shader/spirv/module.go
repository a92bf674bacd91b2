// Package spirv reflects a SPIR-V module: what it binds, what it really reads and writes,
// and what passes between its stage and the next.
package spirv

// Module is one entry point of a SPIR-V binary. It is shared, so treat it as read-only.
type Module struct {
	Words        []uint32 // in this machine's byte order
	Hash         [32]byte // the same for either byte order
	Major, Minor int      // the SPIR-V version
	Stage        Stage
	Entry        string
	Origin       Origin // set by Import

	Bindings        []Binding  // by set, then binding; variables that alias one binding each appear
	Push            *Binding   // nil without push constants
	Inputs, Outputs []Variable // by location, without built-ins; blocks and structs appear as their members

	BuiltInInputs, BuiltInOutputs BuiltIns
	LastStream                    int // the highest vertex stream that the module names
	Captures                      []Capture

	Modes      []Mode
	Constants  []Constant // by id
	Operations Operations
	Rays       Rays
	Referents  []*Type // the blocks that buffer references lead to

	Meshing Meshing // of a task or a mesh shader

	LocalSize    [3]uint32
	SharedBytes  int
	SharedBlocks []*Type // shared memory with an explicit layout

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
	UniformTexelBuffer
	StorageTexelBuffer
	InputAttachment
	ShaderRecord
	AccelerationStructure
	Other // a type from a later extension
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
	case UniformTexelBuffer:
		return "uniform texel buffer"
	case StorageTexelBuffer:
		return "storage texel buffer"
	case ShaderRecord:
		return "shader record"
	case InputAttachment:
		return "input attachment"
	case AccelerationStructure:
		return "acceleration structure"
	}
	return "descriptor of an unknown type"
}

// IsStorage reports whether a shader can write to a descriptor of this kind.
func (k Kind) IsStorage() bool {
	return k == StorageBuffer || k == StorageImage || k == StorageTexelBuffer
}

// Binding is a resource that a shader declares.
type Binding struct {
	Set, Binding             uint32
	Name                     string // of the variable or the block's instance; may be empty
	Block                    string // the name of the block's type
	Kind                     Kind
	Count                    int  // 1 unless it is an array; 0 for a runtime array. An array of arrays counts row after row
	Nested                   bool // it is an array of arrays that could not be rewritten to one dimension
	Attachment               int  // an input attachment's index
	HasAttachment            bool // it declares that index
	BufferBlock              bool // it is a storage buffer in the Uniform storage class, as SPIR-V had them up to 1.3
	NonWritable, NonReadable bool // as declared

	Used bool // the entry point's call tree refers to it
	// What the code does, whatever its qualifiers allow. Asking for a size neither reads nor writes.
	Reads, Writes, Atomic bool
	Filtered              bool   // a sampling or gather instruction uses it
	Uncompared            bool   // one without a depth comparison does
	DynamicIndex          bool   // the array is indexed by what is no constant
	DivergentIndex        bool   // by what certainly differs between invocations, and is not marked NonUniform
	HighestIndex          uint32 // of the constant indexes that no test of a specialization constant can guard
	TexelComponents       int    // the fewest that any write to the image gives; 0 if there is none
	Addresses             []AddressUse

	Array     *Array // nil unless it is one
	Image     Image
	Type      *Type // the block's struct
	SamplerOf []int // for a Sampler, the indexes in Module.Bindings of the images it is combined with

	MovedFrom *uint32 // the binding that the shader declares, if Link has moved it
	id        uint32
}

// Image describes the image that a binding takes.
type Image struct {
	Dim                   string // "1D", "2D", "3D", "Cube", "Rect", "Buffer" or "SubpassData"
	Arrayed, Multisampled bool
	Shadow                bool // used in a depth comparison; also set on a Sampler
	Scalar                Scalar
	Bits                  int    // of that scalar
	Format                string // such as "Rgba8"; empty when the shader names none
}
