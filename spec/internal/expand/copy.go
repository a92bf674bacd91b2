package expand

// Copies a written value for one round or use.

import (
	"path"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/spec/internal/tree"
)

// role is what text means under a key, where it is no expression.
type role int

const (
	isText      role = iota
	isResource       // the name of an image, a buffer or a mesh
	isAttribute      // of a mesh, unless a buffer has that name
	isLabel          // the name of a pass
	isPath
	isVerbatim
)

// under returns the role of text under a key of the schema's.
func (r role) under(key string) role {
	switch {
	case tree.IsPathKey(key):
		return isPath
	case tree.IsVerbatimKey(key):
		return isVerbatim
	case r == isText:
		return isText
	case key == "name" || key == "after":
		return isLabel
	case key == "attributes":
		return isAttribute
	}
	return isResource
}

// computeIn expands a value that names no resources. At the top of the scene, one with nothing to compute is not copied.
func (e *expander) computeIn(n *tree.Node, s *scope, name string) *tree.Node {
	if s.via == nil && !computes(n) {
		return n
	}
	return e.copy(n, s, isText, name)
}

func computes(n *tree.Node) bool {
	return n.Computed || mayNameParam(n) || hasLoopsOrConditions(n) || slices.ContainsFunc(n.Items, computes)
}

// mayNameParam reports whether a truth value is written as a word such as on, which a param of that name would take over.
func mayNameParam(n *tree.Node) bool {
	if n.Kind != tree.Bool && n.Rule != nil || len(n.Text) > len("yes") {
		return false
	}
	_, isTruth := tree.ParseBool(n.Text)
	return isTruth
}

// clone copies one node without what it holds.
func (e *expander) clone(n *tree.Node, s *scope) *tree.Node {
	c := *n
	c.Items = nil
	c.Keys = nil
	if s.via != nil {
		c.Pos.Via = s.via
		e.spend(n, c.Pos)
	}
	return &c
}

func (e *expander) copyKey(key *tree.Node, s *scope) *tree.Node {
	c := e.clone(key, s)
	e.interpolate(c, key, s)
	return c
}

// copy expands a value. Messages call it name.
func (e *expander) copy(n *tree.Node, s *scope, r role, name string) *tree.Node {
	c := e.clone(n, s)
	if e.stopped {
		return c
	}
	if _, isParam := s.file.params[n.Text]; isParam && mayNameParam(n) {
		c.Kind = tree.String
		c.Text = "(" + n.Text + ")"
		if n.Rule == nil { // a uniform, which is worked out later
			return c
		}
		return e.compute(c, n, s, name)
	}
	if n.Kind == tree.String && !n.Bad {
		return e.copyText(c, n, s, r, name)
	}
	c.Items = make([]*tree.Node, 0, len(n.Items))
	for i, item := range n.Items {
		if e.stopped {
			break
		}
		if n.Kind == tree.List {
			c.Items = append(c.Items, e.copy(item, s, r, name))
			continue
		}
		key := n.Keys[i]
		inner := r
		if n.Rule != nil && n.Rule.HasKey(key.Text) {
			inner = r.under(key.Text)
		}
		if s.via != nil {
			key = e.copyKey(key, s)
		}
		if hasLoopsOrConditions(item) {
			c.Add(key, e.flatten(item, s, inner))
		} else {
			c.Add(key, e.copy(item, s, inner, key.Text))
		}
	}
	return c
}

func (e *expander) copyText(c, written *tree.Node, s *scope, r role, name string) *tree.Node {
	if strings.Contains(c.Text, "\n") && (r == isPath || r == isVerbatim) { // a shader
		return c
	}
	e.interpolate(c, written, s)
	if c.Bad {
		return c
	}
	full, isDeclared := e.fullName(c.Text, s.file)
	takesText := c.Rule != nil && c.Rule.TakesAnyText()
	namesResource := isDeclared && r == isResource
	switch {
	case c.Computed && (!takesText || !namesResource && isComputed(c.Text, s, r)):
		return e.compute(c, written, s, name)
	case c.Rule == nil: // a uniform, to which a buffer's name gives its address
		if r == isResource && e.mayNameBuffer(c.Text, s) {
			c.MayNameBuffer = true
			e.resolveName(c, written, s)
		}
	case !takesText:
	case r == isResource:
		e.resolveName(c, written, s)
	case r == isAttribute && isDeclared && e.sectionWith(full) == "buffers":
		e.resolveName(c, written, s)
		if s.file.user != nil { // the user's name for it may be that of a mesh's attribute
			long := &tree.Node{Kind: tree.Map, Pos: c.Pos}
			long.Add(text("buffer", c.Pos), c)
			return long
		}
	case r == isLabel && c.Text != "":
		c.Text = s.file.prefix + c.Text
	case r == isPath:
		c.Text = s.file.fromScene(c.Text)
	}
	return c
}

// fromScene rewrites a path of the file's as one of the scene's.
func (f *file) fromScene(name string) string {
	slashed := strings.ReplaceAll(name, `\`, "/")
	if hasDrive := len(slashed) > 2 && slashed[1:3] == ":/"; f.folder == "" || path.IsAbs(slashed) || hasDrive {
		return name
	}
	return path.Join(f.folder, slashed)
}

// interpolate replaces each ${expression}. Outside loops and modules the text stays, as it always has.
func (e *expander) interpolate(c, written *tree.Node, s *scope) {
	if s.via == nil || !strings.Contains(c.Text, "${") {
		return
	}
	var made strings.Builder
	for rest := c.Text; ; {
		before, after, found := strings.Cut(rest, "${")
		made.WriteString(before)
		if !found {
			c.Text = made.String()
			c.Pos.Span.Form = diag.Opaque
			return
		}
		source, tail, closed := strings.Cut(after, "}")
		inner := *c
		inner.Text = source
		before = c.Text[:len(c.Text)-len(after)]
		inner.Pos = c.Pos.Part(utf8.RuneCountInString(before), len(c.Text)) // its end is not known until it is parsed
		if !closed {
			e.errorf(written, c.Pos, diag.Expression, "this ${ is never closed").Hintf("close it, as in level${i}")
			c.Bad = true
			return
		}
		value := e.evaluate(&inner, written, s, "a name")
		if value != nil && value.Kind == tree.List {
			e.errorf(written, c.Pos, diag.WrongType, "${%s} is a list, and a name takes one number", source).
				Hintf("pick a component, as in ${v.x}")
		}
		if value == nil || value.Kind == tree.List {
			c.Bad = true
			return
		}
		e.spend(value, c.Pos)
		made.WriteString(value.Text)
		rest = tail
	}
}
