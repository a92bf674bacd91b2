package lower

import (
	"cmp"

	"github.com/vkrun/vkrun/graph/internal/binding"
	"github.com/vkrun/vkrun/graph/internal/load"
	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/shader/spirv"
	"github.com/vkrun/vkrun/spec"
)

type computePass struct{ source *spec.Compute }

func (k computePass) shaders() []load.Shader {
	return givenShaders(k.source.Defines, load.Shader{Source: k.source.Shader, Stage: spirv.Compute})
}

func (k computePass) mentions() []string {
	return append(boundNames(k.source.Bind), written(countedNames(k.source.Queries, k.source.Predicate)...)...)
}

func (k computePass) lower(p *pass) bool {
	source := k.source
	over := *cmp.Or(source.OverImage, &spec.Subresources{Image: source.Over})
	indirect := indirectOf(source.Indirect, source.Commands)
	given := cmp.Or(over.Image.Pos, source.Groups.Pos, indirect.Buffer.Pos)
	if given.Line == 0 {
		p.log.Errorf(p.out.Pos, diag.MissingKey, "this compute pass does not say how much to run").
			Hintf("add over: IMAGE, groups: [x, y, z] or indirect: BUFFER")
	}
	p.log.Exclusive(
		diag.KeyAt("over", over.Image.Pos),
		diag.KeyAt("groups", source.Groups.Pos),
		diag.KeyAt("indirect", indirect.Buffer.Pos),
	)
	if source.Shader == nil { // it could not be read
		return false
	}
	linked, layout := p.link(source.Constants)
	if linked == nil {
		return false
	}
	work := &plan.Dispatch{Program: layout, Groups: [3]uint32{1, 1, 1}}
	local := layout.Shaders[0].Module.LocalSize
	p.out.Work = work
	binding.SizeArrays(p.resources, linked, layout, source.Bind)
	requireSubgroupSize(p, layout, source.SubgroupSize)
	ok := true
	size := p.env.target.Extent
	fixedSize := false
	switch {
	case over.Image.Written():
		var count [3]uint32
		count, ok = countOver(p, overKey{&spec.Pass{Kind: "compute", Compute: source}, source.Bind, source.Over, source.OverImage}, linked)
		for i := 0; ok && i < 3; i++ {
			work.Groups[i] = (count[i]-1)/max(local[i], 1) + 1
			size = vk.Extent2D{Width: count[0], Height: count[1]}
		}
		measured := p.resources.Named(over.Image.V)
		fixedSize = ok && !measured.FollowsWindow
		if ok && measured.FollowsWindow {
			p.draft.FollowsWindow(&work.Groups, measured, p.resources.Details(measured).Scale, over.Mip.V, count[2])
		}
	case indirect.Buffer.Written():
		work.Indirect = lowerIndirect(p, indirect, 3)
		ok = work.Indirect != nil
	default:
		for i, count := range source.Groups.V {
			work.Groups[i] = uint32(count)
		}
	}
	p.draft.NeedLimit(p.draft.Place(given), "the dispatch", "maxComputeWorkGroupCount",
		float64(work.Groups[0]), float64(work.Groups[1]), float64(work.Groups[2]))
	call := binding.NewCall(p.draft, p.env.params, linked, layout, p.out.Pos)
	call.TargetSize = size
	call.FixedSize = fixedSize
	for i := 0; work.Indirect == nil && i < 3; i++ {
		call.Invocations[i] = uint64(work.Groups[i]) * uint64(local[i])
	}
	work.Arguments = call.Lower(source.Bind, source.Uniforms)
	p.calls = append(p.calls, call)
	work.Predicate = lowerPredicate(p, source.Predicate)
	work.Counters = lowerQueries(p, source.Queries, 0, false)
	if !ok || call.Failed {
		return false
	}
	checkOverruns(p, work, p.draft.Place(given))
	return true
}
