package lower

import (
	"cmp"
	"slices"

	"github.com/vkrun/vkrun/graph/internal/identity"
	"github.com/vkrun/vkrun/graph/internal/program"
	"github.com/vkrun/vkrun/graph/internal/resource"
	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/gpu/caps"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/shader/spirv"
	"github.com/vkrun/vkrun/spec"
)

// pass is a pass being lowered. It gathers the uses and the needs that a kind finds.
type pass struct {
	out       *plan.Pass
	kind      kind // nil for a pass that the compiler adds
	env       *environment
	log       *diag.Log
	resources *resource.Table

	uses     useList // they go to out once the pass is lowered
	settlers []func()
	sequels  []*pass // further passes that the same one of the scene stands for
	standIns identity.StandIns

	droppedOutput string // a colour output of a draw that has no colour target
	depthTest     depthTest

	buffers              accessLog
	depthIsReadOnly      bool // its depth attachment does not change, so its shaders may read that
	copiesSwapchainBytes bool
	swapchainUsed        *plan.Resource // the image of a window that it uses, even if it has failed since
	incomplete           bool           // a part of it could not be read
	failed               bool
}

func newPass(env *environment, out *plan.Pass) *pass {
	out.Work = plan.NoCommands{}
	return &pass{out: out, env: env, log: env.log, resources: env.resources}
}

// sequel adds a pass after this one, under the same name and number.
func (p *pass) sequel() *pass {
	next := newPass(p.env, &plan.Pass{Pos: p.out.Pos, Number: p.out.Number, Kind: p.out.Kind, Name: p.out.Name, Once: p.out.Once})
	next.kind, next.incomplete, p.sequels = p.kind, p.incomplete, append(p.sequels, next)
	return next
}

// afterFormats puts off what can be settled only once the formats are chosen.
func (p *pass) afterFormats(settle func()) { p.settlers = append(p.settlers, settle) }

func (p *pass) settle() {
	if p.failed || p.incomplete || slices.ContainsFunc(p.out.Uses, func(use plan.Use) bool { return p.resources.Details(use.View.Resource).Invalid }) {
		return
	}
	for _, settle := range p.settlers {
		settle()
	}
	for i := range p.out.Uses {
		if use := &p.out.Uses[i]; use.View.Slices > 0 { // whatever it does to its slices, it leaves the rest of the level alone
			use.Replaces = false
			use.Defines = false
			use.ReadsPart = true
		}
	}
}

// place returns the first of those places that is written, or else the pass's.
func (p *pass) place(candidates ...diag.Pos) diag.Pos {
	return p.log.Place(cmp.Or(candidates...), p.out.Pos)
}

func (p *pass) need(at diag.Pos, why string, need caps.Need) {
	p.out.Needs = append(p.out.Needs, plan.Need{Need: need, Pos: at, Why: why})
}

func (p *pass) needLimit(at diag.Pos, why, name string, values ...float64) {
	p.need(at, why, caps.Need{Limit: name, Value: values})
}

// demand adds what the pass asks of an image's format.
func (p *pass) demand(image *plan.Resource, d resource.Demand) {
	d.Pass, d.Unreliable = p.out, p.incomplete
	p.resources.Demand(image, d)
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
	return linked, &layout
}

// device is what the pass is lowered for, or nil.
func (p *pass) device() *caps.Device { return p.env.target.Setting.Device }
