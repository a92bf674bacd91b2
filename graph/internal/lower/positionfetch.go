package lower

import (
	"slices"

	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/shader/spirvenv"
)

// keepPositions lets the shaders that fetch a triangle's corners read them from the bottom levels that their pass traces rays in.
func keepPositions(passes []*pass) {
	for _, p := range passes {
		program, _ := p.out.Work.Calls()
		if program == nil || !slices.ContainsFunc(program.Modules(), spirvenv.FetchesPositions) {
			continue
		}
		for _, top := range p.tracedStructures() {
			for _, bottom := range top.Structure.Bottoms {
				bottom.Structure.Flags |= vk.BuildAccelerationStructureAllowDataAccessKHR
			}
		}
	}
}
