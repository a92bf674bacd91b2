package needs

// What a program's shaders need of the device.

import (
	"cmp"
	"slices"
	"strings"

	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/gpu/caps"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/shader/spirv"
	"github.com/vkrun/vkrun/internal/shader/spirvenv"
)

// shaderNeeds derives the needs of each pipeline once, since many passes may share one.
type shaderNeeds struct {
	memoryModel bool
	device      *caps.Device
	known       map[pipelineKey][]spirvenv.Need
	listed      map[writtenPipeline]bool // in a loop or a module, whose later rounds and uses need nothing new
}

type writtenPipeline struct {
	pipeline pipelineKey
	at       diag.Pos
}

type pipelineKey struct {
	modules  spirv.ListKey
	state    spirvenv.State
	bindings *plan.Binding // the first; a pass that sizes an unsized array has a list of its own
}

func newShaderNeeds(frame Frame) *shaderNeeds {
	s := &shaderNeeds{known: map[pipelineKey][]spirvenv.Need{}, listed: map[writtenPipeline]bool{}}
	s.device = frame.Device
	s.memoryModel = slices.ContainsFunc(frame.Stated, func(n plan.Need) bool { return strings.HasPrefix(n.Need.Feature, "vulkanMemoryModel") })
	for _, pass := range frame.Passes {
		if program, _ := pass.Work.Calls(); program != nil {
			s.memoryModel = s.memoryModel || slices.ContainsFunc(program.Modules(), spirvenv.UsesMemoryModel)
		}
	}
	return s
}

func (s *shaderNeeds) appendTo(needs []plan.Need, work plan.Work) []plan.Need {
	program, _ := work.Calls()
	if program == nil {
		return needs
	}
	key := pipelineKey{modules: program.Key(), state: plan.ShaderState(work), bindings: vk.First(program.Bindings)}
	key.state.MemoryModel = s.memoryModel
	key.state.VertexGranularity = s.granularity("meshOutputPerVertexGranularity")
	key.state.PrimitiveGranularity = s.granularity("meshOutputPerPrimitiveGranularity")
	if at := program.Shaders[len(program.Shaders)-1].Pos; at.Via != nil {
		at.Via = nil
		if s.listed[writtenPipeline{key, at}] {
			return needs
		}
		s.listed[writtenPipeline{key, at}] = true
	}
	if s.known[key] == nil {
		s.known[key] = pipelineNeeds(program, key.state)
	}
	for _, n := range s.known[key] {
		needs = append(needs, plan.Need{
			Need:     n.Need,
			Pos:      cmp.Or(program.SettingPlaces[n.Setting], program.Shaders[n.Module].Pos),
			Why:      n.Why,
			Optional: n.Strictness == spirvenv.Optional,
			Advised:  n.Strictness == spirvenv.Advised,
		})
	}
	return needs
}

// granularity returns one of a mesh shader's outputs: the device's, or else the coarsest that Vulkan allows.
func (s *shaderNeeds) granularity(name string) int {
	if s.device == nil || len(s.device.Limits[name]) == 0 {
		return 32
	}
	return int(s.device.Limits[name][0])
}

func pipelineNeeds(program *plan.Program, state spirvenv.State) []spirvenv.Need {
	needs := spirvenv.Needs(spirvenv.Pipeline{Modules: program.Modules(), State: state})
	for i, module := range program.Modules() {
		descriptorLimits(program, module.Stage, func(name string, value float64) {
			if value > 0 {
				needs = append(needs, spirvenv.Need{
					Need:   caps.Need{Limit: name, Value: []float64{value}},
					Module: i,
					Why:    "the " + module.Stage.String() + " shader",
				})
			}
		})
	}
	slices.SortStableFunc(needs, func(a, b spirvenv.Need) int { return a.Module - b.Module })
	return needs
}

func descriptorLimits(p *plan.Program, stage spirv.Stage, add func(name string, value float64)) {
	count := func(stages vk.ShaderStageFlags, types ...vk.DescriptorType) (n float64) {
		for _, b := range p.Bindings {
			if b.Stages&stages != 0 && slices.Contains(types, b.Type) {
				n += float64(b.Count)
			}
		}
		return n
	}
	resources := 0.0
	for _, kind := range []struct {
		name  string
		types []vk.DescriptorType
	}{
		{"Samplers", []vk.DescriptorType{vk.DescriptorTypeSampler, vk.DescriptorTypeCombinedImageSampler}},
		{"SampledImages", []vk.DescriptorType{
			vk.DescriptorTypeSampledImage, vk.DescriptorTypeCombinedImageSampler, vk.DescriptorTypeUniformTexelBuffer,
		}},
		{"UniformBuffers", []vk.DescriptorType{vk.DescriptorTypeUniformBuffer}},
		{"StorageBuffers", []vk.DescriptorType{vk.DescriptorTypeStorageBuffer}},
		{"StorageImages", []vk.DescriptorType{vk.DescriptorTypeStorageImage, vk.DescriptorTypeStorageTexelBuffer}},
		{"AccelerationStructures", []vk.DescriptorType{vk.DescriptorTypeAccelerationStructureKHR}},
		{"InputAttachments", []vk.DescriptorType{vk.DescriptorTypeInputAttachment}},
	} {
		inStage := count(stage.Flag(), kind.types...)
		add("maxPerStageDescriptor"+kind.name, inStage)
		add("maxDescriptorSet"+kind.name, count(vk.ShaderStageAll, kind.types...))
		if kind.name != "Samplers" && kind.name != "AccelerationStructures" {
			resources += inStage
		}
	}
	outputs := p.Shaders[len(p.Shaders)-1].Module.Outputs
	if stage == spirv.Fragment && resources > 0 && len(outputs) > 0 { // colour attachments count too
		last := outputs[len(outputs)-1]
		resources += float64(last.Location + last.Locations())
	}
	add("maxPerStageResources", resources)
	add("maxPushConstantsSize", float64(p.PushBytes))
	if len(p.Bindings) > 0 {
		add("maxBoundDescriptorSets", float64(p.Bindings[len(p.Bindings)-1].Set)+1)
	}
}
