package tree

import (
	"encoding/json"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/vkrun/vkrun/schemas"
)

// asJSON is a rule as encoding/json would decode its text, with every property read.
func asJSON(r *Rule) map[string]any {
	if r == nil {
		return nil
	}
	all := map[string]any{"$ref": r.Ref, "type": r.Type, "pattern": r.Pattern, "enum": r.Enum, "required": r.Required,
		"minimum": r.Minimum, "exclusiveMinimum": r.ExclusiveMinimum, "maximum": r.Maximum, "minLength": r.MinLength,
		"minItems": r.MinItems, "maxItems": r.MaxItems, "minProperties": r.MinProperties, "maxProperties": r.MaxProperties,
		"x-prefix": r.Prefix, "x-example": r.Example, "x-limit": r.IsLimit, "x-per-frame": r.IsPerFrame,
		"items": asJSON(r.Items), "propertyNames": asJSON(r.PropertyNames), "additionalProperties": asJSON(r.AdditionalProperties.Rule)}
	for keyword, value := range all {
		if reflect.ValueOf(value).IsZero() {
			delete(all, keyword)
		}
	}
	properties, patterns, branches := map[string]any{}, map[string]any{}, []any{}
	for _, key := range r.Keys() {
		properties[key], all["properties"] = asJSON(r.Property(key)), properties
	}
	for pattern, inner := range r.PatternProperties {
		patterns[pattern], all["patternProperties"] = asJSON(inner), patterns
	}
	for _, branch := range r.AnyOf {
		branches = append(branches, asJSON(branch))
		all["anyOf"] = branches
	}
	if r.AdditionalProperties.Forbidden {
		all["additionalProperties"] = false
	}
	return all
}

// dropProse removes what is only for people, from a rule and all in it.
func dropProse(value any) {
	switch value := value.(type) {
	case []any:
		for _, item := range value {
			dropProse(item)
		}
	case map[string]any:
		for key, item := range value {
			if _, isText := item.(string); isText && slices.Contains([]string{"$schema", "title", "description"}, key) {
				delete(value, key)
			}
			dropProse(item)
		}
	}
}

func readerOf(root *Rule) *schemaReader { return root.properties["passes"].reader }

func TestSchemaIsReadAsJSONReadsIt(t *testing.T) {
	root := readSchema(schemas.Scene)
	read, definitions := asJSON(root), map[string]any{}
	for name := range readerOf(root).texts {
		definitions[name] = asJSON(readerOf(root).definition(name))
	}
	read["definitions"] = definitions
	text, err := json.Marshal(read)
	if err != nil {
		t.Fatal(err)
	}
	var got, want map[string]any
	if json.Unmarshal(text, &got) != nil || json.Unmarshal([]byte(schemas.Scene), &want) != nil {
		t.Fatal("the schema is not JSON")
	}
	if dropProse(want); !reflect.DeepEqual(got, want) {
		t.Errorf("the schema was read as %s", text)
	}
}

// A list may hold itself, and then meets its own definition half read.
func TestEveryReferenceHasItsTargetsBranches(t *testing.T) {
	names := readerOf(readSchema(schemas.Scene)).texts
	for first := range names {
		reader := readerOf(readSchema(schemas.Scene))
		var check func(r *Rule)
		check = func(r *Rule) {
			if r == nil {
				return
			}
			if slices.ContainsFunc(r.Branches, func(b *Rule) bool { return b.AnyOf != nil || b.Ref != "" }) {
				t.Errorf("from %s: a branch of %s is an anyOf or a $ref", first, r.Ref)
			}
			for _, inner := range append([]*Rule{r.Items, r.AdditionalProperties.Rule}, r.AnyOf...) {
				check(inner)
			}
		}
		reader.definition(first)
		for _, r := range reader.definitions {
			check(r)
		}
	}
}

func TestOnlyWhatIsAskedForIsRead(t *testing.T) {
	root := readSchema(schemas.Scene)
	scene := map[string]any{"passes": []any{map[string]any{"clear": map[string]any{}}}}
	if err := root.Schema.Validate(scene); err == nil {
		t.Error("a property that was never read let a value pass")
	}
	root.Property("passes").Branch("array").Items.Branch("object").Property("clear")
	if err := root.Schema.Validate(scene); err != nil {
		t.Error(err)
	}
	if reader := readerOf(root); len(reader.definitions) > 4 || len(reader.texts) < 20 {
		t.Errorf("read %d of %d definitions for a clear", len(reader.definitions), len(reader.texts))
	}
}

func TestCursorSkipsWholeValues(t *testing.T) {
	var got []string
	for c := (cursor{text: `[1, "a,\"]", "b\\" , {"c": [2, 3]}, [ ], true] , 4`}); c.more(); {
		got = append(got, c.skip())
	}
	if want := `1|"a,\"]"|"b\\"|{"c": [2, 3]}|[ ]|true`; strings.Join(got, "|") != want {
		t.Errorf("%q", got)
	}
}
