package graph

// Places transient images in heaps, so that those whose lives do not overlap share memory.

import (
	"cmp"
	"math"
	"slices"

	"github.com/vkrun/vkrun/internal/plan"
)

const (
	// bySizeMost bounds the placement that compares every pair of images.
	bySizeMost = 128
	// heapBytesMost is the least that a device may allow one allocation.
	heapBytesMost = 1 << 30
)

func (c *compiler) placeImages() {
	c.measureLives()
	type class struct {
		followsWindow bool
		types         uint32
	}
	var order []class
	groups := map[class][]*resource{}
	for _, r := range c.resources {
		if !r.needed || r.IsBuffer {
			continue
		}
		memory := estimate(r.Image)
		if c.target.Memory != nil && r != c.swapchain {
			memory = c.target.Memory(r.Image)
		}
		if r.Bytes, r.alignment = memory.Bytes, memory.Alignment; r.Persistent || r == c.swapchain {
			continue
		}
		kind := class{r.FollowsWindow, memory.Types}
		if groups[kind] == nil {
			order = append(order, kind)
		}
		groups[kind] = append(groups[kind], r)
	}
	for _, kind := range order {
		c.fillHeaps(groups[kind], kind.types)
	}
}

func (c *compiler) measureLives() {
	end := len(c.scene.Passes) - 1
	for _, r := range c.resources {
		r.First, r.Last = end, 0
	}
	touched := make([]bool, c.cells)
	for _, p := range c.passes {
		for _, use := range p.Uses {
			r, startsLife := c.of[use.View.Resource], p.barrier != nil && p.barrier.discards
			for cell := range c.cellsOf(use.View) {
				startsLife, touched[cell] = startsLife || !touched[cell], touched[cell] || !p.Once
			}
			// A barrier whose masks are written cannot also order the uses of other images in its memory.
			r.ownMemory = r.ownMemory || startsLife && p.barrier != nil && (p.barrier.hasSource() || p.barrier.hasDestination())
			r.First, r.Last = min(r.First, p.Number), max(r.Last, p.Number)
		}
	}
	for _, r := range c.resources {
		if r.Persistent || r.ownMemory || c.target.NoAliasing {
			r.First = 0
		}
		if r.Persistent || r.ownMemory || c.target.NoAliasing || r.readBack || r.Last < r.First {
			r.Last = end
		}
	}
}

func (c *compiler) fillHeaps(images []*resource, types uint32) {
	bytes := placeInOrder(images)
	if len(images) <= bySizeMost {
		if tighter := placeBySize(images); tighter <= bytes {
			bytes = tighter
		} else {
			placeInOrder(images)
		}
	}
	if half := len(images) / 2; bytes > heapBytesMost && half > 0 {
		c.fillHeaps(images[:half], types)
		c.fillHeaps(images[half:], types)
		return
	}
	heap := &plan.Heap{Bytes: bytes, Types: types}
	for _, r := range images {
		r.Heap, heap.Images = heap, append(heap.Images, r.Resource)
	}
	c.plan.Heaps = append(c.plan.Heaps, heap)
}

// placeBySize puts each image, largest first, at the lowest offset that is free for all of its life.
func placeBySize(images []*resource) (bytes uint64) {
	images = slices.Clone(images)
	slices.SortStableFunc(images, func(a, b *resource) int { return cmp.Or(cmp.Compare(b.Bytes, a.Bytes), cmp.Compare(a.First, b.First)) })
	var placed []*resource // by offset
	for _, r := range images {
		r.Offset = 0
		for _, other := range placed {
			if other.First <= r.Last && r.First <= other.Last && other.Offset < r.Offset+r.Bytes {
				r.Offset = max(r.Offset, plan.AlignUp(other.Offset+other.Bytes, r.alignment))
			}
		}
		at, _ := slices.BinarySearchFunc(placed, r, func(a, b *resource) int { return cmp.Compare(a.Offset, b.Offset) })
		placed, bytes = slices.Insert(placed, at, r), max(bytes, r.Offset+r.Bytes)
	}
	return bytes
}

// placeInOrder allocates and frees as the frame goes, which takes time in step with the number of images.
func placeInOrder(images []*resource) (bytes uint64) {
	byFirst, byLast := slices.Clone(images), slices.Clone(images)
	slices.SortStableFunc(byFirst, func(a, b *resource) int { return cmp.Or(cmp.Compare(a.First, b.First), cmp.Compare(b.Bytes, a.Bytes)) })
	slices.SortStableFunc(byLast, func(a, b *resource) int { return cmp.Compare(a.Last, b.Last) })
	free := freeList{{0, math.MaxInt64}}
	for _, r := range byFirst {
		for ; byLast[0].Last < r.First; byLast = byLast[1:] {
			free.give(span{byLast[0].Offset, byLast[0].Offset + byLast[0].Bytes})
		}
		r.Offset = free.take(r.Bytes, r.alignment)
		bytes = max(bytes, r.Offset+r.Bytes)
	}
	return bytes
}

type span struct{ start, end uint64 }

// freeList is the free spans in order. The last has no end to speak of.
type freeList []span

func (f *freeList) take(bytes, alignment uint64) uint64 {
	i := slices.IndexFunc(*f, func(s span) bool { return plan.AlignUp(s.start, alignment)+bytes <= s.end })
	gap := (*f)[i]
	offset := plan.AlignUp(gap.start, alignment)
	rest := slices.DeleteFunc([]span{{gap.start, offset}, {offset + bytes, gap.end}}, func(s span) bool { return s.start == s.end })
	*f = slices.Replace(*f, i, i+1, rest...)
	return offset
}

func (f *freeList) give(freed span) {
	from, _ := slices.BinarySearchFunc(*f, freed, func(a, b span) int { return cmp.Compare(a.start, b.start) })
	to := from
	if from > 0 && (*f)[from-1].end == freed.start {
		from--
		freed.start = (*f)[from].start
	}
	if (*f)[to].start == freed.end {
		freed.end = (*f)[to].end
		to++
	}
	*f = slices.Replace(*f, from, to, freed)
}

// fillsItsMemory reports whether any use of the image is sure to touch all of its memory, as the validation layer sees it.
func fillsItsMemory(r *plan.Resource) bool {
	return r.Image.Levels == 1 && r.Image.Samples == 1 && r.Image.Format.IsColor() && r.Bytes == estimate(r.Image).Bytes
}

// occupancy knows which image last had each piece of each heap.
type occupancy struct {
	pieces map[*plan.Resource][]*plan.Resource // an image's share of its heap's list of occupants
}

func newOccupancy(heaps []*plan.Heap) occupancy {
	o := occupancy{map[*plan.Resource][]*plan.Resource{}}
	for _, heap := range heaps {
		var edges []uint64
		for _, image := range heap.Images {
			edges = append(edges, image.Offset, image.Offset+image.Bytes)
		}
		slices.Sort(edges)
		edges = slices.Compact(edges)
		occupants := make([]*plan.Resource, len(edges))
		for _, image := range heap.Images {
			from, _ := slices.BinarySearch(edges, image.Offset)
			to, _ := slices.BinarySearch(edges, image.Offset+image.Bytes)
			o.pieces[image] = occupants[from:to]
		}
	}
	return o
}

// moveIn gives the image its memory, and returns the other images that had any of it.
func (o occupancy) moveIn(image *plan.Resource) (before []*plan.Resource) {
	pieces := o.pieces[image]
	for i, occupant := range pieces {
		if pieces[i] = image; occupant != nil && occupant != image {
			before = append(before, occupant)
		}
	}
	return slices.Compact(before)
}
