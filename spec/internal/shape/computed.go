package shape

// Tells an expression from a slip in a literal, for which there is a better message than an expression's.

import (
	"maps"
	"slices"
	"strings"
	"unicode"

	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/content/expression"
	"github.com/vkrun/vkrun/spec/internal/tree"
)

// declaredNames returns the names of a file's params and loop indexes, wherever in it those are.
func declaredNames(root *node) map[string]bool {
	names := map[string]bool{}
	for key := range root.Get("params").Entries() {
		names[key.Text] = true
	}
	root.Walk(func(n *node) {
		if loop := n.Get("repeat"); loop.Get("as") != nil {
			names[loop.Get("as").Text] = true
		} else if loop != nil {
			names["i"] = true
		}
	})
	return names
}

func (r *reader) mayBeExpression(n *node) bool {
	if n.Bad || !n.Rule.TakesExpression() || n.Key != nil && n.Key.Text == "version" {
		return false
	}
	if isWord(n.Text) { // such as red or 640x480
		isKnown := r.names[n.Text] || expression.IsReserved(n.Text) || expression.IsCameraPlane(n.Text)
		return isKnown && !n.Rule.Lists(shortName(n.Text, n.Rule))
	}
	_, isNumber := tree.ParseNumber(n.Text)
	_, isNonFinite := tree.NonFinite(n.Text)
	isLiteral := n.Text[0] == '#' || isNumber || isNonFinite || n.Rule.Lists(n.Text)
	isSlip := hasDecimalComma(n.Text) || diag.Invisible(n.Text) != ""
	return !isLiteral && !isSlip
}

func isWord(text string) bool {
	return !strings.ContainsFunc(text, func(c rune) bool { return c != '_' && !unicode.IsLetter(c) && !unicode.IsDigit(c) })
}

// suggestName replaces the hint of the last finding, which is about n, if n is nearly the name of a param or an index.
func (r *reader) suggestName(n *node) {
	if n.Kind != tree.String || !n.Rule.TakesExpression() || !isWord(n.Text) {
		return
	}
	names := slices.Sorted(maps.Keys(r.names))
	last := &r.found[len(r.found)-1]
	if hint := diag.SuggestVisible(n.Text, names); hint != "" {
		last.Hint = hint
	} else if near := diag.Nearest(n.Text, names); near != "" {
		last.Hintf("did you mean %q?", near)
		last.Respell(n.Text, near)
	} else if len(names) > 0 {
		last.Hint += "; no param or loop index has this name"
	}
}
