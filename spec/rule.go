package spec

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

// rule is a part of the schema. The branches of an anyOf differ in type, so a value's type picks its branch.
type rule struct {
	Ref                  string           `json:"$ref"`
	Type                 string           `json:"type"`
	AnyOf                []*rule          `json:"anyOf"`
	Enum                 []any            `json:"enum"`
	Pattern              string           `json:"pattern"`
	Minimum              *float64         `json:"minimum"`
	ExclusiveMinimum     *float64         `json:"exclusiveMinimum"`
	Maximum              *float64         `json:"maximum"`
	MinLength            *int             `json:"minLength"`
	Items                *rule            `json:"items"`
	MinItems             *int             `json:"minItems"`
	MaxItems             *int             `json:"maxItems"`
	Properties           map[string]*rule `json:"properties"`
	PatternProperties    map[string]*rule `json:"patternProperties"`
	PropertyNames        *rule            `json:"propertyNames"`
	AdditionalProperties others           `json:"additionalProperties"`
	Required             []string         `json:"required"`
	MinProperties        *int             `json:"minProperties"`
	MaxProperties        *int             `json:"maxProperties"`
	Definitions          map[string]*rule `json:"definitions"`
	Prefix               string           `json:"x-prefix"`
	Example              string           `json:"x-example"`
	IsLimit              bool             `json:"x-limit"`

	branches []*rule // the rule itself, or what its $ref and anyOf come to
	schema   *jsonschema.Schema
}

// others is additionalProperties: false, or a rule.
type others struct {
	forbidden bool
	rule      *rule
}

func (o *others) UnmarshalJSON(text []byte) error {
	if o.forbidden = string(text) == "false"; o.forbidden {
		return nil
	}
	return json.Unmarshal(text, &o.rule)
}

var sceneRule = sync.OnceValue(func() *rule {
	root := &rule{}
	if err := json.Unmarshal([]byte(schemas.Scene), root); err != nil {
		panic(err) // the schema is embedded
	}
	root.link(root)
	return root
})

// link builds the validator's form of the rule. jsonschema's own compiler would first check the schema
// against its meta-schema, which takes longer than all the rest of validating a scene; a test does that.
func (r *rule) link(root *rule) *jsonschema.Schema {
	if r == nil {
		return nil
	}
	if r.schema != nil {
		return r.schema
	}
	if r.Ref != "" {
		target := root.Definitions[strings.TrimPrefix(r.Ref, "#/definitions/")]
		r.schema = target.link(root)
		r.branches = target.branches
		return r.schema
	}
	r.schema = r.ownKeywords()
	for _, branch := range r.AnyOf {
		branch.link(root)
		r.branches = append(r.branches, branch.branches...)
	}
	if r.AnyOf == nil {
		r.branches = []*rule{r}
	} else {
		r.schema.Extensions = map[string]jsonschema.ExtSchema{"anyOf": r}
	}
	r.linkChildren(root)
	return r.schema
}

// Validate is anyOf, trying only the branches of the value's type: each failed try would build an error.
func (r *rule) Validate(ctx jsonschema.ValidationContext, value any) (err error) {
	kind := nullNode
	switch value.(type) {
	case bool:
		kind = boolNode
	case float64:
		kind = numberNode
	case string:
		kind = stringNode
	case []any:
		kind = listNode
	case map[string]any:
		kind = mapNode
	}
	for _, branch := range r.branches {
		if branch.branchFor(kind) == nil {
			continue
		}
		if err = ctx.Validate(branch.schema, "anyOf", value, ""); err == nil {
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

func (r *rule) ownKeywords() *jsonschema.Schema {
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

func (r *rule) linkChildren(root *rule) {
	s := r.schema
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
	if r.AdditionalProperties.forbidden {
		s.AdditionalProperties = false
	} else if r.AdditionalProperties.rule != nil {
		s.AdditionalProperties = r.AdditionalProperties.rule.link(root)
	}
}

// branch returns the first branch of one of those types, or nil.
func (r *rule) branch(types ...string) *rule {
	for _, branch := range r.branches {
		if slices.Contains(types, branch.Type) {
			return branch
		}
	}
	return nil
}

func (r *rule) branchFor(kind nodeKind) *rule {
	switch kind {
	case boolNode:
		return r.branch("boolean")
	case numberNode:
		return r.branch("number", "integer")
	case stringNode:
		return r.branch("string")
	case listNode:
		return r.branch("array")
	case mapNode:
		return r.branch("object")
	}
	return nil
}

// words returns the strings that any branch lists as valid.
func (r *rule) words() []string {
	var words []string
	for _, branch := range r.branches {
		for _, value := range branch.Enum {
			if word, ok := value.(string); ok {
				words = append(words, word)
			}
		}
	}
	return words
}

func (r *rule) keys() []string { return slices.Sorted(maps.Keys(r.Properties)) }
