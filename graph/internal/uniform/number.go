package uniform

import (
	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/content/expression"
	"github.com/vkrun/vkrun/spec"
)

// Number compiles the value of a key that takes one number, which may differ in each frame. It is nil after an error.
func (p *Params) Number(key string, value spec.Data) *expression.Program {
	program := p.compile(value)
	if program == nil {
		return nil
	}
	if got := program.Type(); got.Rows != 1 || got.Columns != 1 {
		p.log.Errorf(value.Pos, diag.Expression, "%s is one number, but this is a %s", key, got).Hintf("pick a component, as in mouse.x")
		return nil
	}
	resolution := [2]float64{float64(p.window.Width), float64(p.window.Height)}
	if doubt := program.Doubt(resolution, resolution); doubt != nil {
		p.log.Warnf(value.Pos, diag.Expression, "%s", doubt.Message).Hint = doubt.Hint
	}
	return program
}
