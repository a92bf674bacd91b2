package needs

import (
	"github.com/vkrun/vkrun/internal/gpu/caps"
	"github.com/vkrun/vkrun/internal/plan"
)

// leastAllocationBytes is the size of one allocation that every device allows.
const leastAllocationBytes = 1 << 30

// appendSizeNeeds adds a need for each resource that not every device can allocate. A resource lies within one allocation.
// An image counts as its texels alone; the backend checks what the driver's padding adds.
func appendSizeNeeds(needs []plan.Need, resources []*plan.Resource, device *caps.Device) []plan.Need {
	assured := uint64(leastAllocationBytes)
	if device != nil { // a profile may state less than Vulkan allows
		assured = min(assured, device.LargestAllocation())
	}
	for _, r := range resources {
		var bytes uint64
		switch r.Kind {
		case plan.BufferKind:
			bytes = r.Bytes
		case plan.StructureKind: // only the device knows, and the backend checks
		case plan.ImageKind:
			bytes = r.Image.Estimate().Bytes
		}
		if bytes > assured && !r.IsPrevious {
			size := caps.Need{Limit: caps.AllocationSize, Value: []float64{float64(bytes)}}
			needs = append(needs, plan.Need{Need: size, Pos: r.Pos, Why: r.Name})
		}
	}
	return needs
}
