package draft

import (
	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
)

// ReadStructure adds the read of a top level and of its bottom levels. It returns how many uses it had to add.
func (p *Pass) ReadStructure(top *plan.Resource, stage vk.PipelineStageFlags, at diag.Pos) int {
	if i := p.uses.find(top.Whole()); i >= 0 && p.uses.all[i].Scope.Stage&stage == stage { // by another object of the draw
		return 0
	}
	p.Use(structureRead(top, stage, at))
	p.ReadBottoms(top, stage, at)
	return 1 + len(top.Structure.Bottoms)
}

// ReadBottoms adds the reads of a top level's bottom levels. The scene cannot name those, so their barriers are always derived.
func (p *Pass) ReadBottoms(top *plan.Resource, stage vk.PipelineStageFlags, at diag.Pos) {
	for _, bottom := range top.Structure.Bottoms {
		use := structureRead(bottom, stage, at)
		use.AllBarriers = true
		p.Use(use)
	}
}

func structureRead(r *plan.Resource, stage vk.PipelineStageFlags, at diag.Pos) plan.Use {
	return plan.Use{
		View:      r.Whole(),
		Pos:       at,
		Role:      r.Kind.String(),
		Reads:     true,
		ReadsPart: true, // not its scratch memory
		Scope:     plan.Scope{Stage: stage, Access: vk.AccessAccelerationStructureReadKHR},
	}
}

// Structures returns the top levels that the pass's shaders trace rays in. Each has its instances in Structure.
func (p *Pass) Structures() (tops []*plan.Resource) {
	for _, use := range p.uses.all {
		if r := use.View.Resource; r != nil && r.IsStructure() && r.Structure.IsTop() && use.Reads {
			tops = append(tops, r)
		}
	}
	return tops
}
