package binding

// What a model's material gives a draw call: the uniforms and textures that the scene leaves open.

import (
	"cmp"
	"math"
	"strconv"

	"github.com/vkrun/vkrun/graph/internal/program"
	"github.com/vkrun/vkrun/graph/internal/resource"
	"github.com/vkrun/vkrun/internal/content/asset/mesh"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/shader/spirv"
	"github.com/vkrun/vkrun/spec"
)

// Surface is the part of a model that a call draws.
type Surface struct {
	Model    *resource.Mesh
	Material *mesh.Material // nil if the call draws no model
}

// materialUniform returns the material's value for a member. A colour may be declared with or without alpha.
func (c *Call) materialUniform(name string, t *spirv.Type) (spec.Data, bool) {
	if c.Surface.Material == nil {
		return spec.Data{}, false
	}
	numbers := c.Surface.Material.Uniform(name)
	if numbers == nil {
		return spec.Data{}, false
	}
	c.TookMaterial = true
	if len(numbers) > 1 && t.Rows >= 3 {
		numbers = append(numbers[:len(numbers):len(numbers)], 1)[:t.Rows]
	}
	list := make([]spec.Data, len(numbers))
	for i, x := range numbers {
		list[i] = spec.Data{Pos: c.at, Text: strconv.FormatFloat(min(max(x, -math.MaxFloat32), math.MaxFloat32), 'e', -1, 32)}
	}
	if len(list) == 1 {
		return list[0], true
	}
	return spec.Data{Pos: c.at, List: list}, true
}

// materialSlot returns the texture of the material that a variable stands for, by its own name or by the one that is bound to it.
func (c *Call) materialSlot(b *program.Binding) (mesh.Slot, bool) {
	kind := b.Main().Declared.Kind
	written := c.bound[b].Value
	isTexture := kind == spirv.CombinedSampler || kind == spirv.SampledImage
	isSingle := b.Layout.Count == 1 && len(written) <= 1
	if c.Surface.Material == nil || !isTexture || !isSingle {
		return 0, false
	}
	if len(written) > 0 && nameOf(written[0]).Written() {
		return c.slotCalled(cmp.Or(written[0].Name, written[0].Image).V)
	}
	return mesh.SlotNamed(b.Name())
}

// bindMaterial fills the descriptor of a material's texture, or of a separate sampler that reads one. It reports whether the binding is such.
func (c *Call) bindMaterial(b *program.Binding, descriptors []plan.Descriptor) bool {
	slot, isTexture := c.materialSlot(b)
	isSampler := false
	if !isTexture {
		slot, isSampler = c.slotSampledBy(b)
		if !isSampler {
			return false
		}
	}
	c.TookMaterial = true
	source := spec.Binding{Pos: c.at}
	if written := c.bound[b].Value; len(written) > 0 {
		source = written[0]
	}
	if b.Main().Declared.Kind != spirv.SampledImage {
		source = c.withSampler(source, cmp.Or(c.Surface.Material.Maps[slot], &mesh.Map{}).Sampler)
	}
	if isSampler {
		c.bindSampler(b, source, &descriptors[0])
	} else {
		c.useBoundImage(b, source, c.pass.Resources.MaterialTexture(c.Surface.Model, c.Surface.Material, slot), source.Pos, &descriptors[0])
	}
	return true
}

// slotSampledBy returns the first of the material's textures that a separate sampler reads, unless the scene binds that sampler.
func (c *Call) slotSampledBy(sampler *program.Binding) (mesh.Slot, bool) {
	if _, isBound := c.bound[sampler]; isBound || sampler.Main().Declared.Kind != spirv.Sampler || sampler.Layout.Count != 1 {
		return 0, false
	}
	found := mesh.Slots
	for _, v := range sampler.Variables {
		for _, i := range v.Declared.SamplerOf {
			for _, texture := range c.program.Bindings {
				slot, ok := c.materialSlot(texture)
				if !ok || !texture.AnswersTo(v.Module.Bindings[i].Name) {
					continue
				}
				if c.Surface.Material.Maps[slot] != nil {
					return slot, true
				}
				found = slot
			}
		}
	}
	return found, found != mesh.Slots
}

// withSampler fills the sampler's keys that a binding leaves out.
func (c *Call) withSampler(source spec.Binding, sampler mesh.Sampler) spec.Binding {
	filter := func(nearest bool) spec.Value[string] {
		if nearest {
			return spec.Value[string]{V: "nearest", Pos: source.Pos}
		}
		return spec.Value[string]{V: "linear", Pos: source.Pos}
	}
	if !source.Filter.Written() {
		source.Filter = filter(sampler.MagNearest)
		source.MinFilter = cmp.Or(source.MinFilter, filter(sampler.MinNearest))
		source.MipFilter = cmp.Or(source.MipFilter, filter(sampler.MipNearest || sampler.NoMips))
	}
	if sampler.NoMips && source.Lod == nil && !source.LodRange.Written() { // not 0, which would always magnify
		source.LodRange = spec.Value[[]float64]{V: []float64{0, 0.25}, Pos: source.Pos}
	}
	if !source.Wrap.Written() && !source.WrapAxes.Written() {
		source.WrapAxes = spec.Value[[]string]{V: []string{sampler.Wrap[0].String(), sampler.Wrap[1].String()}, Pos: source.Pos}
	}
	return source
}
