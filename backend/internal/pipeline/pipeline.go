package pipeline

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"unsafe"

	"github.com/vkrun/vkrun/backend/internal/device"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/gpu/vk/api"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/shader/spirv"
)

// Pipeline is a VkPipeline and its layout.
type Pipeline struct {
	Handle vk.Pipeline
	Layout *Layout
}

func (c *Cache) shaderStage(module *spirv.Module) (vk.PipelineShaderStageCreateInfo, error) {
	d := c.Device
	handle, err := LookUp(c, "module"+string(module.Hash[:]), func(made *device.Cleanup) (handle vk.ShaderModule, err error) {
		info := &vk.ShaderModuleCreateInfo{
			SType:    vk.StructureTypeShaderModuleCreateInfo,
			CodeSize: uintptr(4 * len(module.Words)),
			PCode:    vk.First(module.Words),
		}
		made.Add(func() { d.VK.DestroyShaderModule(d.Handle, handle, nil) })
		err = d.Check("vkCreateShaderModule", d.VK.CreateShaderModule(d.Handle, info, nil, &handle))
		return handle, err
	})
	return vk.PipelineShaderStageCreateInfo{
		SType:  vk.StructureTypePipelineShaderStageCreateInfo,
		Module: handle,
		PName:  vk.CString(module.Entry),
		Stage:  module.Stage.Flag(),
	}, err
}

func (c *Cache) shaderStages(program *plan.Program) (stages []vk.PipelineShaderStageCreateInfo, err error) {
	stages = make([]vk.PipelineShaderStageCreateInfo, len(program.Shaders))
	for i := 0; i < len(stages) && err == nil; i++ {
		stages[i], err = c.shaderStage(program.Shaders[i].Module)
		if program.SubgroupStages&stages[i].Stage != 0 {
			stages[i].PNext = unsafe.Pointer(&vk.PipelineShaderStageRequiredSubgroupSizeCreateInfo{
				SType:                vk.StructureTypePipelineShaderStageRequiredSubgroupSizeCreateInfo,
				RequiredSubgroupSize: uint32(program.SubgroupSize),
			})
		}
	}
	return stages, err
}

// pipelineOf looks a pipeline up by its program and the rest of its description.
func (c *Cache) pipelineOf(pass *plan.Pass, program *plan.Program, description string,
	create func(vk.PipelineLayout, []vk.PipelineShaderStageCreateInfo, *vk.Pipeline) error) (Pipeline, error) {
	d := c.Device
	layout, err := c.layout(program)
	if err != nil {
		return Pipeline{}, err
	}
	for _, s := range program.Shaders {
		description += string(s.Module.Hash[:])
	}
	handle, err := LookUp(c, "pipeline"+layout.key+description+strconv.Itoa(program.SubgroupSize), func(made *device.Cleanup) (handle vk.Pipeline, err error) {
		stages, err := c.shaderStages(program)
		if err == nil {
			err = create(layout.Handle, stages, &handle)
		}
		if failure, ok := errors.AsType[*api.Error](err); ok && failure.Result == vk.ErrorUnknown {
			return 0, fmt.Errorf("%s: %w: the driver could not compile the shaders and gave no reason; try a newer driver, or another device",
				pass, err)
		} else if err != nil {
			return 0, fmt.Errorf("%s: %w", pass, err)
		}
		made.Add(func() { d.VK.DestroyPipeline(d.Handle, handle, nil) })
		d.Name(vk.ObjectTypePipeline, uint64(handle), pass.Label())
		return handle, nil
	})
	return Pipeline{handle, layout}, err
}

// Compute returns the pipeline of a dispatch.
func (c *Cache) Compute(pass *plan.Pass, program *plan.Program) (Pipeline, error) {
	d := c.Device
	return c.pipelineOf(pass, program, "", func(layout vk.PipelineLayout, stages []vk.PipelineShaderStageCreateInfo, handle *vk.Pipeline) error {
		info := &vk.ComputePipelineCreateInfo{SType: vk.StructureTypeComputePipelineCreateInfo, Stage: stages[0], Layout: layout}
		return d.Check("vkCreateComputePipelines", d.VK.CreateComputePipelines(d.Handle, 0, 1, info, nil, handle))
	})
}

// Graphics returns the pipeline of one of a draw's objects.
func (c *Cache) Graphics(pass *plan.Pass, attachments *Attachments, draw *plan.Draw, object *plan.Object) (Pipeline, error) {
	d := c.Device
	bindings, attributes := vertexInput(object)
	blends := make([]vk.PipelineColorBlendAttachmentState, len(draw.Colors))
	for i, color := range draw.Colors {
		blends[i] = color.Blend
	}
	state := draw.State
	if object.DoubleSided {
		state.Cull = 0
	}
	description := fmt.Sprint(attachments.compatibility(), state, bindings, attributes, blends)
	return c.pipelineOf(pass, draw.Program, description, func(layout vk.PipelineLayout, stages []vk.PipelineShaderStageCreateInfo, handle *vk.Pipeline) error {
		renderPass, err := c.RenderPass(pass, attachments)
		if err != nil {
			return err
		}
		info := fixedFunction(state, vk.SampleCountFlags(draw.Samples))
		info.StageCount = vk.Count(stages)
		info.PStages = vk.First(stages)
		info.Layout = layout
		info.RenderPass = renderPass
		info.PVertexInputState = &vk.PipelineVertexInputStateCreateInfo{
			SType:                           vk.StructureTypePipelineVertexInputStateCreateInfo,
			VertexBindingDescriptionCount:   vk.Count(bindings),
			PVertexBindingDescriptions:      vk.First(bindings),
			VertexAttributeDescriptionCount: vk.Count(attributes),
			PVertexAttributeDescriptions:    vk.First(attributes),
		}
		info.PColorBlendState = &vk.PipelineColorBlendStateCreateInfo{
			SType:           vk.StructureTypePipelineColorBlendStateCreateInfo,
			AttachmentCount: vk.Count(blends),
			PAttachments:    vk.First(blends),
			LogicOpEnable:   vk.Bool(draw.State.HasLogicOp),
			LogicOp:         draw.State.LogicOp,
			BlendConstants:  draw.State.BlendConstants,
		}
		return d.Check("vkCreateGraphicsPipelines", d.VK.CreateGraphicsPipelines(d.Handle, 0, 1, info, nil, handle))
	})
}

// SameAsBefore reports whether a draw's object has the pipeline of the one before it, without the cost of looking that up.
func SameAsBefore(draw *plan.Draw, object int) bool {
	if object == 0 || draw.Objects[object-1].DoubleSided != draw.Objects[object].DoubleSided {
		return false
	}
	return slices.EqualFunc(draw.Objects[object-1].Inputs, draw.Objects[object].Inputs, func(a, b plan.VertexInput) bool {
		a.Buffer, a.Offset = b.Buffer, b.Offset
		return a == b
	})
}

func vertexInput(object *plan.Object) (bindings []vk.VertexInputBindingDescription, attributes []vk.VertexInputAttributeDescription) {
	for i, input := range object.Inputs {
		binding := vk.VertexInputBindingDescription{Binding: uint32(i), Stride: input.Stride}
		if input.PerInstance {
			binding.InputRate = vk.VertexInputRateInstance
		}
		bindings = append(bindings, binding)
		for column := range input.Columns {
			attributes = append(attributes, vk.VertexInputAttributeDescription{
				Location: input.Location + column,
				Binding:  uint32(i),
				Format:   input.Format,
				Offset:   column * uint32(input.Format.Info().Bytes),
			})
		}
	}
	return bindings, attributes
}

// fixedFunction leaves the viewport and the scissor dynamic, so that the pipeline outlives a resize.
func fixedFunction(state plan.DrawState, samples vk.SampleCountFlags) *vk.GraphicsPipelineCreateInfo {
	dynamic := []vk.DynamicState{vk.DynamicStateViewport, vk.DynamicStateScissor}
	var tessellation *vk.PipelineTessellationStateCreateInfo
	if state.PatchPoints > 0 {
		tessellation = &vk.PipelineTessellationStateCreateInfo{
			SType:              vk.StructureTypePipelineTessellationStateCreateInfo,
			PatchControlPoints: uint32(state.PatchPoints),
		}
	}
	return &vk.GraphicsPipelineCreateInfo{
		SType: vk.StructureTypeGraphicsPipelineCreateInfo,
		PInputAssemblyState: &vk.PipelineInputAssemblyStateCreateInfo{
			SType:                  vk.StructureTypePipelineInputAssemblyStateCreateInfo,
			Topology:               state.Topology,
			PrimitiveRestartEnable: vk.Bool(state.PrimitiveRestart),
		},
		PTessellationState: tessellation,
		PViewportState: &vk.PipelineViewportStateCreateInfo{
			SType:         vk.StructureTypePipelineViewportStateCreateInfo,
			ViewportCount: 1,
			ScissorCount:  1,
		},
		PRasterizationState: &vk.PipelineRasterizationStateCreateInfo{
			SType:                   vk.StructureTypePipelineRasterizationStateCreateInfo,
			PolygonMode:             state.Polygon,
			CullMode:                state.Cull,
			FrontFace:               state.FrontFace,
			LineWidth:               cmp.Or(state.LineWidth, 1),
			DepthClampEnable:        vk.Bool(state.DepthClamp),
			DepthBiasEnable:         vk.Bool(state.DepthBias != [2]float32{}),
			DepthBiasConstantFactor: state.DepthBias[0],
			DepthBiasSlopeFactor:    state.DepthBias[1],
		},
		PMultisampleState: &vk.PipelineMultisampleStateCreateInfo{
			SType:                 vk.StructureTypePipelineMultisampleStateCreateInfo,
			RasterizationSamples:  samples,
			SampleShadingEnable:   vk.Bool(state.SampleShading > 0),
			MinSampleShading:      state.SampleShading,
			AlphaToCoverageEnable: vk.Bool(state.AlphaToCoverage),
		},
		PDepthStencilState: &vk.PipelineDepthStencilStateCreateInfo{
			SType:             vk.StructureTypePipelineDepthStencilStateCreateInfo,
			DepthTestEnable:   vk.Bool(state.DepthTest),
			DepthWriteEnable:  vk.Bool(state.DepthTest && state.DepthWrite),
			DepthCompareOp:    state.DepthCompare,
			StencilTestEnable: vk.Bool(state.StencilTest),
			Front:             state.Front,
			Back:              state.Back,
			MaxDepthBounds:    1,
		},
		PDynamicState: &vk.PipelineDynamicStateCreateInfo{
			SType:             vk.StructureTypePipelineDynamicStateCreateInfo,
			DynamicStateCount: vk.Count(dynamic),
			PDynamicStates:    vk.First(dynamic),
		},
	}
}
