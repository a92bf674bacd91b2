package meshlet

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/vkrun/vkrun/internal/content/asset/mesh"
)

func sourceOf(points []mesh.Vector, indices []uint32) Source {
	return Source{
		Position:    func(vertex uint32) mesh.Vector { return points[vertex] },
		Vertices:    len(points),
		Indices:     indices,
		Materials:   make([]uint32, len(indices)/3),
		DoubleSided: []bool{false, false, true},
	}
}

// torus has side by side squares, whose triangles come in a random order.
func torus(side int) Source {
	var points []mesh.Vector
	var triangles [][]uint32
	at := func(i, j int) uint32 { return uint32(i%side*side + j%side) }
	for i := range side {
		for j := range side {
			u, v := 2*math.Pi*float64(i)/float64(side), 2*math.Pi*float64(j)/float64(side)
			points = append(points, mesh.Vector{(1.5 + math.Cos(v)) * math.Cos(u), (1.5 + math.Cos(v)) * math.Sin(u), math.Sin(v)})
			triangles = append(triangles, []uint32{at(i, j), at(i+1, j), at(i, j+1)}, []uint32{at(i+1, j), at(i+1, j+1), at(i, j+1)})
		}
	}
	rand.New(rand.NewPCG(1, 2)).Shuffle(len(triangles), func(a, b int) { triangles[a], triangles[b] = triangles[b], triangles[a] })
	return sourceOf(points, slices.Concat(triangles...))
}

// flatShaded gives each corner a vertex of its own.
func flatShaded(source Source) Source {
	var points []mesh.Vector
	var indices []uint32
	for i, vertex := range source.Indices {
		points = append(points, source.Position(vertex))
		indices = append(indices, uint32(i))
	}
	return sourceOf(points, indices)
}

func fan(triangles int) Source {
	points := []mesh.Vector{{0, 0, 1}, {1, 0, 0}}
	var indices []uint32
	for i := range uint32(triangles) {
		angle := 2 * math.Pi * float64(i+1) / float64(triangles)
		points = append(points, mesh.Vector{math.Cos(angle), math.Sin(angle), 0})
		indices = append(indices, 0, i+1, i+2)
	}
	return sourceOf(points, indices)
}

type triangle struct {
	corners  [3]uint32
	material uint32
}

func trianglesOf(set *Set, index int) (found []triangle) {
	m := set.Meshlets[index]
	vertices := set.Vertices[m.FirstVertex:][:m.VertexCount]
	for _, packed := range set.Triangles[m.FirstTriangle:][:m.TriangleCount] {
		found = append(found, triangle{[3]uint32{vertices[packed&255], vertices[packed>>8&255], vertices[packed>>16]}, set.Materials[index]})
	}
	return found
}

func vectorOf(v [4]float32) mesh.Vector {
	return mesh.Vector{float64(v[0]), float64(v[1]), float64(v[2])}
}

func facesAway(m Meshlet, eye mesh.Vector) bool {
	toCentre := vectorOf(m.Sphere).Minus(eye)
	return toCentre.Dot(vectorOf(m.Cone)) > float64(m.Cone[3])*toCentre.Length()+float64(m.Sphere[3])
}

// check holds a set to all that Build promises, and returns the share of the meshlets that face away from an eye.
func check(t *testing.T, source Source, set *Set) (culled float64) {
	t.Helper()
	eyes := []mesh.Vector{{9, 0, 0}, {0, -9, 3}, {0, 0, 9}, {0.1, 0.2, -4}}
	missing := map[triangle]int{}
	for i, material := range source.Materials {
		missing[triangle{[3]uint32(source.Indices[3*i:]), material}]++
	}
	for i, m := range set.Meshlets {
		if m.TriangleCount == 0 || m.TriangleCount > MaxTriangles || m.VertexCount > MaxVertices {
			t.Fatalf("meshlet %d is %+v", i, m)
		}
		for _, found := range trianglesOf(set, i) {
			missing[found]--
			a, b, c := source.Position(found.corners[0]), source.Position(found.corners[1]), source.Position(found.corners[2])
			if slices.ContainsFunc([]mesh.Vector{a, b, c}, func(p mesh.Vector) bool { return p.Minus(vectorOf(m.Sphere)).Length() > float64(m.Sphere[3]) }) {
				t.Fatalf("the sphere of meshlet %d misses %v", i, found)
			}
			for _, eye := range eyes {
				isSeen := source.DoubleSided[found.material] || b.Minus(a).Cross(c.Minus(a)).Dot(eye.Minus(a)) > 0
				if isSeen && facesAway(m, eye) {
					t.Fatalf("meshlet %d is culled, and %v sees %v", i, eye, found)
				}
			}
		}
		if facesAway(m, eyes[0]) {
			culled += 1 / float64(len(set.Meshlets))
		}
	}
	for found, count := range missing {
		if count != 0 {
			t.Fatalf("%v is there %d times too few", found, count)
		}
	}
	return culled
}

func TestMeshletsAreFullAndTight(t *testing.T) {
	for name, c := range map[string]struct {
		source                  Source
		triangles, radius, cull float64 // the least for a meshlet, the most, and the least share
	}{
		"smooth":      {torus(100), 85, 0.5, 0.25},
		"flat-shaded": {flatShaded(torus(100)), 17, 0.35, 0.25},
		"a fan":       {fan(5000), 50, 0.8, 0.1},
	} {
		set := Build(c.source)
		culled := check(t, c.source, set)
		count := float64(len(set.Meshlets))
		radius := 0.0
		for _, m := range set.Meshlets {
			radius += float64(m.Sphere[3]) / count
		}
		triangles := float64(len(set.Triangles)) / count
		t.Logf("%s: %.1f triangles and a radius of %.2f on average, and %.2f are culled", name, triangles, radius, culled)
		if triangles < c.triangles || radius > c.radius || culled < c.cull {
			t.Errorf("%s is cut up badly", name)
		}
	}
}

// FuzzBuild takes any triangles among 200 points, of which many coincide. The materials come in short runs.
func FuzzBuild(f *testing.F) {
	random := make([]byte, 3000)
	_, _ = rand.NewChaCha8([32]byte{}).Read(random)
	f.Add(random)
	f.Add(make([]byte, 900))
	f.Add([]byte{1, 2, 3, 4})
	f.Add([]byte{})
	points := make([]mesh.Vector, 200)
	for i := range points {
		points[i] = mesh.Vector{float64(i % 5), float64(i % 7), float64(i % 2)}
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		indices := make([]uint32, len(data))
		for i, index := range data {
			indices[i] = uint32(index) % uint32(len(points))
		}
		source := sourceOf(points, indices)
		for i := range source.Materials {
			source.Materials[i] = uint32(i / 150 % 3)
		}
		check(t, source, Build(source))
	})
}

func BenchmarkBuild(b *testing.B) {
	source := torus(500)
	for b.Loop() {
		Build(source)
	}
}
