package tree

import (
	"encoding/json"
	"maps"
	"math/big"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/santhosh-tekuri/jsonschema/v5"

	"github.com/vkrun/vkrun/schemas"
)

// Rule is a part of the schema. The branches of an anyOf differ in type, so a value's type picks its branch.
type Rule struct {
	Ref                  string           `json:"$ref"`
	Type                 string           `json:"type"`
	AnyOf                []*Rule          `json:"anyOf"`
	Enum                 []any            `json:"enum"`
	Pattern              string           `json:"pattern"`
	Minimum              *float64         `json:"minimum"`
	ExclusiveMinimum     *float64         `json:"exclusiveMinimum"`
	Maximum              *float64         `json:"maximum"`
	MinLength            *int             `json:"minLength"`
	Items                *Rule            `json:"items"`
	MinItems             *int             `json:"minItems"`
	MaxItems             *int             `json:"maxItems"`
	Properties           map[string]*Rule `json:"properties"`
	PatternProperties    map[string]*Rule `json:"patternProperties"`
	PropertyNames        *Rule            `json:"propertyNames"`
	AdditionalProperties others           `json:"additionalProperties"`
	Required             []string         `json:"required"`
	MinProperties        *int             `json:"minProperties"`
	MaxProperties        *int             `json:"maxProperties"`
	Definitions          map[string]*Rule `json:"definitions"`
	Prefix               string           `json:"x-prefix"`
	Example              string           `json:"x-example"`
	IsLimit              bool             `json:"x-limit"`

	Branches []*Rule            `json:"-"` // the rule itself, or what its $ref and anyOf come to
	Schema   *jsonschema.Schema `json:"-"`
}

// others is additionalProperties: false, or a rule.
type others struct {
	Forbidden bool
	Rule      *Rule
}

func (o *others) UnmarshalJSON(text []byte) error {
	if o.Forbidden = string(text) == "false"; o.Forbidden {
		return nil
	}
	return json.Unmarshal(text, &o.Rule)
}

// SceneRule returns the root of the schema.
var SceneRule = sync.OnceValue(func() *Rule {
	root := &Rule{}
	if err := json.Unmarshal([]byte(schemas.Scene), root); err != nil {
		panic(err) // the schema is embedded
	}
	root.link(root)
	return root
})

// link builds the validator's form of the rule. jsonschema's own compiler would first check the schema
// against its meta-schema, which takes longer than all the rest of validating a scene; a test does that.
func (r *Rule) link(root *Rule) *jsonschema.Schema {
	if r == nil {
		return nil
	}
	if r.Schema != nil {
		return r.Schema
	}
	if r.Ref != "" {
		r.Schema, r.Branches = r.target(root).link(root), r.listBranches(root)
		return r.Schema
	}
	r.Schema, r.Branches = r.ownKeywords(), r.listBranches(root)
	for _, branch := range r.AnyOf {
		branch.link(root)
	}
	if r.AnyOf != nil {
		r.Schema.Extensions = map[string]jsonschema.ExtSchema{"anyOf": r}
	}
	r.linkChildren(root)
	return r.Schema
}

func (r *Rule) target(root *Rule) *Rule {
	return root.Definitions[strings.TrimPrefix(r.Ref, "#/definitions/")]
}

// listBranches does not rely on link, which may be in the middle of a rule that holds itself, as a pass holds passes.
func (r *Rule) listBranches(root *Rule) (branches []*Rule) {
	if r.Ref != "" {
		return r.target(root).listBranches(root)
	}
	if r.AnyOf == nil {
		return []*Rule{r}
	}
	for _, branch := range r.AnyOf {
		branches = append(branches, branch.listBranches(root)...)
	}
	return branches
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
		if err = ctx.Validate(branch.Schema, "anyOf", value, ""); err == nil {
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

func (r *Rule) ownKeywords() *jsonschema.Schema {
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
	s := &jsonschema.Schema{
		Draft: jsonschema.Draft7, Required: r.Required,
		Minimum: bound(r.Minimum), ExclusiveMinimum: bound(r.ExclusiveMinimum), Maximum: bound(r.Maximum),
		MinLength: count(r.MinLength), MaxLength: -1, MinItems: count(r.MinItems), MaxItems: count(r.MaxItems),
		MinProperties: count(r.MinProperties), MaxProperties: count(r.MaxProperties), MinContains: 1, MaxContains: -1,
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

func (r *Rule) linkChildren(root *Rule) {
	s := r.Schema
	s.PropertyNames = r.PropertyNames.link(root)
	if r.Items != nil {
		s.Items = r.Items.link(root)
	}
	if r.Properties != nil {
		s.Properties = make(map[string]*jsonschema.Schema, len(r.Properties))
	}
	for name, property := range r.Properties {
		s.Properties[name] = property.link(root)
	}
	if r.PatternProperties != nil {
		s.PatternProperties = map[*regexp.Regexp]*jsonschema.Schema{}
	}
	for pattern, property := range r.PatternProperties {
		s.PatternProperties[regexp.MustCompile(pattern)] = property.link(root)
	}
	if r.AdditionalProperties.Forbidden {
		s.AdditionalProperties = false
	} else if r.AdditionalProperties.Rule != nil {
		s.AdditionalProperties = r.AdditionalProperties.Rule.link(root)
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
func (r *Rule) Keys() []string { return slices.Sorted(maps.Keys(r.Properties)) }
