package expression

import (
	"errors"
	"slices"
	"strings"
	"unicode"

	"github.com/expr-lang/expr/ast"
	"github.com/expr-lang/expr/file"
	"github.com/expr-lang/expr/parser"
)

const (
	languageHint = "an expression is made of numbers, names, operators, lists and function calls"
	flowHint     = "inside a YAML flow map or list, {...} or [...], commas cut an expression unless it is quoted"
)

// parse keeps its trees by their masked text. Thousands of objects that differ only in their numbers then share a few.
func parse(text []rune, params map[string]Param, byShape map[string]ast.Node) (ast.Node, *Error) {
	if strings.TrimSpace(string(text)) == "" {
		return nil, errorAt(0, "the expression is empty").hint(`write a number or a formula, such as "sin(time)"`)
	}
	masked, fault := mask(text, params)
	if fault == nil && byShape[masked] != nil {
		return byShape[masked], nil
	} else if fault == nil {
		fault = checkBrackets([]rune(masked))
	}
	if fault != nil {
		return nil, fault
	}
	tree, err := parser.Parse(masked)
	if err != nil {
		return nil, syntaxError(text, err)
	}
	byShape[masked] = tree.Node
	return tree.Node, nil
}

// mask returns text of the same length in which expr's parser sees only structure; the compiler
// reads the words from the original. Every name and number becomes underscores, so that expr's
// keywords, builtins and number syntax catch none, and "!" becomes "-" to bind as tightly as in GLSL.
func mask(text []rune, params map[string]Param) (string, *Error) {
	masked := slices.Clone(text)
	for i := 0; i < len(text); {
		end := max(wordEnd(text, i), keyNameEnd(text, i), resourceNameEnd(text, i))
		if end == i {
			if err := checkSymbol(text, i); err != nil {
				return "", err
			}
			if text[i] == '!' && runeAt(text, i+1) != '=' {
				masked[i] = '-'
			}
			i++
			continue
		}
		word := string(text[i:end])
		_, isParam := params[word]
		if !isParam && slices.Contains([]string{"let", "if", "else", "in"}, word) {
			return "", errorAt(i, "expressions have no %q", word).hint("name a value under params, and choose with c ? a : b")
		}
		if isParam || (word != "and" && word != "or" && word != "not") {
			for ; i < end; i++ {
				masked[i] = '_'
			}
		}
		i = end
	}
	return string(masked), nil
}

func runeAt(text []rune, i int) rune {
	if i < 0 || i >= len(text) {
		return 0
	}
	return text[i]
}

func isDigit(r rune) bool    { return '0' <= r && r <= '9' }
func isWordRune(r rune) bool { return r == '_' || unicode.IsLetter(r) || unicode.IsDigit(r) }

func startsNumber(text []rune, i int) bool {
	return isDigit(runeAt(text, i)) || runeAt(text, i) == '.' && isDigit(runeAt(text, i+1))
}

// wordEnd returns the end of the name or number at start, or start if there is none.
func wordEnd(text []rune, start int) int {
	isNumber := startsNumber(text, start)
	isDecimal := isNumber && unicode.ToLower(runeAt(text, start+1)) != 'x'
	end := start
	for ; end < len(text); end++ {
		r := text[end]
		exponentSign := isDecimal && (r == '+' || r == '-') && unicode.ToLower(text[end-1]) == 'e'
		if !isWordRune(r) && !exponentSign && (!isNumber || r != '.') {
			break
		}
	}
	return end
}

// checkSymbol refuses the parts of expr's language that have no meaning here.
func checkSymbol(text []rune, i int) *Error {
	before := runeAt(text, i-1)
	r := text[i]
	after := runeAt(text, i+1)
	switch {
	case strings.ContainsRune("\"'`", r):
		return errorAt(i, "expressions have no strings").hint("remove the inner quotes")
	case r == '{' || r == '}':
		return errorAt(i, "expressions have no maps or closures").hint(languageHint)
	case r == '#':
		return errorAt(i, `unexpected "#"`).hint("inside an expression, write a colour as vec3(1, 0.5, 0)")
	case r == '/' && (after == '/' || after == '*'):
		return errorAt(i, "expressions have no %q", string(text[i:i+2])).hint("put comments in the YAML; floor(a / b) rounds a quotient down")
	case r == '|' && before != r && after != r:
		return errorAt(i, "expressions have no pipes or bitwise operators").hint(`write "||" for or, and f(x) for a call`)
	case r == '&' && before != r && after != r:
		return errorAt(i, "expressions have no bitwise operators").hint(`write "&&" for and`)
	case r == '=' && after != '=' && !strings.ContainsRune("=!<>", before):
		return errorAt(i, "expressions have no assignment").hint(`write "==" to compare; name a value under params`)
	case r == ':' && after == ':', !unicode.IsSpace(r) && !strings.ContainsRune("+-*/%^<>=!&|?:.,()[]", r):
		return errorAt(i, "unexpected %+q", string(r)).hint(languageHint)
	}
	return nil
}

func checkBrackets(text []rune) *Error {
	var open []int
	for i, r := range text {
		switch r {
		case '(', '[':
			open = append(open, i)
		case ')', ']':
			if len(open) == 0 {
				return errorAt(i, "this %q closes nothing", string(r)).hint("remove it; " + flowHint)
			}
			if opener := text[open[len(open)-1]]; (opener == '(') != (r == ')') {
				return errorAt(i, "%q cannot close %q", string(r), string(opener)).hint("match each bracket with its own kind")
			}
			open = open[:len(open)-1]
		}
	}
	if len(open) > 0 {
		i := open[len(open)-1]
		return errorAt(i, "this %q is never closed", string(text[i])).hint("close it; " + flowHint)
	}
	return nil
}

// syntaxError rewords the parser's error, which speaks of the masked text.
func syntaxError(text []rune, err error) *Error {
	fault, ok := errors.AsType[*file.Error](err)
	if !ok || strings.Contains(fault.Message, "EOF") || strings.Contains(fault.Message, "end of expression") {
		return errorAt(len(text)-1, "the expression ends too early").hint(`complete it: an operator needs its operands, and "?" its ":"`)
	}
	from := min(max(fault.From, 0), len(text)-1)
	token := string(text[from:min(max(fault.To, from+1), len(text))])
	result := errorAt(from, "unexpected %q", token)
	switch {
	case token == "," && isDigit(runeAt(text, from-1)) && isDigit(runeAt(text, from+1)):
		return result.hint("write decimals with a point, as in 0.5, and vectors as vec2(1, 2)")
	case token == ",":
		return result.hint("write a vector as vec3(1, 2, 3) or [1, 2, 3]")
	case wordEnd(text, from) > from || token == "(":
		return result.hint("an operator or a comma is missing before it")
	}
	return result.hint(languageHint)
}
