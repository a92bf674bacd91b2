package binding

import (
	"github.com/vkrun/vkrun/graph/internal/program"
	"github.com/vkrun/vkrun/graph/internal/uniform"
	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/shader/spirv"
	"github.com/vkrun/vkrun/spec"
)

// LowerRecord fills the record that the shaders of one group share. It is nil if none of them reads one.
func (c *Call) LowerRecord(shaders []*spirv.Module, values []spec.Entry[spec.Data], at diag.Pos) *plan.Block {
	record := &program.Binding{}
	for _, module := range shaders {
		if declared := module.Rays.Record; declared != nil {
			record.Variables = append(record.Variables, program.Variable{Declared: declared, Module: module})
			record.Used = record.Used || declared.Used
		}
	}
	if record.Variables == nil && len(values) > 0 {
		c.pass.Log.Errorf(values[0].Pos, diag.Uniform, "no shader of this group declares a record").
			Hintf("add layout(shaderRecordEXT) buffer Record { ... }; to one, or remove record")
		return nil
	}
	filled := c.fill(uniform.Call{Pos: at, Bindings: []*program.Binding{record}, Values: values, IsRecord: true})
	return filled.Blocks[record]
}
