package needs

import (
	"slices"

	"github.com/vkrun/vkrun/internal/gpu/caps"
	"github.com/vkrun/vkrun/internal/plan"
)

// appendStructureNeeds adds those of a top level, and of its bottom levels.
func appendStructureNeeds(needs []plan.Need, top *plan.Resource) []plan.Need {
	add := func(need caps.Need, why string) { needs = append(needs, plan.Need{Need: need, Pos: top.Pos, Why: why}) }
	why := "the acceleration structure " + top.Name
	add(caps.Need{Feature: "accelerationStructure"}, why)
	add(caps.Need{Feature: "bufferDeviceAddress"}, why)
	add(caps.Need{Limit: "maxInstanceCount", Value: []float64{float64(top.Structure.Primitives())}}, why)
	if slices.ContainsFunc(top.Structure.Bottoms, func(bottom *plan.Resource) bool { return bottom.Structure.KeepsPositions() }) {
		add(caps.Need{Feature: "rayTracingPositionFetch"}, why) // even if the pass that fetches them is culled
	}
	var largest *plan.Resource
	for _, bottom := range top.Structure.Bottoms {
		if largest == nil || bottom.Structure.Primitives() > largest.Structure.Primitives() {
			largest = bottom
		}
	}
	if largest != nil {
		add(caps.Need{Limit: "maxPrimitiveCount", Value: []float64{float64(largest.Structure.Primitives())}}, largest.Name)
	}
	return needs
}
