package plan

// What surrounds the calls of a draw or a dispatch: the queries that count their work, and the predicate that may skip them.

import "github.com/vkrun/vkrun/internal/gpu/vk"

// Predicate skips a pass's calls if the uint at Offset is 0, or with Inverted if it is not.
// It leaves a draw's clears and resolves alone.
type Predicate struct {
	Buffer   *Resource
	Offset   uint64
	Inverted bool
}

// Counters is the queries of a pass, and the way of their results to the scene's buffers.
//
// The queries are reset before the pass's render pass, and their results are copied after it. Vulkan packs the statistics
// of a query together, and with multiview spreads a count over a query for each view. Such results go to Scratch first.
type Counters struct {
	Queries []Query
	Targets []Region // of the scene's buffers

	Scratch      *Resource // a row of 64-bit counts for each view, or nil
	SumProgram   *Program  // adds the other rows to the first; nil if there is one
	SumArguments Arguments
	Copies       []Copy // from the first row to the targets
}

// Query is a VkQueryPool with a query for each view.
type Query struct {
	Type       vk.QueryType
	Statistics vk.QueryPipelineStatisticFlags
	Control    vk.QueryControlFlags
	Flags      vk.QueryResultFlags
	Results    []Region // for each query of the pool, where vkCmdCopyQueryPoolResults puts it
}

// Delivery returns the steps that follow the copies of the queries' results.
func (c *Counters) Delivery() (steps []Step) {
	if c.Scratch == nil {
		return nil
	}
	last := Scope{Stage: vk.PipelineStageTransfer, Access: vk.AccessTransferWrite}
	add := func(name string, work Work, next Scope) {
		step := Step{Pass: &Pass{Name: name, Work: work}}
		if next != last {
			step.Barriers = []Barrier{{View: c.Scratch.Whole(), Src: last, Dst: next}}
		}
		steps = append(steps, step)
		last = next
	}
	if c.SumProgram != nil {
		sum := &Dispatch{Program: c.SumProgram, Arguments: c.SumArguments, Groups: [3]uint32{uint32(len(c.Copies)), 1, 1}}
		add("sum the views' counts", sum, Scope{Stage: vk.PipelineStageComputeShader, Access: vk.AccessShaderRead | vk.AccessShaderWrite})
	}
	for i := range c.Copies {
		add("copy a count", &c.Copies[i], Scope{Stage: vk.PipelineStageTransfer, Access: vk.AccessTransferRead})
	}
	return steps
}

// Counters returns those of the pass, or nil.
func (p *Pass) Counters() *Counters {
	switch work := p.Work.(type) {
	case *Draw:
		return work.Counters
	case *Dispatch:
		return work.Counters
	}
	return nil
}
