// Package program links a pass's shaders: it gathers the variables of all stages by binding, which gives the
// pipeline layout, and checks that each stage reads what the one before it writes.
package program

import (
	"cmp"
	"slices"

	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/shader"
	"github.com/vkrun/vkrun/internal/shader/spirv"
	"github.com/vkrun/vkrun/internal/shader/spirvenv"
)

// Program is a pass's shaders, linked.
type Program struct {
	Layout   plan.Program   // without its shaders' places and sources, which differ from pass to pass
	Fragment *spirv.Module  // nil if there is none
	Dialect  shader.Dialect // of the fragment shader
	Loose    map[string]shader.LooseUniform
	Bindings []*Binding // by set, then number, whether the code uses them or not
	Push     *Binding   // nil if no stage declares push constants
}

// Shader is one stage to be linked.
type Shader struct {
	Module  *spirv.Module
	Dialect shader.Dialect
	Loose   map[string]shader.LooseUniform
	BuiltIn bool // it is vkrun's full-screen vertex shader
}

// Linker links each set of shaders once.
type Linker struct {
	log    *diag.Log
	linked map[spirv.ListKey]*Program
}

// NewLinker returns a linker that reports to the log.
func NewLinker(log *diag.Log) *Linker {
	return &Linker{log: log, linked: map[spirv.ListKey]*Program{}}
}

// Link links shaders that are in the order of their stages. It is nil after an error, which it reports at the place of the shader to mend.
func (l *Linker) Link(shaders []Shader, places []diag.Pos) *Program {
	var key spirv.ListKey
	for _, s := range shaders {
		key = key.With(s.Module)
	}
	if l.linked[key] == nil {
		before := l.log.Errors()
		shaders = fitted(shaders)
		l.reportRefusals(shaders, places)
		if p := link(shaders, places, l.log); l.log.Errors() == before {
			l.linked[key] = p
		}
	}
	return l.linked[key]
}

func modulesOf(shaders []Shader) []*spirv.Module {
	modules := make([]*spirv.Module, len(shaders))
	for i, s := range shaders {
		modules[i] = s.Module
	}
	return modules
}

// fitted settles the bindings and locations that HLSL and OpenGL leave to a linker.
func fitted(shaders []Shader) []Shader {
	shaders = slices.Clone(shaders)
	for i, module := range spirv.Link(modulesOf(shaders)) {
		shaders[i].Module = module
	}
	return shaders
}

func (l *Linker) reportRefusals(shaders []Shader, places []diag.Pos) {
	for _, refusal := range spirvenv.Refusals(modulesOf(shaders)) {
		code := diag.SPIRV
		if refusal.Mismatch {
			code = diag.Interface
		}
		if refusal.Mismatch && refusal.Module == 1 && shaders[0].BuiltIn {
			refusal.Hint = "without vertex:, the only input is layout(location = 0) in vec2 uv"
		}
		l.log.Errorf(places[refusal.Module], code, "%s", refusal.Message).Hint = refusal.Hint
	}
}

func link(shaders []Shader, places []diag.Pos, log *diag.Log) *Program {
	p := &Program{}
	bindings := map[[2]uint32]*Binding{}
	for i, s := range shaders {
		module := s.Module
		at := places[i]
		p.Layout.Shaders = append(p.Layout.Shaders, plan.Shader{Module: module})
		p.Dialect = s.Dialect
		p.Loose = s.Loose
		for k := range module.Bindings {
			declared := &module.Bindings[k]
			address := [2]uint32{declared.Set, declared.Binding}
			if bindings[address] == nil {
				bindings[address] = &Binding{Layout: plan.Binding{Set: declared.Set, Number: declared.Binding}}
				p.Bindings = append(p.Bindings, bindings[address])
			}
			bindings[address].declare(Variable{declared, module}, at, log)
		}
		if module.Push != nil {
			p.Push = cmp.Or(p.Push, &Binding{})
			p.Push.declare(Variable{module.Push, module}, at, log)
		}
		if module.Stage == spirv.Fragment {
			p.Fragment = module
		}
	}
	p.layOut()
	return p
}

// layOut makes the pipeline layout, of the bindings that the code uses.
func (p *Program) layOut() {
	slices.SortFunc(p.Bindings, func(a, b *Binding) int {
		return cmp.Or(cmp.Compare(a.Layout.Set, b.Layout.Set), cmp.Compare(a.Layout.Number, b.Layout.Number))
	})
	for _, b := range p.Bindings {
		if b.Used {
			p.Layout.Bindings = append(p.Layout.Bindings, b.Layout)
		}
	}
	if p.Push != nil && p.Push.Used {
		p.Layout.PushBytes = uint32(p.Push.Bytes()+3) &^ 3
		p.Layout.PushStages = p.Push.Layout.Stages
	}
}
