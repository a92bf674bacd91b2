package shader

import "github.com/vkrun/vkrun/internal/shader/glsl"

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

func (m *macroFacts) follow(l glsl.Line, f *file) {
	switch last := len(m.branches) - 1; {
	case l.Opens():
		m.branches = append(m.branches, nil)
	case last >= 0 && (l.Divides() || l.Directive == "endif"):
		for _, name := range m.branches[last] {
			delete(m.sure, name)
		}
		m.branches[last] = nil
		if l.Directive == "endif" {
			m.branches = m.branches[:last]
		}
	case l.Directive == "define":
		m.define(glsl.FirstWord(l.Argument), f)
	case l.Directive == "undef":
		delete(m.sure, glsl.FirstWord(l.Argument))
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
