package dialect

// Translates a fragment shader for OpenGL, WebGL or Shadertoy into GLSL for Vulkan, line for line.

import (
	_ "embed"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/vkrun/vkrun/internal/shader/glsl"
)

const (
	// Prefix marks vkrun's own identifiers, and is taken out of messages and reflection again.
	Prefix = "vkrun_"
	// LoosePrefix begins the name of the block around each declaration of loose uniforms.
	LoosePrefix = Prefix + "loose_"

	// LooseBlock is the name of the block that holds the loose uniforms of an OpenGL or Shadertoy shader.
	LooseBlock = "LooseUniforms"
	// TargetHeight is the member of that block by which gl_FragCoord is turned over.
	TargetHeight = "gl_TargetHeight"
)

//go:embed opengl.glsl
var openGLHelpers string

// translation gathers what an OpenGL shader needs changed.
type translation struct {
	dialect    Dialect
	version    glVersion
	fullScreen bool
	macros     map[string]macro
	tokens     []lexeme
	counts     map[string]int // of each word in the whole text

	edits                   []edit
	binding                 int // the next free one
	looseBinding            int // shared by the blocks of loose uniforms, until they are merged
	inputAt, outputAt       int // the next free locations
	usesScreen              bool
	upperLeft, wholeCenters bool // as gl_FragCoord is declared
	uniforms                map[string]bool
	initial                 map[string]string // the initializers of loose uniforms
}

// translated is the text for the compiler. The body has the lines of the user's text.
type translated struct {
	before, body, after string
	initial             map[string]string
	ownLocations        bool
}

func translate(text string, dialect Dialect, source Source) translated {
	declared := source.Version
	predefined := macrosOf(dialect, declared)
	text = mendDirectives(text)
	outline := outlineOf(text, predefined)
	t := translation{
		dialect:    dialect,
		version:    parseVersion(declared),
		fullScreen: source.FullScreen,
		macros:     outline.macros,
		tokens:     tokenize(outline.code),
		counts:     map[string]int{},
		uniforms:   map[string]bool{},
		initial:    map[string]string{},
	}
	for _, word := range glsl.Words(text) {
		t.counts[word]++
	}
	if dialect == Shadertoy {
		t.version = glVersion{300, true}
		t.binding = shadertoyBindings
	}
	names := newRenamer(text, &t)
	t.declareGlobals(names)
	t.edits = append(t.edits, zeroLocals(text, t.tokens, t.macros)...)
	t.edits = append(t.edits, dropUnfoldableConst(t.tokens, t.macros)...)
	t.edits = append(t.edits, names.edits()...)

	result := translated{body: edited(text, t.edits), initial: t.initial, ownLocations: t.inputAt > 0}
	for _, name := range slices.Sorted(maps.Keys(predefined)) {
		if name != "GL_FRAGMENT_PRECISION_HIGH" { // the compiler defines it
			result.before += fmt.Sprintf("#define %s %s\n", names.of(name, false), predefined[name].body)
		}
	}
	if dialect == Shadertoy {
		result.before += shadertoyPreamble(t.tokens, source.Channels)
		for _, dim := range source.Channels {
			names.seen["sampler"+dim] = true
		}
		result.after = shadertoyFooter(text)
	} else {
		result.before += t.builtIns(text)
	}
	result.before += openGLHelpers + flippedFunctions(names.seen, source.MayBeNearest)
	return result
}

// builtIns declares what OpenGL has and Vulkan lacks, as far as the shader uses it.
func (t *translation) builtIns(text string) string {
	var out strings.Builder
	centering := ""
	if t.wholeCenters {
		centering = " - vec4(0.5, 0.5, 0, 0)"
	}
	switch {
	case t.upperLeft:
		fmt.Fprintf(&out, "#define vkrun_gl_FragCoord (gl_FragCoord%s)\n", centering)
	case t.counts["gl_FragCoord"] > 0:
		fmt.Fprintf(&out, "layout(binding = %d) uniform %s { float vkrun_%s; };\n", t.looseBinding, LoosePrefix, TargetHeight)
		fmt.Fprintf(&out, "vec4 vkrun_gl_FragCoord = vec4(gl_FragCoord.x, vkrun_%s - gl_FragCoord.y, gl_FragCoord.zw)%s;\n", TargetHeight, centering)
	}
	fixedInputs := t.fullScreen && t.counts["gl_TexCoord"]+t.counts["gl_Color"] > 0
	if t.usesScreen || fixedInputs {
		out.WriteString("layout(location = 0) in vec2 vkrun_screen_uv;\n")
	}
	if fixedInputs {
		out.WriteString("vec4 vkrun_gl_TexCoord[1] = {vec4(vkrun_screen_uv.x, 1.0 - vkrun_screen_uv.y, 0, 1)}, vkrun_gl_Color = vec4(1);\n")
	}
	if t.outputAt > 0 { // any gl_FragColor is in a branch for older versions
		return out.String()
	}
	if count := fragDataCount(text); count > 0 {
		fmt.Fprintf(&out, "layout(location = 0) out vec4 vkrun_gl_FragData[%d];\n#define vkrun_gl_FragColor vkrun_gl_FragData[0]\n", count)
	} else {
		out.WriteString("layout(location = 0) out vec4 vkrun_gl_FragColor;\n")
	}
	return out.String()
}

// fragDataCount returns one more than the highest index of gl_FragData.
func fragDataCount(text string) (count int) {
	for _, after := range strings.Split(text, "gl_FragData")[1:] {
		index, _ := strconv.Atoi(glsl.FirstWord(strings.TrimLeft(after, " [")))
		count = max(count, min(index, 31)+1)
	}
	return count
}

func (t *translation) nextBinding() int {
	t.binding++
	return t.binding - 1
}

// declareGlobals gives uniforms their blocks and bindings, and inputs and outputs their locations.
func (t *translation) declareGlobals(names *renamer) {
	globals := globalsOf(t.tokens)
	for i, token := range t.tokens {
		if number, err := strconv.ParseUint(textAt(t.tokens, i+2), 0, 16); err == nil && token.text == "binding" {
			t.binding = max(t.binding, int(number)+1)
		}
	}
	t.looseBinding = t.nextBinding()
	for _, g := range globals {
		for _, d := range g.declarators {
			t.uniforms[d.name.text] = t.uniforms[d.name.text] || g.storage == "uniform"
		}
	}
	for _, g := range globals {
		switch {
		case g.isBuiltIn() && g.declarators[0].name.text == "gl_FragCoord":
			t.upperLeft = g.has("origin_upper_left")
			t.wholeCenters = g.has("pixel_center_integer")
			t.edits = append(t.edits, edit{g.from, g.to, ""})
		case g.isBuiltIn(), g.has("binding"), g.has("push_constant"):
		case g.isBlock() && g.storage == "uniform":
			t.edits = append(t.edits, edit{g.from, g.from, fmt.Sprintf("layout(binding = %d) ", t.nextBinding())})
		case g.isBlock() && !g.has("location"):
			t.edits = append(t.edits, edit{g.from, g.from, fmt.Sprintf("layout(location = %d) ", t.inputAt)})
			t.inputAt += 8 // Link moves it to its output
		case !g.isBlock():
			// It starts with a statement that does nothing, so that a directive after it cannot start the line.
			text := "precision highp int;"
			for _, d := range g.declarators {
				text += " " + t.declare(g, d, names)
			}
			t.edits = append(t.edits, edit{g.from, g.to, text})
		}
	}
}

// declare returns one variable of a declaration as Vulkan needs it.
func (t *translation) declare(g global, d declarator, names *renamer) string {
	name := d.name.text
	variable := names.spelled(g.typeName) + " " + names.of(name, false) + names.spelled(d.lengths)
	qualifiers := names.spelled(g.qualifiers)
	switch {
	case g.storage == "uniform" && t.dialect == Shadertoy && slices.Contains(shadertoyInputs, name):
		return ""
	case g.isLoose():
		if d.value != nil {
			t.initial[name] = spelled(t.expanded(d.value))
		}
		return fmt.Sprintf("layout(binding = %d) uniform %s%d { %s; };", t.looseBinding, LoosePrefix, d.name.at, variable)
	case g.storage == "uniform":
		layout := ""
		if strings.Contains(g.typeName[0].text, "image") && g.layout != nil { // its format
			layout = ", " + spelled(g.layout)
		}
		return fmt.Sprintf("layout(binding = %d%s) %s uniform %s;", t.nextBinding(), layout, qualifiers, variable)
	case g.storage == "out":
		return t.locate(g, d, &t.outputAt) + " " + qualifiers + " out " + variable + ";"
	case t.counts[name] == 1: // OpenGL lets an input that is never read have no output
		return ""
	case t.fullScreen && t.dialect == OpenGL && g.typeName[0].text == "vec2" && len(d.lengths) == 0:
		t.usesScreen = true
		return variable + " = vkrun_flip(vkrun_screen_uv);"
	case g.has("location"):
		return "layout(" + spelled(g.layout) + ") " + qualifiers + " in " + variable + ";"
	}
	return t.locate(g, d, &t.inputAt) + " " + qualifiers + " in " + variable + ";"
}

// locate returns a variable's layout: its own, or the next free location.
func (t *translation) locate(g global, d declarator, next *int) string {
	at := *next
	count := 1
	if name := g.typeName[0].text; strings.HasPrefix(name, "mat") && len(name) > 3 {
		count = int(name[3] - '0')
	}
	if length, err := strconv.ParseUint(textAt(t.expanded(d.lengths), 1), 0, 8); err == nil {
		count *= int(length)
	}
	*next += count
	if g.has("location") {
		return "layout(" + spelled(g.layout) + ")"
	}
	return fmt.Sprintf("layout(location = %d)", at)
}

// expanded replaces the macros without parameters, one level deep.
func (t *translation) expanded(tokens []lexeme) []lexeme {
	var text strings.Builder
	done := 0
	written := spelled(tokens)
	for at, word := range glsl.Words(written) {
		if m, isMacro := t.macros[word]; isMacro && m.parameters == nil {
			text.WriteString(written[done:at] + m.body)
			done = at + len(word)
		}
	}
	return tokenize(text.String() + written[done:])
}
