package binding

// Binds what vkrun/hit.glsl declares, to the tables of the acceleration structure that the call has.

import (
	"fmt"
	"slices"

	"github.com/vkrun/vkrun/graph/internal/program"
	"github.com/vkrun/vkrun/graph/internal/resource"
	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/shader"
	"github.com/vkrun/vkrun/spec"
)

// structuresIn returns the names of the acceleration structures that the entries bind, each once.
// If one is bound to hit_world, that is the only one.
func structuresIn(resources *resource.Table, bind []spec.Entry[[]spec.Binding]) (names []spec.Value[string]) {
	for _, entry := range bind {
		for _, source := range entry.Value {
			isSame := func(name spec.Value[string]) bool { return name.V == source.Name.V }
			if entry.Name == shader.HitWorld {
				return []spec.Value[string]{source.Name}
			}
			if resources.IsStructure(source.Name.V) && !slices.ContainsFunc(names, isSame) {
				names = append(names, source.Name)
			}
		}
	}
	return names
}

// countHitTextures returns the length of the longest array of textures that a structure in the lists has.
func countHitTextures(resources *resource.Table, binds [][]spec.Entry[[]spec.Binding]) (count int) {
	for _, bind := range binds {
		for _, name := range structuresIn(resources, bind) {
			if resources.IsStructure(name.V) {
				count = max(count, len(resources.HitTables(resources.Named(name.V)).Textures))
			}
		}
	}
	return count
}

func isOfHitInclude(b *program.Binding) bool {
	names := []string{shader.HitWorld, shader.HitInstances, shader.HitMeshes, shader.HitMaterials, shader.HitTextures}
	return slices.ContainsFunc(names, b.AnswersTo)
}

// bindHitTables reports whether it could, or had no need to.
func (c *Call) bindHitTables(bind []spec.Entry[[]spec.Binding]) bool {
	isIncluded := slices.ContainsFunc(c.program.Bindings, func(b *program.Binding) bool { return b.AnswersTo(shader.HitMeshes) })
	if !isIncluded || !slices.ContainsFunc(c.program.Bindings, func(b *program.Binding) bool { return b.Used && isOfHitInclude(b) }) {
		return true
	}
	names := structuresIn(c.pass.Resources, bind)
	if len(names) != 1 {
		c.pass.Log.Errorf(c.at, diag.Unbound, "vkrun/hit.glsl describes one acceleration structure, and this binds %d", len(names)).
			Hintf("name it: bind: {%s: NAME}", shader.HitWorld)
		return false
	}
	name := names[0]
	top := c.pass.Resources.LookUp(name, resource.Structure)
	if top == nil {
		return false
	}
	for _, b := range c.program.Bindings {
		if !isOfHitInclude(b) {
			continue
		}
		delete(c.bound, b)
		if b.Used {
			c.bound[b] = spec.Entry[[]spec.Binding]{Pos: name.Pos, Value: c.hitList(b, top, name.Pos)}
		}
	}
	return true
}

// hitList returns what is bound to one of the include's bindings.
func (c *Call) hitList(b *program.Binding, top *plan.Resource, at diag.Pos) (list []spec.Binding) {
	item := func(name string, r *plan.Resource) spec.Binding {
		c.noteModelImage(name, r)
		return spec.Binding{Pos: at, Name: spec.Value[string]{V: name, Pos: at}}
	}
	if b.AnswersTo(shader.HitWorld) {
		return []spec.Binding{{Pos: at, Name: spec.Value[string]{V: top.Name, Pos: at}}}
	}
	tables := c.pass.Resources.HitTables(top)
	switch {
	case b.AnswersTo(shader.HitInstances):
		return []spec.Binding{item(tables.Instances.Name, tables.Instances)}
	case b.AnswersTo(shader.HitMeshes):
		return []spec.Binding{item(tables.Meshes.Name, tables.Meshes)}
	case b.AnswersTo(shader.HitMaterials):
		return []spec.Binding{item(tables.Materials.Name, tables.Materials)}
	}
	for i, texture := range tables.Textures {
		list = append(list, c.withSampler(item(fmt.Sprintf("%s (texture %d)", top.Name, i), texture.Image), texture.Sampler))
	}
	return list
}
