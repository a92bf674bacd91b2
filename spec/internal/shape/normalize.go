package shape

import (
	"strings"

	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/base/limit"
	"github.com/vkrun/vkrun/spec/internal/tree"
)

// normalize rewrites the spellings that mean the same into the one that the schema lists,
// and returns the value as the validator takes it.
func (r *reader) normalize(n *node, rule *rule) any {
	rule = rule.For(n)
	n.Rule = rule
	r.checkCode(n)
	if n.Bad && n.Kind == tree.Map {
		return nil
	}
	if n.Kind == tree.Null {
		r.fillEmpty(n)
	}
	if rule.BranchFor(n.Kind) == nil || n.Kind == tree.String {
		convertScalar(n)
	}
	if n.Kind == tree.String && r.mayBeExpression(n) {
		n.Computed = true
		return rule.Sample()
	}
	if branch := rule.BranchFor(n.Kind); branch == nil || n.Kind == tree.String && !branch.FitsPattern(n.Text) {
		r.mistyped++
		if r.mistyped > limit.ErrorsPerScene {
			r.tooManyErrors(n.Pos)
		}
	}
	switch n.Kind {
	case tree.Bool:
		return n.Number != 0
	case tree.Number:
		return n.Number
	case tree.String:
		n.Text = shortName(n.Text, rule)
		return n.Text
	case tree.List:
		return r.normalizeList(n)
	case tree.Map:
		return r.normalizeMap(n)
	}
	return nil
}

// fillEmpty takes "key:" with nothing after it for an empty map or list, where that is a sensible value.
func (r *reader) fillEmpty(n *node) {
	list := n.Rule.Branch("array")
	takesOnlyMap := n.Rule.Type == "object" || n.Rule.Ref != "" && len(n.Rule.Branches) == 1 && n.Rule.Branch("object") != nil
	switch {
	case r.explainUnquotedHex(n):
		n.Bad = true
	case takesOnlyMap:
		n.Kind = tree.Map
	case list != nil && list.MinItems == nil && n.Key != nil && n.Key.Text != "color":
		n.Kind = tree.List
		if n.Key.Text == "expect" {
			r.found.Warnf(n.Key.Pos, diag.Unused, "expect is empty, so vkrun test checks nothing").
				Hintf("list expectations under it, or remove the key")
		}
	}
}

// convertScalar reads "640" as a number, yes as true and 1.1 as text, where the schema wants that.
func convertScalar(n *node) {
	if n.Kind == tree.Null || n.Kind >= tree.List {
		return
	}
	if number, ok := tree.ParseNumber(n.Text); ok && n.Rule.BranchFor(tree.Number) != nil && !isBareHex(n) {
		n.Kind = tree.Number
		n.Number = number
	} else if truth, ok := tree.ParseBool(n.Text); ok && n.Rule.BranchFor(tree.Bool) != nil {
		n.Kind = tree.Bool
		n.Number = truth
	} else if n.Rule.BranchFor(tree.String) != nil {
		n.Kind = tree.String
	}
}

// isBareHex keeps "336699", a colour that lacks its #, from being read as a number.
func isBareHex(n *node) bool {
	text := n.Rule.Branch("string")
	return n.Quoted && len(n.Text) >= 6 && text != nil && strings.HasPrefix(text.Pattern, "^#")
}

// shortName turns any letter case, and Vulkan's full name, into the listed value. Other text stays as it is.
func shortName(text string, rule *rule) string {
	for _, branch := range rule.Branches {
		if branch.Enum == nil {
			continue
		}
		name := stripAffixes(text, branch.Prefix)
		if branch.Prefix == formatPrefix {
			name = fromGLSL(name)
		}
		for _, value := range branch.Enum {
			if value == name {
				return name
			}
		}
	}
	return text
}

func stripAffixes(text, prefix string) string {
	name := strings.ToLower(strings.TrimSpace(text))
	if prefix == "" {
		return name
	}
	prefix = strings.ToLower(prefix)
	if rest, found := strings.CutPrefix(name, prefix); found {
		name = strings.TrimPrefix(rest, "2_") // as synchronization2 spells stages and accesses
	}
	for _, suffix := range []string{"_khr", "_ext", "_bit"} {
		name = strings.TrimSuffix(name, suffix)
	}
	if name == "depth_attachment_optimal" || name == "depth_read_only_optimal" { // Vulkan 1.2's names, for what 1.1 does to both aspects
		return strings.Replace(name, "depth_", "depth_stencil_", 1)
	}
	return name
}

func (r *reader) normalizeList(n *node) any {
	values := make([]any, len(n.Items))
	branch := n.Rule.Branch("array")
	if branch == nil {
		return values
	}
	if branch.MaxItems != nil && len(n.Items) > 1 && len(n.Items) <= 8 {
		if fewest := min(*branch.MaxItems, 3); len(n.Items) > *branch.MaxItems || strings.HasPrefix(branch.Example, "[r,") {
			if looksFractional(n) {
				fewest = 2
			}
			r.explainDecimalCommas(n, fewest)
		}
	}
	for i, item := range n.Items {
		values[i] = r.normalize(item, branch.Items)
		if r.overLimit {
			return values[:i]
		}
	}
	return values
}

func (r *reader) normalizeMap(n *node) any {
	values := make(map[string]any, len(n.Items))
	branch := n.Rule.Branch("object")
	if branch == nil {
		return values
	}
	for i, item := range n.Items {
		key := n.Keys[i].Text
		values[key] = nil
		if property := branch.Property(key); property != nil {
			values[key] = r.normalize(item, property)
		} else if branch.AdditionalProperties.Rule != nil {
			values[key] = r.normalize(item, branch.AdditionalProperties.Rule)
		} else if !branch.HasProperties() {
			r.checkData(item)
		}
	}
	return values
}

// checkData checks a param or a uniform as far as that is possible without its shader.
func (r *reader) checkData(root *node) {
	root.Walk(func(n *node) {
		switch {
		case n.Bad:
		case len(r.found) >= limit.ErrorsPerScene:
			r.tooManyErrors(n.Pos)
		case n.Kind == tree.Null && r.explainUnquotedHex(n):
			n.Bad = true
		case n.Kind == tree.Null:
			r.reportEmpty(n, "a number, a list or an expression")
		case n.Kind == tree.String && hasDecimalComma(n.Text):
			r.reportDecimalComma(n, n.Text)
		case n.Kind == tree.List && len(n.Items) <= 8 && looksFractional(n):
			r.explainDecimalCommas(n, 2)
		}
	})
}

// looksFractional tells [0,5, 0,25] from [0,0, 1,0], which is more likely two points.
func looksFractional(list *node) bool {
	for i := 0; i+1 < len(list.Items); i++ {
		if list.Items[i].Text == "0" && list.Items[i+1].Number > 1 && joinedByComma(list.Items[i], list.Items[i+1]) {
			return true
		}
	}
	return false
}
