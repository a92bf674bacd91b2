package expression

import (
	"fmt"
	"slices"
	"strings"

	"github.com/expr-lang/expr/ast"

	"github.com/vkrun/vkrun/internal/base/limit"
	"github.com/vkrun/vkrun/internal/content/input"
)

// Scope is a set of names, and the expressions compiled against them: a scene's params, a module's,
// or a loop's index on top of another scope. A scope and those made from it are for one goroutine.
type Scope struct {
	compiled map[string]outcome // by source
	params   *params
	shared   *shared

	outer *Scope // set for a round of a loop
	index string
	value float64
}

// Param is the source of a module's param, and the scope that it was written in, which is nil for the module's own.
type Param struct {
	Source string
	Scope  *Scope
}

// params is what a scene or a module shares with the loops in it.
type params struct {
	byName map[string]Param
	owner  *Scope
	module string // "" for the scene
	inputs map[string]string
	trees  map[string]ast.Node
	items  map[listItem]*Program
	used   map[string]bool
	names  []string // for suggestions, listed on first use
}

// shared is the state of the compiler, which a param takes from one scope to another.
type shared struct {
	open  []openParam // the params being compiled, outermost first
	depth int         // of the compiler's recursion
	terms int         // compiled in loops and modules, which can repeat a source without end

	shapes map[string]ast.Node // for parse

	measure   Measurer
	atOneSize bool
	hasCamera bool
	keys      input.Keys // those that an expression reads
}

type openParam struct {
	of   *params
	name string
}

type outcome struct {
	program *Program
	err     *Error
}

// NewScope takes each param's name and the source of its value. A param is compiled on first use.
func NewScope(sources map[string]string) *Scope {
	byName := make(map[string]Param, len(sources))
	for name, source := range sources {
		byName[name] = Param{Source: source}
	}
	return (&Scope{shared: &shared{shapes: map[string]ast.Node{}}}).Module("", byName)
}

// Module returns the scope of one use of a module, in which only those params are known. No two uses have one name.
func (s *Scope) Module(name string, byName map[string]Param) *Scope {
	module := &Scope{shared: s.shared}
	module.params = &params{byName: byName, owner: module, module: name, trees: map[string]ast.Node{}, used: map[string]bool{}}
	return module
}

// Round returns the scope with a loop's index added, which hides any other name like it.
func (s *Scope) Round(index string, value float64) *Scope {
	return &Scope{params: s.params, shared: s.shared, outer: s, index: index, value: value}
}

// Used reports whether anything compiled so far depends on that param of the scope.
func (s *Scope) Used(name string) bool { return s.params.used[name] }

// knownNames lists what may stand as a value.
func (s *Scope) knownNames() []string {
	if s.outer != nil {
		return append([]string{s.index}, s.outer.knownNames()...)
	}
	if p := s.params; p.names == nil {
		p.names = []string{"pi", "tau"}
		for _, v := range variables {
			p.names = append(p.names, v.name)
		}
		for _, v := range inputVariables {
			if s.Supplies(v.name) {
				p.names = append(p.names, v.name)
			}
		}
		if s.shared.hasCamera {
			p.names = append(p.names, Near, Far)
		}
		for name := range p.byName {
			p.names = append(p.names, name)
		}
		slices.Sort(p.names)
		p.names = slices.Compact(p.names)
	}
	return s.params.names
}

// Compile checks an expression and folds its constants. The same source gives the same result.
func (s *Scope) Compile(source string) (*Program, *Error) {
	result, ok := s.compiled[source]
	if ok {
		return result.program, result.err
	}
	if s.outer != nil && !mentions(source, s.index) { // then all rounds share one program, but an error lists this round's names
		if program, err := s.outer.Compile(source); err == nil {
			return program, nil
		}
	}
	result.program, result.err = s.compile(source)
	if s.compiled == nil {
		s.compiled = map[string]outcome{}
	}
	s.compiled[source] = result
	return result.program, result.err
}

// mentions reports whether the name stands in source as a whole word.
func mentions(source, name string) bool {
	for word := range strings.FieldsFuncSeq(source, func(r rune) bool { return !isWordRune(r) }) {
		if word == name {
			return true
		}
	}
	return false
}

func (s *Scope) compile(source string) (*Program, *Error) {
	if len(source) > limit.ExpressionBytes {
		return nil, overLimit(0, "the expression has %d bytes, over the limit of %d", len(source), limit.ExpressionBytes)
	}
	c := compiler{scope: s, text: []rune(source)}
	tree, err := s.parse(source)
	if err != nil {
		return nil, err
	}
	root, err := c.compile(tree)
	if err != nil {
		return nil, err
	}
	return &Program{root: root, size: c.size, named: c.named, sizes: c.sizes}, nil
}

func (s *Scope) parse(source string) (tree ast.Node, err *Error) {
	const bytesPerTerm = 8
	tree = s.params.trees[source]
	if tree != nil {
		return tree, nil
	}
	err = s.spend(len(source)/bytesPerTerm, 0)
	if err == nil {
		tree, err = parse([]rune(source), s.params.byName, s.shared.shapes)
		s.params.trees[source] = tree
	}
	return tree, err
}

// spend counts the work done for loops and modules. That for a scene's own expressions is bounded by the file's size.
func (s *Scope) spend(terms, offset int) *Error {
	if s.outer == nil && s.params.module == "" {
		return nil
	}
	s.shared.terms += terms
	if s.shared.terms > limit.ExpandedTerms {
		return overLimit(offset, "over all rounds and uses, the expressions are over the limit of %d terms", limit.ExpandedTerms)
	}
	return nil
}

// Exhausted reports whether the limit on the terms of loops and modules has been met.
func (s *Scope) Exhausted() bool { return s.shared.terms > limit.ExpandedTerms }

func (s *Scope) indexValue(name string) (float64, bool) {
	for ; s.outer != nil; s = s.outer {
		if s.index == name {
			return s.value, true
		}
	}
	return 0, false
}

// path tells the scope from every other, and is the same when the scene is compiled again.
func (s *Scope) path() string {
	if s.outer == nil {
		return s.params.module
	}
	return fmt.Sprintf("%s\x00%s=%v", s.outer.path(), s.index, s.value)
}

// lookUp returns a param with its scope filled in, and notes that it is used.
func (p *params) lookUp(name string) Param {
	param := p.byName[name]
	p.used[name] = true
	if param.Scope == nil {
		param.Scope = p.owner
	}
	return param
}

// compileParam compiles all or a part of a param that is used at offset, and reports its faults there.
func (s *Scope) compileParam(name string, offset int, compile func(Param) (*Program, *Error)) (*Program, *Error) {
	shared := s.shared
	this := openParam{s.params, name}
	if i := slices.Index(shared.open, this); i >= 0 {
		err := errorAt(offset, "param %q depends on itself: %s", name, describeCycle(shared.open[i:]))
		err.inParam = true
		return nil, err.hint("give one of these params a value that does not use the others")
	}
	shared.open = append(shared.open, this)
	program, cause := compile(s.params.lookUp(name))
	shared.open = shared.open[:len(shared.open)-1]
	if cause == nil {
		return program, nil
	}
	err := *cause
	err.Offset = offset
	if !err.inParam {
		err.Message = fmt.Sprintf("in param %q: %s", name, err.Message)
		err.inParam = true
	}
	return nil, &err
}

func describeCycle(cycle []openParam) string {
	const mostShown = 8
	var names []string
	for _, param := range cycle[:min(len(cycle), mostShown)] {
		names = append(names, param.name)
	}
	if len(cycle) > mostShown {
		names = append(names, "...")
	}
	return strings.Join(append(names, names[0]), " -> ")
}
