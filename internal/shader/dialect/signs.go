package dialect

import (
	"cmp"
	"slices"
	"strings"
)

// signs is what a fragment shader shows of the API that it was written for.
type signs struct {
	declared string // the argument of #version
	version  glVersion

	// Vulkan allows none of these. Each is the name in the first declaration of its sort, or nil.
	looseUniform, unlocatedOutput, unlocatedInput, unboundUniform *lexeme
	hasVarying, writesFragColor                                   bool

	// Vulkan needs these, and later OpenGL allows them.
	locatedOutput, locatedInput, hasBinding bool

	onlyVulkan bool // it has a set, push constants or an input attachment
}

func signsOf(tokens []lexeme, declared string) signs {
	s := signs{declared: declared, version: parseVersion(cmp.Or(declared, "450"))}
	for _, g := range globalsOf(tokens) {
		s.note(g)
	}
	s.writesFragColor = slices.ContainsFunc(tokens, func(t lexeme) bool { return t.text == "gl_FragColor" || t.text == "gl_FragData" })
	return s
}

func (s *signs) note(g global) {
	s.hasBinding = s.hasBinding || g.has("binding")
	if g.has("set") || g.has("push_constant") || g.has("input_attachment_index") {
		s.onlyVulkan = true
	}
	switch located := g.has("location"); {
	case g.storage == "varying":
		s.hasVarying = true
	case g.isLoose():
		s.looseUniform = cmp.Or(s.looseUniform, g.name())
	case g.storage == "uniform" && !g.has("binding"):
		s.unboundUniform = cmp.Or(s.unboundUniform, g.name())
	case g.storage == "out" && located:
		s.locatedOutput = true
	case g.storage == "in" && located:
		s.locatedInput = true
	case g.isBuiltIn():
	case g.storage == "out":
		s.unlocatedOutput = cmp.Or(s.unlocatedOutput, g.name())
	case g.storage == "in":
		s.unlocatedInput = cmp.Or(s.unlocatedInput, g.name())
	}
}

// surelyOpenGL reports whether it has something that no slip in a Vulkan shader would give.
func (s signs) surelyOpenGL() bool {
	isOldVersion := s.version.number < 140 || s.version.number == 300
	return isOldVersion || s.hasVarying || s.writesFragColor && !s.locatedOutput
}

// showOpenGL reports whether the shader is taken for OpenGL's. A Vulkan shader that merely lacks a binding or
// an input's location is left to get its error, since taking it for OpenGL's would turn its picture over.
func (s signs) showOpenGL() bool {
	switch {
	case s.onlyVulkan:
		return false
	case s.surelyOpenGL(), s.looseUniform != nil, s.unlocatedOutput != nil:
		return true
	case s.hasBinding, s.locatedInput:
		return false
	case s.unboundUniform != nil:
		return s.version.number < 450 || strings.HasSuffix(s.declared, "core")
	}
	// The version alone is no sign: a shader of version 330 that is valid for Vulkan keeps Vulkan's origin.
	return s.unlocatedInput != nil && s.version.number <= 330 && !s.version.es
}

// slip is a declaration that Vulkan refuses, and what would mend it.
type slip struct {
	name       *lexeme
	fault, fix string
}

// slips returns one of each sort that the shader has.
func (s signs) slips() []slip {
	return slices.DeleteFunc([]slip{
		{s.looseUniform, "is a uniform outside any block", "put it in a block with a binding"},
		{s.unlocatedOutput, "is an output without a location", "give it a layout(location = N)"},
		{s.unboundUniform, "has no binding", "give it a layout(binding = N)"},
		{s.unlocatedInput, "is an input without a location", "give it a layout(location = N)"},
	}, func(found slip) bool { return found.name == nil })
}

// habitsOfVulkan counts the sorts of thing that every Vulkan shader has, and few of OpenGL's.
func (s signs) habitsOfVulkan() (count int) {
	isNewVersion := s.version.number >= 450 || s.version.es
	hasProfile := strings.HasSuffix(s.declared, "core") || strings.HasSuffix(s.declared, "compatibility")
	hasOutput := s.locatedOutput || s.unlocatedOutput != nil // WebGL 1 has no #version either, but declares none
	hasPlainVersion := isNewVersion && !hasProfile && hasOutput
	for _, has := range []bool{s.locatedInput, s.hasBinding, isNewVersion && s.locatedOutput, hasPlainVersion} {
		if has {
			count++
		}
	}
	return count
}

// likelySlip returns what has made the shader OpenGL's, if it is as likely to be a Vulkan shader with a mistake.
func (s signs) likelySlip() (slip, bool) {
	slips := s.slips()
	if s.surelyOpenGL() || len(slips) == 0 || len(slips) > s.habitsOfVulkan() {
		return slip{}, false
	}
	return slips[0], true
}

// isVulkanByChance reports whether a shader that is valid for Vulkan has a version of OpenGL's, and nothing that that lacks.
func (s signs) isVulkanByChance() bool {
	isOpenGLVersion := s.version.number < 420 && !s.version.es
	isNumbered := s.onlyVulkan || s.hasBinding || s.locatedInput
	return isOpenGLVersion && !isNumbered
}
