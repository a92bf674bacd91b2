// Package expression compiles the formulas of a scene, such as "rotate(time, vec3(0, 1, 0))",
// to typed programs that run without allocating.
package expression

import (
	"fmt"
	"slices"
	"strings"

	"github.com/vkrun/vkrun/internal/limit"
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

func (e *Error) hint(text string) *Error {
	e.Hint = text
	return e
}

// Program is a compiled expression. It never changes, so goroutines may share it.
type Program struct {
	root *node
	size int // nodes of the source, with every param expanded
}

// Type returns the type of the result.
func (p *Program) Type() Type { return p.root.typ }

// Animated reports whether the result depends on the clock or the mouse. Sizes do not count.
func (p *Program) Animated() bool { return p.root.animated }

// Eval computes the result. The elements of out beyond the type's are zero.
func (p *Program) Eval(in *Inputs, out *Value) { *out = p.root.eval(in) }

// Scope is a set of params, and the expressions compiled against them. It is for one goroutine.
type Scope struct {
	params   map[string]string
	compiled map[string]outcome // by source
	open     []string           // the params being compiled, outermost first
	depth    int                // of the compiler's recursion, through params too
	names    []string           // for suggestions, listed on first use
}

type outcome struct {
	program *Program
	err     *Error
}

// NewScope takes each param's name and the source of its value. A param is compiled on first use.
func NewScope(params map[string]string) *Scope {
	return &Scope{params: params, compiled: map[string]outcome{}}
}

// Compile checks an expression and folds its constants. The same source gives the same result.
func (s *Scope) Compile(source string) (*Program, *Error) {
	result, ok := s.compiled[source]
	if !ok {
		result.program, result.err = s.compile(source)
		s.compiled[source] = result
	}
	return result.program, result.err
}

func (s *Scope) compile(source string) (*Program, *Error) {
	if len(source) > limit.ExpressionBytes {
		err := errorAt(0, "the expression has %d bytes, over the limit of %d", len(source), limit.ExpressionBytes)
		err.Limit = true
		return nil, err.hint("move the computation into a shader")
	}
	c := compiler{scope: s, text: []rune(source)}
	tree, err := parse(c.text, s.params)
	if err != nil {
		return nil, err
	}
	root, err := c.compile(tree)
	if err != nil {
		return nil, err
	}
	return &Program{root: root, size: c.size}, nil
}

// param compiles a param that is used at offset, and reports its faults there.
func (s *Scope) param(name string, offset int) (*Program, *Error) {
	if i := slices.Index(s.open, name); i >= 0 {
		err := errorAt(offset, "param %q depends on itself: %s", name, describeCycle(s.open[i:]))
		err.inParam = true
		return nil, err.hint("give one of these params a value that does not use the others")
	}
	s.open = append(s.open, name)
	program, cause := s.Compile(s.params[name])
	s.open = s.open[:len(s.open)-1]
	if cause == nil {
		return program, nil
	}
	err := *cause
	err.Offset = offset
	if !err.inParam {
		err.Message, err.inParam = fmt.Sprintf("in param %q: %s", name, err.Message), true
	}
	return nil, &err
}

func describeCycle(names []string) string {
	const mostShown = 8
	if len(names) > mostShown {
		return strings.Join(names[:mostShown], " -> ") + " -> ... -> " + names[0]
	}
	return strings.Join(names, " -> ") + " -> " + names[0]
}

// knownNames lists what may stand as a value.
func (s *Scope) knownNames() []string {
	if s.names == nil {
		s.names = []string{"pi", "tau"}
		for _, v := range variables {
			s.names = append(s.names, v.name)
		}
		for name := range s.params {
			s.names = append(s.names, name)
		}
		slices.Sort(s.names)
		s.names = slices.Compact(s.names)
	}
	return s.names
}
