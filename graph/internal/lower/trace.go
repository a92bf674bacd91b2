package lower

import (
	"cmp"
	"math"
	"slices"

	"github.com/vkrun/vkrun/graph/internal/binding"
	"github.com/vkrun/vkrun/graph/internal/load"
	"github.com/vkrun/vkrun/graph/internal/program"
	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/gpu/caps"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/shader/spirv"
	"github.com/vkrun/vkrun/spec"
)

type tracePass struct{ source *spec.Trace }

// writtenGroup is a shader group as the scene gives it.
type writtenGroup struct {
	at      diag.Pos
	region  plan.TableRegion
	shaders []load.Shader
	record  []spec.Entry[spec.Data]
}

// groups lists the pass's groups in the order of their regions.
func (k tracePass) groups() (groups []writtenGroup) {
	addGeneral := func(region plan.TableRegion, stage spirv.Stage, g *spec.GeneralGroup) {
		groups = append(groups, writtenGroup{g.Shader.Pos, region, []load.Shader{{Source: &g.Shader, Stage: stage}}, g.Record})
	}
	if k.source.Raygen != nil {
		addGeneral(plan.RaygenRegion, spirv.RayGeneration, k.source.Raygen)
	}
	for i := range k.source.Miss {
		addGeneral(plan.MissRegion, spirv.Miss, &k.source.Miss[i])
	}
	for _, g := range k.source.HitGroups {
		shaders := givenShaders(nil,
			load.Shader{Source: g.Intersection, Stage: spirv.Intersection},
			load.Shader{Source: g.AnyHit, Stage: spirv.AnyHit},
			load.Shader{Source: g.ClosestHit, Stage: spirv.ClosestHit},
		)
		groups = append(groups, writtenGroup{g.Pos, plan.HitRegion, shaders, g.Record})
	}
	for i := range k.source.Callable {
		addGeneral(plan.CallableRegion, spirv.Callable, &k.source.Callable[i])
	}
	return groups
}

func (k tracePass) shaders() (all []load.Shader) {
	for _, g := range k.groups() {
		all = append(all, g.shaders...)
	}
	return givenShaders(k.source.Defines, all...)
}

func (k tracePass) mentions() []string { return boundNames(k.source.Bind) }

// recordValues returns those of all the records.
func (k tracePass) recordValues() (values []spec.Entry[spec.Data]) {
	for _, g := range k.groups() {
		values = append(values, g.record...)
	}
	return values
}

func (k tracePass) lower(p *pass) bool {
	source := k.source
	over := overKey{pass: &spec.Pass{Kind: "trace", Trace: source}, bind: source.Bind, name: source.Over, image: source.OverImage}
	indirect := indirectOf(source.Indirect, source.Commands)
	given := cmp.Or(over.subresources().Image.Pos, source.Size.Pos, indirect.Buffer.Pos)
	if given.Line == 0 {
		p.log.Errorf(p.out.Pos, diag.MissingKey, "this trace does not say how many times to run its raygen shader").
			Hintf("add over: IMAGE, size: [x, y, z] or indirect: BUFFER")
	}
	p.log.Exclusive(
		diag.KeyAt("over", over.subresources().Image.Pos),
		diag.KeyAt("size", source.Size.Pos),
		diag.KeyAt("indirect", indirect.Buffer.Pos),
	)
	if source.Raygen == nil { // it could not be read
		return false
	}
	linked, layout := p.link(source.Constants)
	if linked == nil {
		return false
	}
	work := &plan.Trace{Program: layout, Recursion: uint32(source.Recursion.Or(1)), Size: [3]uint32{1, 1, 1}}
	p.out.Work = work
	binding.SizeArrays(p.resources, linked, layout, source.Bind)
	call := binding.NewCall(p.draft, p.env.params, linked, layout, p.out.Pos)
	call.TargetSize = p.env.target.Extent
	ok := k.lowerSize(p, work, call, over, linked)
	work.Arguments = call.Lower(source.Bind, source.Uniforms)
	k.lowerGroups(work, call)
	p.calls = append(p.calls, call)
	if !ok || call.Failed {
		return false
	}
	needTrace(p, work, p.draft.Place(source.Recursion.Pos))
	if work.Indirect == nil {
		needTraceSize(p, work.Size, p.draft.Place(given))
		checkRayOverruns(p, work, p.draft.Place(given))
	}
	if !p.draft.Incomplete { // else a list may lack an item
		followRays(p, work, source.Recursion.Pos)
	}
	return true
}

func (k tracePass) lowerSize(p *pass, work *plan.Trace, call *binding.Call, over overKey, linked *program.Program) (ok bool) {
	switch indirect := indirectOf(k.source.Indirect, k.source.Commands); {
	case over.subresources().Image.Written():
		work.Size, ok = countOver(p, over, linked)
		if !ok {
			return false
		}
		measured := p.resources.Named(over.subresources().Image.V)
		call.TargetSize = vk.Extent2D{Width: work.Size[0], Height: work.Size[1]}
		call.FixedSize = !measured.FollowsWindow
		if measured.FollowsWindow {
			p.draft.FollowsWindow(&work.Size, measured, p.resources.Details(measured).Scale, over.subresources().Mip.V, work.Size[2])
		}
	case indirect.Buffer.Written():
		work.Indirect = lowerIndirect(p, indirect, len(work.Size))
		if work.Indirect != nil {
			work.Indirect.Buffer.BufferUsage |= vk.BufferUsageShaderDeviceAddress
			p.draft.Need(indirect.Buffer.Pos, "an indirect trace", caps.Need{Feature: "rayTracingPipelineTraceRaysIndirect"})
		}
		return work.Indirect != nil
	default:
		for i, count := range k.source.Size.V {
			work.Size[i] = uint32(count)
		}
	}
	for i, count := range work.Size {
		call.Invocations[i] = uint64(count)
	}
	return true
}

// lowerGroups makes the groups with their records. A shader that several of them name stays in the program only once.
func (k tracePass) lowerGroups(work *plan.Trace, call *binding.Call) {
	type entryPoint struct {
		hash  [32]byte
		stage spirv.Stage
		name  string
	}
	named := work.Program.Shaders
	var distinct []plan.Shader
	indexes := map[entryPoint]uint32{}
	for _, written := range k.groups() {
		const unused = vk.ShaderUnusedKHR
		group := plan.ShaderGroup{
			Pos: written.at, Region: written.region,
			General: unused, ClosestHit: unused, AnyHit: unused, Intersection: unused,
		}
		var modules []*spirv.Module
		for _, shader := range named[:len(written.shaders)] {
			key := entryPoint{shader.Module.Hash, shader.Module.Stage, shader.Module.Entry}
			if _, isListed := indexes[key]; !isListed {
				indexes[key] = uint32(len(distinct))
				distinct = append(distinct, shader)
			}
			*slotFor(&group, key.stage) = indexes[key]
			modules = append(modules, shader.Module)
		}
		named = named[len(written.shaders):]
		group.Record = call.LowerRecord(modules, written.record, written.at)
		work.Groups = append(work.Groups, group)
	}
	work.Program.Shaders = distinct
}

func slotFor(group *plan.ShaderGroup, stage spirv.Stage) *uint32 {
	switch stage {
	case spirv.ClosestHit:
		return &group.ClosestHit
	case spirv.AnyHit:
		return &group.AnyHit
	case spirv.Intersection:
		return &group.Intersection
	default:
		return &group.General
	}
}

// What every device with ray-tracing pipelines allows.
const (
	leastGroupStride = 4096
	leastGroupCount  = 65535
)

func needTrace(p *pass, work *plan.Trace, recursionAt diag.Pos) {
	p.draft.Need(p.out.Pos, "the trace", caps.Need{Feature: "rayTracingPipeline"})
	p.draft.Need(p.out.Pos, "the trace's shader binding table", caps.Need{Feature: "bufferDeviceAddress"})
	if work.Recursion > 1 {
		p.draft.NeedLimit(recursionAt, "the trace's recursion", "maxRayRecursionDepth", float64(work.Recursion))
	}
	for region, span := range work.Table(plan.GroupSizesOf(p.draft.Device)).Regions {
		if span.Stride > leastGroupStride {
			at := work.GroupsIn(plan.TableRegion(region))[0].Pos
			p.draft.NeedLimit(at, "the largest record of this list", "maxShaderGroupStride", float64(span.Stride))
		}
	}
}

// needTraceSize holds each side to what a dispatch of the largest groups could cover, as Vulkan does.
func needTraceSize(p *pass, size [3]uint32, at diag.Pos) {
	groupSize := []float64{128, 128, 64} // the least that Vulkan allows
	if device := p.draft.Device; device != nil && len(device.Limits["maxComputeWorkGroupSize"]) == len(size) {
		groupSize = device.Limits["maxComputeWorkGroupSize"]
	}
	var groups [3]float64
	invocations := 1.0
	for i, side := range size {
		groups[i] = math.Ceil(float64(side) / max(groupSize[i], 1))
		invocations *= float64(side)
	}
	if slices.Max(groups[:]) > leastGroupCount {
		p.draft.NeedLimit(at, "the sides of the trace, in groups of maxComputeWorkGroupSize", "maxComputeWorkGroupCount", groups[:]...)
	}
	p.draft.NeedLimit(at, "the size of the trace", "maxRayDispatchInvocationCount", invocations)
}

// checkTrace looks at the size of an indirect trace.
func (c *constants) checkTrace(p *pass, indirect *plan.Indirect) {
	if indirect == nil {
		return
	}
	var size [3]uint32
	for i := range size {
		side, isConstant := c.word(indirect.Buffer, indirect.Offset+4*uint64(i))
		if !isConstant {
			return
		}
		size[i] = side
	}
	needTraceSize(p, size, placeOf(p, indirect.Buffer))
}
