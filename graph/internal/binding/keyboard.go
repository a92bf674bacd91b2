package binding

import (
	"github.com/vkrun/vkrun/graph/internal/program"
	"github.com/vkrun/vkrun/internal/shader"
	"github.com/vkrun/vkrun/internal/shader/spirv"
	"github.com/vkrun/vkrun/spec"
)

// forKeyboard completes a binding that names the keyboard. It is not filtered unless the scene says so, as on Shadertoy.
func (c *Call) forKeyboard(b *program.Binding, source spec.Binding) spec.Binding {
	name := &source.Name
	if !name.Written() {
		name = &source.Image
	}
	if !c.pass.Resources.MeansKeyboard(name.V) {
		return source
	}
	upsideDown := c.program.Dialect != shader.Vulkan && b.Main().Module == c.program.Fragment
	name.V = c.pass.Resources.Keyboard(upsideDown, name.Pos).Name
	if !source.Filter.Written() && b.Main().Declared.Kind == spirv.CombinedSampler {
		source.Filter = spec.Value[string]{V: "nearest", Pos: name.Pos}
	}
	return source
}
