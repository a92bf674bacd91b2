package vkinfo

import (
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
)

// QueryPool returns the create-info of a query's pool.
func QueryPool(query *plan.Query) *vk.QueryPoolCreateInfo {
	return &vk.QueryPoolCreateInfo{
		SType:              vk.StructureTypeQueryPoolCreateInfo,
		QueryType:          query.Type,
		QueryCount:         vk.Count(query.Results),
		PipelineStatistics: query.Statistics,
	}
}

// ConditionalRendering returns the begin-info of a predicate, given its buffer.
func ConditionalRendering(predicate *plan.Predicate, buffer vk.Buffer) *vk.ConditionalRenderingBeginInfoEXT {
	info := &vk.ConditionalRenderingBeginInfoEXT{
		SType:  vk.StructureTypeConditionalRenderingBeginInfoEXT,
		Buffer: buffer,
		Offset: predicate.Offset,
	}
	if predicate.Inverted {
		info.Flags = vk.ConditionalRenderingInvertedEXT
	}
	return info
}
