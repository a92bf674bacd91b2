package vkinfo

import (
	"cmp"
	"slices"
	"unsafe"

	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/shader/spirv"
)

// ShaderModule returns the create-info of a module.
func ShaderModule(module *spirv.Module) *vk.ShaderModuleCreateInfo {
	return &vk.ShaderModuleCreateInfo{
		SType:    vk.StructureTypeShaderModuleCreateInfo,
		CodeSize: uintptr(4 * len(module.Words)),
		PCode:    vk.First(module.Words),
	}
}

// ShaderStages returns the stages of a program, given the module of each shader.
func ShaderStages(program *plan.Program, modules []vk.ShaderModule) []vk.PipelineShaderStageCreateInfo {
	stages := make([]vk.PipelineShaderStageCreateInfo, len(program.Shaders))
	for i, shader := range program.Shaders {
		stages[i] = vk.PipelineShaderStageCreateInfo{
			SType:  vk.StructureTypePipelineShaderStageCreateInfo,
			Stage:  shader.Module.Stage.Flag(),
			Module: modules[i],
			PName:  vk.CString(shader.Module.Entry),
		}
		if program.SubgroupStages&stages[i].Stage != 0 {
			stages[i].PNext = unsafe.Pointer(&vk.PipelineShaderStageRequiredSubgroupSizeCreateInfo{
				SType:                vk.StructureTypePipelineShaderStageRequiredSubgroupSizeCreateInfo,
				RequiredSubgroupSize: uint32(program.SubgroupSize),
			})
		}
	}
	return stages
}

// ComputePipeline returns the create-info of a dispatch's pipeline.
func ComputePipeline(stage vk.PipelineShaderStageCreateInfo, layout vk.PipelineLayout) *vk.ComputePipelineCreateInfo {
	return &vk.ComputePipelineCreateInfo{SType: vk.StructureTypeComputePipelineCreateInfo, Stage: stage, Layout: layout}
}

// Graphics is all that a graphics pipeline is made from, beside its program and its render pass.
type Graphics struct {
	State         plan.DrawState
	Samples       int
	Subpass       int
	Viewports     int
	HasMeshShader bool
	Blends        []vk.PipelineColorBlendAttachmentState
	Bindings      []vk.VertexInputBindingDescription
	Attributes    []vk.VertexInputAttributeDescription
}

// GraphicsOf returns that of one of a draw's objects.
func GraphicsOf(draw *plan.Draw, object *plan.Object, subpass int) Graphics {
	g := Graphics{State: draw.State, Samples: draw.Samples, Subpass: subpass}
	g.Viewports = len(draw.Viewports)
	g.HasMeshShader = draw.HasMeshShader()
	if object.DoubleSided {
		g.State.Cull = 0
	}
	if object.SeeThrough {
		g.State.DepthWrite = false
	}
	if draw.Depth == nil { // its subpass may have another draw's
		g.State.DepthTest = false
		g.State.StencilTest = false
	}
	for _, color := range draw.Colors {
		g.Blends = append(g.Blends, color.Blend)
	}
	for i, input := range object.Inputs {
		g.addInput(uint32(i), input)
	}
	return g
}

// IdleGraphics returns that of a draw's ThenBinds, which suits the subpass and writes nothing.
func IdleGraphics(draw *plan.Draw, subpass int) Graphics {
	return Graphics{
		State:     plan.DrawState{Topology: vk.PrimitiveTopologyTriangleList},
		Samples:   draw.Samples,
		Subpass:   subpass,
		Viewports: 1,
		Blends:    make([]vk.PipelineColorBlendAttachmentState, len(draw.Colors)),
	}
}

func (g *Graphics) addInput(binding uint32, input plan.VertexInput) {
	description := vk.VertexInputBindingDescription{Binding: binding, Stride: input.Stride}
	if input.PerInstance {
		description.InputRate = vk.VertexInputRateInstance
	}
	g.Bindings = append(g.Bindings, description)
	for column := range input.Columns {
		g.Attributes = append(g.Attributes, vk.VertexInputAttributeDescription{
			Location: input.Location + column,
			Binding:  binding,
			Format:   input.Format,
			Offset:   column * uint32(input.Format.Info().Bytes),
		})
	}
}

// SameAsBefore reports whether a draw's object has the Graphics of the one before it, without the cost of making those.
func SameAsBefore(draw *plan.Draw, object int) bool {
	if object == 0 {
		return false
	}
	before, this := &draw.Objects[object-1], &draw.Objects[object]
	if before.DoubleSided != this.DoubleSided || before.SeeThrough != this.SeeThrough {
		return false
	}
	return slices.EqualFunc(before.Inputs, this.Inputs, func(a, b plan.VertexInput) bool {
		a.Buffer, a.Offset = b.Buffer, b.Offset
		return a == b
	})
}

// Pipeline returns the create-info. The viewport and the scissor are dynamic, so that the pipeline outlives a resize.
func (g Graphics) Pipeline(stages []vk.PipelineShaderStageCreateInfo, layout vk.PipelineLayout, pass vk.RenderPass) *vk.GraphicsPipelineCreateInfo {
	dynamic := []vk.DynamicState{vk.DynamicStateViewport, vk.DynamicStateScissor}
	return &vk.GraphicsPipelineCreateInfo{
		SType:               vk.StructureTypeGraphicsPipelineCreateInfo,
		StageCount:          vk.Count(stages),
		PStages:             vk.First(stages),
		PVertexInputState:   g.vertexInput(),
		PInputAssemblyState: g.inputAssembly(),
		PTessellationState:  g.tessellation(),
		PViewportState: &vk.PipelineViewportStateCreateInfo{
			SType:         vk.StructureTypePipelineViewportStateCreateInfo,
			ViewportCount: uint32(g.Viewports),
			ScissorCount:  uint32(g.Viewports),
		},
		PRasterizationState: g.rasterization(),
		PMultisampleState: &vk.PipelineMultisampleStateCreateInfo{
			SType:                 vk.StructureTypePipelineMultisampleStateCreateInfo,
			RasterizationSamples:  vk.SampleCountFlags(g.Samples),
			SampleShadingEnable:   vk.Bool(g.State.SampleShading > 0),
			MinSampleShading:      g.State.SampleShading,
			AlphaToCoverageEnable: vk.Bool(g.State.AlphaToCoverage),
		},
		PDepthStencilState: g.depthStencil(),
		PColorBlendState: &vk.PipelineColorBlendStateCreateInfo{
			SType:           vk.StructureTypePipelineColorBlendStateCreateInfo,
			LogicOpEnable:   vk.Bool(g.State.HasLogicOp),
			LogicOp:         g.State.LogicOp,
			AttachmentCount: vk.Count(g.Blends),
			PAttachments:    vk.First(g.Blends),
			BlendConstants:  g.State.BlendConstants,
		},
		PDynamicState: &vk.PipelineDynamicStateCreateInfo{
			SType:             vk.StructureTypePipelineDynamicStateCreateInfo,
			DynamicStateCount: vk.Count(dynamic),
			PDynamicStates:    vk.First(dynamic),
		},
		Layout:     layout,
		RenderPass: pass,
		Subpass:    uint32(g.Subpass),
	}
}

func (g Graphics) vertexInput() *vk.PipelineVertexInputStateCreateInfo {
	if g.HasMeshShader {
		return nil
	}
	return &vk.PipelineVertexInputStateCreateInfo{
		SType:                           vk.StructureTypePipelineVertexInputStateCreateInfo,
		VertexBindingDescriptionCount:   vk.Count(g.Bindings),
		PVertexBindingDescriptions:      vk.First(g.Bindings),
		VertexAttributeDescriptionCount: vk.Count(g.Attributes),
		PVertexAttributeDescriptions:    vk.First(g.Attributes),
	}
}

func (g Graphics) inputAssembly() *vk.PipelineInputAssemblyStateCreateInfo {
	if g.HasMeshShader {
		return nil
	}
	return &vk.PipelineInputAssemblyStateCreateInfo{
		SType:                  vk.StructureTypePipelineInputAssemblyStateCreateInfo,
		Topology:               g.State.Topology,
		PrimitiveRestartEnable: vk.Bool(g.State.PrimitiveRestart),
	}
}

func (g Graphics) tessellation() *vk.PipelineTessellationStateCreateInfo {
	if g.State.PatchPoints == 0 {
		return nil
	}
	return &vk.PipelineTessellationStateCreateInfo{
		SType:              vk.StructureTypePipelineTessellationStateCreateInfo,
		PatchControlPoints: uint32(g.State.PatchPoints),
	}
}

func (g Graphics) rasterization() *vk.PipelineRasterizationStateCreateInfo {
	state := g.State
	return &vk.PipelineRasterizationStateCreateInfo{
		SType:                   vk.StructureTypePipelineRasterizationStateCreateInfo,
		DepthClampEnable:        vk.Bool(state.DepthClamp),
		PolygonMode:             state.Polygon,
		CullMode:                state.Cull,
		FrontFace:               state.FrontFace,
		DepthBiasEnable:         vk.Bool(state.DepthBias != [2]float32{}),
		DepthBiasConstantFactor: state.DepthBias[0],
		DepthBiasSlopeFactor:    state.DepthBias[1],
		LineWidth:               cmp.Or(state.LineWidth, 1),
	}
}

func (g Graphics) depthStencil() *vk.PipelineDepthStencilStateCreateInfo {
	state := g.State
	return &vk.PipelineDepthStencilStateCreateInfo{
		SType:             vk.StructureTypePipelineDepthStencilStateCreateInfo,
		DepthTestEnable:   vk.Bool(state.DepthTest),
		DepthWriteEnable:  vk.Bool(state.DepthTest && state.DepthWrite),
		DepthCompareOp:    state.DepthCompare,
		StencilTestEnable: vk.Bool(state.StencilTest),
		Front:             state.Front,
		Back:              state.Back,
		MaxDepthBounds:    1,
	}
}
