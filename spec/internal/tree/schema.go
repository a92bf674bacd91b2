package tree

// Reads the schema only as far as scenes need it. Decoding all of it would take a quarter of the time of vkrun validate.
// A property stays text until it is asked for, and is then read down to the properties inside it.

import (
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
	s := &schemaReader{texts: map[string]string{}, definitions: map[string]*Rule{}}
	return s.read(&cursor{text: text})
}

func (p *property) load() *Rule {
	if r := p.rule.Load(); r != nil {
		return r
	}
	p.reader.mutex.Lock()
	defer p.reader.mutex.Unlock()
	if p.rule.Load() == nil {
		r := p.reader.read(&cursor{text: p.text})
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

func (s *schemaReader) read(c *cursor) *Rule {
	r := newRule()
	s.fill(r, c)
	return r
}

// definition may be asked for while it is being read, by a list that holds lists like it.
func (s *schemaReader) definition(ref string) *Rule {
	name := strings.TrimPrefix(ref, "#/definitions/")
	if s.definitions[name] == nil {
		s.definitions[name] = newRule()
		s.fill(s.definitions[name], &cursor{text: s.texts[name]})
	}
	return s.definitions[name]
}

func (s *schemaReader) fill(r *Rule, c *cursor) {
	for c.more() {
		s.readKeyword(r, c.string(), c)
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

func (s *schemaReader) readKeyword(r *Rule, keyword string, c *cursor) {
	switch keyword {
	case "$schema", "title", "description":
		c.skip()
	case "definitions":
		for c.more() {
			name := c.string()
			s.texts[name] = c.skip()
		}
	case "properties":
		r.properties = map[string]*property{}
		for c.more() {
			name := c.string()
			r.properties[name] = &property{reader: s, text: c.skip(), schema: jsonschema.Schema{Always: &s.never}}
		}
	case "patternProperties":
		r.PatternProperties = map[string]*Rule{}
		for c.more() {
			pattern := c.string()
			r.PatternProperties[pattern] = s.read(c)
		}
	case "additionalProperties":
		if c.peek() == '{' {
			r.AdditionalProperties.Rule = s.read(c)
		} else {
			r.AdditionalProperties.Forbidden = c.scalar() == false
		}
	case "propertyNames":
		r.PropertyNames = s.read(c)
	case "items":
		r.Items = s.read(c)
	case "anyOf":
		for c.more() {
			r.AnyOf = append(r.AnyOf, s.read(c))
		}
	default:
		r.readPlainKeyword(keyword, c)
	}
}

func (r *Rule) readPlainKeyword(keyword string, c *cursor) {
	switch keyword {
	case "$ref":
		r.Ref = c.string()
	case "type":
		r.Type = c.string()
	case "pattern":
		r.Pattern = c.string()
	case "x-prefix":
		r.Prefix = c.string()
	case "x-example":
		r.Example = c.string()
	case "x-per-frame":
		r.IsPerFrame = c.scalar() == true
	case "x-limit":
		r.IsLimit = c.scalar() == true
	case "enum":
		for c.more() {
			r.Enum = append(r.Enum, c.scalar())
		}
	case "required":
		for c.more() {
			r.Required = append(r.Required, c.string())
		}
	default:
		r.readBound(keyword, c.scalar().(float64))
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
