package limit

// Compiling GLSL.
const (
	IncludedFiles   = 4096      // read or looked for by one shader
	ShaderTokens    = 1_000_000 // that one shader's macros expand to
	ShaderMessages  = 50        // shown for one shader
	CompilerSeconds = 10        // spent on one shader
	CompilerBytes   = 448 << 20 // on Linux
)

// Reflecting SPIR-V, whose types a small module can make cyclic or exponential.
const (
	TypeDepth       = 64
	InterfaceParts  = 250_000   // bindings, inputs, outputs and their types, unfolded
	BlockBytes      = 1<<31 - 1 // as declared, without a runtime array
	StageLocations  = 1024
	DescriptorArray = 1 << 20
)
