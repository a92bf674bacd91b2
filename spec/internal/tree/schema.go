package tree

// Reads the schema only as far as scenes need it. Decoding all of it would take a quarter of the time of vkrun validate.
// A property stays text until it is asked for, and is then read down to the properties inside it.

import (
	"iter"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/santhosh-tekuri/jsonschema/v5"

	"github.com/vkrun/vkrun/schemas"
)

// SceneRule returns the root of the schema.
var SceneRule = sync.OnceValue(func() *Rule { return readSchema(schemas.Scene) })

// schemaReader panics at a fault in the schema, which is embedded, and which a test reads whole.
type schemaReader struct {
	mutex       sync.Mutex
	texts       map[string]string // of the definitions
	definitions map[string]*Rule  // those that have been read
	never       bool
}

// property is the rule of one key.
type property struct {
	reader *schemaReader
	text   string
	rule   atomic.Pointer[Rule]
	schema jsonschema.Schema // refuses every value until the rule is read
}

func readSchema(text string) *Rule {
	s, root := &schemaReader{texts: map[string]string{}, definitions: map[string]*Rule{}}, newRule()
	s.fill(root, text)
	return root
}

func (p *property) load() *Rule {
	if r := p.rule.Load(); r != nil {
		return r
	}
	p.reader.mutex.Lock()
	defer p.reader.mutex.Unlock()
	if p.rule.Load() == nil {
		r := p.reader.read(p.text)
		p.schema = *r.Schema
		p.rule.Store(r)
	}
	return p.rule.Load()
}

func newRule() *Rule {
	r := &Rule{Schema: &jsonschema.Schema{}}
	r.Branches = []*Rule{r}
	return r
}

func (s *schemaReader) read(text string) *Rule {
	r := newRule()
	s.fill(r, text)
	return r
}

// definition may be asked for while it is being read, by a list that holds lists like it.
func (s *schemaReader) definition(ref string) *Rule {
	name := strings.TrimPrefix(ref, "#/definitions/")
	if s.definitions[name] == nil {
		s.definitions[name] = newRule()
		s.fill(s.definitions[name], s.texts[name])
	}
	return s.definitions[name]
}

func (s *schemaReader) fill(r *Rule, text string) {
	for keyword, value := range members(text) {
		s.readKeyword(r, keyword, value)
	}
	if r.Ref != "" {
		target := s.definition(r.Ref)
		r.Schema, r.Branches = target.Schema, target.Branches
		return
	}
	if r.AnyOf != nil {
		r.Branches = nil
	}
	for _, branch := range r.AnyOf {
		r.Branches = append(r.Branches, branch.Branches...)
	}
	r.link()
}

func (s *schemaReader) readKeyword(r *Rule, keyword, value string) {
	switch keyword {
	case "$schema", "title", "description":
	case "definitions":
		for name, text := range members(value) {
			s.texts[name] = text
		}
	case "properties":
		r.properties = map[string]*property{}
		for name, text := range members(value) {
			r.properties[name] = &property{reader: s, text: text, schema: jsonschema.Schema{Always: &s.never}}
		}
	case "patternProperties":
		r.PatternProperties = map[string]*Rule{}
		for pattern, text := range members(value) {
			r.PatternProperties[pattern] = s.read(text)
		}
	case "additionalProperties":
		if r.AdditionalProperties.Forbidden = value == "false"; value != "false" {
			r.AdditionalProperties.Rule = s.read(value)
		}
	case "propertyNames":
		r.PropertyNames = s.read(value)
	case "items":
		r.Items = s.read(value)
	case "anyOf":
		for text := range values(value) {
			r.AnyOf = append(r.AnyOf, s.read(text))
		}
	default:
		r.readPlainKeyword(keyword, value)
	}
}

func (r *Rule) readPlainKeyword(keyword, value string) {
	switch keyword {
	case "$ref":
		r.Ref = unquote(value)
	case "type":
		r.Type = unquote(value)
	case "pattern":
		r.Pattern = unquote(value)
	case "x-prefix":
		r.Prefix = unquote(value)
	case "x-example":
		r.Example = unquote(value)
	case "x-limit":
		r.IsLimit = value == "true"
	case "enum":
		for text := range values(value) {
			r.Enum = append(r.Enum, scalar(text))
		}
	case "required":
		for text := range values(value) {
			r.Required = append(r.Required, unquote(text))
		}
	default:
		r.readBound(keyword, scalar(value).(float64))
	}
}

func (r *Rule) readBound(keyword string, bound float64) {
	switch keyword {
	case "minimum":
		r.Minimum = &bound
	case "exclusiveMinimum":
		r.ExclusiveMinimum = &bound
	case "maximum":
		r.Maximum = &bound
	case "minLength":
		r.MinLength = new(int(bound))
	case "minItems":
		r.MinItems = new(int(bound))
	case "maxItems":
		r.MaxItems = new(int(bound))
	case "minProperties":
		r.MinProperties = new(int(bound))
	case "maxProperties":
		r.MaxProperties = new(int(bound))
	default:
		panic("the schema's keyword " + keyword + " would be ignored")
	}
}

func unquote(text string) string {
	plain, err := strconv.Unquote(text)
	if err != nil {
		panic("the schema has " + text + " in place of a string")
	}
	return plain
}

func scalar(text string) any {
	if text == "true" || text == "false" {
		return text == "true"
	} else if text[0] == '"' {
		return unquote(text)
	}
	number, err := strconv.ParseFloat(text, 64)
	if err != nil {
		panic(err)
	}
	return number
}

// members yields the keys of a JSON object, each with the text of its value.
func members(object string) iter.Seq2[string, string] {
	return func(yield func(string, string) bool) {
		key := ""
		for text := range values(object) {
			if key == "" {
				key = text
			} else if yield(unquote(key), text) {
				key = ""
			} else {
				return
			}
		}
	}
}

// values yields the text of each item of a JSON array, or of each key and value of an object.
func values(text string) iter.Seq[string] {
	return func(yield func(string) bool) {
		for start, end, depth := 1, 1, 1; depth > 0; end++ {
			switch text[end] {
			case '"':
				end = stringEnd(text, end)
				continue
			case '{', '[':
				depth++
				continue
			case '}', ']':
				if depth--; depth > 0 {
					continue
				}
			case ',', ':':
				if depth > 1 {
					continue
				}
			default:
				continue
			}
			if value := strings.TrimSpace(text[start:end]); value != "" && !yield(value) {
				return
			}
			start = end + 1
		}
	}
}

// stringEnd returns the place of the quote that closes the one at start.
func stringEnd(text string, start int) int {
	for end := start; ; {
		end += 1 + strings.IndexByte(text[end+1:], '"')
		if escapes := end - len(strings.TrimRight(text[:end], `\`)); escapes%2 == 0 {
			return end
		}
	}
}
