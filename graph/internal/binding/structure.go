package binding

import (
	"github.com/vkrun/vkrun/graph/internal/program"
	"github.com/vkrun/vkrun/graph/internal/resource"
	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/spec"
)

func (c *Call) bindStructure(b *program.Binding, source spec.Binding, descriptor *plan.Descriptor) {
	if !source.Name.Written() {
		c.pass.Log.Errorf(source.Pos, diag.WrongKind, "%s takes an acceleration structure, which is bound by its name alone", b.Name()).
			Hintf("write %s: NAME", b.Name())
		c.Failed = true
		return
	}
	top := c.pass.Resources.LookUp(source.Name, resource.Structure)
	if top == nil {
		c.Failed = true
		return
	}
	descriptor.View = top.Whole()
	at := source.Name.Pos
	added := c.pass.ReadStructure(top, ShaderUse(b, descriptor.View, at).Scope.Stage, at)
	c.Failed = !c.params.Spend(at, added) || c.Failed
}
