package profile

import (
	"encoding/json"
	"errors"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/base/limit"
)

type kind uint8

const (
	null kind = iota
	scalar
	array
	object
)

// node is a JSON value that knows its place.
type node struct {
	kind     kind
	offset   int
	key      string // in the object that holds it
	text     string // of a string, a number or a boolean
	children []*node
}

// get returns an object's member, or nil. Of two with one key, the last counts.
func (n *node) get(key string) *node {
	if n == nil {
		return nil
	}
	for i := len(n.children) - 1; i >= 0; i-- {
		if n.children[i].key == key {
			return n.children[i]
		}
	}
	return nil
}

// source is one file's text, and the list that its errors go to.
type source struct {
	path  string
	text  string
	found *diag.List
}

const mostErrors = 20

func (s *source) errorf(offset int, code diag.Code, format string, args ...any) *diag.Diagnostic {
	if len(*s.found) >= mostErrors {
		return new(diag.Diagnostic)
	}
	before := s.text[:min(offset, len(s.text))]
	line := before[strings.LastIndexByte(before, '\n')+1:]
	at := diag.Pos{File: s.path, Line: strings.Count(before, "\n") + 1, Column: utf8.RuneCountInString(line) + 1}
	return s.found.Errorf(at, code, format, args...)
}

// parse returns the file's tree, or reports why there is none. It takes its values from a budget.
func (s *source) parse(budget *int) *node {
	// A decoder's own errors do not carry reliable offsets.
	var syntax *json.SyntaxError
	if err := json.Unmarshal([]byte(s.text), new(json.RawMessage)); errors.As(err, &syntax) {
		offset := max(int(syntax.Offset)-1, 0)
		if strings.Contains(syntax.Error(), "max depth") {
			s.tooDeep(offset)
		} else {
			s.errorf(offset, diag.Syntax, "the profile is not valid JSON: %s", syntax).Hintf(howToMake)
		}
		return nil
	}
	p := parser{source: s, decoder: json.NewDecoder(strings.NewReader(s.text)), budget: budget}
	p.decoder.UseNumber()
	return p.value(1)
}

func (s *source) tooDeep(offset int) {
	s.errorf(offset, diag.Limit, "the profile is nested beyond the limit of %d levels", limit.ProfileDepth).Hintf(howToMake)
}

// parser reads text that is known to be valid, so tokens come without errors.
type parser struct {
	source  *source
	decoder *json.Decoder
	budget  *int
}

func (p *parser) value(depth int) *node {
	rest := strings.TrimLeft(p.source.text[p.decoder.InputOffset():], " \t\r\n,:")
	n := &node{kind: scalar, offset: len(p.source.text) - len(rest)}
	if depth > limit.ProfileDepth {
		p.source.tooDeep(n.offset)
		return nil
	}
	*p.budget--
	if *p.budget < 0 {
		p.source.errorf(n.offset, diag.Limit, "the profile has more values than the limit of %d", limit.ProfileValues).
			Hintf("keep fewer devices in one file")
		return nil
	}
	token, _ := p.decoder.Token()
	switch token := token.(type) {
	case string:
		n.text = token
	case json.Number:
		n.text = string(token)
	case bool:
		n.text = strconv.FormatBool(token)
	case json.Delim:
		n.kind = array
		if token == '{' {
			n.kind = object
		}
		return p.children(n, depth)
	default:
		n.kind = null
	}
	return n
}

func (p *parser) children(n *node, depth int) *node {
	for p.decoder.More() {
		key := ""
		if n.kind == object {
			token, _ := p.decoder.Token()
			key, _ = token.(string)
		}
		child := p.value(depth + 1)
		if child == nil {
			return nil
		}
		child.key = key
		n.children = append(n.children, child)
	}
	_, _ = p.decoder.Token() // the closing bracket
	return n
}
