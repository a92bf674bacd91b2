package dialect

// Points an OpenGL shader's names at vkrun's versions of them, and frees those that only Vulkan's GLSL has taken.

import (
	"slices"
	"strings"
)

// freeInWebGL lists keywords of Vulkan's GLSL 4.50 that code written for WebGL or older OpenGL may use as names.
const freeInWebGL = " sampler samplerShadow sample buffer shared patch precise subpassInput subroutine " +
	"texture1D texture2D texture3D textureCube textureBuffer texture1DArray texture2DArray texture2DRect texture2DMS "

// freeInLegacy adds those of the versions before 1.30.
const freeInLegacy = " active common filter partition resource smooth noperspective centroid coherent restrict readonly writeonly " +
	"uint uvec2 uvec3 uvec4 image1D image2D image3D "

// newerFunctions lists built-in functions that WebGL 2 lacks, and that its users therefore write themselves.
const newerFunctions = " texture2D textureCube fma ldexp frexp bitCount findLSB findMSB bitfieldReverse bitfieldExtract bitfieldInsert " +
	"packSnorm4x8 packUnorm4x8 unpackSnorm4x8 unpackUnorm4x8 uaddCarry usubBorrow umulExtended imulExtended min3 max3 mid3 " +
	"noise1 noise2 noise3 noise4 barrier memoryBarrier imageLoad imageStore imageSize pack16 pack32 pack64 unpack8 unpack16 unpack32 " +
	"dFdxFine dFdxCoarse fwidthFine fwidthCoarse average absoluteDifference addSaturate subtractSaturate countLeadingZeros countTrailingZeros "

// newerThanLegacy adds those that WebGL 1 lacks.
const newerThanLegacy = " inverse transpose determinant outerProduct round roundEven trunc modf isnan isinf " +
	"sinh cosh tanh asinh acosh atanh textureSize "

func listed(list, word string) bool { return strings.Contains(list, " "+word+" ") }

// modernSampling returns the function that has replaced one such as texture2DLodEXT, or "".
func modernSampling(word string) string {
	for _, old := range []string{"texture1D", "texture2D", "texture3D", "textureCube"} {
		if form, found := strings.CutPrefix(word, old); found {
			form = strings.TrimSuffix(strings.TrimSuffix(form, "EXT"), "ARB")
			if listed("  Lod Grad Proj ProjLod ProjGrad ", form) {
				return "texture" + form
			}
		}
	}
	return ""
}

type renamer struct {
	translation *translation
	tokens      []lexeme        // of the whole text, directives too
	own         map[string]bool // functions and macros that the shader defines
	seen        map[string]bool // the words that it has, after modernSampling
}

func newRenamer(text string, t *translation) *renamer {
	r := &renamer{translation: t, tokens: tokenize(text), own: map[string]bool{}, seen: map[string]bool{}}
	for name := range t.macros {
		r.own[name] = true
	}
	for i, token := range t.tokens {
		followsType := i > 0 && t.tokens[i-1].isName()
		if followsType && textAt(t.tokens, i+1) == "(" && afterParameters(t.tokens, i) == "{" {
			r.own[token.text] = true
		}
	}
	return r
}

// of returns what stands for a word, which may be followed by a parenthesis.
func (r *renamer) of(word string, called bool) string {
	t := r.translation
	if modern := modernSampling(word); modern != "" && r.meansBuiltIn(word, called) {
		r.seen[modern] = true
		return Prefix + modern
	}
	r.seen[word] = true
	switch {
	case word == "lowp", word == "mediump": // desktop browsers ignore them, and Vulkan drivers do not
		return "highp"
	case word == "__VERSION__": // two underscores are reserved
		return Prefix + "VERSION"
	case word == "gl_FragDepthEXT":
		return "gl_FragDepth"
	case r.hidesSampling(word, called):
		return Prefix + Prefix + word
	case isFlipped(word), r.isTakenInVulkan(word, called):
		return Prefix + word
	case slices.Contains(environmentMacros, word), slices.Contains(webGLExtensions, word):
		return Prefix + word
	case t.dialect == OpenGL && listed(" gl_FragColor gl_FragData gl_TexCoord gl_Color ", word):
		return Prefix + word
	}
	return word
}

// meansBuiltIn reports whether a word such as texture2D is the old function, and not a name of the shader's own.
func (r *renamer) meansBuiltIn(word string, called bool) bool {
	if r.own[word] {
		return false
	}
	return called || r.translation.dialect == OpenGL && !r.translation.uniforms[word]
}

// hidesSampling reports whether the word is the shader's own texture, which must not hide what its texture2D() becomes.
func (r *renamer) hidesSampling(word string, called bool) bool {
	if !isFlipped(word) || !strings.HasPrefix(word, "tex") {
		return false
	}
	isFunction := r.translation.version.isLegacy() && r.own[word]
	isUniform := r.translation.uniforms[word] && !called
	return isFunction || isUniform
}

// isTakenInVulkan reports whether a name that was free for the shader is a keyword or a function of Vulkan's GLSL.
func (r *renamer) isTakenInVulkan(word string, called bool) bool {
	version := r.translation.version
	switch {
	case listed(freeInWebGL, word), r.own[word] && listed(newerFunctions, word):
		return true
	case !version.isLegacy():
		return false
	case r.own[word] && listed(newerThanLegacy, word):
		return true
	}
	isVariable := !called && !isTypeName(word)
	return version.es && isVariable && listed(freeInLegacy, word)
}

// spelled is the function of that name, with each word renamed.
func (r *renamer) spelled(tokens []lexeme) string {
	texts := make([]string, len(tokens))
	for i, token := range tokens {
		texts[i] = r.of(token.text, false)
	}
	return strings.Join(texts, " ")
}

func (r *renamer) edits() (edits []edit) {
	hasLengthMember := false
	for i, token := range r.tokens {
		if token.text == "length" && textAt(r.tokens, i-1) == "." && textAt(r.tokens, i+1) != "(" {
			hasLengthMember = true
		}
	}
	keepUntil := 0
	for i, token := range r.tokens {
		called := textAt(r.tokens, i+1) == "("
		isLengthMember := hasLengthMember && token.text == "length" && !called
		isEmptyCall := called && textAt(r.tokens, i+2) == ")" && textAt(r.tokens, i-1) != "define"
		switch {
		case !token.isName():
			continue
		case isLengthMember && textAt(r.tokens, i-2) != "define": // glslang takes every .length for the method
			edits = append(edits, edit{token.at, token.at, Prefix})
		case token.text == "layout" && called: // in such a declaration, buffer, shared and sampler are keywords
			keepUntil = skipTo(r.tokens, i, "{")
		case isEmptyCall && len(r.translation.macros[token.text].parameters) == 1:
			at := r.tokens[i+2].at // glslang takes F() for a call without arguments, and WebGL for one with an empty one
			edits = append(edits, edit{at, at, Prefix + "nothing"})
		}
		if name := r.of(token.text, called); name != token.text && i >= keepUntil {
			edits = append(edits, edit{token.at, token.end(), name})
		}
	}
	return edits
}
