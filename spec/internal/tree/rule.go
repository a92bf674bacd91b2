package tree

import (
	"maps"
	"math/big"
	"regexp"
	"slices"

	"github.com/santhosh-tekuri/jsonschema/v5"
)

// Rule is a part of the schema. The branches of an anyOf differ in type, so a value's type picks its branch; see For too.
type Rule struct {
	Ref, Type, Pattern                 string
	AnyOf                              []*Rule
	Enum                               []any
	Minimum, ExclusiveMinimum, Maximum *float64
	MinLength, MinItems, MaxItems      *int
	Items                              *Rule
	PatternProperties                  map[string]*Rule
	PropertyNames                      *Rule
	AdditionalProperties               others
	Required                           []string
	MinProperties, MaxProperties       *int
	Prefix, Example                    string // x-prefix and x-example
	IsLimit, IsPerFrame                bool   // x-limit and x-per-frame

	Branches []*Rule // the rule itself, or what its $ref and anyOf come to
	Schema   *jsonschema.Schema

	properties map[string]*property
}

// others is additionalProperties: false, or a rule.
type others struct {
	Forbidden bool
	Rule      *Rule
}

// Property returns the rule of a key, or nil. The validator takes a value under that key only after this call.
func (r *Rule) Property(key string) *Rule {
	if p := r.properties[key]; p != nil {
		return p.load()
	}
	return nil
}

// HasProperties reports whether the rule lists its keys.
func (r *Rule) HasProperties() bool { return r.properties != nil }

// link builds the validator's form of the rule, whose parts are linked. jsonschema's own compiler would first check
// the schema against its meta-schema, which takes longer than all the rest of validating a scene; a test does that.
func (r *Rule) link() {
	*r.Schema = r.ownKeywords()
	r.linkChildren()
	if r.AnyOf != nil {
		r.Schema.Extensions = map[string]jsonschema.ExtSchema{"anyOf": r}
	}
}

// Validate is anyOf, trying only the branches of the value's type: each failed try would build an error.
func (r *Rule) Validate(ctx jsonschema.ValidationContext, value any) (err error) {
	kind := Null
	switch value.(type) {
	case bool:
		kind = Bool
	case float64:
		kind = Number
	case string:
		kind = String
	case []any:
		kind = List
	case map[string]any:
		kind = Map
	}
	for _, branch := range r.Branches {
		if branch.BranchFor(kind) == nil {
			continue
		}
		err = ctx.Validate(branch.Schema, "anyOf", value, "")
		if err == nil {
			return nil
		}
	}
	if err == nil {
		return ctx.Error("anyOf", "wrong type")
	}
	return err
}

// enumKeyword stands in for the validator's own enum, whose error is lost without a message that only its compiler can set.
type enumKeyword []any

func (e enumKeyword) Validate(ctx jsonschema.ValidationContext, value any) error {
	if slices.Contains(e, value) { // the rule's type has been checked, and is a scalar
		return nil
	}
	return ctx.Error("enum", "not a valid value")
}

func (r *Rule) ownKeywords() jsonschema.Schema {
	count := func(n *int) int {
		if n == nil {
			return -1
		}
		return *n
	}
	bound := func(n *float64) *big.Rat {
		if n == nil {
			return nil
		}
		return new(big.Rat).SetFloat64(*n)
	}
	s := jsonschema.Schema{
		Draft:            jsonschema.Draft7,
		Required:         r.Required,
		Minimum:          bound(r.Minimum),
		ExclusiveMinimum: bound(r.ExclusiveMinimum),
		Maximum:          bound(r.Maximum),
		MinLength:        count(r.MinLength),
		MaxLength:        -1,
		MinItems:         count(r.MinItems),
		MaxItems:         count(r.MaxItems),
		MinProperties:    count(r.MinProperties),
		MaxProperties:    count(r.MaxProperties),
		MinContains:      1,
		MaxContains:      -1,
	}
	if r.Type != "" {
		s.Types = []string{r.Type}
	}
	if r.Enum != nil {
		s.Extensions = map[string]jsonschema.ExtSchema{"enum": enumKeyword(r.Enum)}
	}
	if r.Pattern != "" {
		s.Pattern = regexp.MustCompile(r.Pattern)
	}
	return s
}

func (r *Rule) linkChildren() {
	s := r.Schema
	if r.PropertyNames != nil {
		s.PropertyNames = r.PropertyNames.Schema
	}
	if r.Items != nil {
		s.Items = r.Items.Schema
	}
	if r.properties != nil {
		s.Properties = make(map[string]*jsonschema.Schema, len(r.properties))
	}
	for name, p := range r.properties {
		s.Properties[name] = &p.schema
	}
	if r.PatternProperties != nil {
		s.PatternProperties = map[*regexp.Regexp]*jsonschema.Schema{}
	}
	for pattern, property := range r.PatternProperties {
		s.PatternProperties[regexp.MustCompile(pattern)] = property.Schema
	}
	if r.AdditionalProperties.Forbidden {
		s.AdditionalProperties = false
	} else if r.AdditionalProperties.Rule != nil {
		s.AdditionalProperties = r.AdditionalProperties.Rule.Schema
	}
}

// Branch returns the first branch of one of those types, or nil.
func (r *Rule) Branch(types ...string) *Rule {
	for _, branch := range r.Branches {
		if slices.Contains(types, branch.Type) {
			return branch
		}
	}
	return nil
}

// BranchFor returns the first branch that takes a value of that kind, or nil.
func (r *Rule) BranchFor(kind Kind) *Rule {
	switch kind {
	case Bool:
		return r.Branch("boolean")
	case Number:
		return r.Branch("number", "integer")
	case String:
		return r.Branch("string")
	case List:
		return r.Branch("array")
	case Map:
		return r.Branch("object")
	}
	return nil
}

// Words returns the strings that any branch lists as valid.
func (r *Rule) Words() []string {
	var words []string
	for _, branch := range r.Branches {
		for _, value := range branch.Enum {
			if word, ok := value.(string); ok {
				words = append(words, word)
			}
		}
	}
	return words
}

// Keys returns the names of the properties, sorted.
func (r *Rule) Keys() []string { return slices.Sorted(maps.Keys(r.properties)) }
