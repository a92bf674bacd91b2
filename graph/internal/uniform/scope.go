package uniform

// Which params and loop indexes a value sees. Its place says in which round and which use of a module it is.

import (
	"maps"
	"slices"
	"strconv"

	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/content/expression"
	"github.com/vkrun/vkrun/spec"
)

// scope is the scene, a use of a module, or a round of a loop in either.
type scope struct {
	params      map[string]spec.Data
	expressions *expression.Scope
	round       *diag.Expansion // set with outer
	outer       *scope
}

// scopeAt returns the scope of a place. It declares and checks a module's params when it first meets the use.
func (p *Params) scopeAt(at diag.Pos) *scope {
	via := at.Via
	if s := p.scopes[via]; s != nil {
		return s
	}
	outer := p.scopeAt(via.At)
	switch {
	case via.Note != "":
		return outer
	case via.IsUse:
		p.declare(via, p.scene.ModuleParams[via], outer.expressions)
	default:
		p.scopes[via] = &scope{
			params:      outer.params,
			expressions: outer.expressions.Round(via.Index, via.Value),
			round:       via,
			outer:       outer,
		}
	}
	return p.scopes[via]
}

// declare makes the scope of a use, or with nil that of the scene.
func (p *Params) declare(use *diag.Expansion, params []spec.Entry[spec.Data], user *expression.Scope) {
	s := &scope{params: map[string]spec.Data{}}
	sources := map[string]expression.Param{}
	name := ""
	for _, param := range params {
		if expression.IsVariable(param.Name) {
			p.log.Errorf(param.Pos, diag.DuplicateName, "%s is a built-in variable", param.Name).Hintf("give the param another name")
			continue
		}
		s.params[param.Name] = param.Value
		if param.Value.Map != nil {
			continue
		}
		source := expression.Param{Source: param.Value.Source()}
		if param.Value.Pos.Via != use { // given under with
			source.Scope = p.scopeAt(param.Value.Pos).expressions
		}
		sources[param.Name] = source
	}
	if use != nil {
		name = use.Name + "/"
	}
	s.expressions = user.Module(name, sources).WithInputs(p.scene.ModuleInputs[use])
	p.scopes[use] = s
	for _, param := range params {
		p.check(param.Value)
	}
}

// lookUp returns the loop index or the param of that name that is seen from a place.
func (p *Params) lookUp(name string, at diag.Pos) (spec.Data, bool) {
	s := p.scopeAt(at)
	for ; s.round != nil; s = s.outer {
		if s.round.Index == name {
			return spec.Data{Pos: at, Text: strconv.FormatFloat(s.round.Value, 'f', -1, 64)}, true
		}
	}
	value, ok := s.params[name]
	return value, ok
}

// wholeParam returns the list, map or hex colour that a value names, through any params that only hand it on.
func (p *Params) wholeParam(value spec.Data) (spec.Data, bool) {
	const mostSteps = 64 // params may name each other in a ring
	for range mostSteps {
		param, ok := p.lookUp(value.Text, value.Pos)
		if !ok || !isScalar(param) || param.Color() != nil {
			return param, ok
		}
		value = param
	}
	return spec.Data{}, false
}

func (p *Params) namesAt(at diag.Pos) []string { return slices.Sorted(maps.Keys(p.scopeAt(at).params)) }
