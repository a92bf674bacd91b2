package tree

// What a value means to expansion, as far as the schema and its key say.

import (
	"math"
	"slices"
	"strconv"
)

// TakesExpression reports whether the rule takes a number, a boolean, or a list of those, which expansion may work out.
func (r *Rule) TakesExpression() bool {
	return !r.IsPerFrame && slices.ContainsFunc(r.Branches, func(branch *Rule) bool {
		isScalar := branch.Type == "number" || branch.Type == "integer" || branch.Type == "boolean"
		return isScalar || branch.Items != nil && branch.Items.TakesExpression()
	})
}

// TakesAnyText reports whether the rule takes text of the user's own, such as a name or a path.
func (r *Rule) TakesAnyText() bool {
	return slices.ContainsFunc(r.Branches, func(branch *Rule) bool {
		return branch.Type == "string" && branch.Enum == nil && branch.Pattern == ""
	})
}

// FitsPattern reports whether the text matches the branch's pattern. All text does where there is none.
func (r *Rule) FitsPattern(text string) bool {
	return r.Pattern == "" || r.Schema.Pattern.MatchString(text)
}

// Lists reports whether the text is one of the rule's words, or has a form that it describes.
func (r *Rule) Lists(text string) bool {
	return slices.ContainsFunc(r.Branches, func(branch *Rule) bool {
		return branch.Type == "string" && (slices.Contains(branch.Enum, any(text)) || branch.Pattern != "" && branch.FitsPattern(text))
	})
}

// Sample returns a valid value of a rule that takes an expression. It stands in for one whose result is not known yet.
func (r *Rule) Sample() any {
	branch := r.Branch("number", "integer", "boolean", "array")
	switch {
	case branch.Type == "boolean":
		return true
	case branch.Type == "array":
		items := []any{branch.Items.Sample()}
		for branch.MinItems != nil && len(items) < *branch.MinItems {
			items = append(items, items[0])
		}
		return items
	case branch.Enum != nil:
		return branch.Enum[0]
	case branch.Minimum != nil:
		return *branch.Minimum
	case branch.ExclusiveMinimum != nil:
		return math.Floor(*branch.ExclusiveMinimum) + 1
	}
	return 0.0
}

// IsNested reports whether the node is a list that holds a list.
func (n *Node) IsNested() bool {
	return n.Kind == List && slices.ContainsFunc(n.Items, func(item *Node) bool { return item.Kind == List })
}

// For returns the rule that a node is held to. Of a rule with two kinds of list, a nested list takes the second.
// So does a list of expressions that has another length than the first kind, since each may give a list.
func (r *Rule) For(n *Node) *Rule {
	if len(r.Branches) != 2 || r.Branches[0].Type != "array" || r.Branches[1].Type != "array" || n.Kind != List {
		return r
	}
	isAllText := !slices.ContainsFunc(n.Items, func(item *Node) bool { return item.Kind != String })
	if n.IsNested() || isAllText && len(n.Items) > 0 && len(n.Items) != *r.Branches[0].MaxItems {
		return r.Branches[1]
	}
	return r
}

// IsShaderKey reports whether the key's value is a shader's path or its text.
func IsShaderKey(key string) bool {
	return slices.Contains([]string{
		"vertex", "fragment", "shader", "geometry", "tess_control", "tess_evaluation", "task_shader", "mesh_shader",
		"raygen", "miss", "closest_hit", "any_hit", "intersection", "callable",
	}, key)
}

// IsPathKey reports whether one line of text under the key is a path.
func IsPathKey(key string) bool { return key == "file" || key == "golden" || IsShaderKey(key) }

// IsVerbatimKey reports whether text under the key is for a shader, and so is never the name of a resource.
func IsVerbatimKey(key string) bool {
	return key == "source" || key == "transform" || key == "entry" || key == "defines"
}

// IsBuiltInImage reports whether an image of that name is there without being declared.
func IsBuiltInImage(name string) bool { return name == "swapchain" || name == "keyboard" }

// HasKey reports whether the key is one of the schema's for the rule, and not a name that the user chose.
func (r *Rule) HasKey(key string) bool {
	branch := r.Branch("object")
	return branch != nil && branch.Property(key) != nil
}

// DataText returns a scalar of a param or a uniform as an expression's source.
func (n *Node) DataText() string {
	if n.Kind == Number {
		return strconv.FormatFloat(n.Number, 'f', -1, 64)
	}
	if truth, ok := ParseBool(n.Text); ok {
		return strconv.FormatBool(truth != 0)
	}
	return n.Text
}
