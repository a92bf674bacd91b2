package expand

// Buffers' names among the elements of a buffer, which stand for their addresses.

import (
	"slices"
	"strings"

	"github.com/vkrun/vkrun/internal/content/expression"
	"github.com/vkrun/vkrun/spec/internal/tree"
)

// mayNameBuffer reports whether a value for a shader may be a buffer's name. A param, an index or a variable wins over that.
func (e *expander) mayNameBuffer(text string, s *scope) bool {
	full, isDeclared := e.fullName(text, s.file)
	if !isDeclared { // it may be of a use that comes later
		return s.file.user == nil && strings.Contains(text, "/")
	}
	if e.isMeshPart(full) { // which reads like a swizzle
		text, _, _ = strings.Cut(text, ".")
	}
	return e.sectionWith(full) == "buffers" && !s.knows(text) && !expression.IsVariable(text)
}

// resolveAddresses gives the names in a declaration's elements their full form. The file's resources must all be declared.
func (e *expander) resolveAddresses(declaration *tree.Node, s *scope) {
	if elements := declaration.Get("elements"); elements != nil {
		declaration.Items = slices.Clone(declaration.Items)
		declaration.Items[slices.Index(declaration.Items, elements)] = e.withAddresses(elements, s)
	}
}

// withAddresses copies only what it changes, since a list of elements may be long.
func (e *expander) withAddresses(n *tree.Node, s *scope) *tree.Node {
	if n.Kind == tree.String && !n.Bad && e.mayNameBuffer(n.Text, s) {
		name := *n
		name.MayNameBuffer = true
		name.Text, _ = e.fullName(n.Text, s.file)
		e.addressed[name.Text] = true
		return &name
	}
	result := n
	for i, item := range n.Items {
		resolved := e.withAddresses(item, s)
		if resolved == item {
			continue
		}
		if result == n {
			result = new(*n)
			result.Items = slices.Clone(n.Items)
		}
		result.Items[i] = resolved
	}
	return result
}
