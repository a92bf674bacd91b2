// Package subresource cuts a frame's images into the ranges that its passes use alike.
//
// Vulkan gives each subresource, an (aspect, mip level, array layer), a layout and hazards of its own.
// Keeping a state for each would make an array of 2,048 layers cost 2,048 times what one image does.
// But every view that a frame uses is known beforehand, so each image is cut only where some view
// begins or ends. Every view is then a whole number of parts, and one state for each part is exact.
//
// An image of 4 levels and 6 layers, used whole and as (mip 0, layer 2), is cut after level 0 and on both
// sides of layer 2, which makes 2 x 3 parts. Used only whole, it is one part, as a buffer is.
package subresource

import (
	"iter"
	"slices"

	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
)

// Partition numbers the parts of all resources from 0, so that a slice can hold a state for each.
type Partition struct {
	grids map[*plan.Resource]grid
	parts []plan.View
}

// grid is how one resource is cut.
type grid struct {
	first int   // the number of its first part
	cuts  *cuts // nil if it is one part
}

// cuts is where parts begin, with the end of the last. A history image shares them with its .previous.
type cuts struct {
	byAspect       bool // depth and stencil are parts of their own
	levels, layers []int
}

var (
	allAspects      = []vk.ImageAspectFlags{0}
	depthAndStencil = []vk.ImageAspectFlags{vk.ImageAspectDepth, vk.ImageAspectStencil}
)

func (c *cuts) aspects() []vk.ImageAspectFlags {
	if c.byAspect {
		return depthAndStencil
	}
	return allAspects
}

// NewPartition cuts the resources so that each of the views is made of whole parts.
func NewPartition(resources []*plan.Resource, views iter.Seq[plan.View]) *Partition {
	p := &Partition{grids: make(map[*plan.Resource]grid, len(resources)), parts: make([]plan.View, 0, len(resources))}
	for view := range views {
		r := view.Resource
		if view == r.Whole() {
			continue
		}
		c := p.grids[r].cuts
		if c == nil {
			c = &cuts{levels: []int{0, r.Image.Levels}, layers: []int{0, r.Image.Layers}}
			p.grids[r] = grid{cuts: c}
			if r.HistoryPair != nil {
				p.grids[r.HistoryPair] = grid{cuts: c}
			}
		}
		c.levels = withCuts(c.levels, view.Level, view.Levels)
		c.layers = withCuts(c.layers, view.Layer, view.Layers)
		c.byAspect = c.byAspect || view.Aspects != 0 && view.Aspects != view.Format().Aspects()
	}
	for _, r := range resources {
		p.number(r)
	}
	return p
}

func withCuts(cuts []int, first, count int) []int {
	for _, cut := range [...]int{first, first + count} {
		if i, found := slices.BinarySearch(cuts, cut); !found {
			cuts = slices.Insert(cuts, i, cut)
		}
	}
	return cuts
}

// number lists a resource's parts by aspect, then layer, then level.
func (p *Partition) number(r *plan.Resource) {
	g := grid{first: len(p.parts), cuts: p.grids[r].cuts}
	p.grids[r] = g
	if g.cuts == nil {
		p.parts = append(p.parts, r.Whole())
		return
	}
	levels, layers := g.cuts.levels, g.cuts.layers
	for _, aspect := range g.cuts.aspects() {
		for y := range len(layers) - 1 {
			for x := range len(levels) - 1 {
				p.parts = append(p.parts, plan.View{
					Resource: r,
					Aspects:  aspect,
					Level:    levels[x],
					Levels:   levels[x+1] - levels[x],
					Layer:    layers[y],
					Layers:   layers[y+1] - layers[y],
				})
			}
		}
	}
}

// Len returns the number of parts.
func (p *Partition) Len() int { return len(p.parts) }

// View returns the subresources of a part.
func (p *Partition) View(part int) plan.View { return p.parts[part] }

// Parts yields the parts that make up a view, which is a whole resource or one that NewPartition was given.
func (p *Partition) Parts(view plan.View) iter.Seq[int] {
	return func(yield func(int) bool) { p.each(view, yield) }
}

func (p *Partition) each(view plan.View, yield func(int) bool) {
	g := p.grids[view.Resource]
	if g.cuts == nil {
		yield(g.first)
		return
	}
	levels, layers := g.cuts.levels, g.cuts.layers
	firstX, _ := slices.BinarySearch(levels, view.Level)
	firstY, _ := slices.BinarySearch(layers, view.Layer)
	for z, aspect := range g.cuts.aspects() {
		if aspect != 0 && view.Aspects != 0 && aspect&view.Aspects == 0 {
			continue
		}
		for y := firstY; layers[y] < view.Layer+view.Layers; y++ {
			for x := firstX; levels[x] < view.Level+view.Levels; x++ {
				if !yield(g.first + (z*(len(layers)-1)+y)*(len(levels)-1) + x) {
					return
				}
			}
		}
	}
}

// First returns the first part of a view.
func (p *Partition) First(view plan.View) (first int) {
	p.each(view, func(part int) bool { first = part; return false })
	return first
}

// HistoryPair returns the same part of the other image of a history pair.
func (p *Partition) HistoryPair(part int) int {
	r := p.parts[part].Resource
	return part - p.grids[r].first + p.grids[r.HistoryPair].first
}

// Cover reports whether the views together have every subresource of the image.
func Cover(image *plan.Resource, views []plan.View) bool {
	p := NewPartition([]*plan.Resource{image}, slices.Values(views))
	covered := make([]bool, p.Len())
	for _, view := range views {
		for part := range p.Parts(view) {
			covered[part] = true
		}
	}
	return !slices.Contains(covered, false)
}
