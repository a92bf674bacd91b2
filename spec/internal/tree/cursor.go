package tree

import (
	"strconv"
	"strings"
)

// cursor reads JSON that is known to be well formed. Unlike encoding/json, it can pass over a value without decoding it.
type cursor struct {
	text string
	at   int
}

// peek passes over spaces and a colon, and returns the byte after them.
func (c *cursor) peek() byte {
	for c.text[c.at] <= ' ' || c.text[c.at] == ':' {
		c.at++
	}
	return c.text[c.at]
}

// more enters an object or an array, or goes on in one, and reports whether a member or an item follows.
func (c *cursor) more() bool {
	next := c.peek()
	if next == '{' || next == '[' {
		c.at++
		next = c.peek()
		if next != '}' && next != ']' {
			return true
		}
	}
	c.at++
	return next == ','
}

// skip returns the text of the next value.
func (c *cursor) skip() string {
	first := c.peek()
	text := c.text[c.at:]
	end := 0
	switch first {
	case '"':
		end = stringEnd(text, 0) + 1
	case '{', '[':
		end = bracketEnd(text) + 1
	default:
		end = strings.IndexAny(text, ",]} \r\n")
	}
	c.at += end
	return text[:end]
}

func (c *cursor) string() string {
	text := c.skip()
	plain, err := strconv.Unquote(text)
	if err != nil {
		panic("the schema has " + text + " in place of a string")
	}
	return plain
}

func (c *cursor) scalar() any {
	switch c.peek() {
	case '"':
		return c.string()
	case 't', 'f':
		return c.skip() == "true"
	}
	number, err := strconv.ParseFloat(c.skip(), 64)
	if err != nil {
		panic(err)
	}
	return number
}

// bracketEnd returns the place of the bracket that closes the one that text starts with.
func bracketEnd(text string) int {
	for end, depth := 0, 0; ; end++ {
		for strings.HasPrefix(text[end:], "    ") { // indentation
			end += 4
		}
		switch text[end] {
		case '"':
			end = stringEnd(text, end)
		case '{', '[':
			depth++
		case '}', ']':
			depth--
			if depth == 0 {
				return end
			}
		}
	}
}

// stringEnd returns the place of the quote that closes the one at start.
func stringEnd(text string, start int) int {
	for end := start; ; {
		end += 1 + strings.IndexByte(text[end+1:], '"')
		if text[end-1] != '\\' || (end-len(strings.TrimRight(text[:end], `\`)))%2 == 0 {
			return end
		}
	}
}
