package diag

// Code names a kind of finding. Users filter on codes, so none is ever renamed.
type Code string

// The codes, which docs/diagnostics.md explains.
const (
	Unreadable   Code = "unreadable"
	Syntax       Code = "syntax"
	Limit        Code = "limit"
	DuplicateKey Code = "duplicate-key"
	UnknownKey   Code = "unknown-key"
	MissingKey   Code = "missing-key"
	WrongType    Code = "wrong-type"
	BadValue     Code = "bad-value"
	Conflict     Code = "conflict"
	Module       Code = "module"

	UnknownName   Code = "unknown-name"
	DuplicateName Code = "duplicate-name"
	WrongKind     Code = "wrong-kind"
	Asset         Code = "asset"
	Shader        Code = "shader"
	SPIRV         Code = "spirv"
	Interface     Code = "interface"
	Unbound       Code = "unbound"
	Uniform       Code = "uniform"
	Expression    Code = "expression"

	Present         Code = "present"
	ReadBeforeWrite Code = "read-before-write"
	Discarded       Code = "discarded"
	Feedback        Code = "feedback"
	Attachment      Code = "attachment"
	Format          Code = "format"
	OutOfBounds     Code = "out-of-bounds"
	MissingBarrier  Code = "missing-barrier"
	WrongLayout     Code = "wrong-layout"
	WeakBarrier     Code = "weak-barrier"
	StageAccess     Code = "stage-access"

	Culled      Code = "culled"
	Unused      Code = "unused"
	Unsupported Code = "unsupported"
	NoCompiler  Code = "no-compiler"
	Expectation Code = "expectation"
)
