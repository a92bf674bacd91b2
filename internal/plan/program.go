package plan

import (
	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/shader/spirv"
	"github.com/vkrun/vkrun/internal/shader/spirvenv"
)

// Program is a pass's shaders and their pipeline layout.
type Program struct {
	Shaders    []Shader  // as pStages lists them. A stage may come more than once, so groups and needs name a shader by its index
	Bindings   []Binding // by set, then number
	PushBytes  uint32
	PushStages vk.ShaderStageFlags

	SubgroupSize   int                 // that the shaders must run with, or 0
	SubgroupStages vk.ShaderStageFlags // those that it is required of

	SettingPlaces [spirvenv.Settings]diag.Pos // where the pass writes each, if it does
}

// Shader is one stage of a program.
type Shader struct {
	Module  *spirv.Module
	Pos     diag.Pos // where the pass names it
	Dialect string   // vulkan, opengl or shadertoy for GLSL, else hlsl or spirv; empty for one that is built in
	Source  string   // its file, or where the scene has its text; empty for one that is built in
}

// Modules returns the module of each shader.
func (p *Program) Modules() []*spirv.Module {
	modules := make([]*spirv.Module, len(p.Shaders))
	for i, s := range p.Shaders {
		modules[i] = s.Module
	}
	return modules
}

// Key stands for the program's modules in the key of a map.
func (p *Program) Key() (key spirv.ListKey) {
	for _, s := range p.Shaders {
		key = key.With(s.Module)
	}
	return key
}

// Binding is a VkDescriptorSetLayoutBinding, and the set that it is in.
type Binding struct {
	Set, Number uint32
	Type        vk.DescriptorType
	Count       uint32
	Stages      vk.ShaderStageFlags
	// PartiallyBound is set where arrays of several types share the binding, so that an element need suit only the one that reads it.
	PartiallyBound bool
}

// Arguments is what one draw call or dispatch gives its program.
type Arguments struct {
	Descriptors []Descriptor // in the order of the bindings
	Push        *Block
}

// Descriptor is one element of a binding: a view, a sampler, both, or a block of uniforms.
type Descriptor struct {
	Binding    Binding
	Element    uint32
	View       View
	ViewType   vk.ImageViewType
	ViewFormat vk.Format           // undefined for the image's own
	Aspect     vk.ImageAspectFlags // the one that the shader reads
	Sampler    Sampler
	Block      *Block

	Offset, Size uint64    // of a buffer
	Format       vk.Format // of a texel buffer
}

// Sampler is how an image is sampled.
type Sampler struct {
	MagFilter, MinFilter    vk.Filter
	MipmapMode              vk.SamplerMipmapMode
	MinLod, MaxLod, LodBias float32
	Wrap                    [3]vk.SamplerAddressMode
	Border                  vk.BorderColor
	Anisotropy              float32
	Shadow                  bool
	Compare                 vk.CompareOp
}
