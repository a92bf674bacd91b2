package lower

// The built-in image keyboard.

import (
	"github.com/vkrun/vkrun/graph/internal/program"
	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/shader"
	"github.com/vkrun/vkrun/internal/shader/spirv"
	"github.com/vkrun/vkrun/spec"
)

// forKeyboard completes a binding that names the keyboard. It is not filtered unless the scene says so, as on Shadertoy.
func (c *call) forKeyboard(b *program.Binding, source spec.Binding) spec.Binding {
	name := &source.Name
	if !name.Written() {
		name = &source.Image
	}
	if !c.pass.resources.MeansKeyboard(name.V) {
		return source
	}
	upsideDown := c.program.Dialect != shader.Vulkan && b.Main().Module == c.program.Fragment
	name.V = c.pass.resources.Keyboard(upsideDown, name.Pos).Name
	if !source.Filter.Written() && b.Main().Declared.Kind == spirv.CombinedSampler {
		source.Filter = spec.Value[string]{V: "nearest", Pos: name.Pos}
	}
	return source
}

func checkKeyboardIsOnlyRead(passes []*pass, log *diag.Log) {
	for _, p := range passes {
		for _, use := range p.out.Uses {
			if use.Writes && use.View.Resource.Keyboard != plan.NoKeyboard {
				log.Errorf(use.Pos, diag.Conflict, "keyboard holds the keys, so a pass cannot write it").
					Hintf("write to another image, or declare your own under images")
			}
		}
	}
}
