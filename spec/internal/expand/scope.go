package expand

// What names mean at a point of the scene: loop indexes, params and resources.

import (
	"fmt"
	"slices"
	"strings"

	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/content/expression"
	"github.com/vkrun/vkrun/spec/internal/tree"
)

const previousSuffix = ".previous"

var sectionNames = []string{"images", "buffers", "meshes", structuresSection, "windows"}

func isSection(key string) bool { return slices.Contains(sectionNames, key) }

// file is the scene, or one use of a module.
type file struct {
	root   *tree.Node
	user   *file  // nil for the scene
	prefix string // of the full names of its resources and passes, such as "glow/"
	folder string // from the scene's, with forward slashes

	params    map[string]param
	resources map[string]string // the full name of each input, and of each resource of its own
	top       *scope
	followed  map[string]bool     // the params that were taken whole, and not through an expression
	noted     map[*tree.Node]bool // the passes that SwitchedOff has the names of
}

// param is a value, and the scope that it was written in.
type param struct {
	value *tree.Node
	scope *scope
}

// scope is a round of a loop, or a file outside its loops.
type scope struct {
	file        *file
	via         *diag.Expansion // nil at the top of the scene
	outer       *scope          // set for a round
	expressions *expression.Scope
	once        *tree.Node // the once of a repeat or a use around it

	followsWindow bool // a resize changes the rounds of a loop around it
}

func (s *scope) place(at diag.Pos) diag.Pos {
	at.Via = s.via
	return at
}

func (s *scope) isIndex(name string) bool {
	for ; s.outer != nil; s = s.outer {
		if s.via.Index == name {
			return true
		}
	}
	return false
}

func (s *scope) param(name string) (param, bool) {
	p, ok := s.file.params[name]
	return p, ok && !s.isIndex(name)
}

func (s *scope) knows(name string) bool {
	_, isParam := s.file.params[name]
	return isParam || s.isIndex(name)
}

func newFile(root *tree.Node) *file {
	f := &file{
		root:      root,
		params:    map[string]param{},
		resources: map[string]string{},
		followed:  map[string]bool{},
		noted:     map[*tree.Node]bool{},
	}
	f.top = &scope{file: f}
	for name, value := range root.Get("params").Entries() {
		f.params[name.Text] = param{value, f.top}
	}
	return f
}

func (e *expander) enterScene(root *tree.Node) *scope {
	e.scene = newFile(root)
	sources := map[string]string{}
	for name, p := range e.scene.params {
		if p.value.Kind != tree.Map {
			sources[name] = sourceOf(p.value)
		}
	}
	e.scene.top.expressions = expression.NewScope(sources).WithCamera(root.Get("camera") != nil).WithMeasurer(e.ask).AtOneSize()
	return e.scene.top
}

func (f *file) usedParams(all bool) map[string]bool {
	for name := range f.params {
		f.followed[name] = all || f.followed[name] || f.top.expressions.Used(name)
	}
	return f.followed
}

// sourceOf writes a param as an expression, in which a list or a colour is a vector.
func sourceOf(n *tree.Node) string {
	if channels := tree.HexColor(n.Text); channels != nil {
		return strings.ReplaceAll(fmt.Sprint(channels), " ", ", ")
	}
	if n.Kind != tree.List {
		return n.DataText()
	}
	items := make([]string, len(n.Items))
	for i, item := range n.Items {
		items[i] = sourceOf(item)
	}
	return "[" + strings.Join(items, ", ") + "]"
}

// declareResources adds a file's images, buffers, meshes and windows to the scene's, under their full names.
func (e *expander) declareResources(s *scope) {
	declared := map[string][]*tree.Node{} // by section
	for key, written := range s.file.root.Entries() {
		if !isSection(key.Text) || written.Bad {
			continue
		}
		if e.sections[key.Text] == nil {
			e.sections[key.Text] = &tree.Node{Kind: tree.Map, Pos: written.Pos}
		}
		e.topKey = key.Text
		section := e.sections[key.Text]
		for writtenName, declaration := range written.Entries() {
			name := e.copyKey(writtenName, s)
			if full, isInput := s.file.resources[name.Text]; isInput && full != s.file.prefix+name.Text {
				e.errorf(writtenName, name.Pos, diag.DuplicateName, "%s is one of the module's inputs too", name.Text).
					Hintf("rename one of the two")
				continue
			}
			s.file.resources[name.Text] = s.file.prefix + name.Text
			name.Text = s.file.prefix + name.Text
			e.declaring = name.Text
			value := *declaration
			if key.Text != structuresSection {
				value = *e.computeIn(declaration, s, name.Text)
			}
			e.declaring = ""
			e.resolveFollows(&value, s.file)
			section.Add(name, &value)
			e.resources[name.Text] = &value
			e.sectionOf[name.Text] = key.Text
			declared[key.Text] = append(declared[key.Text], &value)
		}
	}
	for _, declaration := range declared["buffers"] {
		e.resolveAddresses(declaration, s)
	}
	for _, declaration := range declared["meshes"] {
		e.resolveBoxes(declaration, s)
	}
	e.expandStructures(declared[structuresSection], s)
}

// resolveFollows lets a module's image follow the window that is given for one of its inputs.
func (e *expander) resolveFollows(declaration *tree.Node, f *file) {
	if follows := declaration.Get("follows"); follows != nil && f.user != nil {
		resolved := *follows
		resolved.Text, _ = e.fullName(follows.Text, f)
		declaration.Items = slices.Clone(declaration.Items)
		declaration.Items[slices.Index(declaration.Items, follows)] = &resolved
	}
}

// fullName returns the resource that a name means in a file. It is false for a name that the file does not declare.
func (e *expander) fullName(name string, f *file) (string, bool) {
	full, known := e.fullResourceName(name, f)
	if !strings.Contains(name, ".") {
		return full, known
	}
	if !known {
		full, known = e.fullPartName(name, f)
	}
	if known || strings.Contains(name, "/") { // that may be of a use that comes later
		e.dotted[full] = true
	}
	return full, known
}

func (e *expander) fullResourceName(name string, f *file) (string, bool) {
	base, isPrevious := strings.CutSuffix(name, previousSuffix)
	full, known := f.resources[base]
	if use, _, isInner := strings.Cut(base, "/"); !known && isInner && e.uses[f.prefix+use] != nil {
		full = f.prefix + base
		known = true
	}
	switch {
	case !known:
		return name, false
	case isPrevious:
		return full + previousSuffix, true
	}
	return full, true
}

// resolveName gives a copied name its full form. A module cannot reach its user's resources but through its inputs.
func (e *expander) resolveName(n, written *tree.Node, s *scope) {
	full, known := e.fullName(n.Text, s.file)
	base, _, _ := cutPart(strings.TrimSuffix(n.Text, previousSuffix), e.isMesh)
	if !known && s.file.user != nil && e.resources[base] != nil {
		e.errorf(written, n.Pos, diag.UnknownName, "the module has no resource or input named %q", base).
			Hintf("a module does not see its user's resources: add %s to its inputs, and give it under with", base)
		n.Bad = true
	}
	n.Text = full
	e.names = append(e.names, n)
}
