package gltf

// Opens a primitive's accessors, and turns its indices into a list of triangles, lines or points.

import (
	"fmt"

	"github.com/vkrun/vkrun/internal/content/asset/mesh"
)

// geometry is a primitive that has been checked. Every node that shows it shares it.
type geometry struct {
	at       primitivePlace
	source   *primitive
	material *mesh.Material
	sides    int  // of each triangle, line or point
	isFlat   bool // it is triangles without normals

	positions, normals, tangents, colors *accessor // nil if the primitive lacks them
	uvs                                  map[int]*accessor

	// vertices has the elements of the attributes that are used, since primitives may share large accessors.
	// Each corner of a flat triangle is a vertex of its own.
	vertices []uint32
	indices  []uint32 // into vertices; nil if the triangles are flat
}

func (g *geometry) corners() int {
	if g.isFlat {
		return len(g.vertices)
	}
	return len(g.indices)
}

func (b *builder) geometry(at primitivePlace) (g *geometry, err error) {
	if g := b.geometries[at]; g != nil {
		return g, nil
	}
	g = &geometry{at: at, source: &b.doc.Meshes[at.mesh].Primitives[at.index], uvs: map[int]*accessor{}}
	g.sides = g.source.mode().sides()
	g.isFlat = g.source.isFlat()
	g.material, err = b.material(valueOr(g.source.Material, defaultMaterial), at)
	if err != nil {
		return nil, err
	}
	open := func(name string, types ...string) (a *accessor) {
		if err == nil {
			a, err = b.attribute(g, g.source.Attributes, name, types...)
		}
		return a
	}
	g.positions = open("POSITION", "VEC3")
	g.colors = open("COLOR_0", "VEC3", "VEC4")
	g.normals = open("NORMAL", "VEC3")
	if g.normals != nil {
		g.tangents = open("TANGENT", "VEC4")
	}
	sets := []int{0, 1}
	for slot := range mesh.Slots {
		sets = append(sets, g.material.MappingOf(slot).Set)
	}
	for _, set := range sets {
		if _, known := g.uvs[set]; !known {
			g.uvs[set] = open(fmt.Sprint("TEXCOORD_", set), "VEC2")
		}
	}
	if err != nil {
		return nil, err
	}
	if g.source.Extensions.Draco != nil && g.positions.data == nil { // it has no fallback, and should have been required
		return nil, lacks(draco)
	}
	for slot, used := range g.material.Maps {
		if used != nil && g.uvs[used.UV.Set] == nil {
			g.material.Doubt(mesh.AddCoordinates, "reads its %s at TEXCOORD_%d, which %s lacks", mesh.Slot(slot).TextureName(), used.UV.Set, at)
		}
	}
	if g.normals == nil && !g.isFlat {
		g.material = b.withoutLighting(g.material)
	}
	b.geometries[at] = g
	return g, b.listCorners(g)
}

// withoutLighting returns the material for points and lines that have no normals, as the specification recommends.
func (b *builder) withoutLighting(material *mesh.Material) *mesh.Material {
	if b.unlit[material] == nil {
		b.unlit[material] = new(*material)
		b.unlit[material].Unlit = true
	}
	return b.unlit[material]
}

// attribute opens an attribute of a primitive or of one of its morph targets. It returns nil if there is none.
func (b *builder) attribute(g *geometry, attributes map[string]integer, name string, types ...string) (*accessor, error) {
	index, ok := attributes[name]
	if !ok {
		return nil, nil
	}
	a, err := b.accessor(index, g.at, name, types...)
	if err == nil && g.positions != nil && a.count < g.positions.count {
		return nil, invalid("%s, the %s of %s, has %d elements for %d positions", a.at, name, g.at, a.count, g.positions.count)
	}
	return a, err
}

func (b *builder) listCorners(g *geometry) (err error) {
	var indices *accessor
	corners := g.positions.count
	mode := g.source.mode()
	if g.source.Indices != nil {
		indices, err = b.accessor(*g.source.Indices, g.at, "indices", "SCALAR")
		if err != nil {
			return err
		}
		corners = indices.count
		if !isIndexType(indices.kind) || indices.normalized {
			return invalid("%s, the indices of %s, does not hold unsigned integers", indices.at, g.at)
		}
	}
	g.indices = make([]uint32, 0, g.sides*mode.shapes(corners))
	for i := range uint32(mode.shapes(corners)) {
		shape := mode.shape(i, uint32(corners))
		for _, element := range shape[:g.sides] {
			if indices != nil {
				element = indices.index(element)
				if int(element) >= g.positions.count {
					return invalid("%s has the index %d, but %s has %d vertices", indices.at, element, g.at, g.positions.count)
				}
			}
			g.indices = append(g.indices, element)
		}
	}
	b.numberVertices(g)
	return nil
}

// numberVertices lists the elements that the indices use, and makes the indices count in that list.
func (b *builder) numberVertices(g *geometry) {
	if g.isFlat {
		g.vertices = g.indices
		g.indices = nil
		return
	}
	if len(b.numbers) < g.positions.count {
		b.numbers = make([]uint32, max(g.positions.count, min(2*len(b.numbers), mostElements)))
	}
	g.vertices = make([]uint32, 0, min(g.positions.count, len(g.indices)))
	for i, element := range g.indices {
		if b.numbers[element] == 0 {
			g.vertices = append(g.vertices, element)
			b.numbers[element] = uint32(len(g.vertices))
		}
		g.indices[i] = b.numbers[element] - 1
	}
	for _, element := range g.vertices {
		b.numbers[element] = 0
	}
}
