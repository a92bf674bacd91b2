package gltf

// Walks the trees of nodes.

import (
	"cmp"
	"slices"

	"github.com/vkrun/vkrun/internal/content/asset/mesh"
	"github.com/vkrun/vkrun/internal/content/asset/rig"
)

const noParent = -1

// Node is one of a file's nodes.
type Node struct {
	Name    string
	Parent  int // or -1
	HasMesh bool
}

// Nodes returns all of the file's, in its order.
func (f *File) Nodes() []Node {
	nodes := make([]Node, len(f.doc.Nodes))
	for i := range nodes {
		nodes[i] = Node{Name: string(f.doc.Nodes[i].Name), Parent: int(f.parents[i]), HasMesh: f.doc.Nodes[i].Mesh != nil}
	}
	return nodes
}

func (f *File) placeNodes() (err error) {
	f.parents, err = f.doc.parents()
	if err != nil {
		return err
	}
	f.roots = tops(f.parents)
	f.world = make([]mesh.Transform, len(f.parents))
	for _, i := range f.doc.descend(f.roots, false) {
		f.world[i], err = f.doc.Nodes[i].transform(place{"node", i})
		if err != nil {
			return err
		}
		if parent := f.parents[i]; parent != noParent {
			f.world[i] = f.world[parent].After(f.world[i])
		}
	}
	if len(f.doc.Scenes) > 0 || f.doc.Scene != nil {
		f.roots, err = f.doc.sceneRoots()
		if err != nil {
			return err
		}
	}
	if len(f.doc.Nodes) == 0 { // a library of meshes, which are then shown as they are
		for i := range integer(len(f.doc.Meshes)) {
			f.doc.Nodes = append(f.doc.Nodes, node{Mesh: &i})
			f.parents = append(f.parents, noParent)
			f.world = append(f.world, mesh.Identity())
			f.roots = append(f.roots, i)
		}
	}
	return nil
}

// tops returns the nodes that have no parent.
func tops(parents []integer) (nodes []integer) {
	for i, parent := range parents {
		if parent == noParent {
			nodes = append(nodes, integer(i))
		}
	}
	return nodes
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

func (n *node) transform(at place) (mesh.Transform, error) {
	if n.Matrix != nil {
		var matrix [16]float64
		err := fill(matrix[:], n.Matrix, "matrix", at)
		return mesh.FromMatrix(matrix[:]), err
	}
	parts, err := n.parts(at)
	return mesh.FromParts(parts.Translation, parts.Rotation, parts.Scale), err
}

func unmoved() rig.Parts { return rig.Parts{Rotation: [4]float64{3: 1}, Scale: mesh.Vector{1, 1, 1}} }

func (n *node) parts(at place) (rig.Parts, error) {
	parts := unmoved()
	err := cmp.Or(
		fill(parts.Translation[:], n.Translation, "translation", at),
		fill(parts.Rotation[:], n.Rotation, "rotation", at),
		fill(parts.Scale[:], n.Scale, "scale", at),
	)
	return parts, err
}
