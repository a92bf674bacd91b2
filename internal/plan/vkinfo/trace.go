package vkinfo

import (
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
)

// RayTracing is all that a ray-tracing pipeline is made from, beside its program.
type RayTracing struct {
	Groups    []vk.RayTracingShaderGroupCreateInfoKHR
	Recursion uint32
}

// RayTracingOf returns that of a trace.
func RayTracingOf(trace *plan.Trace) RayTracing {
	rays := RayTracing{Recursion: trace.Recursion}
	for _, group := range trace.Groups {
		rays.Groups = append(rays.Groups, vk.RayTracingShaderGroupCreateInfoKHR{
			SType:              vk.StructureTypeRayTracingShaderGroupCreateInfoKHR,
			Type:               group.Type(),
			GeneralShader:      group.General,
			ClosestHitShader:   group.ClosestHit,
			AnyHitShader:       group.AnyHit,
			IntersectionShader: group.Intersection,
		})
	}
	return rays
}

// Pipeline returns the pipeline's create-info.
func (r RayTracing) Pipeline(stages []vk.PipelineShaderStageCreateInfo, layout vk.PipelineLayout) *vk.RayTracingPipelineCreateInfoKHR {
	return &vk.RayTracingPipelineCreateInfoKHR{
		SType:                        vk.StructureTypeRayTracingPipelineCreateInfoKHR,
		StageCount:                   vk.Count(stages),
		PStages:                      vk.First(stages),
		GroupCount:                   vk.Count(r.Groups),
		PGroups:                      vk.First(r.Groups),
		MaxPipelineRayRecursionDepth: r.Recursion,
		Layout:                       layout,
	}
}

// TableRegions returns the arguments of vkCmdTraceRaysKHR for a table at that address.
func TableRegions(table plan.BindingTable, address uint64) (regions [plan.TableRegions]vk.StridedDeviceAddressRegionKHR) {
	for i, span := range table.Regions {
		if span.Size > 0 {
			regions[i] = vk.StridedDeviceAddressRegionKHR{DeviceAddress: address + span.Offset, Stride: span.Stride, Size: span.Size}
		}
	}
	return regions
}
