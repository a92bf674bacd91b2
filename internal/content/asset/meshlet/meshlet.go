// Package meshlet cuts a list of triangles into small clusters for mesh shaders, each with bounds to cull it by.
//
// A meshlet grows from one triangle. Of the triangles that touch it, it takes the one that brings the fewest new vertices,
// and of those the nearest. Where none touches it, as in a flat-shaded mesh, it goes on along a space-filling curve.
// Each step looks at a bounded number of triangles, so the time is linear.
package meshlet

import "github.com/vkrun/vkrun/internal/content/asset/mesh"

// The most that a meshlet has. Every device with mesh shaders allows these.
const (
	MaxVertices  = 64
	MaxTriangles = 124
)

// Meshlet is laid out as a shader's struct of these members is, under std430.
type Meshlet struct {
	Sphere [4]float32 // the centre and the radius
	// Cone is an axis and a cutoff. Every triangle faces away from an eye for which
	// dot(centre - eye, axis) > cutoff * length(centre - eye) + radius.
	Cone                         [4]float32
	FirstVertex, VertexCount     uint32
	FirstTriangle, TriangleCount uint32
}

// Set is the meshlets of a mesh.
type Set struct {
	Meshlets  []Meshlet
	Vertices  []uint32 // the mesh's index of each meshlet's vertices
	Triangles []uint32 // three bytes each, from the lowest: the corners, among the meshlet's vertices
	Materials []uint32 // of each meshlet
}

// Source is the triangles to cut up.
type Source struct {
	Position    func(vertex uint32) mesh.Vector
	Vertices    int
	Indices     []uint32 // three for each triangle, all below Vertices
	Materials   []uint32 // of each triangle. A meshlet has one, and takes only triangles that are in one run of it
	DoubleSided []bool   // by material; such a meshlet never faces away
}

// Build returns meshlets that together have each triangle once, with its corners in their order.
func Build(source Source) *Set {
	b := newBuilder(source)
	for first := 0; first < len(source.Materials); {
		end := first + 1
		for end < len(source.Materials) && source.Materials[end] == source.Materials[first] {
			end++
		}
		b.cut(uint32(first), uint32(end))
		first = end
	}
	return b.out
}
