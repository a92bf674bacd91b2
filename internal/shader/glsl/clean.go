// Package glsl scans the text of GLSL and HLSL as far as the preprocessor's first steps go: comments, lines and words.
package glsl

import (
	"strings"
	"unicode/utf8"
)

// Clean blanks out comments and joins continued lines, keeping the number of every line and the column
// of every character that is not moved. The compiler gets only cleaned text, so it sees
// no directive that vkrun has not seen. It also returns the line of a comment that is never closed, or 0.
func Clean(text string) (cleaned string, unclosed int) {
	c := cleaner{rest: text, blank: true}
	c.out.Grow(len(text) + 1)
	for c.splice(); c.rest != ""; c.splice() {
		c.step(c.next())
	}
	if c.last != '\n' || c.owed > 0 {
		c.endLine()
	}
	return c.out.String(), c.unclosed
}

type cleaner struct {
	rest      string
	out       strings.Builder
	last      rune
	owed      int  // line breaks held back until the logical line ends
	blank     bool // the line has only spaces so far
	directive bool
	unclosed  int
}

func (c *cleaner) splice() {
	for strings.HasPrefix(c.rest, "\\\n") {
		c.rest = c.rest[2:]
		c.owed++
	}
}

func (c *cleaner) next() rune {
	r, size := utf8.DecodeRuneInString(c.rest)
	c.rest = c.rest[size:]
	return r
}

// accept consumes that character if it comes next.
func (c *cleaner) accept(char string) (found bool) {
	c.splice()
	c.rest, found = strings.CutPrefix(c.rest, char)
	return found
}

func (c *cleaner) inLine() bool {
	c.splice()
	return c.rest != "" && c.rest[0] != '\n'
}

func (c *cleaner) put(r rune) {
	c.out.WriteRune(r)
	c.last = r
}

func (c *cleaner) step(r rune) {
	switch {
	case r == '\n':
		c.endLine()
	case r == '/' && c.accept("/"):
		for c.inLine() {
			c.next()
		}
	case r == '/' && c.accept("*"):
		c.blockComment()
	case r == ' ', r == '\t', r == '\f', r == '\v', r == '\u00a0', r == '\ufeff': // pasting brings the last two
		c.put(' ')
	default:
		c.directive = c.directive || (c.blank && r == '#')
		c.blank = false
		c.put(r)
		if r == '"' {
			c.quoted()
		}
	}
}

func (c *cleaner) endLine() {
	if c.last == '\\' {
		c.put(' ') // or the compiler would join the next line
	}
	for range c.owed + 1 {
		c.put('\n')
	}
	c.owed = 0
	c.blank = true
	c.directive = false
}

func (c *cleaner) quoted() {
	for escaped := false; c.inLine(); {
		r := c.next()
		if r == '*' && c.last == '/' {
			c.put(' ') // a compiler that ends the string sooner must find no comment here
		}
		c.put(r)
		if r == '"' && !escaped {
			return
		}
		escaped = r == '\\' && !escaped
	}
}

func (c *cleaner) blockComment() {
	start := c.out.Len()
	owed := c.owed
	c.put(' ')
	c.put(' ')
	for c.rest != "" {
		switch r := c.next(); {
		case r == '\n' && c.directive:
			c.owed++
		case r == '\n':
			c.endLine()
		case r == '*' && c.accept("/"):
			c.put(' ')
			c.put(' ')
			return
		default:
			c.put(' ')
		}
	}
	c.unclosed = 1 + owed + strings.Count(c.out.String()[:start], "\n")
}
