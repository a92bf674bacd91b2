// Package dialect tells GLSL for Vulkan from GLSL for OpenGL, WebGL and Shadertoy, and translates those line for line.
// It takes text and gives text: it opens no file and runs no compiler.
package dialect

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/vkrun/vkrun/internal/shader/glsl"
)

// Dialect is the API that a GLSL fragment shader was written for.
type Dialect int

// The dialects.
const (
	Vulkan    Dialect = iota // also every other language and stage
	OpenGL                   // or WebGL
	Shadertoy                // WebGL 2, with a mainImage and Shadertoy's inputs
)

// String returns the dialect's name in a report.
func (d Dialect) String() string {
	return [...]string{Vulkan: "vulkan", OpenGL: "opengl", Shadertoy: "shadertoy"}[d]
}

// glVersion is the version of GLSL that a shader believes it is compiled as.
type glVersion struct {
	number int
	es     bool
}

// parseVersion reads the argument of #version. A shader without one is WebGL 1's.
func parseVersion(declared string) glVersion {
	number, err := strconv.Atoi(glsl.FirstWord(declared))
	if err != nil {
		number = 100
	}
	return glVersion{number, number == 100 || strings.HasSuffix(declared, " es")}
}

// isLegacy reports whether the version is from before texture() and in and out variables.
func (v glVersion) isLegacy() bool { return v.number < 130 }

// webGLExtensions are part of later GLSL, whose compilers therefore do not know them.
var webGLExtensions = []string{"GL_OES_standard_derivatives", "GL_EXT_shader_texture_lod", "GL_EXT_frag_depth", "GL_EXT_draw_buffers"}

// environmentMacros are those by which a shader can tell OpenGL from Vulkan.
var environmentMacros = []string{"GL_ES", "VULKAN", "GL_core_profile"}

func (v glVersion) macros() map[string]macro {
	macros := map[string]macro{"__VERSION__": {body: strconv.Itoa(v.number)}, "GL_FRAGMENT_PRECISION_HIGH": {body: "1"}}
	if v.es {
		macros["GL_ES"] = macro{body: "1"}
	} else if v.number >= 150 {
		macros["GL_core_profile"] = macro{body: "1"}
	}
	for _, name := range webGLExtensions {
		if v.number == 100 {
			macros[name] = macro{body: "1"}
		}
	}
	return macros
}

func macrosOf(dialect Dialect, declared string) map[string]macro {
	switch dialect {
	case OpenGL:
		return parseVersion(declared).macros()
	case Shadertoy:
		macros := glVersion{300, true}.macros()
		macros["HW_PERFORMANCE"] = macro{body: "1"}
		return macros
	}
	macros := parseVersion(cmp.Or(declared, "450")).macros()
	macros["VULKAN"] = macro{body: "100"}
	return macros
}

// dialectOf tells the dialect of a fragment shader, given the argument of its #version.
func dialectOf(text, declared string) Dialect {
	asVulkan := outlineOf(text, macrosOf(Vulkan, declared))
	tokens := tokenize(asVulkan.code)
	forOpenGL := showsOpenGL(tokens, declared)
	if defines(tokens, "main") && !forOpenGL {
		return Vulkan
	}
	if glsl.IndexWord(text, "mainImage") >= 0 && !defines(tokenize(outlineOf(text, macrosOf(Shadertoy, declared)).code), "main") {
		return Shadertoy
	}
	if forOpenGL {
		return OpenGL
	}
	return Vulkan
}

// defines reports whether a void function of that name has a body.
func defines(tokens []lexeme, name string) bool {
	for i, token := range tokens {
		if token.text == name && isVoidFunction(tokens, i) && afterParameters(tokens, i) != ";" {
			return true
		}
	}
	return false
}

// showsOpenGL looks for what only OpenGL allows. A Vulkan shader that merely lacks a binding or a location is
// left to get its error, since taking it for OpenGL would turn its picture over.
func showsOpenGL(tokens []lexeme, declared string) bool {
	var locatedOutput, numbered, forVulkan, forOpenGL, looseSampler, looseInput bool
	for _, d := range globalsOf(tokens) {
		located := d.has("location")
		locatedOutput = locatedOutput || d.storage == "out" && located
		numbered = numbered || d.has("binding") || d.storage == "in" && located
		forVulkan = forVulkan || d.has("set") || d.has("push_constant") || d.has("input_attachment_index")
		forOpenGL = forOpenGL || d.isLoose() || d.storage == "varying" || d.storage == "out" && !located && !d.isBuiltIn()
		looseInput = looseInput || d.storage == "in" && !located && !d.isBuiltIn()
		looseSampler = looseSampler || d.storage == "uniform" && !d.has("binding")
	}
	writesBuiltIn := slices.ContainsFunc(tokens, func(t lexeme) bool { return t.text == "gl_FragColor" || t.text == "gl_FragData" })
	version := parseVersion(cmp.Or(declared, "450"))
	switch {
	case forVulkan:
		return false
	case forOpenGL, writesBuiltIn && !locatedOutput, version.number < 140, version.number == 300:
		return true
	case looseSampler && !numbered:
		return version.number < 450 || strings.HasSuffix(declared, "core")
	}
	// The version alone is no sign: a shader of version 330 that is valid for Vulkan keeps Vulkan's origin.
	return looseInput && version.number <= 330 && !version.es && !numbered
}
