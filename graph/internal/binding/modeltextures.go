package binding

// MESH.textures in a list of bindings stands for all of a model's textures, each with its own sampler.

import (
	"fmt"
	"slices"

	"github.com/vkrun/vkrun/graph/internal/program"
	"github.com/vkrun/vkrun/graph/internal/resource"
	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/content/asset/mesh"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/shader/spirv"
	"github.com/vkrun/vkrun/spec"
)

// listLength returns how many descriptors a list fills.
func listLength(resources *resource.Table, list []spec.Binding) (length int) {
	for _, source := range list {
		if m := resources.TexturesOf(nameOf(source).V); m != nil {
			length += len(m.Textures())
		} else {
			length++
		}
	}
	return length
}

// spellOutModelTextures puts an item for each texture in the place of each such name.
func (c *Call) spellOutModelTextures() {
	namesTextures := func(source spec.Binding) bool { return c.pass.Resources.TexturesOf(nameOf(source).V) != nil }
	for _, b := range c.program.Bindings {
		entry := c.bound[b]
		kind := b.Main().Declared.Kind
		takesThem := kind == spirv.CombinedSampler || kind == spirv.SampledImage || kind == spirv.Sampler
		if !takesThem || !slices.ContainsFunc(entry.Value, namesTextures) {
			continue
		}
		if !c.params.Spend(entry.Pos, listLength(c.pass.Resources, entry.Value)) {
			c.Failed = true
			return
		}
		written := entry.Value
		var textured int
		entry.Value, textured = c.spellOut(b, written)
		if kind == spirv.SampledImage {
			c.handOnSamplers(b, entry, written, textured)
		}
		if spare := int(b.Layout.Count) - len(entry.Value); spare > 0 { // so that one shader serves any model that fits
			entry.Value = append(entry.Value, slices.Repeat(entry.Value[:1], spare)...)
		}
		c.bound[b] = entry
	}
}

// spellOut also returns the place of the first item that is a model's texture and no stand-in, or else 0.
func (c *Call) spellOut(b *program.Binding, written []spec.Binding) (list []spec.Binding, textured int) {
	resources := c.pass.Resources
	textured = -1
	for _, source := range written {
		name := nameOf(source)
		m := resources.TexturesOf(name.V)
		if m == nil {
			list = append(list, source)
			continue
		}
		resources.PlaceTextures(m, len(list), name.Pos)
		for i, texture := range m.Textures() {
			item := c.withSampler(source, texture.Sampler())
			item.Name = spec.Value[string]{}
			item.Image = spec.Value[string]{}
			if b.Main().Declared.Kind != spirv.Sampler {
				item.Image = spec.Value[string]{V: fmt.Sprintf("%s[%d]", name.V, i), Pos: name.Pos}
				c.noteModelImage(item.Image.V, resources.MaterialTexture(m, texture.Material, texture.Slot))
			}
			if textured < 0 && texture.Material.Maps[texture.Slot] != nil {
				textured = len(list)
			}
			list = append(list, item)
		}
	}
	return list, max(textured, 0)
}

func (c *Call) noteModelImage(name string, image *plan.Resource) {
	if c.modelImages == nil {
		c.modelImages = map[string]*plan.Resource{}
	}
	c.modelImages[name] = image
}

// handOnSamplers takes the samplers out of a list of separate textures. Each sampler that reads those, and that the scene
// does not bind, gets them: an array that is as long gets each texture's own, and any other that of the first texture.
func (c *Call) handOnSamplers(textures *program.Binding, entry spec.Entry[[]spec.Binding], written []spec.Binding, textured int) {
	sampling := make([]spec.Binding, len(entry.Value))
	for i := range entry.Value {
		moveSamplingKeys(&entry.Value[i], &sampling[i])
	}
	isHandedOn := false
	for _, sampler := range c.program.Bindings {
		if _, isBound := c.bound[sampler]; isBound || !sampler.Used || !readsWith(sampler, textures) {
			continue
		}
		samplers := entry
		samplers.Value = slices.Repeat(sampling[textured:textured+1], c.countOf(sampler))
		if len(samplers.Value) >= len(sampling) {
			copy(samplers.Value, sampling)
		}
		c.bound[sampler] = samplers
		isHandedOn = true
	}
	for i := 0; !isHandedOn && i < len(written); i++ {
		c.pass.Log.Inapplicable("a texture without its sampler", samplerKeys(written[i])...)
	}
}

// countOf returns how many descriptors a used binding has in this pass.
func (c *Call) countOf(b *program.Binding) int {
	isIt := func(layout plan.Binding) bool { return layout.Set == b.Layout.Set && layout.Number == b.Layout.Number }
	return int(c.layout.Bindings[slices.IndexFunc(c.layout.Bindings, isIt)].Count)
}

// readsWith reports whether the first binding is a separate sampler, with which the shaders read the second.
func readsWith(sampler, textures *program.Binding) bool {
	if sampler.Main().Declared.Kind != spirv.Sampler {
		return false
	}
	return slices.ContainsFunc(sampler.Variables, func(v program.Variable) bool {
		return slices.ContainsFunc(v.Declared.SamplerOf, func(i int) bool { return textures.AnswersTo(v.Module.Bindings[i].Name) })
	})
}

// lookUpBound finds what an item of a list names.
func (c *Call) lookUpBound(name spec.Value[string], kind resource.Kind) *plan.Resource {
	if image := c.modelImages[name.V]; image != nil {
		return image
	}
	if slot, isSlot := c.slotCalled(name.V); isSlot && kind != resource.Buffer {
		if c.Surface.Material != nil && kind == resource.ImageOrBuffer { // the shader does not use it
			return nil
		}
		c.pass.Log.Errorf(name.Pos, diag.UnknownName, "there is no image named %q, and this cannot take a material's", slot.TextureName()).
			Hintf("a material's texture goes to one sampled image in a draw of a model or a shape; MESH.textures is an array of them all")
		return nil
	}
	return c.pass.Resources.LookUp(name, kind)
}

// slotCalled returns the material's texture that a name means, which it does unless the scene declares it.
func (c *Call) slotCalled(name string) (mesh.Slot, bool) {
	slot, isSlot := mesh.SlotNamed(name)
	return slot, isSlot && c.pass.Resources.Named(name) == nil
}
