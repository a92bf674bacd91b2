package uniform

import (
	"encoding/binary"

	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/shader/spirv"
	"github.com/vkrun/vkrun/spec"
)

// Constant returns the bits of a value for a specialization constant, which is a scalar.
func (p *Params) Constant(name string, t *spirv.Type, value spec.Data) uint64 {
	f := &filler{
		params: p,
		log:    p.log,
		block:  &plan.Block{Data: make([]byte, 8), TargetSize: [2]float64{float64(p.window.Width), float64(p.window.Height)}},
	}
	f.fill(name, t, 0, value)
	if len(f.block.Animated) > 0 {
		p.log.Errorf(value.Pos, diag.Expression, "%s is a specialization constant, so it cannot depend on time or input", name).
			Hintf("make it a uniform")
	}
	return binary.LittleEndian.Uint64(f.block.Data)
}
