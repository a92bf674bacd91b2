package meshlet

import (
	"math/bits"

	"github.com/vkrun/vkrun/internal/content/asset/mesh"
)

// alongCurve returns a range of triangles in the Morton order of their centres. It sorts by radix, an octant at a time.
func alongCurve(centres []mesh.Vector, first, end uint32) []uint32 {
	const mostLevels = 16
	box := boxAround(centres[first:end])
	levels := min(bits.Len32(end-first)/2+1, mostLevels) // about a cell for each triangle of a surface
	scale := float64(int(1)<<levels-1) / box.LongestSide()
	type item struct {
		triangle uint32
		cell     [3]uint16
	}
	items := make([]item, end-first)
	for i := range items {
		items[i].triangle = first + uint32(i)
		for axis, x := range centres[items[i].triangle].Minus(box.Min) {
			if place := x * scale; place > 0 { // and so not NaN
				items[i].cell[axis] = uint16(place)
			}
		}
	}
	sorted := make([]item, len(items))
	for level := range levels {
		octant := func(it item) uint16 { return it.cell[0]>>level&1 | it.cell[1]>>level&1<<1 | it.cell[2]>>level&1<<2 }
		var starts [9]int
		for _, it := range items {
			starts[octant(it)+1]++
		}
		for i := range 8 {
			starts[i+1] += starts[i]
		}
		for _, it := range items {
			sorted[starts[octant(it)]] = it
			starts[octant(it)]++
		}
		items, sorted = sorted, items
	}
	order := make([]uint32, len(items))
	for i, it := range items {
		order[i] = it.triangle
	}
	return order
}
