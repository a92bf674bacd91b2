package lower

import (
	"github.com/vkrun/vkrun/graph/internal/load"
	"github.com/vkrun/vkrun/graph/internal/resource"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/spec"
)

// swapPass exchanges the contents of two resources by three copies, through a spare one.
// Where nothing wants the contents of one of them, culling leaves a single copy.
//
// The scene does not have this pass, so it makes its own barriers under manual sync too,
// and leaves both resources as the scene's next barrier expects to find them.
type swapPass struct{ source *spec.Swap }

func (swapPass) shaders() []load.Shader { return nil }
func (k swapPass) mentions() []string   { return written(k.source.First, k.source.Second) }

func (k swapPass) lower(p *pass) bool {
	first := p.resources.LookUp(k.source.First, resource.ImageOrBuffer)
	second := p.resources.LookUp(k.source.Second, resource.ImageOrBuffer)
	if first == nil || second == nil || !resource.Alike(first, second) { // CheckSwap says how they differ
		return false
	}
	why := "they change places an odd number of times"
	if p.resources.Details(first).Addressed || p.resources.Details(second).Addressed {
		why = "a buffer holds the address of one, which no other name can change"
	}
	next := p
	add := func(kind string) *pass {
		if next == nil {
			next = p.sequel()
		}
		added := next
		added.out.Kind = kind
		added.out.Name = "swap " + first.Name + " and " + second.Name
		added.out.Added = why
		next = nil
		return added
	}
	spare := p.resources.Spare(first)
	for _, route := range [][2]*plan.Resource{{first, spare}, {second, first}, {spare, second}} {
		for level := range first.Image.Levels {
			part := add("copy")
			work := &plan.Copy{From: allOfLevel(route[0], level), To: allOfLevel(route[1], level)}
			useCopy(part, work, p.out.Pos, p.out.Pos)
			part.draft.UseOf(work.From.View).AllBarriers = true
			part.draft.UseOf(work.To.View).AllBarriers = true
		}
	}
	if !p.env.writesBarriers {
		return true
	}
	for _, r := range []*plan.Resource{first, second} {
		handBack(add("barrier"), r)
	}
	return true
}

func allOfLevel(r *plan.Resource, level int) (region plan.Region) {
	switch r.Kind {
	case plan.StructureKind: // its name is refused here
	case plan.BufferKind:
		region = plan.Region{View: r.Whole(), Size: r.Bytes}
	case plan.ImageKind:
		region = plan.WholeLevel(r, level)
	}
	return region
}
