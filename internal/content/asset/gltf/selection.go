package gltf

// Chooses what a model takes from its file, and lists and counts the primitives that it then shows.

import (
	"fmt"
	"maps"
	"slices"

	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/base/limit"
	"github.com/vkrun/vkrun/internal/content/asset"
	"github.com/vkrun/vkrun/internal/content/asset/mesh"
)

// Selection is what a model takes from a file. The zero value is the triangles of the default scene, at rest.
type Selection struct {
	// Node takes the scene's place, with the nodes under it. It stays where its ancestors put it, and is shown even if it is hidden.
	Node      Choice
	Animation Choice
	// PointsAndLines adds those primitives, whose vertices then count in the bounds.
	PointsAndLines bool
}

// Choice picks one of a file's nodes or animations. The zero value picks none.
type Choice struct {
	isMade, isName bool
	name           string
	index          int
}

// Named picks the one that has that name.
func Named(name string) Choice { return Choice{isMade: true, isName: true, name: name} }

// Numbered picks by the place in the file's list, from 0.
func Numbered(index int) Choice { return Choice{isMade: true, index: index} }

// among returns the index of the choice, given the name of each node or animation.
func (c Choice) among(names []string, kind string) (integer, error) {
	if !c.isName && c.index >= 0 && c.index < len(names) {
		return integer(c.index), nil
	}
	if len(names) == 0 {
		return 0, asset.Errorf("export the model with its "+kind+"s", "it has no %ss", kind)
	}
	if !c.isName {
		return 0, asset.Errorf(fmt.Sprintf("its %ss are 0 to %d", kind, len(names)-1), "it has no %s %d", kind, c.index)
	}
	first := slices.Index(names, c.name)
	if first < 0 {
		hint := fmt.Sprintf("its %ss have no names, so give an index from 0 to %d", kind, len(names)-1)
		if known := slices.DeleteFunc(names, func(name string) bool { return name == "" }); len(known) > 0 {
			hint = fmt.Sprintf("%.600s", diag.Suggest(c.name, kind+"s", known))
		}
		return 0, asset.Errorf(hint, "it has no %s named %.80q", kind, c.name)
	}
	if after := slices.Index(names[first+1:], c.name); after >= 0 {
		return 0, asset.Errorf("give the index of the one that is meant",
			"its %ss %d and %d are both named %.80q", kind, first, first+1+after, c.name)
	}
	return integer(first), nil
}

// Model is a selection from a file whose buffers are still to be read. It does not change, so goroutines may share it.
type Model struct {
	Buffers []string // the file's
	Bytes   int64    // about what the mesh and its rig will take

	file       *File
	selection  Selection
	animation  *animation // nil at rest
	placements []placement
	leftOut    []string
}

// Select counts what a selection shows, so a model past the limits is refused before any buffer is read. Its errors are *asset.Error.
func (f *File) Select(selection Selection) (m *Model, err error) {
	m = &Model{Buffers: f.Buffers, file: f, selection: selection}
	shown := f.doc.descend(f.roots, true)
	subject := "its scene"
	if selection.Node.isMade {
		names := make([]string, len(f.doc.Nodes))
		for i := range names {
			names[i] = string(f.doc.Nodes[i].Name)
		}
		top, err := selection.Node.among(names, "node")
		if err != nil {
			return nil, err
		}
		shown = append([]integer{top}, f.doc.descend(f.doc.Nodes[top].Children, true)...)
		subject = fmt.Sprintf("node %d, with those under it,", top)
	}
	if selection.Animation.isMade {
		m.animation, err = f.animation(selection.Animation)
		if err != nil {
			return nil, err
		}
	}
	err = m.placePrimitives(shown)
	switch {
	case err != nil:
		return nil, err
	case len(m.placements) > 0:
		return m, nil
	case len(m.leftOut) > 0:
		return nil, asset.Errorf("draw it with topology: point_list or line_list, or export it as triangles",
			"%s has no triangles, only points or lines", subject)
	case selection.Node.isMade:
		return nil, asset.Errorf("name a node that has a mesh, or one above it", "%s shows no triangles", subject)
	}
	return nil, asset.Errorf("export the model with its meshes in the default scene", "its scene shows no triangles")
}

// mode is how a primitive joins its vertices.
type mode integer

const (
	pointList mode = iota
	lineList
	lineLoop
	lineStrip
	triangleList
	triangleStrip
	triangleFan
)

func (p *primitive) mode() mode { return mode(valueOr(p.Mode, integer(triangleList))) }

// sides returns how many vertices a point, a line or a triangle has.
func (m mode) sides() int { return [...]int{1, 2, 2, 2, 3, 3, 3}[m] }

// shapes returns how many points, lines or triangles that many corners make.
func (m mode) shapes(corners int) int {
	switch {
	case corners < m.sides():
		return 0
	case m == lineLoop:
		return corners
	case m == lineList || m == triangleList:
		return corners / m.sides()
	}
	return corners - m.sides() + 1
}

// shape returns the corners of one point, line or triangle. Those past its sides mean nothing.
func (m mode) shape(i, corners uint32) [3]uint32 {
	switch m {
	case pointList, lineList, triangleList:
		first := i * uint32(m.sides())
		return [3]uint32{first, first + 1, first + 2}
	case lineLoop, lineStrip:
		return [3]uint32{i, (i + 1) % corners}
	case triangleStrip:
		return [3]uint32{i, i + 1 + i%2, i + 2 - i%2}
	case triangleFan:
	}
	return [3]uint32{i + 1, i + 2, 0}
}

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

func (m *Model) placePrimitives(shown []integer) error {
	vertexBytes := 32
	if m.animation != nil {
		vertexBytes += 64 // the bind pose, and four joints
	}
	var primitives, shapes int
	for _, i := range shown {
		n := &m.file.doc.Nodes[i]
		at := place{"node", i}
		if n.Mesh == nil {
			continue
		}
		source, err := item(m.file.doc.Meshes, place{"mesh", *n.Mesh}, at)
		if err != nil {
			return err
		}
		instances, err := m.file.doc.instancesOf(n, at)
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
			shapes += instances * count
			if shapes > limit.MeshTriangles {
				return overLimit(fmt.Sprintf("with %s at %s, the model", p.primitive, at), limit.MeshTriangles, m.shapeNames())
			}
			if instances*count > 0 {
				m.placements = append(m.placements, p)
				m.Bytes += int64(instances) * int64(vertexBytes*vertices+12*count)
			}
		}
	}
	return nil
}

func (m *Model) shapeNames() string {
	if m.selection.PointsAndLines {
		return "triangles, lines and points"
	}
	return "triangles"
}

// instancesOf returns how many times a node shows its mesh.
func (d *document) instancesOf(n *node, at place) (int, error) {
	if instancing := n.Extensions.Instancing; instancing != nil && len(instancing.Attributes) > 0 {
		return d.countOf(instancing.Attributes[slices.Min(slices.Collect(maps.Keys(instancing.Attributes)))], at)
	}
	return 1, nil
}

// measure returns the points, lines or triangles of a primitive, and the most vertices that they can have.
func (m *Model) measure(p *primitive, at primitivePlace) (vertices, shapes int, err error) {
	mode := p.mode()
	positions, hasPositions := p.Attributes["POSITION"]
	switch {
	case mode > triangleFan:
		return 0, 0, invalid("%s has the mode %d, which glTF does not define", at, mode)
	case mode < triangleList && !m.selection.PointsAndLines:
		m.leftOut = []string{mesh.PointsAndLines}
		return 0, 0, nil
	case !hasPositions: // which the specification says to skip
		return 0, 0, nil
	}
	vertices, err = m.file.doc.countOf(positions, at)
	corners := vertices
	if p.Indices != nil && err == nil {
		corners, err = m.file.doc.countOf(*p.Indices, at)
	}
	shapes = mode.shapes(corners)
	if p.isFlat() {
		return 3 * shapes, shapes, err
	}
	return min(vertices, mode.sides()*shapes), shapes, err
}

// isFlat reports whether the primitive is triangles without normals.
func (p *primitive) isFlat() bool {
	_, hasNormals := p.Attributes["NORMAL"]
	return !hasNormals && p.mode() >= triangleList
}
