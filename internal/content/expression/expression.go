// Package expression compiles the formulas of a scene, such as "rotate(time, vec3(0, 1, 0))",
// to typed programs that run without allocating.
package expression

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/vkrun/vkrun/internal/base/diag"
)

// Error is a fault in an expression.
type Error struct {
	Offset        int // characters into the source
	Message, Hint string
	Limit         bool // the expression was refused for its size
	// Awaits is set if there is no fault, but the Measurer does not know this. Such an error is not reported.
	Awaits *Measure

	inParam bool   // Message already names the param at fault
	meant   string // in place of the name at Offset
}

func (e *Error) Error() string { return e.Message }

func errorAt(offset int, format string, args ...any) *Error {
	return &Error{Offset: offset, Message: fmt.Sprintf(format, args...)}
}

func overLimit(offset int, format string, args ...any) *Error {
	err := errorAt(offset, format, args...)
	err.Limit = true
	return err.hint("move the computation into a shader")
}

// Report adds the fault to a log, at its place in a source that starts at that place.
func (e *Error) Report(errorf func(diag.Pos, diag.Code, string, ...any) *diag.Diagnostic, at diag.Pos, source string, quoted bool) {
	if e.Awaits != nil {
		return
	}
	code := diag.Expression
	if e.Limit {
		code = diag.Limit
	}
	if !strings.Contains(source, "\n") {
		offset := e.Offset
		if quoted {
			offset++
		}
		word := wordAt(source, e.Offset)
		found := errorf(at.Part(offset, max(utf8.RuneCountInString(word), 1)), code, "%s", e.Message)
		found.Hint = e.Hint
		if !e.inParam {
			found.Respell(word, e.meant)
		}
		return
	}
	errorf(at, code, "%s", e.Message).Hint = e.Hint
}

// wordAt returns the name or number that starts that many characters into the source.
func wordAt(source string, offset int) string {
	rest := []rune(source)
	rest = rest[min(offset, len(rest)):]
	if end := slices.IndexFunc(rest, func(c rune) bool { return c != '_' && !unicode.IsLetter(c) && !unicode.IsDigit(c) }); end >= 0 {
		rest = rest[:end]
	}
	return string(rest)
}

// suggest gives the hint and the fix for a misspelt name.
func (e *Error) suggest(name, noun string, valid []string) *Error {
	e.meant = diag.Nearest(name, valid)
	return e.hint(diag.Suggest(name, noun, valid))
}

func (e *Error) hint(text string) *Error {
	e.Hint = text
	return e
}

// Program is a compiled expression. It never changes, so goroutines may share it.
type Program struct {
	root  *node
	size  int // nodes of the source, with every param expanded
	named bool
	sizes sizes
}

// Type returns the type of the result.
func (p *Program) Type() Type { return p.root.typ }

// Animated reports whether the result depends on the clock or on input. Sizes do not count.
func (p *Program) Animated() bool { return p.root.animated }

// Eval computes the result. The elements of out beyond the type's are zero.
func (p *Program) Eval(in *Inputs, out *Value) { *out = p.root.eval(in) }

// Varies names a variable or a function that keeps the result from being a constant. It is "" for a constant.
func (p *Program) Varies() string { return p.root.varies }

// Remembers reports whether the result depends on earlier frames, none of which may then be skipped.
func (p *Program) Remembers() bool { return p.root.remembers }

// IsTruth reports whether the result is true or false by the way it is written, and not just a number.
func (p *Program) IsTruth() bool { return p.root.isTruth }

// UsesNames reports whether the source names a param or a loop's index.
func (p *Program) UsesNames() bool { return p.named }
