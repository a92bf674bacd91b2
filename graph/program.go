package graph

// Joins a pass's shaders into a program, and checks that they fit each other and their targets.

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/vkrun/vkrun/internal/diag"
	"github.com/vkrun/vkrun/internal/limit"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/shader"
	"github.com/vkrun/vkrun/internal/spirv"
	"github.com/vkrun/vkrun/internal/vk"
	"github.com/vkrun/vkrun/spec"
)

type programKey [2]*spirv.Module

// program is a pass's shaders, with the variables of all stages gathered by binding.
type program struct {
	*plan.Program
	fragment  *spirv.Module
	shadertoy bool
	slots     []*slot // used or not
	push      *slot
	needs     []stageNeed
}

// slot is one binding, and what each stage declares there.
type slot struct {
	plan.Slot
	variables []variable
	used      bool
}

type variable struct {
	*spirv.Binding
	module *spirv.Module
}

func (s *slot) address() string { return fmt.Sprintf("%d.%d", s.Set, s.Binding) }

// main returns a declaration that the code uses, if any does.
func (s *slot) main() variable {
	return s.variables[max(slices.IndexFunc(s.variables, func(v variable) bool { return v.Used }), 0)]
}

func (s *slot) name() string { return cmp.Or(s.main().Name, s.main().Block, s.address()) }

func (s *slot) answersTo(name string) bool {
	return name == s.address() || slices.ContainsFunc(s.variables, func(v variable) bool { return name != "" && (v.Name == name || v.Block == name) })
}

func (c *compiler) drawProgram(d *drawPass) *program {
	if d.source.Vertex == nil && d.source.Fragment == nil {
		c.errorf(d.Pos, diag.MissingKey, "this draw has no shader").Hintf("add fragment: with a path or GLSL")
		return nil
	}
	if d.source.Vertex == nil {
		return c.programOf(d.pass, shader.FullScreen(), nil, d.source.Fragment)
	}
	if d.source.Fragment == nil {
		return c.programOf(d.pass, nil, nil, d.source.Vertex)
	}
	return c.programOf(d.pass, nil, d.source.Vertex, d.source.Fragment)
}

// programOf makes the program of a last stage, after a built-in or a written vertex shader if there is one.
// It is nil if a shader has an error.
func (c *compiler) programOf(p *pass, builtIn *spirv.Module, vertex, last *spec.Shader) *program {
	key := programKey{cmp.Or(builtIn, c.shaders[vertex].Module), c.shaders[last].Module}
	if key[1] == nil || vertex != nil && key[0] == nil {
		return nil
	}
	made := c.programs[key]
	if made == nil {
		before := c.errors
		if made = c.link(key, last, builtIn != nil); c.errors > before {
			return nil
		}
		c.programs[key] = made
	}
	for _, need := range made.needs {
		need.Pos = last.Pos
		if need.stage == spirv.Vertex && vertex != nil {
			need.Pos = vertex.Pos
		}
		p.needs = append(p.needs, need.Need)
	}
	for _, module := range made.Modules {
		p.recipe = append(p.recipe, module.Hash)
	}
	return made
}

func (c *compiler) link(key programKey, last *spec.Shader, fullScreen bool) *program {
	made := &program{Program: &plan.Program{}, shadertoy: c.shaders[last].Shadertoy}
	slots := map[[2]uint32]*slot{}
	for _, module := range key {
		if module == nil {
			continue
		}
		made.Modules = append(made.Modules, module)
		for i := range module.Bindings {
			binding := &module.Bindings[i]
			address := [2]uint32{binding.Set, binding.Binding}
			if slots[address] == nil {
				slots[address] = &slot{Slot: plan.Slot{Set: binding.Set, Binding: binding.Binding}}
				made.slots = append(made.slots, slots[address])
			}
			c.declare(slots[address], variable{binding, module}, last.Pos)
		}
		if module.Push != nil {
			made.push = cmp.Or(made.push, &slot{})
			c.declare(made.push, variable{module.Push, module}, last.Pos)
		}
	}
	if key[1].Stage == spirv.Fragment {
		made.fragment = key[1]
		c.checkInterface(key[0], key[1], last.Pos, fullScreen)
	}
	made.layOut()
	made.needs = programNeeds(made)
	return made
}

func (p *program) layOut() {
	slices.SortFunc(p.slots, func(a, b *slot) int { return cmp.Or(cmp.Compare(a.Set, b.Set), cmp.Compare(a.Binding, b.Binding)) })
	for _, s := range p.slots {
		if s.used {
			p.Slots = append(p.Slots, s.Slot)
		}
	}
	if p.push != nil && p.push.used {
		p.PushBytes, p.PushStages = uint32(p.push.bytes()+3)&^3, p.push.Stages
	}
}

// bytes returns the size of the largest block declared in the slot.
func (s *slot) bytes() int {
	size := 0
	for _, v := range s.variables {
		if v.Type != nil && (v.Used || !s.used) {
			size = max(size, v.Type.Size())
		}
	}
	return size
}

func (c *compiler) declare(s *slot, v variable, at diag.Pos) {
	if v.Used && s.used {
		if first := s.main(); first.Kind != v.Kind || first.Count != v.Count || first.Image != v.Image {
			c.errorf(at, diag.Interface, "set %d, binding %d is both %s, %s, and %s, %s", s.Set, s.Binding,
				s.name(), article(first.Kind.String()), cmp.Or(v.Name, v.Block), article(v.Kind.String())).Hintf("give one of them another binding")
		}
	}
	s.variables = append(s.variables, v)
	if !v.Used {
		return
	}
	s.used, s.Type, s.Count = true, descriptorType(v.Kind), uint32(v.Count)
	s.Stages |= plan.ShaderStage(v.module.Stage)
	if why := unbindable(v.Binding); why != "" {
		c.errorf(at, diag.Interface, "the shader's %s is %s, which a scene cannot bind", cmp.Or(v.Name, v.Block, s.address()), why).
			Hintf("use 2D images, samplers, uniform blocks and storage buffers, in arrays of a fixed size")
	}
	if v.Kind != spirv.StorageBuffer && v.Type != nil && v.Type.Size() > limit.UniformBytes || v.Count > limit.Resources {
		c.errorf(at, diag.Limit, "%s is over the limit of %d bytes a block, or %d elements an array", s.name(), limit.UniformBytes, limit.Resources).Hintf("use one storage buffer")
	}
}

func unbindable(b *spirv.Binding) string {
	isImage := b.Kind == spirv.CombinedSampler || b.Kind == spirv.SampledImage || b.Kind == spirv.StorageImage
	switch {
	case b.Kind == spirv.Other:
		return article(b.Kind.String())
	case b.Count == 0:
		return "an array without a size"
	case isImage && b.Image.Arrayed:
		return "an image of several layers"
	case isImage && b.Image.Dim != "2D":
		return "a " + b.Image.Dim + " image"
	}
	return ""
}

func descriptorType(kind spirv.Kind) vk.DescriptorType {
	switch kind {
	case spirv.StorageBuffer:
		return vk.DescriptorTypeStorageBuffer
	case spirv.CombinedSampler:
		return vk.DescriptorTypeCombinedImageSampler
	case spirv.SampledImage:
		return vk.DescriptorTypeSampledImage
	case spirv.Sampler:
		return vk.DescriptorTypeSampler
	case spirv.StorageImage:
		return vk.DescriptorTypeStorageImage
	}
	return vk.DescriptorTypeUniformBuffer
}

func pipelineStage(stage spirv.Stage) vk.PipelineStageFlags {
	return [...]vk.PipelineStageFlags{vk.PipelineStageVertexShader, vk.PipelineStageFragmentShader, vk.PipelineStageComputeShader}[stage]
}

func (c *compiler) checkInterface(vertex, fragment *spirv.Module, at diag.Pos, fullScreen bool) {
	for _, input := range fragment.Inputs {
		i := slices.IndexFunc(vertex.Outputs, func(o spirv.Variable) bool { return o.Location == input.Location && o.Component == input.Component })
		var found *diag.Diagnostic
		if i < 0 {
			found = c.errorf(at, diag.Interface, "the fragment shader reads %s at location %d, and the vertex shader has no output there", inputName(input), input.Location)
		} else if output := vertex.Outputs[i]; output.Type.String() != input.Type.String() {
			found = c.errorf(at, diag.Interface, "at location %d the fragment shader reads %s %s, but the vertex shader writes %s %s",
				input.Location, input.Type, inputName(input), output.Type, inputName(output))
		} else {
			continue
		}
		if found.Hintf("declare layout(location = %d) out %s in the vertex shader", input.Location, input.Type); fullScreen {
			found.Hintf("without vertex:, the only input is layout(location = 0) in vec2 uv")
		}
	}
}

// output is what a fragment shader writes at one location. It has no components if that is nothing.
type output struct {
	name       string
	scalar     spirv.Scalar
	components int
}

func (p *program) output(location int) output {
	var found output
	if p == nil || p.fragment == nil {
		return found
	}
	for _, v := range p.fragment.Outputs {
		if v.Index != 0 || !v.Used || location < v.Location || location >= v.Location+v.Locations() {
			continue
		}
		t := v.Type
		for t.Elem != nil {
			t = t.Elem
		}
		found = output{inputName(v), t.Scalar, max(found.components, v.Component+t.Rows)}
	}
	return found
}

func (c *compiler) checkOutputs(d *drawPass) {
	targets := colorTargets(d.source)
	for i, target := range targets {
		switch at := c.place(target.Pos, d.Pos); {
		case d.program.fragment == nil:
			c.errorf(at, diag.MissingKey, "a colour target needs a fragment shader").Hintf("add fragment:, or draw to a depth target alone")
		case d.program.output(i).components == 0:
			c.errorf(at, diag.Interface, "the fragment shader writes no output at location %d for the colour target %s", i, target.Image.Or(swapchainName)).
				Hintf("write to layout(location = %d) out vec4, or remove the target", i)
		}
	}
	if d.program.fragment == nil || len(targets) == 0 { // a depth pass may share the shader of a colour pass
		return
	}
	for _, v := range d.program.fragment.Outputs {
		if v.Used && v.Location+v.Locations() > len(targets) {
			c.errorf(d.source.Fragment.Pos, diag.Interface, "the fragment shader's output %s at location %d has no colour target: the draw has %d", inputName(v), v.Location+v.Locations()-1, len(targets)).
				Hintf("list one target for each output: color: [a, b]")
		}
	}
}
