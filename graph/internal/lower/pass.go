package lower

import (
	"github.com/vkrun/vkrun/graph/internal/binding"
	"github.com/vkrun/vkrun/graph/internal/draft"
	"github.com/vkrun/vkrun/graph/internal/program"
	"github.com/vkrun/vkrun/graph/internal/resource"
	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/shader/spirv"
	"github.com/vkrun/vkrun/spec"
)

// pass is a pass being lowered, with its kind and what the checks across passes need to know of it.
type pass struct {
	draft *draft.Pass
	// These three are the draft's.
	out       *plan.Pass
	log       *diag.Log
	resources *resource.Table

	kind    kind // nil for a pass that the compiler adds
	env     *environment
	sequels []*pass // further passes that the same one of the scene stands for
	failed  bool
	calls   []*binding.Call
	draw    *draw // if it is one

	droppedOutput string // a colour output of a draw that has no colour target
	depthTest     depthTest
}

func newPass(env *environment, out *plan.Pass) *pass {
	out.Work = plan.NoCommands{}
	return &pass{
		draft:     &draft.Pass{Out: out, Log: env.log, Resources: env.resources, Device: env.target.Setting.Device},
		out:       out,
		log:       env.log,
		resources: env.resources,
		env:       env,
	}
}

// sequel adds a pass after this one, under the same name and number.
func (p *pass) sequel() *pass {
	next := newPass(p.env, &plan.Pass{Pos: p.out.Pos, Number: p.out.Number, Kind: p.out.Kind, Name: p.out.Name, Once: p.out.Once})
	next.kind = p.kind
	next.draft.Incomplete = p.draft.Incomplete
	p.sequels = append(p.sequels, next)
	return next
}

// link links the shaders of the pass's kind, after any that are built in. Both results are nil if a shader has an error.
func (p *pass) link(constants []spec.Entry[spec.Data], builtIn ...*spirv.Module) (*program.Program, *plan.Program) {
	named := p.kind.shaders()
	last := named[len(named)-1].Source.Pos
	var shaders []program.Shader
	var places []diag.Pos
	for _, module := range builtIn {
		shaders = append(shaders, program.Shader{Module: module, BuiltIn: true})
		places = append(places, last)
	}
	for _, s := range named {
		result := p.env.shaders[s.Source]
		if result.Module == nil {
			return nil, nil
		}
		shaders = append(shaders, program.Shader{Module: result.Module, Dialect: result.Dialect, Loose: result.Loose})
		places = append(places, s.Source.Pos)
	}
	if !p.env.specialize(shaders, constants) {
		return nil, nil
	}
	linked := p.env.linker.Link(shaders, places)
	if linked == nil {
		return nil, nil
	}
	layout := linked.Layout
	sources := append(make([]string, len(builtIn)), sourcesOf(named)...)
	layout.Shaders = make([]plan.Shader, len(shaders))
	for i, module := range p.markPrints(linked.Layout.Modules()) {
		layout.Shaders[i] = plan.Shader{Module: module, Pos: places[i], Source: sources[i]}
	}
	for i, s := range named {
		layout.Shaders[len(builtIn)+i].Dialect = p.env.shaders[s.Source].WrittenIn
	}
	return linked, &layout
}
