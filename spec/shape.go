package spec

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

	"github.com/vkrun/vkrun/internal/diag"
	"github.com/vkrun/vkrun/internal/limit"
)

// unexplained is the last resort, which the fuzz test holds to be out of reach.
const unexplained = "the scene does not have the shape that its schema describes"

// spot is a value, with the words by which a message calls it.
type spot struct {
	node *node
	name string
}

func (r *reader) checkShape(root *node) {
	err := sceneRule().schema.Validate(r.normalize(root, sceneRule()))
	failure, ok := errors.AsType[*jsonschema.ValidationError](err)
	if !ok {
		return
	}
	places := map[string]bool{}
	collectPlaces(failure, places)
	r.explainBelow(spot{root, "the scene"}, "", places)
	if !r.found.HasErrors() {
		r.found.Errorf(root.pos, diag.WrongType, unexplained).Hintf("compare it with vkrun schema")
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
	if s.node.bad || s.node.rule == nil {
		return
	}
	if len(r.found) >= limit.ErrorsPerScene {
		s.node.bad = true
		r.tooManyErrors(s.node.pos)
		return
	}
	r.explain(s)
	for i, item := range s.node.items {
		step, name := strconv.Itoa(i), s.name
		if s.node.kind == mapNode {
			name = s.node.keys[i].text
			step = strings.ReplaceAll(strings.ReplaceAll(name, "~", "~0"), "/", "~1")
		} else if name == "passes" {
			name = "a pass"
		} else if !strings.HasPrefix(name, "an item of ") {
			name = "an item of " + name
		}
		if !s.node.bad && (places[pointer+"/"+step] || step == "") {
			r.explainBelow(spot{item, name}, pointer+"/"+step, places)
		}
	}
}

func (r *reader) explain(s spot) {
	branch := s.node.rule.branchFor(s.node.kind)
	switch {
	case s.node.kind == nullNode:
		r.reportEmpty(s.node, wanted(s.node.rule))
	case branch == nil:
		r.explainType(s)
	case s.node.kind == numberNode:
		r.explainNumber(s, branch)
	case s.node.kind == stringNode:
		r.explainString(s, branch)
	case s.node.kind == listNode:
		r.explainLength(s, branch)
	case s.node.kind == mapNode:
		r.explainKeys(s, branch)
	}
}

func (r *reader) reject(s spot, code diag.Code, format string, args ...any) *diag.Diagnostic {
	s.node.bad = true
	return r.found.Errorf(s.node.pos, code, format, args...)
}

func (r *reader) reportEmpty(n *node, wanted string) {
	n.bad = true
	if n.key == nil {
		r.found.Errorf(n.pos, diag.WrongType, "this item is empty").Hintf("write %s, or remove it", wanted)
		return
	}
	r.found.Errorf(n.key.pos, diag.WrongType, "%s has no value", n.key.text).Hintf("write %s, or remove the key", wanted)
}

// wanted says what a rule takes.
func wanted(rule *rule) string {
	var forms []string
	for _, branch := range rule.branches {
		form := map[string]string{"object": "a map", "array": "a list", "string": "text", "number": "a number",
			"integer": "a whole number", "boolean": "true or false"}[branch.Type]
		if branch.Example != "" {
			form = branch.Example
		} else if words := branch.words(); len(words) > 0 && len(words) <= 8 {
			form = strings.Join(words, ", ")
		}
		if !slices.Contains(forms, form) {
			forms = append(forms, form)
		}
	}
	return strings.Join(forms, ", or ")
}

func (r *reader) explainType(s spot) {
	if hasDecimalComma(s.node.text) {
		r.reportDecimalComma(s.node, s.node.text)
		return
	}
	found := r.reject(s, diag.WrongType, "%s cannot be %s", s.name, s.node.describe())
	if hint := diag.SuggestVisible(s.node.text, nil); hint != "" {
		found.Hint = hint
	} else if branch := s.node.rule.branch("object"); branch != nil && len(s.node.rule.branches) == 1 && branch.Properties != nil {
		found.Hintf("write a map; its keys are %s", strings.Join(branch.keys(), ", "))
	} else {
		found.Hintf("write %s", wanted(s.node.rule))
	}
}

func (r *reader) explainNumber(s spot, rule *rule) {
	switch {
	case rule.Type == "integer" && s.node.number != math.Trunc(s.node.number):
		r.reject(s, diag.WrongType, "%s must be a whole number, not %s", s.name, s.node.text).Hintf("round it")
	case rule.Enum != nil && !slices.Contains(rule.Enum, any(s.node.number)) && s.name == "version":
		r.reject(s, diag.BadValue, "this vkrun reads scene format version 1, not %s", s.node.text).Hintf("update vkrun, or write version: 1")
	case rule.Enum != nil && !slices.Contains(rule.Enum, any(s.node.number)):
		r.reject(s, diag.BadValue, "%s cannot be %s", s.name, s.node.text).Hintf("the valid values are %s", strings.ReplaceAll(strings.Trim(fmt.Sprint(rule.Enum), "[]"), " ", ", "))
	case rule.Minimum != nil && s.node.number < *rule.Minimum:
		r.reject(s, diag.BadValue, "%s cannot be %s", s.name, s.node.text).Hintf("write %v or more", *rule.Minimum)
	case rule.ExclusiveMinimum != nil && s.node.number <= *rule.ExclusiveMinimum:
		r.reject(s, diag.BadValue, "%s cannot be %s", s.name, s.node.text).Hintf("write more than %v", *rule.ExclusiveMinimum)
	case rule.Maximum != nil && s.node.number > *rule.Maximum && rule.IsLimit:
		r.reject(s, diag.Limit, "%s is %s, over the limit of %.0f", s.name, s.node.text, *rule.Maximum).Hintf("write %.0f or less", *rule.Maximum)
	case rule.Maximum != nil && s.node.number > *rule.Maximum:
		r.reject(s, diag.BadValue, "%s cannot be %s", s.name, s.node.text).Hintf("write %v or less", *rule.Maximum)
	}
}

func (r *reader) explainString(s spot, rule *rule) {
	words, kinds := s.node.rule.words(), s.node.rule.branch("object")
	switch {
	case rule.MinLength != nil && s.node.text == "":
		r.reject(s, diag.BadValue, "%s is empty", s.name).Hintf("write a value, or remove it")
	case hasDecimalComma(s.node.text) && (rule.Enum != nil || rule.Pattern != ""):
		r.reportDecimalComma(s.node, s.node.text)
	case rule.Pattern != "" && !rule.schema.Pattern.MatchString(s.node.text):
		r.reject(s, diag.BadValue, "%s cannot be %s", s.name, s.node.describe()).Hintf("write %s", rule.Example)
	case rule.Enum == nil || slices.Contains(words, s.node.text):
	case kinds != nil && kinds.Properties[s.node.text] != nil:
		r.reject(s, diag.WrongType, "a %s pass needs its keys", s.node.text).Hintf("write %s: {...}", s.node.text)
	case kinds != nil:
		r.reject(s, diag.BadValue, "%s is no kind of pass", s.node.describe()).Hint = diag.Suggest(s.node.text, "kinds", kinds.keys())
	case rule.Prefix == formatPrefix && diag.Invisible(s.node.text) == "":
		r.reject(s, diag.BadValue, "%s cannot be %s", s.name, s.node.describe()).Hint = suggestFormat(stripAffixes(s.node.text, rule.Prefix), words)
	default:
		r.reject(s, diag.BadValue, "%s cannot be %s", s.name, s.node.describe()).Hint = diag.Suggest(stripAffixes(s.node.text, rule.Prefix), "valid values", words)
	}
}

func (r *reader) explainLength(s spot, rule *rule) {
	short, long := rule.MinItems != nil && len(s.node.items) < *rule.MinItems, rule.MaxItems != nil && len(s.node.items) > *rule.MaxItems
	switch {
	case long && rule.IsLimit:
		r.reject(s, diag.Limit, "%s has %d items, over the limit of %d", s.name, len(s.node.items), *rule.MaxItems).Hintf("split the scene")
	case short && len(s.node.items) == 0:
		r.reject(s, diag.BadValue, "%s is empty", s.name).Hintf("give it at least one item")
	case short || long:
		hint := "write " + rule.Example
		if rule.Example == "" {
			hint = fmt.Sprintf("write at most %d", *rule.MaxItems)
		}
		if long && slices.ContainsFunc(s.node.items[1:], func(n *node) bool { return joinedByComma(s.node.items[0], n) }) {
			hint += "; a decimal comma must be a point"
		}
		r.reject(s, diag.BadValue, "%s cannot be a list of %d", s.name, len(s.node.items)).Hint = hint
	}
}

func (r *reader) explainKeys(s spot, rule *rule) {
	valid, meant := rule.keys(), map[string]bool{}
	if rule.PropertyNames != nil {
		valid = rule.PropertyNames.words()
	}
	for i, key := range s.node.keys {
		ignored := rule.PatternProperties != nil && strings.HasPrefix(key.text, "x-")
		if len(valid) == 0 || ignored || slices.Contains(valid, key.text) {
			continue
		}
		if s.node.items[i].bad = true; len(r.found) <= limit.ErrorsPerScene {
			meant[diag.Nearest(key.text, valid)] = true
			r.explainUnknownKey(s, key, rule, valid)
		}
	}
	for _, key := range rule.Required {
		if s.node.get(key) != nil {
			continue
		}
		if s.node.unsure = true; !meant[key] {
			r.found.Errorf(s.node.keyPos(), diag.MissingKey, "%s needs the key %q", s.name, key).Hintf("add %s: with %s", key, wanted(rule.Properties[key].branches[0]))
		}
	}
	if rule.MaxProperties != nil {
		r.explainKinds(s, valid)
	}
}

func (n *node) keyPos() Pos {
	if n.key != nil {
		return n.key.pos
	}
	return n.pos
}

func (r *reader) explainUnknownKey(s spot, key *node, rule *rule, valid []string) {
	found := r.found.Errorf(key.pos, diag.UnknownKey, "%s has no key %q", s.name, key.text)
	found.Hint = diag.Suggest(key.text, "keys", valid)
	if before, after, ok := strings.Cut(key.text, ":"); ok && slices.Contains(valid, before) {
		found.Hintf("put a space after the colon: %s: %s", before, after)
	}

	if rule.MaxProperties == nil {
		return
	}
	found.Message = fmt.Sprintf("%q is no kind of pass", key.text)
	found.Hint = diag.Suggest(key.text, "kinds", valid)
	for _, kind := range s.node.keys {
		if of := rule.Properties[kind.text]; of != nil && of.branch("object").Properties[key.text] != nil {
			found.Hintf("%s belongs inside %s: indent it further", key.text, kind.text)
		}
	}
}

// explainKinds holds a pass to one key.
func (r *reader) explainKinds(s spot, kinds []string) {
	if len(s.node.keys) == 0 {
		r.reject(s, diag.MissingKey, "this pass has no kind").Hintf("the kinds are %s", strings.Join(kinds, ", "))
	}
	first := ""
	for i, key := range s.node.keys {
		switch {
		case s.node.items[i].bad:
		case first == "":
			first = key.text
		default:
			s.node.items[i].bad = true
			r.found.Errorf(key.pos, diag.Conflict, "a pass has one kind, and this one is already a %s", first).Hintf("start a new pass: - %s:", key.text)
		}
	}
}
