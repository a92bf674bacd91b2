package spec

import (
	"strings"

	"github.com/vkrun/vkrun/internal/limit"
)

// normalize rewrites the spellings that mean the same into the one that the schema lists,
// and returns the value as the validator takes it.
func (r *reader) normalize(n *node, rule *rule) any {
	n.rule = rule
	if r.checkCode(n); n.bad && n.kind == mapNode {
		return nil
	}
	if n.kind == nullNode {
		r.fillEmpty(n)
	}
	if rule.branchFor(n.kind) == nil || n.kind == stringNode {
		convertScalar(n)
	}
	if rule.branchFor(n.kind) == nil {
		if r.mistyped++; r.mistyped > limit.ErrorsPerScene {
			r.tooManyErrors(n.pos)
		}
	}
	switch n.kind {
	case boolNode:
		return n.number != 0
	case numberNode:
		return n.number
	case stringNode:
		n.text = shortName(n.text, rule)
		return n.text
	case listNode:
		return r.normalizeList(n)
	case mapNode:
		return r.normalizeMap(n)
	}
	return nil
}

// fillEmpty takes "key:" with nothing after it for an empty map or list, where that is a sensible value.
func (r *reader) fillEmpty(n *node) {
	list := n.rule.branch("array")
	switch {
	case r.explainUnquotedHex(n):
		n.bad = true
	case n.rule.Type == "object" || n.rule.Ref != "" && len(n.rule.branches) == 1 && n.rule.branch("object") != nil:
		n.kind = mapNode
	case list != nil && list.MinItems == nil && n.key != nil && n.key.text != "color":
		n.kind = listNode
	}
}

// convertScalar reads "640" as a number, yes as true and 1.1 as text, where the schema wants that.
func convertScalar(n *node) {
	if n.kind == nullNode || n.kind >= listNode {
		return
	}
	if number, ok := parseNumber(n.text); ok && n.rule.branchFor(numberNode) != nil && !isBareHex(n) {
		n.kind, n.number = numberNode, number
	} else if truth, ok := parseBool(n.text); ok && n.rule.branchFor(boolNode) != nil {
		n.kind, n.number = boolNode, truth
	} else if n.rule.branchFor(stringNode) != nil {
		n.kind = stringNode
	}
}

// isBareHex keeps "336699", a colour that lacks its #, from being read as a number.
func isBareHex(n *node) bool {
	text := n.rule.branch("string")
	return n.quoted && len(n.text) >= 6 && text != nil && strings.HasPrefix(text.Pattern, "^#")
}

// shortName turns any letter case, and Vulkan's full name, into the listed value. Other text stays as it is.
func shortName(text string, rule *rule) string {
	for _, branch := range rule.branches {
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
	values := make([]any, len(n.items))
	branch := n.rule.branch("array")
	if branch == nil {
		return values
	}
	if branch.MaxItems != nil && len(n.items) > 1 && len(n.items) <= 8 {
		if fewest := min(*branch.MaxItems, 3); len(n.items) > *branch.MaxItems || strings.HasPrefix(branch.Example, "[r,") {
			if looksFractional(n) {
				fewest = 2
			}
			r.explainDecimalCommas(n, fewest)
		}
	}
	for i, item := range n.items {
		if values[i] = r.normalize(item, branch.Items); r.overLimit {
			return values[:i]
		}
	}
	return values
}

func (r *reader) normalizeMap(n *node) any {
	values := make(map[string]any, len(n.items))
	branch := n.rule.branch("object")
	if branch == nil {
		return values
	}
	for i, item := range n.items {
		key := n.keys[i].text
		values[key] = nil
		if property := branch.Properties[key]; property != nil {
			values[key] = r.normalize(item, property)
		} else if branch.AdditionalProperties.rule != nil {
			values[key] = r.normalize(item, branch.AdditionalProperties.rule)
		} else if branch.Properties == nil {
			r.checkData(item)
		}
	}
	return values
}

// checkData checks a param or a uniform as far as that is possible without its shader.
func (r *reader) checkData(root *node) {
	root.walk(func(n *node) {
		switch {
		case n.bad:
		case len(r.found) >= limit.ErrorsPerScene:
			r.tooManyErrors(n.pos)
		case n.kind == nullNode && r.explainUnquotedHex(n):
			n.bad = true
		case n.kind == nullNode:
			r.reportEmpty(n, "a number, a list or an expression")
		case n.kind == stringNode && hasDecimalComma(n.text):
			r.reportDecimalComma(n, n.text)
		case n.kind == listNode && len(n.items) <= 8 && looksFractional(n):
			r.explainDecimalCommas(n, 2)
		}
	})
}

// looksFractional tells [0,5, 0,25] from [0,0, 1,0], which is more likely two points.
func looksFractional(list *node) bool {
	for i := 0; i+1 < len(list.items); i++ {
		if list.items[i].text == "0" && list.items[i+1].number > 1 && joinedByComma(list.items[i], list.items[i+1]) {
			return true
		}
	}
	return false
}
