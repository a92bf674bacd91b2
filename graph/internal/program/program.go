// Package program links a pass's shaders: it gathers the variables of all stages by binding, which gives the
// pipeline layout, and checks that each stage reads what the one before it writes.
package program

import (
	"cmp"
	"slices"

	"github.com/vkrun/vkrun/internal/diag"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/spirv"
)

// Program is a pass's shaders, linked.
type Program struct {
	Layout    plan.Program  // without its places, which differ from pass to pass
	Fragment  *spirv.Module // nil if there is none
	Shadertoy bool
	Bindings  []*Binding // by set, then number, whether the code uses them or not
	Push      *Binding   // nil if no stage declares push constants
}

// Shader is one stage to be linked.
type Shader struct {
	Module    *spirv.Module
	Shadertoy bool
	BuiltIn   bool // it is vkrun's full-screen vertex shader
}

// Linker links each set of shaders once.
type Linker struct {
	log    *diag.Log
	linked map[[spirv.Stages]*spirv.Module]*Program
}

// NewLinker returns a linker that reports to the log.
func NewLinker(log *diag.Log) *Linker {
	return &Linker{log: log, linked: map[[spirv.Stages]*spirv.Module]*Program{}}
}

// Link links shaders that are in the order of their stages. It is nil after an error, which it reports at that place.
func (l *Linker) Link(shaders []Shader, at diag.Pos) *Program {
	var key [spirv.Stages]*spirv.Module
	for _, s := range shaders {
		key[s.Module.Stage] = s.Module
	}
	if l.linked[key] == nil {
		before := l.log.Errors()
		if p := link(shaders, at, l.log); l.log.Errors() == before {
			l.linked[key] = p
		}
	}
	return l.linked[key]
}

func link(shaders []Shader, at diag.Pos, log *diag.Log) *Program {
	p, bindings := &Program{}, map[[2]uint32]*Binding{}
	for i, s := range shaders {
		module := s.Module
		p.Layout.Modules, p.Shadertoy = append(p.Layout.Modules, module), s.Shadertoy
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
			checkInterface(shaders[i-1].Module, module, at, shaders[i-1].BuiltIn, log)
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
		p.Layout.PushBytes, p.Layout.PushStages = uint32(p.Push.Bytes()+3)&^3, p.Push.Layout.Stages
	}
}
