// Package limit holds every bound on what a scene may ask for. docs/limits.md lists them for users.
package limit

// Text files.
const (
	SceneBytes   = 4 << 20
	SceneDepth   = 64
	SceneValues  = 500_000 // with every alias expanded
	ShaderBytes  = 4 << 20 // with every include expanded
	IncludeDepth = 32
	SPIRVBytes   = 16 << 20
	ProfileBytes = 16 << 20
	InputBytes   = 64 << 20 // a recording
)

// The frame.
const (
	Passes         = 20_000
	Resources      = 20_000
	ExtraWindows   = 16
	UniformBytes   = 1 << 20   // one block
	Arguments      = 1_000_000 // of all passes: descriptors, uniform values, and each 16 bytes of their blocks
	LayerUses      = 1_000_000 // in the uses of several layers: each layer and level that some other use tells apart
	ExpectedFrame  = 1_000_000
	ErrorsPerScene = 200
	TriedPasses    = 20_000 // compiled in all to check a scene's input, and again its controls
)

// Loops and modules. All but the depth are totals for a scene.
const (
	Rounds         = 100_000 // of all loops; a use counts as one
	ModuleDepth    = 16
	SizeSteps      = 32              // expansions for one size: one for each link of a chain of sizes that depend on each other
	ShaderVariants = 1000            // each shader, for each set of defines
	ExpandedValues = 500_000         // keys and values that loops, modules and computed lists make
	ExpandedBytes  = 16 * SceneBytes // their text; also that which aliases repeat
	ExpandedTerms  = 500_000         // of the expressions that differ by round or use
)

// Expressions.
const (
	ExpressionBytes = 4096
	ExpressionNodes = 2000 // with every param expanded
)

// Resources.
const (
	ImageSide     = 32768
	ImageBytes    = 4 << 30
	TextureBytes  = 128 << 20 // the file
	TexturePixels = 8192 * 8192
	BufferBytes   = 1 << 30
	DataFileBytes = 256 << 20
	MeshBytes     = 128 << 20 // the file
	MeshVertices  = 4_000_000
	MeshTriangles = 4_000_000
)

// MeshSplitSteps bounds the work of cutting a mesh's concave faces into triangles.
const MeshSplitSteps = 100_000_000

// Device profiles, beside ProfileBytes.
const (
	ProfileDepth        = 64
	ProfileValues       = 500_000   // in a file and the files that it inherits from
	Profiles            = 256       // in one file
	ProfileMerges       = 2_000_000 // facts combined, over all capability blocks and inherited profiles
	ProfileSiblingBytes = 64 << 20  // searched for inherited profiles
)
