// Package uniform fills uniform and push-constant blocks, at the offsets that the SPIR-V gives.
//
// Each member takes the value of that name under uniforms:, or else the param or the built-in variable of that
// name. A constant is stored in the block at once. An expression of time or input is compiled, and the block
// keeps it to be evaluated in each frame.
package uniform

import (
	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/base/limit"
	"github.com/vkrun/vkrun/internal/content/expression"
	"github.com/vkrun/vkrun/internal/content/input"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/spec"
)

// Params is a scene's params, against which expressions are compiled.
type Params struct {
	log             *diag.Log
	scene           *spec.Scene
	scopes          map[*diag.Expansion]*scope // the scene's is that of nil
	window          vk.Extent2D
	buffers         map[string]bool // the names of the scene's, once one is asked for
	sceneIncomplete bool            // a value that could not be read is empty, and has its error already
	spent           int             // of limit.Arguments
}

// NewParams declares and checks the params of a scene in a window of that size.
func NewParams(scene *spec.Scene, window vk.Extent2D, measure expression.Measurer, log *diag.Log) *Params {
	p := &Params{log: log, scene: scene, scopes: map[*diag.Expansion]*scope{}, window: window, sceneIncomplete: scene.Broken}
	p.declare(nil, scene.Params, expression.NewScope(nil).WithCamera(scene.Camera != nil).WithMeasurer(measure))
	for i := 0; i < len(scene.Passes) && scene.ModuleParams != nil; i++ {
		p.scopeAt(scene.Passes[i].Pos) // a module's params are checked even if no uniform takes one
	}
	return p
}

// Keys returns those that the expressions so far read.
func (p *Params) Keys() input.Keys { return p.scopes[nil].expressions.Keys() }

// Spend counts descriptors and uniform values, of which a few lines can ask for billions. It reports whether there is room.
func (p *Params) Spend(at diag.Pos, count int) bool {
	p.spent += count
	if p.spent <= limit.Arguments {
		return true
	}
	p.log.Errorf(at, diag.Limit, "with this, the passes' bindings and uniforms are over the limit of %d values", limit.Arguments).
		Hintf("put large data in a buffer")
	p.log.Close()
	return false
}

// check checks each expression in a param, whether anything uses it or not.
func (p *Params) check(data spec.Data) {
	for _, item := range data.List {
		p.check(item)
	}
	for _, entry := range data.Map {
		p.check(entry.Value)
	}
	if _, isWhole := p.wholeParam(data); isScalar(data) && data.Color() == nil && !isWhole {
		p.compile(data)
	}
}

func (p *Params) isBuffer(name string) bool {
	if p.buffers == nil {
		p.buffers = map[string]bool{}
		for _, buffer := range p.scene.Buffers {
			p.buffers[buffer.Name] = true
		}
	}
	return p.buffers[name]
}

func (p *Params) isExpression(data spec.Data) bool {
	_, err := p.scopeAt(data.Pos).expressions.Compile(data.Text)
	return err == nil
}

func isScalar(data spec.Data) bool { return data.List == nil && data.Map == nil }

// compile compiles a scalar as an expression. It is nil after an error.
func (p *Params) compile(data spec.Data) *expression.Program {
	if data.Text == "" && p.sceneIncomplete || p.log.Full() {
		return nil
	}
	expressions := p.scopeAt(data.Pos).expressions
	program, err := expressions.Compile(data.Text)
	if err != nil {
		err.Report(p.log.Errorf, data.Pos, data.Text, data.Quoted)
		if expressions.Exhausted() {
			p.log.Close()
		}
	}
	return program
}
