package lower

// The queries of a draw or a dispatch.

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/vkrun/vkrun/graph/internal/resource"
	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/gpu/caps"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/shader"
	"github.com/vkrun/vkrun/spec"
)

// counter is something that a query counts.
type counter struct {
	name      string
	queryType vk.QueryType
	statistic vk.QueryPipelineStatisticFlags
	onlyWith  string // the key of the shader that a draw must have, if any
}

// counters is in the order of the results in a scratch buffer. That of the statistics is Vulkan's.
var counters = [...]counter{
	{"samples_passed", vk.QueryTypeOcclusion, 0, ""},
	{"input_assembly_vertices", statistics, vk.QueryPipelineStatisticInputAssemblyVertices, "vertex"},
	{"input_assembly_primitives", statistics, vk.QueryPipelineStatisticInputAssemblyPrimitives, "vertex"},
	{"vertex_shader_invocations", statistics, vk.QueryPipelineStatisticVertexShaderInvocations, "vertex"},
	{"geometry_shader_invocations", statistics, vk.QueryPipelineStatisticGeometryShaderInvocations, "vertex"},
	{"geometry_shader_primitives", statistics, vk.QueryPipelineStatisticGeometryShaderPrimitives, "vertex"},
	{"clipping_invocations", statistics, vk.QueryPipelineStatisticClippingInvocations, "vertex"},
	{"clipping_primitives", statistics, vk.QueryPipelineStatisticClippingPrimitives, "vertex"},
	{"fragment_shader_invocations", statistics, vk.QueryPipelineStatisticFragmentShaderInvocations, ""},
	{"tessellation_control_shader_patches", statistics, vk.QueryPipelineStatisticTessellationControlShaderPatches, "vertex"},
	{"tessellation_evaluation_shader_invocations", statistics, vk.QueryPipelineStatisticTessellationEvaluationShaderInvocations, "vertex"},
	{"compute_shader_invocations", statistics, vk.QueryPipelineStatisticComputeShaderInvocations, ""},
	{"task_shader_invocations", statistics, vk.QueryPipelineStatisticTaskShaderInvocationsEXT, "mesh_shader"},
	{"mesh_shader_invocations", statistics, vk.QueryPipelineStatisticMeshShaderInvocationsEXT, "mesh_shader"},
	{"mesh_primitives_generated", vk.QueryTypeMeshPrimitivesGeneratedEXT, 0, "mesh_shader"},
}

const (
	statistics = vk.QueryTypePipelineStatistics
	countBytes = 8 // in a scratch buffer
)

func (c counter) features() (features []string) {
	switch c.queryType {
	case vk.QueryTypeOcclusion:
		features = append(features, "occlusionQueryPrecise")
	case statistics:
		features = append(features, "pipelineStatisticsQuery")
	default:
	}
	if c.onlyWith == "mesh_shader" {
		features = append(features, "meshShaderQueries")
	}
	return features
}

// lowerQueries is nil if the pass has none, and after an error. It comes after the pass's other uses.
func lowerQueries(p *pass, entries []spec.Entry[spec.Count], views int, hasMeshShader bool) *plan.Counters {
	work := &plan.Counters{}
	var columns []int // how many counters each query has
	for _, c := range counters {
		i := slices.IndexFunc(entries, func(e spec.Entry[spec.Count]) bool { return e.Name == c.name })
		if i < 0 {
			continue
		}
		target, ok := lowerCount(p, c, entries[i], hasMeshShader)
		if !ok {
			return nil
		}
		work.Targets = append(work.Targets, target)
		if n := len(work.Queries); n == 0 || work.Queries[n-1].Type != c.queryType {
			work.Queries = append(work.Queries, newQuery(c.queryType))
			columns = append(columns, 0)
		}
		work.Queries[len(columns)-1].Statistics |= c.statistic
		columns[len(columns)-1]++
	}
	if work.Targets == nil {
		return nil
	}
	if views > 1 || len(work.Targets) > len(work.Queries) {
		routeThroughScratch(p, work, columns, max(views, 1))
		return work
	}
	for i, target := range work.Targets {
		work.Queries[i].Results = []plan.Region{target}
		if target.Size == 8 {
			work.Queries[i].Flags |= vk.QueryResult64
		}
	}
	return work
}

// newQuery has its copy wait for the result. That holds up the queue's later transfers, and never the host.
func newQuery(queryType vk.QueryType) plan.Query {
	query := plan.Query{Type: queryType, Flags: vk.QueryResultWait}
	if queryType == vk.QueryTypeOcclusion {
		query.Control = vk.QueryControlPrecise
	}
	return query
}

// lowerCount uses the number that a counter goes to.
func lowerCount(p *pass, c counter, entry spec.Entry[spec.Count], hasMeshShader bool) (target plan.Region, ok bool) {
	switch {
	case c.onlyWith == "vertex" && hasMeshShader:
		p.log.Errorf(entry.Pos, diag.Conflict, "Vulkan cannot count %s in a draw with a mesh shader", c.name).
			Hintf("count mesh_shader_invocations or mesh_primitives_generated")
	case c.onlyWith == "mesh_shader" && !hasMeshShader:
		p.log.Errorf(entry.Pos, diag.Conflict, "Vulkan cannot count %s in a draw without a mesh shader", c.name).
			Hintf("count vertex_shader_invocations or clipping_invocations")
	}
	name := entry.Value.Buffer
	if !name.Written() { // that has been reported
		return target, false
	}
	buffer := p.resources.LookUp(name, resource.Buffer)
	if buffer == nil {
		return target, false
	}
	number := buffer.Elements.Type
	if typing := p.resources.Details(buffer).Typing; typing != nil {
		number = typing.Words.At(entry.Value.Offset.V / 4)
	}
	if number.IsFloat() || number.Bits < 32 {
		p.log.Errorf(name.Pos, diag.Format, "%s holds %s numbers, and a count is a uint or a uint64", name.V, number).
			Hintf("declare it with type: uint")
		return target, false
	}
	if !holdsNumber(p, buffer, name, entry.Value.Offset, number.Bytes()) {
		return target, false
	}
	target = plan.Region{View: buffer.Whole(), Offset: uint64(entry.Value.Offset.V), Size: uint64(number.Bytes())}
	write := plan.TransferWrite(target.View, name.Pos, "query result", false)
	write.IsQueryResult = true
	write.AllBarriers = true
	p.draft.UseBufferRange(write, vk.BufferUsageTransferDst, target.Offset, target.Offset+target.Size)
	for _, feature := range c.features() {
		p.draft.Need(entry.Pos, "counting "+c.name, caps.Need{Feature: feature})
	}
	return target, true
}

func routeThroughScratch(p *pass, work *plan.Counters, columns []int, views int) {
	scratch := p.resources.CountsBuffer(fmt.Sprintf("counts of pass %d", p.out.Number+1), p.out.Pos, views*len(work.Targets))
	work.Scratch = scratch
	var offset uint64
	for range views {
		for i := range work.Queries {
			result := plan.Region{View: scratch.Whole(), Offset: offset, Size: countBytes * uint64(columns[i])}
			work.Queries[i].Results = append(work.Queries[i].Results, result)
			work.Queries[i].Flags |= vk.QueryResult64
			offset += result.Size
		}
	}
	for i, target := range work.Targets { // of a uint, the low half comes first
		from := plan.Region{View: scratch.Whole(), Offset: countBytes * uint64(i), Size: target.Size}
		work.Copies = append(work.Copies, plan.Copy{From: from, To: target})
	}
	use := plan.TransferWrite(scratch.Whole(), p.out.Pos, "query result", true)
	use.Scope.Access |= vk.AccessTransferRead
	use.AllBarriers = true
	usage := vk.BufferUsageTransferSrc | vk.BufferUsageTransferDst
	if views > 1 {
		use.Scope = use.Scope.Union(plan.Scope{Stage: vk.PipelineStageComputeShader, Access: vk.AccessShaderRead | vk.AccessShaderWrite})
		usage |= vk.BufferUsageStorageBuffer
		binding := plan.Binding{Type: vk.DescriptorTypeStorageBuffer, Count: 1, Stages: vk.ShaderStageCompute}
		work.SumProgram = &plan.Program{Shaders: []plan.Shader{{Module: shader.SumViews()}}, Bindings: []plan.Binding{binding}}
		work.SumArguments.Descriptors = []plan.Descriptor{{Binding: binding, View: scratch.Whole(), Size: scratch.Bytes}}
	}
	p.draft.UseBuffer(use, usage)
}

// countedNames returns the buffers that a pass's queries and its predicate name.
func countedNames(entries []spec.Entry[spec.Count], predicate *spec.Predicate) []spec.Value[string] {
	names := []spec.Value[string]{cmp.Or(predicate, &spec.Predicate{}).Buffer}
	for _, entry := range entries {
		names = append(names, entry.Value.Buffer)
	}
	return names
}
