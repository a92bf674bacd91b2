package binding

// A texture and a sampler that a shader declares at one binding may be bound as one.

import (
	"slices"

	"github.com/vkrun/vkrun/graph/internal/program"
	"github.com/vkrun/vkrun/internal/shader/spirv"
	"github.com/vkrun/vkrun/spec"
)

// shareSamplingKeys hands the filter and wrap of such a texture to its sampler, unless the scene binds that too.
func (c *Call) shareSamplingKeys() {
	for _, sampler := range c.program.Bindings {
		if _, bound := c.bound[sampler]; bound || !sampler.Used || sampler.Main().Declared.Kind != spirv.Sampler {
			continue
		}
		for _, texture := range c.program.Bindings {
			entry := c.bound[texture]
			isItsTexture := texture.Main().Declared.Kind == spirv.SampledImage && declaredAt(texture) == declaredAt(sampler)
			if !isItsTexture || entry.Value == nil || len(entry.Value) != int(sampler.Layout.Count) {
				continue
			}
			images := entry
			sampling := entry
			images.Value = slices.Clone(entry.Value)
			sampling.Value = make([]spec.Binding, len(entry.Value))
			for i := range entry.Value {
				moveSamplingKeys(&images.Value[i], &sampling.Value[i])
			}
			c.bound[texture] = images
			c.bound[sampler] = sampling
			break
		}
	}
}

// moveSamplingKeys leaves from with the keys that say which image is meant, and gives to the rest.
func moveSamplingKeys(from, to *spec.Binding) {
	*to = *from
	*from = spec.Binding{Pos: from.Pos}
	from.Name, to.Name = to.Name, from.Name
	from.Image, to.Image = to.Image, from.Image
	from.Buffer, to.Buffer = to.Buffer, from.Buffer
	from.Format, to.Format = to.Format, from.Format
	from.Mip, to.Mip = to.Mip, from.Mip
	from.Layer, to.Layer = to.Layer, from.Layer
}

// declaredAt returns the set and the binding that the shader's text gives.
func declaredAt(b *program.Binding) [2]uint32 {
	if from := b.Main().Declared.MovedFrom; from != nil {
		return [2]uint32{b.Layout.Set, *from}
	}
	return [2]uint32{b.Layout.Set, b.Layout.Number}
}
