package dialect

// Works out which lines the preprocessor will keep, well enough to tell a shader's dialect and find its declarations.

import (
	"maps"
	"strconv"
	"strings"

	"github.com/vkrun/vkrun/internal/shader/glsl"
)

// macro is a #define.
type macro struct {
	parameters []string // nil unless it is called like a function
	body       string
}

func parseDefine(argument string) (string, macro) {
	name := glsl.FirstWord(argument)
	m := macro{body: argument[len(name):]}
	if list, found := strings.CutPrefix(m.body, "("); found {
		list, m.body, _ = strings.Cut(list, ")")
		m.parameters = append([]string{}, strings.Fields(strings.ReplaceAll(list, ",", " "))...)
	}
	m.body = strings.TrimSpace(m.body)
	return name, m
}

// outline is a text as the preprocessor leaves it, but with no macro expanded.
type outline struct {
	code   string           // directives and skipped lines are blank, so every offset is the text's
	macros map[string]macro // the last definition of each
}

// outlineOf follows the conditionals. Of the compiler's own macros it knows only those that it is given.
func outlineOf(text string, predefined map[string]macro) outline {
	type conditional struct{ outerKept, taken bool }
	var open []conditional
	var code strings.Builder
	defined := maps.Clone(predefined)
	all := map[string]macro{}
	kept := true
	for l := range glsl.Lines(text) {
		last := len(open) - 1
		switch {
		case l.Opens():
			open = append(open, conditional{kept, kept && holds(l, defined)})
			kept = open[last+1].taken
		case l.Divides() && last >= 0:
			kept = open[last].outerKept && !open[last].taken && holds(l, defined)
			open[last].taken = open[last].taken || kept
		case l.Directive == "endif" && last >= 0:
			kept = open[last].outerKept
			open = open[:last]
		case kept && l.Directive == "define":
			name, m := parseDefine(l.Argument)
			defined[name] = m
			all[name] = m
		case kept && l.Directive == "undef":
			delete(defined, glsl.FirstWord(l.Argument))
		case kept && l.Directive == "":
			code.WriteString(l.Text)
			continue
		}
		code.WriteString(strings.Repeat(" ", len(l.Text)-1) + "\n")
	}
	return outline{code.String(), all}
}

func holds(l glsl.Line, defined map[string]macro) bool {
	_, isDefined := defined[glsl.FirstWord(l.Argument)]
	switch l.Directive {
	case "ifdef":
		return isDefined
	case "ifndef":
		return !isDefined
	case "else":
		return true
	}
	budget := 1000 // of operands, since macros may repeat each other
	c := condition{tokenize(l.Argument), defined, &budget}
	return c.binary(0) != 0
}

// condition evaluates the expression of an #if. Whatever it does not understand is 0.
type condition struct {
	rest    []lexeme
	defined map[string]macro
	budget  *int
}

func (c *condition) next() string {
	if len(c.rest) == 0 {
		return ""
	}
	text := c.rest[0].text
	c.rest = c.rest[1:]
	return text
}

// binary takes the operators that bind more tightly than above.
func (c *condition) binary(above int) int64 {
	left := c.operand()
	for len(c.rest) > 0 && precedence(c.rest[0].text) > above {
		operator := c.next()
		left = apply(operator, left, c.binary(precedence(operator)))
	}
	return left
}

func (c *condition) operand() int64 {
	*c.budget--
	if *c.budget < 0 {
		return 0
	}
	switch word := c.next(); word {
	case "(":
		defer c.next()
		return c.binary(0)
	case "!":
		return truth(c.operand() == 0)
	case "-":
		return -c.operand()
	case "~":
		return ^c.operand()
	case "defined":
		name := c.next()
		if name == "(" {
			name = c.next()
			c.next()
		}
		_, isDefined := c.defined[name]
		return truth(isDefined)
	default:
		if m, isMacro := c.defined[word]; isMacro {
			return (&condition{tokenize(m.body), c.defined, c.budget}).binary(0)
		}
		number, _ := strconv.ParseInt(strings.TrimRight(word, "uU"), 0, 64)
		return number
	}
}

func precedence(operator string) int {
	for i, level := range [...]string{" || ", " && ", " | ", " ^ ", " & ", " == != ", " < > <= >= ", " << >> ", " + - ", " * / % "} {
		if strings.Contains(level, " "+operator+" ") {
			return i + 1
		}
	}
	return 0
}

func apply(operator string, a, b int64) int64 {
	if b == 0 && (operator == "/" || operator == "%") {
		return 0
	}
	switch operator {
	case "/":
		return a / b
	case "%":
		return a % b
	}
	return map[string]int64{
		"||": truth(a != 0 || b != 0), "&&": truth(a != 0 && b != 0), "|": a | b, "^": a ^ b, "&": a & b,
		"==": truth(a == b), "!=": truth(a != b), "<": truth(a < b), ">": truth(a > b), "<=": truth(a <= b), ">=": truth(a >= b),
		"<<": a << uint64(b), ">>": a >> uint64(b), "+": a + b, "-": a - b, "*": a * b,
	}[operator]
}

func truth(is bool) int64 {
	if is {
		return 1
	}
	return 0
}
