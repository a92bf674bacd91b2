package dialect

import (
	"strings"

	"github.com/vkrun/vkrun/internal/shader/glsl"
)

// Source is GLSL as its author wrote it, cleaned, and with its includes pasted in.
type Source struct {
	Text         string // without its #version line
	Version      string // the argument of that line, or ""
	Entry        string // the function to run in place of main, or ""
	IsFragment   bool   // no other stage has dialects
	FullScreen   bool   // the stage before it is the built-in full-screen triangle
	MayBeNearest bool   // some sampler of the pass may take the nearest texel
	Needs460     bool   // its stage or an extension takes GLSL 4.60
	Channels     Channels
}

// Result is GLSL for Vulkan, with a #version and a main.
type Result struct {
	Text         string
	Preamble     int // the lines before the author's, which all keep their order
	Dialect      Dialect
	Initial      map[string]string // the initializers of loose uniforms
	OwnLocations bool              // some inputs have locations that their author did not give
	Remarks      []Remark
}

// ToVulkan gives GLSL its #version and its main, and translates it if it is not for Vulkan.
func ToVulkan(source Source) Result {
	text := translated{body: source.Text}
	caller := ""
	if source.Entry != "" {
		caller = "void main() { " + source.Entry + "(); }\n"
		text.body = strings.NewReplacer("void main(", "void vkrun_main(", "void main (", "void vkrun_main (").Replace(source.Text)
	}
	dialect := Vulkan
	var remarks []Remark
	if source.IsFragment {
		dialect, remarks = choose(text.body+caller, source)
	}
	if dialect != Vulkan {
		text = translate(text.body, dialect, source)
	}
	version := source.Version
	if version == "" || (dialect != Vulkan && glsl.FirstWord(version) != "460") {
		version = "450"
		if source.Needs460 {
			version = "460"
		}
	}
	return Result{
		Text:         "#version " + version + " \n" + text.before + text.body + text.after + caller,
		Preamble:     1 + strings.Count(text.before, "\n"),
		Dialect:      dialect,
		Initial:      text.initial,
		OwnLocations: text.ownLocations,
		Remarks:      remarks,
	}
}

// choose returns the dialect that a fragment shader states, or else the one that it shows.
func choose(text string, source Source) (Dialect, []Remark) {
	stated, isStated, faults := statedDialect(text)
	switch {
	case stated == OpenGL && isShadertoy(text):
		return Shadertoy, faults
	case isStated:
		return stated, faults
	}
	shown, s := dialectOf(text, source.Version)
	return shown, append(faults, doubtsOfOrigin(text, shown, source, s)...)
}

// Functions returns the names of the functions that a cleaned text declares, in GLSL or HLSL.
func Functions(text string) (names []string) {
	tokens := tokenize(text)
	depth := 0
	for i, token := range tokens {
		depth += strings.Count(token.text, "{") - strings.Count(token.text, "}")
		followsType := i > 0 && tokens[i-1].isName() && textAt(tokens, i-2) != "define"
		hasParameters := token.isName() && textAt(tokens, i+1) == "("
		if depth == 0 && followsType && hasParameters {
			names = append(names, token.text)
		}
	}
	return names
}

// WordsOfLines returns the words on a text's lines from first to last, and those of the macros that they use.
func WordsOfLines(text string, first, last int) map[string]bool {
	macros := outlineOf(text, map[string]macro{}).macros
	found := map[string]bool{}
	for line := first; line <= last; line++ {
		addWords(found, glsl.LineOf(text, line), macros)
	}
	return found
}

func addWords(set map[string]bool, text string, macros map[string]macro) {
	for _, word := range glsl.Words(text) {
		if !set[word] {
			set[word] = true
			addWords(set, macros[word].body, macros)
		}
	}
}
