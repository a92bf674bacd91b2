package shape

// The YAML parser says only where a value starts. This finds where it ends, in text that the parser has accepted.

import (
	"strings"
	"unicode/utf8"

	"gopkg.in/yaml.v3"

	"github.com/vkrun/vkrun/internal/base/diag"
)

// ranges measures the values of one file.
type ranges struct {
	lines []string             // with one byte for each character, so that a column is an index
	long  map[*yaml.Node]point // the ends that were far to seek, which aliases may ask for again and again
}

// point is the place of a character. Both numbers count from 1.
type point struct{ line, column int }

func newRanges(text string, lines []string) *ranges {
	if len(text) != utf8.RuneCountInString(text) {
		oneByte := func(c rune) rune { return min(c, utf8.RuneSelf-1) }
		lines = strings.Split(strings.Map(oneByte, text), "\n")
	}
	return &ranges{lines: lines, long: map[*yaml.Node]point{}}
}

// of returns a value's place.
func (r *ranges) of(y *yaml.Node, file string) diag.Pos {
	at := diag.Pos{File: file, Line: y.Line, Column: y.Column}
	isPlain := y.Kind == yaml.ScalarNode && y.Style == 0 && y.Value != ""
	if isPlain && r.holds(point{y.Line, y.Column}, y.Value) { // as most values are
		return at.Word(len(y.Value))
	}
	end := r.end(y)
	at = at.Until(end.line, end.column)
	if y.Kind != yaml.ScalarNode || end.line != y.Line || y.Value == "" {
		return at
	}
	switch extra := end.column - y.Column - utf8.RuneCountInString(y.Value); {
	case y.Style == 0 && extra == 0:
		at.Span.Form = diag.Verbatim
	case isQuoted(y) && extra == 2:
		at.Span.Form = diag.Quoted
	}
	return at
}

func isQuoted(y *yaml.Node) bool { return y.Style&(yaml.SingleQuotedStyle|yaml.DoubleQuotedStyle) != 0 }

// char returns \n at the end of a line, and 0 at the end of the file.
func (r *ranges) char(p point) byte {
	switch {
	case p.line < 1 || p.line > len(r.lines) || p.column < 1:
		return 0
	case p.column > len(r.lines[p.line-1]):
		return '\n'
	}
	return r.lines[p.line-1][p.column-1]
}

// holds reports whether that ASCII text is at a place.
func (r *ranges) holds(p point, text string) bool {
	return r.char(p) == text[0] && text[0] != '\n' && strings.HasPrefix(r.lines[p.line-1][p.column-1:], text)
}

func (r *ranges) next(p point) point {
	if r.char(p) == '\n' {
		return point{p.line + 1, 1}
	}
	return point{p.line, p.column + 1}
}

func isBlank(c byte) bool { return c == ' ' || c == '\t' || c == '\n' }

// skip passes over spaces, comments and the given punctuation.
func (r *ranges) skip(p point, punctuation string) point {
	for {
		switch c := r.char(p); {
		case c == '#':
			p = point{p.line + 1, 1}
		case isBlank(c) || strings.IndexByte(punctuation, c) >= 0:
			p = r.next(p)
		default:
			return p
		}
	}
}

// content returns where a value starts after its anchor and its tag.
func (r *ranges) content(y *yaml.Node) point {
	p := point{y.Line, y.Column}
	for r.char(p) == '&' || r.char(p) == '!' {
		p = r.skip(r.wordEnd(p), "")
	}
	return p
}

func (r *ranges) wordEnd(p point) point {
	for r.char(p) != 0 && !isBlank(r.char(p)) {
		p.column++
	}
	return p
}

// tag returns a scalar's tag as it is written, or "". The parser keeps no trace of one that is only a !.
func (r *ranges) tag(y *yaml.Node) (start point, tag string) {
	start = point{y.Line, y.Column}
	if y.Kind != yaml.ScalarNode || y.Value == "" {
		return start, ""
	}
	if r.char(start) == '&' {
		start = r.skip(r.wordEnd(start), "")
	}
	if r.char(start) != '!' {
		return start, ""
	}
	return start, r.lines[start.line-1][start.column-1 : r.wordEnd(start).column-1]
}

// end returns the place after a value's last character.
func (r *ranges) end(y *yaml.Node) point {
	if end, known := r.long[y]; known {
		return end
	}
	end := r.seekEnd(y)
	if end.line > y.Line+16 || end.column > y.Column+256 || y.Anchor != "" {
		r.long[y] = end
	}
	return end
}

func (r *ranges) seekEnd(y *yaml.Node) point {
	start := point{y.Line, y.Column}
	switch {
	case y.Kind == yaml.AliasNode:
		return point{y.Line, y.Column + len("*") + utf8.RuneCountInString(y.Value)}
	case y.Kind != yaml.ScalarNode:
		return r.collectionEnd(y)
	case isQuoted(y):
		return r.quotedEnd(r.content(y))
	case y.Style&(yaml.LiteralStyle|yaml.FoldedStyle) != 0:
		header := r.content(y)
		if strings.Trim(y.Value, " \t\n") == "" {
			return r.next(header)
		}
		return r.textEnd(point{header.line + 1, 1}, y.Value)
	case y.Value == "":
		return start
	}
	return r.textEnd(r.content(y), y.Value)
}

// textEnd passes over text that has no escapes, so that the file differs from it only in spaces and line breaks.
func (r *ranges) textEnd(p point, text string) point {
	for _, c := range text {
		if c < utf8.RuneSelf && isBlank(byte(c)) {
			continue
		}
		for isBlank(r.char(p)) {
			p = r.next(p)
		}
		p.column++
	}
	return p
}

func (r *ranges) quotedEnd(p point) point {
	quote := r.char(p)
	for p = r.next(p); r.char(p) != 0; p = r.next(p) {
		c := r.char(p)
		isBackslash := quote == '"' && c == '\\'
		isDoubled := quote == '\'' && c == quote && r.char(r.next(p)) == quote
		if isBackslash || isDoubled {
			p = r.next(p)
		} else if c == quote {
			return r.next(p)
		}
	}
	return p
}

func (r *ranges) collectionEnd(y *yaml.Node) point {
	open := r.content(y)
	end := r.next(open)
	if len(y.Content) > 0 {
		end = r.end(y.Content[len(y.Content)-1])
	}
	// A pair in a list, as in [a: 1], is a map without braces.
	hasBrackets := y.Style&yaml.FlowStyle != 0 && (r.char(open) == '[' || r.char(open) == '{')
	if hasBrackets {
		return r.next(r.skip(end, ",:"))
	}
	return end
}
