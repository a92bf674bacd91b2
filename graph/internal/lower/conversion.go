package lower

// A vertex input of integers reads a converted copy of an attribute of floats, and the other way round.
// If a pass may write the attribute, the copy is made again before the draw.

import (
	"slices"

	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/shader"
	"github.com/vkrun/vkrun/internal/shader/spirv"
	"github.com/vkrun/vkrun/spec"
)

// withConversions returns the passes with the dispatches that keep such copies up to date.
func withConversions(scene *spec.Scene, passes []*pass, env *environment) (all []*pass) {
	originals := env.resources.Originals
	if len(originals) == 0 {
		return passes
	}
	mayChange := map[*plan.Resource]bool{}
	for original := range writersOfMeshes(passes) {
		mayChange[original] = true
	}
	for _, name := range scene.SwitchedOff { // what that pass wrote is still there
		mayChange[env.resources.Named(name)] = true
	}
	fresh := map[*plan.Resource][]*plan.Resource{} // the copies of each original that every frame has made since its last write
	for _, p := range passes {
		for _, use := range p.out.Uses {
			converted := use.View.Resource
			original := originals[converted]
			if original == nil || !mayChange[original] || slices.Contains(fresh[original], converted) {
				continue
			}
			all = append(all, conversionFor(p, original, converted)...)
			if !p.out.Once {
				fresh[original] = append(fresh[original], converted)
			}
		}
		all = append(all, p)
		for _, use := range p.out.Uses {
			if use.Writes {
				delete(fresh, use.View.Resource)
			}
		}
	}
	return all
}

func conversionFor(draw *pass, original, converted *plan.Resource) []*pass {
	const numbersPerInvocation = 4 // as the shader has it
	numbers := int(original.Bytes / 4)
	var fromFloats, isSigned int
	switch original.Elements.Type.Scalar {
	case spirv.Float:
		fromFloats = 1
	case spirv.Int:
		isSigned = 1
	}
	like := plan.Pass{Pos: draw.out.Pos, Number: draw.out.Number, Once: draw.out.Once}
	like.Added = "a vertex input takes " + original.Name + " as " + converted.Elements.Type.String()
	added := &addedPasses{env: draw.env, like: like}
	added.add("compute", "convert "+original.Name, builtInDispatch{
		module:      shader.Convert(),
		invocations: (numbers-1)/numbersPerInvocation + 1,
		buffers:     []*plan.Resource{original, converted},
		push:        blockOf(numbers, fromFloats, isSigned),
	}.lower)
	added.handBack(original, converted)
	return added.passes
}
