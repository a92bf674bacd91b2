package pipeline

import (
	"fmt"

	"github.com/vkrun/vkrun/backend/internal/device"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/plan/vkinfo"
	"github.com/vkrun/vkrun/internal/shader/spirv"
)

// Pipeline is a VkPipeline and its layout.
type Pipeline struct {
	Handle vk.Pipeline
	Layout *Layout
}

func (c *Cache) shaderModule(module *spirv.Module) (vk.ShaderModule, error) {
	d := c.Device
	return LookUp(c, "module"+string(module.Hash[:]), func(made *device.Cleanup) (handle vk.ShaderModule, err error) {
		made.Add(func() { d.VK.DestroyShaderModule(d.Handle, handle, nil) })
		err = d.Check("vkCreateShaderModule", d.VK.CreateShaderModule(d.Handle, vkinfo.ShaderModule(module), nil, &handle))
		return handle, err
	})
}

func (c *Cache) shaderStages(program *plan.Program) ([]vk.PipelineShaderStageCreateInfo, error) {
	modules := make([]vk.ShaderModule, len(program.Shaders))
	for i, shader := range program.Shaders {
		var err error
		modules[i], err = c.shaderModule(shader.Module)
		if err != nil {
			return nil, err
		}
	}
	return vkinfo.ShaderStages(program, modules), nil
}

// creator calls one of the commands that create a pipeline.
type creator func(vk.PipelineLayout, []vk.PipelineShaderStageCreateInfo, *vk.Pipeline) error

// pipelineOf looks a pipeline up by its program and the key of all else that it is made from.
func (c *Cache) pipelineOf(pass *plan.Pass, program *plan.Program, stateKey string, create creator) (Pipeline, error) {
	d := c.Device
	layout, err := c.layout(program)
	if err != nil {
		return Pipeline{}, err
	}
	handle, err := LookUp(c, "pipeline"+programKey(program, layout)+stateKey, func(made *device.Cleanup) (handle vk.Pipeline, err error) {
		stages, err := c.shaderStages(program)
		if err == nil {
			err = create(layout.Handle, stages, &handle)
		}
		if device.FailedWith(err, vk.ErrorUnknown) {
			err = fmt.Errorf("%w: the driver could not compile the shaders and gave no reason; try a newer driver, or another device", err)
		}
		if err != nil {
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
	create := func(layout vk.PipelineLayout, stages []vk.PipelineShaderStageCreateInfo, handle *vk.Pipeline) error {
		info := vkinfo.ComputePipeline(stages[0], layout)
		return d.Check("vkCreateComputePipelines", d.VK.CreateComputePipelines(d.Handle, 0, 1, info, nil, handle))
	}
	return c.pipelineOf(pass, program, "", create)
}

// Graphics returns the pipeline of one object of a step's draw.
func (c *Cache) Graphics(step *plan.Step, renderPass *RenderPass, object *plan.Object) (Pipeline, error) {
	draw := step.Pass.Draw()
	return c.graphics(step.Pass, draw.Program, vkinfo.GraphicsOf(draw, object, step.Subpass), renderPass)
}

// Idle returns the pipeline that a step's draw binds after its calls.
func (c *Cache) Idle(step *plan.Step, renderPass *RenderPass) (Pipeline, error) {
	draw := step.Pass.Draw()
	return c.graphics(step.Pass, draw.ThenBinds, vkinfo.IdleGraphics(draw, step.Subpass), renderPass)
}

func (c *Cache) graphics(pass *plan.Pass, program *plan.Program, graphics vkinfo.Graphics, renderPass *RenderPass) (Pipeline, error) {
	d := c.Device
	create := func(layout vk.PipelineLayout, stages []vk.PipelineShaderStageCreateInfo, handle *vk.Pipeline) error {
		info := graphics.Pipeline(stages, layout, renderPass.Handle)
		return d.Check("vkCreateGraphicsPipelines", d.VK.CreateGraphicsPipelines(d.Handle, 0, 1, info, nil, handle))
	}
	return c.pipelineOf(pass, program, graphicsKey(graphics, renderPass), create)
}
