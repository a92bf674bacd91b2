// Package expression compiles the formulas of a scene, such as "rotate(time, vec3(0, 1, 0))",
// to typed programs that run without allocating.
package expression

import (
	"fmt"
	"strings"

	"github.com/vkrun/vkrun/internal/base/diag"
)

// Error is a fault in an expression.
type Error struct {
	Offset        int // characters into the source
	Message, Hint string
	Limit         bool // the expression was refused for its size

	inParam bool // Message already names the param at fault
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
	code := diag.Expression
	if e.Limit {
		code = diag.Limit
	}
	if !strings.Contains(source, "\n") {
		at.Column += e.Offset
		if quoted {
			at.Column++
		}
	}
	errorf(at, code, "%s", e.Message).Hint = e.Hint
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
