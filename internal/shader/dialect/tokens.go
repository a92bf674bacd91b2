package dialect

import (
	"cmp"
	"slices"
	"strings"

	"github.com/vkrun/vkrun/internal/shader/glsl"
)

// lexeme is a word, a number's part or an operator, with its offset in a text.
type lexeme struct {
	text string
	at   int
}

func (l lexeme) end() int     { return l.at + len(l.text) }
func (l lexeme) isName() bool { return glsl.IsIdentifier(l.text) }

func tokenize(text string) (tokens []lexeme) {
	for at := 0; at < len(text); {
		token := glsl.FirstWord(text[at:])
		if token == "" {
			token = text[at : at+1]
			switch pair := text[at:min(at+2, len(text))]; pair {
			case "&&", "||", "==", "!=", "<=", ">=", "<<", ">>", "##":
				token = pair
			}
		}
		if token != " " && token != "\n" {
			tokens = append(tokens, lexeme{token, at})
		}
		at += len(token)
	}
	return tokens
}

// textAt returns "" past either end.
func textAt(tokens []lexeme, i int) string {
	if i < 0 || i >= len(tokens) {
		return ""
	}
	return tokens[i].text
}

// skipTo returns the index of the first of the stops, each one character, that is outside all brackets from i on.
// It also stops at a bracket that closes an earlier one, and at any semicolon.
func skipTo(tokens []lexeme, i int, stops string) int {
	for depth := 0; i < len(tokens); i++ {
		text := tokens[i].text
		if text == ";" || depth == 0 && len(text) == 1 && strings.Contains(stops+")]}", text) {
			break
		}
		switch text {
		case "(", "[", "{":
			depth++
		case ")", "]", "}":
			depth--
		}
	}
	return i
}

// isVoidFunction reports whether the token at i is the name in a void function's declaration.
func isVoidFunction(tokens []lexeme, i int) bool {
	return textAt(tokens, i-1) == "void" && textAt(tokens, i+1) == "("
}

// afterParameters returns what follows the parentheses after the name at i.
func afterParameters(tokens []lexeme, i int) string { return textAt(tokens, skipTo(tokens, i+2, "")+1) }

// skipLengths returns the index after any [lengths] that start at i.
func skipLengths(tokens []lexeme, i int) int {
	for textAt(tokens, i) == "[" {
		i = skipTo(tokens, i+1, "") + 1
	}
	return min(i, len(tokens))
}

// spelled returns tokens as they are written, on one line.
func spelled(tokens []lexeme) string {
	var text strings.Builder
	for i, token := range tokens {
		if i > 0 && tokens[i-1].end() < token.at {
			text.WriteByte(' ')
		}
		text.WriteString(token.text)
	}
	return text.String()
}

// declarator is one of the names in a declaration such as float a, b[2], c = 1.
type declarator struct {
	name    lexeme
	lengths []lexeme
	value   []lexeme // nil without an initializer
}

// declaratorsAt reads the list that starts at i, and returns the index of its semicolon. It is empty if something else stands there.
func declaratorsAt(tokens []lexeme, i int) (list []declarator, end int) {
	for ; i < len(tokens) && tokens[i].isName(); i++ {
		after := skipLengths(tokens, i+1)
		d := declarator{name: tokens[i], lengths: tokens[i+1 : after]}
		i = after
		if textAt(tokens, i) == "=" {
			i = skipTo(tokens, after+1, ",")
			d.value = tokens[after+1 : i]
		}
		list = append(list, d)
		if textAt(tokens, i) == ";" {
			return list, i
		}
		if textAt(tokens, i) != "," {
			break
		}
	}
	return nil, 0
}

// edit replaces the bytes of a text from one offset to another.
type edit struct {
	from, to int
	text     string
}

// edited applies edits, and keeps every line where it was. An edit inside another is dropped.
func edited(text string, edits []edit) string {
	slices.SortStableFunc(edits, func(a, b edit) int { return cmp.Compare(a.from, b.from) })
	var out strings.Builder
	done := 0
	for _, e := range edits {
		if e.from < done {
			continue
		}
		out.WriteString(text[done:e.from])
		out.WriteString(e.text)
		for _, replaced := range strings.Split(text[e.from:e.to], "\n")[1:] {
			out.WriteByte('\n')
			if strings.HasPrefix(strings.TrimLeft(replaced, " "), "#") {
				out.WriteString(replaced) // the conditionals must stay balanced
			}
		}
		done = e.to
	}
	out.WriteString(text[done:])
	return out.String()
}
