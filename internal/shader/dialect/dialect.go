// Package dialect tells GLSL for Vulkan from GLSL for OpenGL, WebGL and Shadertoy, and translates those line for line.
// It takes text and gives text: it opens no file and runs no compiler.
package dialect

import (
	"cmp"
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
func dialectOf(text, declared string) (Dialect, signs) {
	tokens := tokenize(outlineOf(text, macrosOf(Vulkan, declared)).code)
	s := signsOf(tokens, declared)
	switch {
	case defines(tokens, "main") && !s.showOpenGL():
		return Vulkan, s
	case isShadertoy(text):
		return Shadertoy, s
	case s.showOpenGL():
		return OpenGL, s
	}
	return Vulkan, s
}

func isShadertoy(text string) bool {
	if glsl.IndexWord(text, "mainImage") < 0 {
		return false
	}
	return !defines(tokenize(outlineOf(text, macrosOf(Shadertoy, "")).code), "main")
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
