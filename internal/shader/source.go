// Package shader turns GLSL, HLSL and SPIR-V into reflected modules, with findings that point into the user's files.
// It reads a shader and its includes, has package dialect translate the text and package toolchain compile it,
// and maps what the compiler says back to the lines that the user wrote.
package shader

import (
	"path/filepath"
	"strings"

	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/base/files"
	"github.com/vkrun/vkrun/internal/shader/dialect"
	"github.com/vkrun/vkrun/internal/shader/spirv"
	"github.com/vkrun/vkrun/internal/shader/toolchain"
)

// Language is what a shader's text is written in, as a scene spells it.
type Language = toolchain.Language

// The languages. A SPIR-V binary is known by its contents.
const (
	GLSL              = toolchain.GLSL
	HLSL              = toolchain.HLSL
	Assembly          = toolchain.Assembly
	binaryIR Language = "spv"
)

// Dialect is the API that a GLSL fragment shader was written for.
type Dialect = dialect.Dialect

// The dialects, and what a translated shader declares.
const (
	Vulkan    = dialect.Vulkan
	OpenGL    = dialect.OpenGL
	Shadertoy = dialect.Shadertoy

	LooseBlock   = dialect.LooseBlock
	TargetHeight = dialect.TargetHeight
	ChannelSizes = "iChannelResolution"
)

// Source is a shader as a scene names it.
type Source struct {
	Stage    spirv.Stage
	Path     string   // the resolved path of a file; empty for inline text
	Text     string   // inline text
	Language Language // empty for what the file's name says, else GLSL
	Entry    string   // empty for main
	Defines  []Define
	Includes []Include     // an #include finds these before any file
	Channels Channels      // of a Shadertoy shader
	Files    *files.Source // where the file and its includes are read from
	Folder   string        // the scene's folder, where includes are looked for last
	At       diag.Pos      // where the scene names the shader
	// Origin is the place in the scene of Text's first character. With a zero Line,
	// findings go to At and name the shader's line in their message.
	Origin       diag.Pos
	FullScreen   bool // the stage before it is the built-in full-screen triangle
	MayBeNearest bool // some sampler of the pass may take the nearest texel
	Minor        int  // the target is Vulkan 1.Minor, and at least 1.1
}

// Include is text that a scene holds for its shaders to share. At and Origin are as in Source.
type Include struct {
	Name, Text string
	At, Origin diag.Pos
}

// Define is a macro that GLSL or HLSL is compiled with.
type Define struct{ Name, Value string }

func (s Source) language() Language {
	if s.Language != "" {
		return s.Language
	}
	switch strings.ToLower(filepath.Ext(s.Path)) {
	case ".hlsl", ".fx":
		return HLSL
	case ".spvasm":
		return Assembly
	}
	return GLSL
}

// Result is what became of a Source.
type Result struct {
	Module      *spirv.Module // nil on failure; shared by identical sources
	Dialect     Dialect
	WrittenIn   string                  // for a report: GLSL's dialect, hlsl or spirv
	Loose       map[string]LooseUniform // the members of LooseBlock, and Shadertoy's iChannelResolution
	Files       []string                // every file read or looked for, also on failure
	Diagnostics diag.List
}

// LooseUniform is a uniform that an OpenGL or Shadertoy shader declares outside any block.
type LooseUniform struct {
	Used    bool
	Initial string // its initializer, if it has one
}
