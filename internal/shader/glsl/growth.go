package glsl

import (
	"strings"

	"github.com/vkrun/vkrun/internal/base/limit"
)

// OvergrownLine returns the line at which the text's macros have expanded past the limit, or 0.
// It spots macros that double each other at once; growth through arguments is left to the compiler's limits.
func OvergrownLine(text string) int {
	if !strings.Contains(text, "define") {
		return 0
	}
	m := macroSizes{bodies: map[string]string{}, sizes: map[string]int{}}
	for l := range Lines(text) {
		if name := FirstWord(l.Argument); l.Directive == "define" && len(l.Argument)-len(name) > len(m.bodies[name]) {
			m.bodies[name] = l.Argument[len(name):]
		}
	}
	total := 0
	for l := range Lines(text) {
		if l.Directive != "" && l.Directive != "if" && l.Directive != "elif" {
			continue
		}
		for _, word := range Words(l.Text) {
			total += m.size(word, 0) - 1
		}
		if total >= limit.ShaderTokens {
			return l.Number
		}
	}
	return 0
}

type macroSizes struct {
	bodies map[string]string // the longest definition of each
	sizes  map[string]int
}

func (m *macroSizes) size(word string, depth int) int {
	const deepest = 1000
	body, isMacro := m.bodies[word]
	if !isMacro || depth > deepest {
		return 1
	}
	if m.sizes[word] == 0 {
		m.sizes[word] = 1 // a macro does not expand inside itself
		size := 1
		for _, inner := range Words(body) {
			size = min(size+m.size(inner, depth+1), limit.ShaderTokens+1)
		}
		m.sizes[word] = size
	}
	return m.sizes[word]
}
