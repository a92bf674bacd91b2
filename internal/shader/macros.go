package shader

import (
	"strings"

	"github.com/vkrun/vkrun/internal/base/limit"
)

// macroFacts tracks which macros are defined whatever the conditions turn out to be.
type macroFacts struct {
	sure     map[string]bool
	definer  map[string]*file // nil once two files have defined it
	branches [][]string       // for each open conditional, what became sure inside it
}

func (m *macroFacts) conditional() bool { return len(m.branches) > 0 }

// ownedBy reports whether no file but f has defined the macro so far.
func (m *macroFacts) ownedBy(name string, f *file) bool {
	definer, seen := m.definer[name]
	return name != "" && (!seen || definer == f)
}

func (m *macroFacts) follow(l line, f *file) {
	switch last := len(m.branches) - 1; {
	case l.opens():
		m.branches = append(m.branches, nil)
	case last >= 0 && (l.divides() || l.directive == "endif"):
		for _, name := range m.branches[last] {
			delete(m.sure, name)
		}
		m.branches[last] = nil
		if l.directive == "endif" {
			m.branches = m.branches[:last]
		}
	case l.directive == "define":
		m.define(firstWord(l.argument), f)
	case l.directive == "undef":
		delete(m.sure, firstWord(l.argument))
	}
}

func (m *macroFacts) define(name string, f *file) {
	if !m.ownedBy(name, f) {
		f = nil
	}
	m.definer[name] = f
	if name == "" || m.sure[name] {
		return
	}
	m.sure[name] = true
	if last := len(m.branches) - 1; last >= 0 {
		m.branches[last] = append(m.branches[last], name)
	}
}

// overgrownLine returns the line at which the text's macros have expanded past the limit, or 0.
// It spots macros that double each other at once; growth through arguments is left to the compiler's limits.
func overgrownLine(text string) int {
	if !strings.Contains(text, "define") {
		return 0
	}
	m := macroSizes{bodies: map[string]string{}, sizes: map[string]int{}}
	for l := range lines(text) {
		if name := firstWord(l.argument); l.directive == "define" && len(l.argument)-len(name) > len(m.bodies[name]) {
			m.bodies[name] = l.argument[len(name):]
		}
	}
	total := 0
	for l := range lines(text) {
		if l.directive != "" && l.directive != "if" && l.directive != "elif" {
			continue
		}
		for _, word := range words(l.text) {
			total += m.size(word, 0) - 1
		}
		if total >= limit.ShaderTokens {
			return l.number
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
		for _, inner := range words(body) {
			size = min(size+m.size(inner, depth+1), limit.ShaderTokens+1)
		}
		m.sizes[word] = size
	}
	return m.sizes[word]
}
