// Package shader turns GLSL and SPIR-V files into reflected modules, with findings that point into the user's files.
package shader

import (
	"github.com/vkrun/vkrun/internal/diag"
	"github.com/vkrun/vkrun/internal/spirv"
)

// Source is a shader as a scene names it.
type Source struct {
	Stage  spirv.Stage
	Path   string   // the resolved path of a GLSL or SPIR-V file; empty for inline GLSL
	Text   string   // inline GLSL
	Folder string   // the scene's folder, where includes are looked for last
	At     diag.Pos // where the scene names the shader
	// Origin is the place in the scene of Text's first character. With a zero Line,
	// findings go to At and name the shader's line in their message.
	Origin diag.Pos
	Minor  int // the target is Vulkan 1.Minor, and at least 1.1
}

// Result is what became of a Source.
type Result struct {
	Module      *spirv.Module // nil on failure; shared by identical sources
	Shadertoy   bool          // the source was wrapped, and takes Shadertoy's inputs
	Files       []string      // every file read or looked for, also on failure
	Diagnostics diag.List
}
