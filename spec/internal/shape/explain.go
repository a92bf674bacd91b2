package shape

// Checks the shape against the schema, and puts the validator's errors into plain words.

import (
	"errors"
	"fmt"
	"math"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"github.com/santhosh-tekuri/jsonschema/v5"

	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/base/limit"
	"github.com/vkrun/vkrun/spec/internal/tree"
)

// Unexplained is the last resort, which the fuzz test holds to be out of reach.
const Unexplained = "the scene does not have the shape that its schema describes"

// spot is a value, with the words by which a message calls it.
type spot struct {
	node *node
	name string
}

func (r *reader) checkShape(root *node) {
	r.names = declaredNames(root)
	err := tree.SceneRule().Schema.Validate(r.normalize(root, tree.SceneRule()))
	failure, ok := errors.AsType[*jsonschema.ValidationError](err)
	if !ok {
		return
	}
	places := map[string]bool{}
	collectPlaces(failure, places)
	r.explainBelow(spot{root, "the scene"}, "", places)
	if !r.found.HasErrors() {
		r.found.Errorf(root.Pos, diag.WrongType, Unexplained).Hintf("compare it with vkrun schema")
	}
}

// collectPlaces gathers the pointers of the values that failed, and of all that lead to them.
func collectPlaces(failure *jsonschema.ValidationError, places map[string]bool) {
	pointer, _ := url.PathUnescape(failure.InstanceLocation)
	for ; pointer != "" && !places[pointer]; pointer = pointer[:strings.LastIndexByte(pointer, '/')] {
		places[pointer] = true
	}
	for _, cause := range failure.Causes {
		collectPlaces(cause, places)
	}
}

// explainBelow says what is wrong with each value that failed, by the branch that its type picks.
func (r *reader) explainBelow(s spot, pointer string, places map[string]bool) {
	if s.node.Bad || s.node.Computed || s.node.Rule == nil {
		return
	}
	if len(r.found) >= limit.ErrorsPerScene {
		s.node.Bad = true
		r.tooManyErrors(s.node.Pos)
		return
	}
	r.explain(s)
	if s.node.Bad {
		r.suggestName(s.node)
	}
	for i, item := range s.node.Items {
		step := strconv.Itoa(i)
		name := s.name
		if s.node.Kind == tree.Map {
			name = s.node.Keys[i].Text
			step = strings.ReplaceAll(strings.ReplaceAll(name, "~", "~0"), "/", "~1")
		} else if name == "passes" {
			name = "a pass"
		} else {
			name = itemOf(name)
		}
		if !s.node.Bad && (places[pointer+"/"+step] || step == "") {
			r.explainBelow(spot{item, name}, pointer+"/"+step, places)
		}
	}
}

// itemOf names an item of a list, however deep in it.
func itemOf(name string) string { return "an item of " + strings.TrimPrefix(name, "an item of ") }

func (r *reader) explain(s spot) {
	branch := s.node.Rule.BranchFor(s.node.Kind)
	switch {
	case s.node.Kind == tree.Null:
		r.reportEmpty(s.node, wanted(s.node.Rule))
	case branch == nil:
		r.explainType(s)
	case s.node.Kind == tree.Number:
		r.explainNumber(s, branch)
	case s.node.Kind == tree.String:
		r.explainString(s, branch)
	case s.node.Kind == tree.List:
		r.explainLength(s, branch)
	case s.node.Kind == tree.Map:
		r.explainKeys(s, branch)
	}
}

func (r *reader) reject(s spot, code diag.Code, format string, args ...any) *diag.Diagnostic {
	s.node.Bad = true
	return r.found.Errorf(s.node.Pos, code, format, args...)
}

func (r *reader) reportEmpty(n *node, wanted string) {
	n.Bad = true
	if n.Key == nil {
		r.found.Errorf(n.Pos, diag.WrongType, "this item is empty").Hintf("write %s, or remove it", wanted)
		return
	}
	r.found.Errorf(n.Key.Pos, diag.WrongType, "%s has no value", n.Key.Text).Hintf("write %s, or remove the key", wanted)
}

// wanted says what a rule takes.
func wanted(rule *rule) string {
	var forms []string
	for _, branch := range rule.Branches {
		form := map[string]string{
			"object":  "a map",
			"array":   "a list",
			"string":  "text",
			"number":  "a number",
			"integer": "a whole number",
			"boolean": "true or false",
		}[branch.Type]
		if branch.Example != "" {
			form = branch.Example
		} else if words := branch.Words(); len(words) > 0 && len(words) <= 8 {
			form = strings.Join(words, ", ")
		}
		if !slices.Contains(forms, form) {
			forms = append(forms, form)
		}
	}
	return strings.Join(forms, ", or ")
}

func (r *reader) explainType(s spot) {
	if hasDecimalComma(s.node.Text) {
		r.reportDecimalComma(s.node, s.node.Text)
		return
	}
	found := r.reject(s, diag.WrongType, "%s cannot be %s", s.name, s.node.Describe())
	if hint := diag.SuggestVisible(s.node.Text, nil); hint != "" {
		found.Hint = hint
	} else if branch := s.node.Rule.Branch("object"); branch != nil && len(s.node.Rule.Branches) == 1 && branch.HasProperties() {
		found.Hintf("write a map; its keys are %s", strings.Join(branch.Keys(), ", "))
	} else {
		found.Hintf("write %s", wanted(s.node.Rule))
	}
}

func (r *reader) explainNumber(s spot, rule *rule) {
	switch {
	case rule.Type == "integer" && s.node.Number != math.Trunc(s.node.Number):
		r.reject(s, diag.WrongType, "%s must be a whole number, not %s", s.name, s.node.Text).
			Hintf("round it; in an expression, use floor or ceil")
	case rule.Enum != nil && !slices.Contains(rule.Enum, any(s.node.Number)) && s.name == "version":
		r.reject(s, diag.BadValue, "this vkrun reads scene format version 1, not %s", s.node.Text).
			Hintf("update vkrun, or write version: 1")
	case rule.Enum != nil && !slices.Contains(rule.Enum, any(s.node.Number)):
		r.reject(s, diag.BadValue, "%s cannot be %s", s.name, s.node.Text).
			Hintf("the valid values are %s", strings.ReplaceAll(strings.Trim(fmt.Sprint(rule.Enum), "[]"), " ", ", "))
	case rule.Minimum != nil && s.node.Number < *rule.Minimum:
		r.reject(s, diag.BadValue, "%s cannot be %s", s.name, s.node.Text).Hintf("write %v or more", *rule.Minimum)
	case rule.ExclusiveMinimum != nil && s.node.Number <= *rule.ExclusiveMinimum:
		r.reject(s, diag.BadValue, "%s cannot be %s", s.name, s.node.Text).Hintf("write more than %v", *rule.ExclusiveMinimum)
	case rule.Maximum != nil && s.node.Number > *rule.Maximum && rule.IsLimit:
		r.reject(s, diag.Limit, "%s is %s, over the limit of %.0f", s.name, s.node.Text, *rule.Maximum).
			Hintf("write %.0f or less", *rule.Maximum)
	case rule.Maximum != nil && s.node.Number > *rule.Maximum:
		r.reject(s, diag.BadValue, "%s cannot be %s", s.name, s.node.Text).
			Hintf("write %s or less", strconv.FormatFloat(*rule.Maximum, 'f', -1, 64))
	}
}

func (r *reader) explainString(s spot, rule *rule) {
	words := s.node.Rule.Words()
	kinds := s.node.Rule.Branch("object")
	isPass := kinds != nil && kinds.MaxProperties != nil
	switch {
	case rule.MinLength != nil && s.node.Text == "":
		r.reject(s, diag.BadValue, "%s is empty", s.name).Hintf("write a value, or remove it")
	case hasDecimalComma(s.node.Text) && (rule.Enum != nil || rule.Pattern != ""):
		r.reportDecimalComma(s.node, s.node.Text)
	case !rule.FitsPattern(s.node.Text):
		r.reject(s, diag.BadValue, "%s cannot be %s", s.name, s.node.Describe()).Hintf("write %s", rule.Example)
	case rule.Enum == nil || slices.Contains(words, s.node.Text):
	case isPass && kinds.Property(s.node.Text) != nil:
		r.reject(s, diag.WrongType, "a %s pass needs its keys", s.node.Text).Hintf("write %s: {...}", s.node.Text)
	case isPass:
		r.reject(s, diag.BadValue, "%s is no kind of pass", s.node.Describe()).
			Suggest(s.node.Text, "kinds", kinds.Keys())
	case rule.Prefix == formatPrefix && diag.Invisible(s.node.Text) == "":
		hint, meant := suggestFormat(stripAffixes(s.node.Text, rule.Prefix), words)
		found := r.rejectValue(s)
		found.Hint = hint
		found.Respell(s.node.Text, meant)
	default:
		name := stripAffixes(s.node.Text, rule.Prefix)
		found := r.rejectValue(s)
		found.Suggest(name, "valid values", words)
		found.Respell(s.node.Text, diag.Nearest(name, words))
	}
}

func (r *reader) rejectValue(s spot) *diag.Diagnostic {
	return r.reject(s, diag.BadValue, "%s cannot be %s", s.name, s.node.Describe())
}

func (r *reader) explainLength(s spot, rule *rule) {
	short := rule.MinItems != nil && len(s.node.Items) < *rule.MinItems
	long := rule.MaxItems != nil && len(s.node.Items) > *rule.MaxItems
	switch {
	case long && rule.IsLimit:
		r.reject(s, diag.Limit, "%s has %d items, over the limit of %d", s.name, len(s.node.Items), *rule.MaxItems).
			Hintf("split the scene")
	case short && len(s.node.Items) == 0:
		r.reject(s, diag.BadValue, "%s is empty", s.name).Hintf("give it at least one item")
	case short || long:
		hint := "write " + rule.Example
		if rule.Example == "" {
			hint = fmt.Sprintf("write at most %d", *rule.MaxItems)
		}
		if long && slices.ContainsFunc(s.node.Items[1:], func(n *node) bool { return joinedByComma(s.node.Items[0], n) }) {
			hint += "; a decimal comma must be a point"
		}
		r.reject(s, diag.BadValue, "%s cannot be a list of %d", s.name, len(s.node.Items)).Hint = hint
	}
}

func (r *reader) explainKeys(s spot, rule *rule) {
	valid := rule.Keys()
	meant := map[string]bool{}
	if rule.PropertyNames != nil {
		valid = rule.PropertyNames.Words()
	}
	for i, key := range s.node.Keys {
		if names := rule.PropertyNames; names != nil && !names.FitsPattern(key.Text) && len(r.found) <= limit.ErrorsPerScene {
			s.node.Items[i].Bad = true
			r.found.Errorf(key.Pos, diag.BadValue, "%.40q cannot be a name in %s", key.Text, s.name).
				Hintf("write %s, of letters, digits and _", names.Example)
		}
		ignored := rule.PatternProperties != nil && strings.HasPrefix(key.Text, "x-")
		if len(valid) == 0 || ignored || slices.Contains(valid, key.Text) {
			continue
		}
		s.node.Items[i].Bad = true
		if len(r.found) <= limit.ErrorsPerScene {
			meant[diag.Nearest(key.Text, valid)] = true
			r.explainUnknownKey(s, key, rule, valid)
		}
	}
	for _, key := range rule.Required {
		if s.node.Get(key) != nil {
			continue
		}
		s.node.Unsure = true
		if !meant[key] {
			r.found.Errorf(keyPos(s.node), diag.MissingKey, "%s needs the key %q", s.name, key).
				Hintf("add %s: with %s", key, wanted(rule.Property(key).Branches[0]))
		}
	}
	if rule.MaxProperties != nil {
		r.explainKinds(s, valid)
	}
}

func keyPos(n *node) diag.Pos {
	if n.Key != nil {
		return n.Key.Pos
	}
	return n.Pos
}

func (r *reader) explainUnknownKey(s spot, key *node, rule *rule, valid []string) {
	found := r.found.Errorf(key.Pos, diag.UnknownKey, "%s has no key %q", s.name, key.Text)
	found.Suggest(key.Text, "keys", valid)
	if before, after, ok := strings.Cut(key.Text, ":"); ok && slices.Contains(valid, before) {
		found.Hintf("put a space after the colon: %s: %s", before, after)
		found.Fixes = nil
	}

	if rule.MaxProperties == nil {
		return
	}
	found.Message = fmt.Sprintf("%q is no kind of pass", key.Text)
	found.Suggest(key.Text, "kinds", valid)
	for _, kind := range s.node.Keys {
		if of := rule.Property(kind.Text); of != nil && of.Branch("object").Property(key.Text) != nil {
			found.Hintf("%s belongs inside %s: indent it further", key.Text, kind.Text)
			found.Fixes = nil
		}
	}
}

// explainKinds holds a pass to one key.
func (r *reader) explainKinds(s spot, kinds []string) {
	if len(s.node.Keys) == 0 {
		r.reject(s, diag.MissingKey, "this pass has no kind").Hintf("the kinds are %s", strings.Join(kinds, ", "))
	}
	var first *node
	for i, key := range s.node.Keys {
		switch {
		case s.node.Items[i].Bad:
		case first == nil:
			first = key
		default:
			s.node.Items[i].Bad = true
			r.found.Errorf(key.Pos, diag.Conflict, "a pass has one kind, and this one is already a %s", first.Text).
				Relate(first.Pos, "its first kind").
				Hintf("start a new pass: - %s:", key.Text)
		}
	}
}
