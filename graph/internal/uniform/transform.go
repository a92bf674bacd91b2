package uniform

import (
	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/content/expression"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/spec"
)

// FillTransform gives an instance its transform, which is an expression of a mat4.
func (p *Params) FillTransform(block *plan.Block, field plan.Field, value spec.Data) {
	program := p.compile(value)
	if program == nil {
		return
	}
	if t := program.Type(); t.Rows != 4 || t.Columns != 4 {
		p.log.Errorf(value.Pos, diag.Uniform, "a transform is a mat4, but this is a %s", t).
			Hintf("write one such as translate(vec3(1, 0, 0)) * rotate(time, vec3(0, 1, 0))")
		return
	}
	resolution := [2]float64{float64(p.window.Width), float64(p.window.Height)}
	if doubt := program.Doubt(resolution, block.TargetSize); doubt != nil {
		p.log.Warnf(value.Pos, diag.Expression, "%s", doubt.Message).Hint = doubt.Hint
	}
	field.Program = program
	if program.Animated() {
		block.Animated = append(block.Animated, field)
		return
	}
	var matrix expression.Value
	program.Eval(&expression.Inputs{Resolution: resolution, TargetSize: block.TargetSize}, &matrix)
	if matrix[3] != 0 || matrix[7] != 0 || matrix[11] != 0 {
		p.log.Errorf(value.Pos, diag.BadValue, "this transform has a perspective, and an instance can only be moved, turned, scaled and sheared").
			Hintf("leave the projection out; it belongs in the shader that makes the rays")
	} else if !plan.IsInvertible(&matrix) && !program.UsesNames() { // a param may pass through 0 on its slider
		p.log.Errorf(value.Pos, diag.BadValue, "this transform has no inverse, which Vulkan asks of an instance's").
			Hintf("scale by no less than a small number along each axis; mask: 0 hides an instance")
	}
	field.Store(block.Data, &matrix)
}
