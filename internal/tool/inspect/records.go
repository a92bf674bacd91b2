package inspect

import (
	"fmt"

	"github.com/vkrun/vkrun/backend"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/shader/spirv"
)

// addRecords lists the values in the first records of each region of a trace's binding table.
func (s *step) addRecords(trace *plan.Trace, reader *backend.Reader) {
	for region := range plan.TableRegion(plan.TableRegions) {
		groups := trace.GroupsIn(region)
		for number, group := range groups[:min(len(groups), callsMost)] {
			var declared []*spirv.Binding
			for _, index := range group.Shaders() {
				if record := trace.Program.Shaders[index].Module.Rays.Record; record != nil && record.Used {
					declared = append(declared, record)
				}
			}
			if group.Record != nil {
				s.addBlock(declared, fmt.Sprintf(", of %s group %d", region, number), reader.Uniforms(group.Record))
			}
		}
		if len(groups) > callsMost {
			s.Notes = append(s.Notes, fmt.Sprintf("Of the %d %s groups, the records of the first %d are shown.", len(groups), region, callsMost))
		}
	}
}
