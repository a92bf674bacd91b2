package barrier

// Orders the images that share memory.

import (
	"cmp"
	"slices"

	"github.com/vkrun/vkrun/graph/internal/masks"
	"github.com/vkrun/vkrun/internal/plan"
)

// aliasing knows which image last had each piece of each heap.
type aliasing struct {
	// occupants has, for each image, its stretch of its heap's list of who last had each piece.
	occupants map[*plan.Resource][]*plan.Resource
	// inherited is what was pending on an image's memory when the image was first used in this frame.
	inherited map[*plan.Resource]inheritance
	// firstBarriers is the destination of an image's first barriers, for an image that may leave some of its memory untouched.
	// The next image there waits for it too, which chains that image with the earlier users of the untouched bytes.
	firstBarriers map[*plan.Resource]plan.Scope
}

type inheritance struct {
	src  plan.Scope
	from *plan.Resource
}

func newAliasing(heaps []*plan.Heap) *aliasing {
	a := &aliasing{
		occupants:     map[*plan.Resource][]*plan.Resource{},
		inherited:     map[*plan.Resource]inheritance{},
		firstBarriers: map[*plan.Resource]plan.Scope{},
	}
	for _, heap := range heaps {
		var edges []uint64
		for _, image := range heap.Images {
			edges = append(edges, image.Offset, image.Offset+image.Bytes)
		}
		slices.Sort(edges)
		edges = slices.Compact(edges)
		pieces := make([]*plan.Resource, len(edges))
		for _, image := range heap.Images {
			from, _ := slices.BinarySearch(edges, image.Offset)
			to, _ := slices.BinarySearch(edges, image.Offset+image.Bytes)
			a.occupants[image] = pieces[from:to]
		}
	}
	return a
}

func (a *aliasing) startFrame() { clear(a.inherited) }

// moveIn gives a transient image its memory at its first use in a frame, and notes what the last users left pending there.
func (a *aliasing) moveIn(image *plan.Resource, pendingOn func(*plan.Resource) plan.Scope) {
	if _, moved := a.inherited[image]; moved || image.Heap == nil {
		return
	}
	var left inheritance
	pieces := a.occupants[image]
	for i, before := range pieces {
		pieces[i] = image
		if before != nil && before != image && before != left.from {
			left = inheritance{left.src.Union(a.firstBarriers[before]).Union(pendingOn(before)), before}
		}
	}
	a.inherited[image] = left
}

// takeOver widens a barrier from UNDEFINED, so that it waits for the images that had the memory before.
func (a *aliasing) takeOver(b *plan.Barrier) {
	image := b.View.Resource
	if left := a.inherited[image]; left.from != nil {
		b.Src = b.Src.Union(left.src)
		b.Aliased = true
		b.Reason += "; it takes over the memory of " + left.from.Name
	}
	if image.Heap != nil && !fillsItsMemory(image) {
		a.firstBarriers[image] = a.firstBarriers[image].Union(plan.Scope{
			Stage:  b.Dst.Stage,
			Access: cmp.Or(b.Dst.Access&masks.Writes, b.Dst.Access),
		})
	}
}

// fillsItsMemory reports whether any use of the image touches all of its memory, as the validation layer counts it.
func fillsItsMemory(r *plan.Resource) bool {
	image := r.Image
	isOnePicture := image.Levels == 1 && image.Layers == 1 && image.Samples == 1
	hasNoPadding := r.Bytes == image.Estimate().Bytes
	return isOnePicture && image.Format.IsColor() && hasNoPadding
}
