package shader

import (
	_ "embed"
	"regexp"
	"slices"
	"strings"
	"sync"
)

//go:embed shadertoy.glsl
var shadertoyInputs string

// The footer follows the user's macros, so it uses no name that one might have taken.
const shadertoyMain = "void main() { mainImage(vkrun_color, vkrun_pixel); vkrun_output = vkrun_color; }\n"

// renamePrefix marks vkrun's own identifiers, and is taken out of messages again.
const renamePrefix = "vkrun_"

type shadertoyPatterns struct{ main, outColor, loopCounter, redeclared, ownFunction *regexp.Regexp }

var patterns = sync.OnceValue(func() shadertoyPatterns {
	return shadertoyPatterns{
		main:        regexp.MustCompile(`\bvoid\s+main\s*\(`),
		outColor:    regexp.MustCompile(`\b(mainImage\s*\(\s*)out\b`),
		loopCounter: regexp.MustCompile(`\b(for *\( *(?:float|int) +\w+) *;`),
		// Functions that WebGL lacks, and that its users therefore write themselves.
		ownFunction: regexp.MustCompile(`\b(?:define|float|u?int|[iu]?vec[234])\s+(texture2D|fma|ldexp|frexp|bitCount|find[LM]SB|` +
			`bitfield(?:Reverse|Extract|Insert)|(?:un)?pack[SU]norm4x8|uaddCarry|usubBorrow)\b`),
		redeclared: regexp.MustCompile(`(?m)^ *uniform +\w+ +i(?:Resolution|Time|TimeDelta|FrameRate|SampleRate|Frame|` +
			`Mouse|Date|Channel[0-3]|ChannelTime *\[4\]|ChannelResolution *\[4\]) *;`),
	}
})

func isShadertoy(text string) bool {
	return strings.Contains(text, "mainImage") && indexWord(text, "mainImage") >= 0 && !patterns().main.MatchString(text)
}

// wrapShadertoy returns what goes before the code, the code on the same lines as it was, and what goes after.
func wrapShadertoy(code string) (before, body, after string) {
	p := patterns()
	code = p.outColor.ReplaceAllString(code, "${1}inout")              // an out parameter would drop the initial colour
	code = p.loopCounter.ReplaceAllString(code, "${1} = 0;")           // WebGL zeroes it each time the loop starts
	code = p.redeclared.ReplaceAllString(code, "precision highp int;") // a no-op, so that what follows does not start the line
	own := map[string]bool{}
	for _, match := range p.ownFunction.FindAllStringSubmatch(code, -1) {
		own[match[1]] = true
	}
	body, seen := renameWords(code, own)
	return shadertoyInputs + flippedFunctions(seen), body, shadertoyMain
}

// renameWords points names at their flipped versions, and frees those that only Vulkan's GLSL reserves.
// It also returns the words that the code has.
func renameWords(code string, own map[string]bool) (string, map[string]bool) {
	var out strings.Builder
	seen, done, keepUntil := map[string]bool{}, 0, 0
	for at, word := range words(code) {
		out.WriteString(code[done:at])
		done = at + len(word)
		switch {
		case at < keepUntil:
		case word == "layout": // in such a declaration, buffer and sampler are keywords
			keepUntil = at + strings.IndexAny(code[at:], "{;\n")
		case word == "lowp", word == "mediump": // desktop browsers ignore them, and Vulkan drivers do not
			word = "highp"
		case word == "texture2D" && !own[word] && strings.HasPrefix(strings.TrimLeft(code[done:], " "), "("):
			word = "texture"
			fallthrough
		case own[word], isFlipped(word), slices.Contains(freeInWebGL, word):
			out.WriteString(renamePrefix)
		}
		seen[word] = true
		out.WriteString(word)
	}
	out.WriteString(code[done:])
	return out.String(), seen
}

// freeInWebGL lists keywords of Vulkan's GLSL 4.50 that code written for WebGL may use as names.
var freeInWebGL = []string{
	"sampler", "samplerShadow", "sample", "buffer", "shared", "patch", "precise", "subpassInput",
	"texture1D", "texture2D", "texture3D", "textureCube", "textureBuffer", "texture2DArray", "texture2DRect",
}

// mainImagePlace returns the first of the user's lines that names mainImage.
func (u *unit) mainImagePlace() place {
	text := u.input.text
	return u.locate(1 + strings.Count(text[:max(0, indexWord(text, "mainImage"))], "\n"))
}
