package lower

// Finds how the shaders see the buffers of meshes. Like findBlocks, that comes before the resources are declared.

import (
	"slices"

	"github.com/vkrun/vkrun/graph/internal/program"
	"github.com/vkrun/vkrun/graph/internal/resource"
	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/shader"
	"github.com/vkrun/vkrun/internal/shader/spirv"
	"github.com/vkrun/vkrun/spec"
)

// partScalars has what each part is taken for. Floats win where two disagree.
type partScalars map[string]spirv.Scalar

func (s partScalars) see(name string, scalar spirv.Scalar) {
	if known, isKnown := s[name]; !isKnown || known != spirv.Float {
		s[name] = scalar
	}
}

// seeMeshParts notes the blocks that are bound to parts. Those decide a part's type, and else the vertex inputs that it feeds do.
func seeMeshParts(blocks *resource.Blocks, scene *spec.Scene, env *environment, sightings []sighting) {
	if len(scene.MeshParts) == 0 {
		return
	}
	blocks.OfParts = map[string][]resource.SeenBlock{}
	byBlocks := partScalars{}
	for _, s := range sightings {
		name := s.buffer.V
		if !scene.MeshParts[name] {
			continue
		}
		if s.layout.Name != "" || s.layout.Element.Members != nil {
			blocks.OfParts[name] = append(blocks.OfParts[name], resource.SeenBlock{Layout: s.layout, At: s.buffer.Pos})
		}
		only, isUniform := s.layout.OnlyType()
		seesWords := isUniform && only.Bits == 32 && !only.IsFloat()
		mayMeanBits := seesWords && s.module != nil && s.module.CastsFloatBits()
		if !seesWords || mayMeanBits {
			only.Scalar = spirv.Float
		}
		byBlocks.see(name, only.Scalar)
	}
	blocks.PartScalars = inputScalars(scene, env)
	for name, scalar := range byBlocks {
		blocks.PartScalars[name] = scalar
	}
}

// checkMaterialStructs reports a shader that reaches a mesh's materials in a way that does not show its struct.
func checkMaterialStructs(passes []*pass, env *environment) {
	for _, p := range passes {
		for _, use := range p.out.Uses {
			byShader := use.Scope.Access&(vk.AccessShaderRead|vk.AccessShaderWrite|vk.AccessUniformRead) != 0
			if r := use.View.Resource; byShader && env.resources.LacksStruct(r) {
				env.log.Errorf(use.Pos, diag.Interface, "%s is filled by the members of a shader's struct, and this shows none", r.Name).
					Hintf("bind it, from its start, to a block that is an array of structs, or give it to a buffer reference of such a block")
				return
			}
		}
	}
}

// inputScalars returns the types of the vertex inputs that are fed by the attributes which the scene also names as buffers.
func inputScalars(scene *spec.Scene, env *environment) partScalars {
	scalars := partScalars{}
	for i := range scene.Passes {
		source := scene.Passes[i].Draw
		if source == nil || env.shaders[source.Vertex].Module == nil {
			continue
		}
		inputs := env.shaders[source.Vertex].Module.Inputs
		for _, item := range append([]spec.Object{{}}, source.Objects...) {
			object := overlay(source.Object, item)
			for k, input := range inputs {
				attribute := program.VariableName(input)
				feedsIt := func(entry spec.Entry[spec.Attribute]) bool { return shader.InputCalled(entry.Name, inputs) == k }
				if renamed := slices.IndexFunc(object.Attributes, feedsIt); renamed >= 0 {
					attribute = object.Attributes[renamed].Value.Name.V
				}
				if name := object.Mesh.V + "." + attribute; scene.MeshParts[name] {
					scalars.see(name, input.Type.Innermost().Scalar)
				}
			}
		}
	}
	return scalars
}
