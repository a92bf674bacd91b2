package meshlet

import (
	"math"
	"slices"

	"github.com/vkrun/vkrun/internal/content/asset/mesh"
)

// mostNeighbours bounds the triangles that are looked at around one vertex, of which the tip of a fan has thousands.
const mostNeighbours = 24

type builder struct {
	source Source
	out    *Set

	centres []mesh.Vector // by triangle
	taken   []bool
	seenBy  []uint32 // the last meshlet, from 1, whose frontier had the triangle

	around     []uint32 // the triangles of each vertex, one vertex after another
	next, last []uint32 // by vertex: the range of around that may still have triangles to take
	remaining  []uint32 // by vertex: its corners in the triangles that are not taken
	local      []uint8  // by vertex: its index in the open meshlet, from 1

	open     Meshlet
	box      mesh.Box // of the centres of its triangles
	frontier []uint32 // the triangles that touch it
	end      uint32   // of the run of one material
}

func newBuilder(source Source) *builder {
	triangles := len(source.Materials)
	b := &builder{
		source:    source,
		out:       &Set{Triangles: make([]uint32, 0, triangles)},
		centres:   make([]mesh.Vector, triangles),
		taken:     make([]bool, triangles),
		seenBy:    make([]uint32, triangles),
		around:    make([]uint32, 3*triangles),
		next:      make([]uint32, source.Vertices),
		remaining: make([]uint32, source.Vertices),
		local:     make([]uint8, source.Vertices),
	}
	indices := source.Indices[:3*triangles]
	for i, vertex := range indices {
		b.remaining[vertex]++
		b.centres[i/3] = b.centres[i/3].Plus(source.Position(vertex).Times(1.0 / 3))
	}
	for vertex := 1; vertex < source.Vertices; vertex++ {
		b.next[vertex] = b.next[vertex-1] + b.remaining[vertex-1]
	}
	b.last = slices.Clone(b.next)
	for i, vertex := range indices {
		b.around[b.last[vertex]] = uint32(i / 3)
		b.last[vertex]++
	}
	return b
}

func (b *builder) corners(triangle uint32) []uint32 { return b.source.Indices[3*triangle:][:3] }

// cut makes the meshlets of a range of triangles.
func (b *builder) cut(first, end uint32) {
	b.end = end
	material := b.source.Materials[first]
	curve := alongCurve(b.centres, first, end)
	for range end - first {
		triangle, touches := b.bestNeighbour()
		if !touches {
			for b.taken[curve[0]] {
				curve = curve[1:]
			}
			triangle = curve[0]
		}
		if !b.fits(triangle) || !touches && b.isFar(triangle) {
			triangle = b.mostEnclosed(triangle)
			b.finish(material)
		}
		b.take(triangle)
	}
	b.finish(material)
}

func (b *builder) newVertices(triangle uint32) (count uint32) {
	for _, vertex := range b.corners(triangle) {
		if b.local[vertex] == 0 {
			count++
		}
	}
	return count
}

func (b *builder) fits(triangle uint32) bool {
	return b.open.TriangleCount < MaxTriangles && b.open.VertexCount+b.newVertices(triangle) <= MaxVertices
}

// isFar reports whether a triangle would loosen the open meshlet's bounds more than one more meshlet costs.
func (b *builder) isFar(triangle uint32) bool {
	centre := b.centres[triangle]
	size := b.source.Position(b.corners(triangle)[0]).Minus(centre).Length()
	return b.open.TriangleCount > 0 && centre.Minus(b.box.Centre()).Length() > 2*b.box.LongestSide()+8*size
}

// bestNeighbour also drops the taken triangles from the frontier.
func (b *builder) bestNeighbour() (best uint32, found bool) {
	b.frontier = slices.DeleteFunc(b.frontier, func(triangle uint32) bool { return b.taken[triangle] })
	centre := b.box.Centre()
	leastCost := uint32(math.MaxUint32)
	leastDistance := math.Inf(1)
	for _, triangle := range b.frontier {
		cost := b.cost(triangle)
		if cost > leastCost {
			continue
		}
		offset := b.centres[triangle].Minus(centre)
		if distance := offset.Dot(offset); cost < leastCost || distance < leastDistance {
			best = triangle
			leastCost = cost
			leastDistance = distance
		}
	}
	return best, len(b.frontier) > 0
}

// cost counts new vertices. The last triangle at a vertex comes early, so that it is not left as an island.
func (b *builder) cost(triangle uint32) uint32 {
	added := b.newVertices(triangle)
	switch {
	case added == 0:
		return 0
	case slices.ContainsFunc(b.corners(triangle), func(vertex uint32) bool { return b.remaining[vertex] == 1 }):
		return 1
	}
	return added + 1
}

// mostEnclosed returns the triangle of the frontier with the fewest others around it, or else the one given.
// A meshlet that starts in such a corner leaves no gap behind.
func (b *builder) mostEnclosed(best uint32) uint32 {
	fewest := uint64(math.MaxUint64)
	for _, triangle := range b.frontier {
		var others uint64
		for _, vertex := range b.corners(triangle) {
			others += uint64(b.remaining[vertex])
		}
		if others < fewest {
			best = triangle
			fewest = others
		}
	}
	return best
}

func (b *builder) take(triangle uint32) {
	b.taken[triangle] = true
	var packed uint32
	for corner, vertex := range b.corners(triangle) {
		if b.local[vertex] == 0 {
			b.addVertex(vertex)
		}
		b.remaining[vertex]--
		packed |= uint32(b.local[vertex]-1) << (8 * corner)
	}
	if b.open.TriangleCount == 0 {
		b.box = mesh.Box{Min: b.centres[triangle], Max: b.centres[triangle]}
	}
	b.box = including(b.box, b.centres[triangle])
	b.open.TriangleCount++
	b.out.Triangles = append(b.out.Triangles, packed)
}

func (b *builder) addVertex(vertex uint32) {
	b.open.VertexCount++
	b.local[vertex] = uint8(b.open.VertexCount)
	b.out.Vertices = append(b.out.Vertices, vertex)
	for b.next[vertex] < b.last[vertex] && b.taken[b.around[b.next[vertex]]] {
		b.next[vertex]++
	}
	number := uint32(len(b.out.Meshlets) + 1)
	neighbours := b.around[b.next[vertex]:b.last[vertex]]
	for _, triangle := range neighbours[:min(len(neighbours), mostNeighbours)] {
		if triangle < b.end && !b.taken[triangle] && b.seenBy[triangle] != number {
			b.seenBy[triangle] = number
			b.frontier = append(b.frontier, triangle)
		}
	}
}

func (b *builder) finish(material uint32) {
	done := b.open
	vertices := b.out.Vertices[done.FirstVertex:]
	points := make([]mesh.Vector, 0, MaxVertices)
	for _, vertex := range vertices {
		b.local[vertex] = 0
		points = append(points, b.source.Position(vertex))
	}
	done.Sphere = sphereAround(points)
	done.Cone = noCone
	if !b.source.DoubleSided[material] {
		done.Cone = coneOf(points, b.out.Triangles[done.FirstTriangle:])
	}
	b.out.Meshlets = append(b.out.Meshlets, done)
	b.out.Materials = append(b.out.Materials, material)
	b.open = Meshlet{FirstVertex: uint32(len(b.out.Vertices)), FirstTriangle: uint32(len(b.out.Triangles))}
	b.frontier = b.frontier[:0]
}
