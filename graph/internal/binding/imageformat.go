package binding

// What the shaders' declarations of an image, and their use of it, ask of its format.

import (
	"fmt"

	"github.com/vkrun/vkrun/graph/internal/program"
	"github.com/vkrun/vkrun/graph/internal/resource"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/shader/spirv"
	"github.com/vkrun/vkrun/internal/shader/spirvenv"
)

// imageDemand joins the demands of all stages on a sampled or a storage image.
func imageDemand(b *program.Binding, usage vk.ImageUsageFlags) resource.Demand {
	fits := fitsSampling
	if usage == vk.ImageUsageStorage {
		fits = fitsStorage
	}
	demand := resource.Demand{Usage: usage, Fits: func(format vk.Format) (objection string) {
		for _, v := range b.Variables {
			if objection == "" && v.Declared.Used && v.Declared.Kind != spirv.Sampler {
				objection = fits(format, v.Declared)
			}
		}
		return objection
	}}
	for _, v := range b.Variables {
		demand.ShaderFeatures |= spirvenv.FormatFeatures(v.Declared)
		if v.Declared.Atomic {
			demand.Features = resource.Always(vk.FormatFeatureStorageImageAtomic)
		}
	}
	return demand
}

func fitsSampling(format vk.Format, declared *spirv.Binding) string {
	scalar := declared.Image.Scalar
	switch components := format.Info().Components; {
	case len(components) > 0 && (components[0].Bits == 64) != (declared.Image.Bits == 64):
		return fmt.Sprintf("its channels have %d bits, and the shader's %s is for %d", components[0].Bits, declared.Name, declared.Image.Bits)
	case declared.Image.Shadow && !format.HasDepth():
		return "the shadow sampler " + declared.Name + " takes a depth format"
	case scalar == spirv.Uint && format.HasStencil():
		return ""
	case scalar != resource.ScalarOf(format):
		return "it holds " + resource.ScalarOf(format).String() + " values, and the shader's " + declared.Name + " reads " + scalar.String()
	}
	return ""
}

func fitsStorage(format vk.Format, declared *spirv.Binding) string {
	switch {
	case !format.IsColor():
		return resource.IsColor(format)
	case declared.Image.Format != "" && declared.Image.Format != format.Info().SPIRV:
		return "the shader declares " + declared.Name + " with the format " + glslFormat(declared.Image.Format)
	case format.IsSRGB():
		return "a shader cannot store to an sRGB format"
	case declared.TexelComponents != 0 && declared.TexelComponents < len(format.Info().Components):
		return fmt.Sprintf("it has %d channels, and the shader writes %d to %s",
			len(format.Info().Components), declared.TexelComponents, declared.Name)
	}
	return fitsSampling(format, declared)
}

// glslFormat names a SPIR-V image format as the scene would.
func glslFormat(name string) string {
	for _, text := range vk.NamesOf[vk.Format]() {
		if vk.ValueOf[vk.Format](text).Info().SPIRV == name {
			return text
		}
	}
	return name
}
