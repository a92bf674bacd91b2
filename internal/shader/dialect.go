package shader

// Tells GLSL for Vulkan from GLSL for OpenGL, WebGL and Shadertoy.

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
)

// Dialect is the API that a GLSL fragment shader was written for.
type Dialect int

// The dialects.
const (
	Vulkan    Dialect = iota // also every other language and stage
	OpenGL                   // or WebGL
	Shadertoy                // WebGL 2, with a mainImage and Shadertoy's inputs
)

// glVersion is the version of GLSL that a shader believes it is compiled as.
type glVersion struct {
	number int
	es     bool
}

// parseVersion reads the argument of #version. A shader without one is WebGL 1's.
func parseVersion(declared string) glVersion {
	number, err := strconv.Atoi(firstWord(declared))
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
	forOpenGL, hasMain := showsOpenGL(tokens, declared), defines(tokens, "main")
	if hasMain && !forOpenGL {
		return Vulkan
	}
	if indexWord(text, "mainImage") >= 0 && !defines(tokenize(outlineOf(text, macrosOf(Shadertoy, declared)).code), "main") {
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
		if token.text == name && textAt(tokens, i-1) == "void" && textAt(tokens, i+1) == "(" && textAt(tokens, skipTo(tokens, i+2, "")+1) != ";" {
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

// global is a declaration of uniforms, inputs or outputs.
type global struct {
	from, to    int      // its offsets: with the semicolon, or up to a block's brace
	layout      []lexeme // inside the parentheses
	qualifiers  []lexeme // such as flat and highp
	storage     string   // uniform, in, out or varying
	typeName    []lexeme // with any lengths
	declarators []declarator
}

func (g global) has(layoutName string) bool {
	return slices.ContainsFunc(g.layout, func(t lexeme) bool { return t.text == layoutName })
}

func (g global) isBlock() bool { return g.declarators == nil }
func (g global) isBuiltIn() bool {
	return !g.isBlock() && strings.HasPrefix(g.declarators[0].name.text, "gl_")
}

// isLoose reports whether it declares uniforms that are data, outside a block.
func (g global) isLoose() bool {
	return g.storage == "uniform" && !g.isBlock() && !g.isOpaque() && !g.has("binding")
}

func (g global) isOpaque() bool {
	name := g.typeName[0].text
	return slices.ContainsFunc([]string{"sampler", "image", "texture", "subpassInput", "atomic_uint", "accelerationStructure"}, func(kind string) bool {
		return strings.HasPrefix(name, kind) || strings.HasPrefix(name, "i"+kind) || strings.HasPrefix(name, "u"+kind)
	})
}

// globalsOf finds the declarations that begin a statement with their qualifiers.
func globalsOf(tokens []lexeme) (globals []global) {
	for i := range tokens {
		if before := textAt(tokens, i-1); before == "" || before == ";" || before == "}" {
			if g, ok := globalAt(tokens, i); ok {
				globals = append(globals, g)
			}
		}
	}
	return globals
}

func globalAt(tokens []lexeme, i int) (global, bool) {
	g := global{from: tokens[i].at}
qualifiers:
	for ; ; i++ {
		switch word := textAt(tokens, i); word {
		case "layout":
			if textAt(tokens, i+1) != "(" {
				return g, false
			}
			end := skipTo(tokens, i+2, "")
			g.layout = append(g.layout, tokens[i+2:end]...)
			i = end
		case "uniform", "in", "out", "varying":
			g.storage = word
		case "flat", "smooth", "noperspective", "centroid", "sample", "invariant", "highp", "mediump", "lowp",
			"readonly", "writeonly", "coherent", "volatile", "restrict":
			g.qualifiers = append(g.qualifiers, tokens[i])
		default:
			break qualifiers
		}
	}
	if g.storage == "" || i >= len(tokens) || !tokens[i].isName() {
		return g, false
	}
	end := skipLengths(tokens, i+1)
	g.typeName = tokens[i:end]
	if textAt(tokens, end) == "{" {
		g.to = tokens[end].at
		return g, true
	}
	g.declarators, end = declaratorsAt(tokens, end)
	g.to = tokens[end].end()
	return g, g.declarators != nil
}
