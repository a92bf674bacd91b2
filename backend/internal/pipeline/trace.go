package pipeline

import (
	"unsafe"

	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/plan/vkinfo"
)

// RayTracing returns the pipeline of a trace.
func (c *Cache) RayTracing(pass *plan.Pass, trace *plan.Trace) (Pipeline, error) {
	d := c.Device
	rays := vkinfo.RayTracingOf(trace)
	create := func(layout vk.PipelineLayout, stages []vk.PipelineShaderStageCreateInfo, handle *vk.Pipeline) error {
		result := d.VK.Optional().CreateRayTracingPipelinesKHR(d.Handle, 0, 0, 1, rays.Pipeline(stages, layout), nil, handle)
		return d.Check("vkCreateRayTracingPipelinesKHR", result)
	}
	return c.pipelineOf(pass, trace.Program, Key(rays), create)
}

// GroupHandles returns the handles of a ray-tracing pipeline's groups, one after another.
func (c *Cache) GroupHandles(rays Pipeline, groups int, handleBytes uint64) ([]byte, error) {
	d := c.Device
	handles := make([]byte, uint64(groups)*handleBytes)
	result := d.VK.Optional().GetRayTracingShaderGroupHandlesKHR(d.Handle, rays.Handle, 0, uint32(groups),
		uintptr(len(handles)), unsafe.Pointer(&handles[0]))
	return handles, d.Check("vkGetRayTracingShaderGroupHandlesKHR", result)
}

func (w *warmer) Trace(trace *plan.Trace) {
	_, w.err = w.cache.RayTracing(w.step.Pass, trace)
}
