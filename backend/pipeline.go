package backend

import (
	"fmt"

	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/vk"
)

// pipeline is a pipeline and its layout.
type pipeline struct {
	handle vk.Pipeline
	layout *layout
}

func (l *library) stages(program *plan.Program) (stages []vk.PipelineShaderStageCreateInfo, err error) {
	stages = make([]vk.PipelineShaderStageCreateInfo, len(program.Modules))
	for i := 0; i < len(stages) && err == nil; i++ {
		stages[i], err = l.shaderStage(program.Modules[i])
	}
	return stages, err
}

// pipelineOf looks a pipeline up by its program and the rest of its description.
func (l *library) pipelineOf(pass *plan.Pass, program *plan.Program, description string,
	create func(vk.PipelineLayout, []vk.PipelineShaderStageCreateInfo, *vk.Pipeline) error) (pipeline, error) {
	layout, err := l.layout(program)
	if err != nil {
		return pipeline{}, err
	}
	for _, module := range program.Modules {
		description += string(module.Hash[:])
	}
	handle, err := lookUp(l, "pipeline"+layout.key+description, func(made *cleanup) (handle vk.Pipeline, err error) {
		stages, err := l.stages(program)
		if err == nil {
			err = create(layout.handle, stages, &handle)
		}
		if err != nil {
			return 0, fmt.Errorf("%s: %w", pass, err)
		}
		made.add(func() { l.DestroyPipeline(l.handle, handle, nil) })
		l.name(vk.ObjectTypePipeline, uint64(handle), pass.Label())
		return handle, nil
	})
	return pipeline{handle, layout}, err
}

func (l *library) computePipeline(pass *plan.Pass, program *plan.Program) (pipeline, error) {
	return l.pipelineOf(pass, program, "", func(layout vk.PipelineLayout, stages []vk.PipelineShaderStageCreateInfo, handle *vk.Pipeline) error {
		info := &vk.ComputePipelineCreateInfo{SType: vk.StructureTypeComputePipelineCreateInfo, Stage: stages[0], Layout: layout}
		return l.check("vkCreateComputePipelines", l.CreateComputePipelines(l.handle, 0, 1, info, nil, handle))
	})
}

func (l *library) graphicsPipeline(step *plan.Step, draw *plan.Draw, object *plan.Object) (pipeline, error) {
	targets := targetsOf(step, draw)
	bindings, attributes := vertexInput(object)
	blends := make([]vk.PipelineColorBlendAttachmentState, len(draw.Colors))
	for i, color := range draw.Colors {
		blends[i] = color.Blend
	}
	description := fmt.Sprint(targets.compatibility(), draw.State, bindings, attributes, blends)
	return l.pipelineOf(step.Pass, draw.Program, description, func(layout vk.PipelineLayout, stages []vk.PipelineShaderStageCreateInfo, handle *vk.Pipeline) error {
		renderPass, err := l.renderPass(step.Pass, targets)
		if err != nil {
			return err
		}
		info := fixedFunction(draw.State, targets.descriptions[0].Samples)
		info.StageCount, info.PStages, info.Layout, info.RenderPass = count(stages), first(stages), layout, renderPass
		info.PVertexInputState = &vk.PipelineVertexInputStateCreateInfo{SType: vk.StructureTypePipelineVertexInputStateCreateInfo,
			VertexBindingDescriptionCount: count(bindings), PVertexBindingDescriptions: first(bindings),
			VertexAttributeDescriptionCount: count(attributes), PVertexAttributeDescriptions: first(attributes)}
		info.PColorBlendState = &vk.PipelineColorBlendStateCreateInfo{SType: vk.StructureTypePipelineColorBlendStateCreateInfo, AttachmentCount: count(blends), PAttachments: first(blends)}
		return l.check("vkCreateGraphicsPipelines", l.CreateGraphicsPipelines(l.handle, 0, 1, info, nil, handle))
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
			attributes = append(attributes, vk.VertexInputAttributeDescription{Location: input.Location + column, Binding: uint32(i), Format: input.Format,
				Offset: column * uint32(input.Format.Info().Bytes)})
		}
	}
	return bindings, attributes
}

// fixedFunction leaves the viewport and the scissor dynamic, so that the pipeline outlives a resize.
func fixedFunction(state plan.DrawState, samples vk.SampleCountFlags) *vk.GraphicsPipelineCreateInfo {
	dynamic := []vk.DynamicState{vk.DynamicStateViewport, vk.DynamicStateScissor}
	return &vk.GraphicsPipelineCreateInfo{
		SType:               vk.StructureTypeGraphicsPipelineCreateInfo,
		PInputAssemblyState: &vk.PipelineInputAssemblyStateCreateInfo{SType: vk.StructureTypePipelineInputAssemblyStateCreateInfo, Topology: state.Topology},
		PViewportState:      &vk.PipelineViewportStateCreateInfo{SType: vk.StructureTypePipelineViewportStateCreateInfo, ViewportCount: 1, ScissorCount: 1},
		PRasterizationState: &vk.PipelineRasterizationStateCreateInfo{SType: vk.StructureTypePipelineRasterizationStateCreateInfo,
			PolygonMode: state.Polygon, CullMode: state.Cull, FrontFace: state.FrontFace, LineWidth: 1,
			DepthBiasEnable: bool32(state.DepthBias != [2]float32{}), DepthBiasConstantFactor: state.DepthBias[0], DepthBiasSlopeFactor: state.DepthBias[1]},
		PMultisampleState: &vk.PipelineMultisampleStateCreateInfo{SType: vk.StructureTypePipelineMultisampleStateCreateInfo, RasterizationSamples: samples},
		PDepthStencilState: &vk.PipelineDepthStencilStateCreateInfo{SType: vk.StructureTypePipelineDepthStencilStateCreateInfo,
			DepthTestEnable: bool32(state.DepthTest), DepthWriteEnable: bool32(state.DepthTest && state.DepthWrite), DepthCompareOp: state.DepthCompare,
			StencilTestEnable: bool32(state.StencilTest), Front: state.Stencil, Back: state.Stencil, MaxDepthBounds: 1},
		PDynamicState: &vk.PipelineDynamicStateCreateInfo{SType: vk.StructureTypePipelineDynamicStateCreateInfo, DynamicStateCount: count(dynamic), PDynamicStates: first(dynamic)},
	}
}
