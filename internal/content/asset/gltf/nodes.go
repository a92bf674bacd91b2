package gltf

// Walks the trees of nodes, and lists the primitives that the scene shows.

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/vkrun/vkrun/internal/base/limit"
	"github.com/vkrun/vkrun/internal/content/asset"
	"github.com/vkrun/vkrun/internal/content/asset/mesh"
)

// The modes of a primitive that make triangles. Those before them make points and lines.
const (
	triangleList = 4 + iota
	triangleStrip
	triangleFan
)

// primitivePlace names a primitive of a mesh.
type primitivePlace struct {
	mesh  integer
	index int
}

func (p primitivePlace) String() string {
	return fmt.Sprintf("primitive %d of mesh %d", p.index, p.mesh)
}

// placement is a primitive as a node shows it.
type placement struct {
	primitive primitivePlace
	node      integer
	instances int
}

const noParent = -1

func (m *Model) placeNodes() error {
	parents, err := m.doc.parents()
	if err != nil {
		return err
	}
	var roots []integer
	m.world = make([]transform, len(parents))
	for i, parent := range parents {
		if parent == noParent {
			roots = append(roots, integer(i))
		}
	}
	for _, i := range m.doc.descend(roots, false) {
		m.world[i], err = m.doc.Nodes[i].transform(place{"node", i})
		if err != nil {
			return err
		}
		if parents[i] != noParent {
			m.world[i] = m.world[parents[i]].after(m.world[i])
		}
	}
	if len(m.doc.Scenes) > 0 || m.doc.Scene != nil {
		roots, err = m.doc.sceneRoots()
		if err != nil {
			return err
		}
	}
	if len(m.doc.Nodes) == 0 { // a library of meshes, which are then shown as they are
		for i := range integer(len(m.doc.Meshes)) {
			m.doc.Nodes = append(m.doc.Nodes, node{Mesh: &i})
			m.world = append(m.world, identity())
			roots = append(roots, i)
		}
	}
	return m.placePrimitives(m.doc.descend(roots, true))
}

// parents returns each node's parent, once it knows that the nodes form trees.
func (d *document) parents() ([]integer, error) {
	parents := slices.Repeat([]integer{noParent}, len(d.Nodes))
	for i := range integer(len(d.Nodes)) {
		for _, child := range d.Nodes[i].Children {
			if _, err := item(d.Nodes, place{"node", child}, place{"node", i}); err != nil {
				return nil, err
			}
			if parents[child] != noParent {
				return nil, invalid("node %d is a child of both node %d and node %d, so the nodes form a cycle or share a branch",
					child, parents[child], i)
			}
			parents[child] = i
		}
	}
	climbedFrom := make([]int, len(parents)) // counted from 1
	for start := range parents {
		at := integer(start)
		for ; at != noParent && climbedFrom[at] == 0; at = parents[at] {
			climbedFrom[at] = start + 1
		}
		if at != noParent && climbedFrom[at] == start+1 {
			return nil, invalid("node %d is its own ancestor: the nodes form a cycle", at)
		}
	}
	return parents, nil
}

func (d *document) sceneRoots() ([]integer, error) {
	at := place{"scene", valueOr(d.Scene, 0)}
	if at.index >= integer(len(d.Scenes)) {
		return nil, invalid("the default scene is %s, but the file has %d of those", at, len(d.Scenes))
	}
	for _, root := range d.Scenes[at.index].Nodes {
		if _, err := item(d.Nodes, place{"node", root}, at); err != nil {
			return nil, err
		}
	}
	return d.Scenes[at.index].Nodes, nil
}

// descend lists the nodes of those trees once each, depth first.
func (d *document) descend(roots []integer, onlyVisible bool) (order []integer) {
	pending := slices.Clone(roots)
	seen := make([]bool, len(d.Nodes))
	slices.Reverse(pending)
	for len(pending) > 0 {
		i := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		if seen[i] || onlyVisible && !valueOr(d.Nodes[i].Extensions.Visibility.Visible, true) {
			continue
		}
		order = append(order, i)
		seen[i] = true
		for _, child := range slices.Backward(d.Nodes[i].Children) {
			pending = append(pending, child)
		}
	}
	return order
}

// fill copies a property of a fixed length over its default, if it is given.
func fill(into, given []float64, name string, user place) error {
	if given != nil && len(given) != len(into) {
		return invalid("the %s of %s has %d numbers, and should have %d", name, user, len(given), len(into))
	}
	copy(into, given)
	return nil
}

func (n *node) transform(at place) (transform, error) {
	if n.Matrix != nil {
		var matrix [16]float64
		err := fill(matrix[:], n.Matrix, "matrix", at)
		return fromMatrix(matrix[:]), err
	}
	translation := mesh.Vector{}
	rotation := [4]float64{3: 1}
	scale := mesh.Vector{1, 1, 1}
	err := cmp.Or(
		fill(translation[:], n.Translation, "translation", at),
		fill(rotation[:], n.Rotation, "rotation", at),
		fill(scale[:], n.Scale, "scale", at),
	)
	return fromParts(translation, rotation, scale), err
}

func (m *Model) placePrimitives(shown []integer) error {
	var primitives, triangles int
	for _, i := range shown {
		n := &m.doc.Nodes[i]
		at := place{"node", i}
		if n.Mesh == nil {
			continue
		}
		source, err := item(m.doc.Meshes, place{"mesh", *n.Mesh}, at)
		if err != nil {
			return err
		}
		instances, err := m.doc.instancesOf(n, at)
		if err != nil {
			return err
		}
		primitives += max(instances, 1) * len(source.Primitives)
		if primitives > limit.ModelPrimitives {
			return overLimit("with "+at.String()+", the model", limit.ModelPrimitives, "primitives")
		}
		for k := range source.Primitives {
			p := placement{primitivePlace{*n.Mesh, k}, i, instances}
			vertices, count, err := m.measure(&source.Primitives[k], p.primitive)
			if err != nil {
				return err
			}
			triangles += instances * count
			if triangles > limit.MeshTriangles {
				return overLimit(fmt.Sprintf("with %s at %s, the model", p.primitive, at), limit.MeshTriangles, "triangles")
			}
			if instances*count > 0 {
				m.placements = append(m.placements, p)
				m.Bytes += int64(instances) * int64(32*vertices+12*count)
			}
		}
	}
	if triangles > 0 {
		return nil
	}
	if len(m.leftOut) > 0 {
		return asset.Errorf("export the model as triangles", "its scene has no triangles, only points or lines")
	}
	return asset.Errorf("export the model with its meshes in the default scene", "its scene shows no triangles")
}

// instancesOf returns how many times a node shows its mesh.
func (d *document) instancesOf(n *node, at place) (int, error) {
	if instancing := n.Extensions.Instancing; instancing != nil && len(instancing.Attributes) > 0 {
		return d.countOf(instancing.Attributes[slices.Min(slices.Collect(maps.Keys(instancing.Attributes)))], at)
	}
	return 1, nil
}

// measure returns the triangles of a primitive, and the most vertices that they can have.
func (m *Model) measure(p *primitive, at primitivePlace) (vertices, triangles int, err error) {
	mode := valueOr(p.Mode, triangleList)
	positions, hasPositions := p.Attributes["POSITION"]
	switch {
	case mode > triangleFan:
		return 0, 0, invalid("%s has the mode %d, which glTF does not define", at, mode)
	case mode < triangleList:
		m.leftOut = []string{"points and lines"}
		return 0, 0, nil
	case !hasPositions: // which the specification says to skip
		return 0, 0, nil
	}
	vertices, err = m.doc.countOf(positions, at)
	corners := vertices
	if p.Indices != nil && err == nil {
		corners, err = m.doc.countOf(*p.Indices, at)
	}
	triangles = trianglesOf(mode, corners)
	if _, hasNormals := p.Attributes["NORMAL"]; !hasNormals {
		return 3 * triangles, triangles, err
	}
	return min(vertices, 3*triangles), triangles, err
}

func trianglesOf(mode integer, corners int) int {
	if mode == triangleList {
		return corners / 3
	}
	return max(corners-2, 0)
}
