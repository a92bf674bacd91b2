package gltf

// Writes the vertices of every primitive that the scene shows into one mesh, a material at a time.

import (
	"math"
	"slices"

	"github.com/vkrun/vkrun/internal/base/limit"
	"github.com/vkrun/vkrun/internal/content/asset/mesh"
)

// builder makes the mesh of a model. It reads each object of the file once, however many others refer to it.
type builder struct {
	model *Model
	doc   *document
	files map[string][]byte

	buffers    map[integer][]byte
	accessors  map[integer]*accessor
	materials  map[integer]*mesh.Material
	images     map[integer]*mesh.Image
	choices    map[[2]integer]*mesh.Image // by an extension's image and its fallback
	skins      map[integer][]transform
	geometries map[primitivePlace]*geometry
	numbers    []uint32 // scratch for numberVertices, all zeros between calls
	steps      int

	out    *mesh.Mesh
	origin *mesh.Vector // what positions are counted from; nil until a model that is to be fitted has a first one
	// The attributes that only some models have are nil in the others.
	tangents, colors, secondUVs *mesh.Attribute
	slotUVs                     [mesh.Slots]*mesh.Attribute
}

// Mesh builds the model's mesh from the contents of its Files. Its errors are *asset.Error.
func (m *Model) Mesh(files map[string][]byte, fit bool) (*mesh.Mesh, error) {
	b := &builder{
		model:      m,
		doc:        &m.doc,
		files:      files,
		buffers:    map[integer][]byte{},
		accessors:  map[integer]*accessor{},
		materials:  map[integer]*mesh.Material{},
		images:     map[integer]*mesh.Image{},
		choices:    map[[2]integer]*mesh.Image{},
		skins:      map[integer][]transform{},
		geometries: map[primitivePlace]*geometry{},
	}
	if !fit {
		b.origin = &mesh.Vector{}
	}
	var order []*mesh.Material
	var vertices, indices int
	placed := map[*mesh.Material][]placement{}
	for _, p := range m.placements {
		g, err := b.geometry(p.primitive)
		if err != nil {
			return nil, err
		}
		if placed[g.material] == nil {
			order = append(order, g.material)
		}
		placed[g.material] = append(placed[g.material], p)
		vertices += p.instances * len(g.vertices)
		indices += p.instances * g.corners()
	}
	slices.SortStableFunc(order, mesh.BlendedLast)

	for _, p := range m.placements {
		if err := b.eachInstance(p, b.checkPositions); err != nil {
			return nil, err
		}
	}
	b.steps = 0 // the same poses come again
	b.allocate(vertices, indices)
	for _, material := range order {
		first := len(b.out.Indices)
		for _, p := range placed[material] {
			if err := b.eachInstance(p, b.add); err != nil {
				return nil, err
			}
		}
		b.out.Parts = append(b.out.Parts, mesh.Part{First: first, Count: len(b.out.Indices) - first, Material: material})
	}
	for _, attribute := range append([]*mesh.Attribute{b.tangents, b.colors, b.secondUVs}, b.slotUVs[:]...) {
		if attribute != nil {
			b.out.Attributes = append(b.out.Attributes, *attribute)
		}
	}
	b.out.Measure(*b.origin, fit)
	return b.out, nil
}

// spend counts work that the number of triangles does not bound.
func (b *builder) spend(at place, steps int) error {
	b.steps += steps
	if b.steps > limit.ModelSteps {
		return overLimit("with "+at.String()+", the model", limit.ModelSteps, "values of sparse accessors, morph targets and skins")
	}
	return nil
}

func (b *builder) allocate(vertices, indices int) {
	b.out = mesh.New(vertices)
	b.out.Indices = make([]uint32, 0, indices)
	b.out.LeftOut = slices.Concat(b.model.leftOut, b.model.ignored)
	provide := func(attribute **mesh.Attribute, needed bool, name string, components int) {
		if needed && *attribute == nil {
			*attribute = new(mesh.NewAttribute(name, components, vertices))
		}
	}
	for _, g := range b.geometries {
		provide(&b.tangents, g.tangents != nil, "tangent", 4)
		provide(&b.colors, g.colors != nil, "color", 4)
		provide(&b.secondUVs, g.uvs[1] != nil, "uv1", 2)
		for slot := range mesh.Slots {
			provide(&b.slotUVs[slot], g.material.MappingOf(slot) != g.material.MainMapping(), slot.UVName(), 2)
		}
	}
}

func (b *builder) eachInstance(p placement, work func(*geometry, *pose, transform) error) error {
	g := b.geometries[p.primitive]
	pose, err := b.pose(p, g)
	if err != nil {
		return err
	}
	transformOf, err := b.instances(p)
	if err != nil {
		return err
	}
	for instance := range uint32(p.instances) {
		if err := work(g, &pose, transformOf(instance)); err != nil {
			return err
		}
	}
	return nil
}

// checkPositions finds what could stop add, before the mesh takes its memory.
func (b *builder) checkPositions(g *geometry, pose *pose, world transform) (err error) {
	t := world
	if b.origin == nil { // any point near the model serves
		if pose.influences != nil {
			t, _ = pose.skinned(g.vertices[0], world, g.at) // the loop reports its fault
		}
		b.origin = new(t.point(pose.position(g, g.vertices[0])))
	}
	// A look at the bare numbers is several times faster, and is enough for most vertices.
	const harmless = 1e15
	isPlain := pose.influences == nil && pose.morphs == nil && g.positions.kind == float &&
		world[0].Length()+world[1].Length()+world[2].Length()+world[3].Length()+b.origin.Length() < harmless
	for _, element := range g.vertices {
		if data := g.positions.element(element); isPlain && data != nil &&
			math.Abs(floatAt(data))+math.Abs(floatAt(data[4:]))+math.Abs(floatAt(data[8:])) < harmless {
			continue
		}
		if pose.influences != nil {
			t, err = pose.skinned(element, world, g.at)
			if err != nil {
				return err
			}
		}
		position := t.point(pose.position(g, element))
		reach := math.Abs(position[0]-b.origin[0]) + math.Abs(position[1]-b.origin[1]) + math.Abs(position[2]-b.origin[2])
		if math.IsNaN(reach) || reach > math.MaxFloat32 {
			return invalid("element %d of %s, a position of %s, is not a finite number once it is transformed", element, g.positions.at, g.at)
		}
	}
	return nil
}

func (b *builder) add(g *geometry, pose *pose, world transform) error {
	first := uint32(b.out.Vertices)
	err := b.addVertices(g, pose, world)
	if err == nil {
		b.addTriangles(g, first, world.handedness() < 0) // the node decides, even under a skin
		b.addSurface(g)
	}
	return err
}

// addVertices adds the attributes that transforms change: positions, normals and tangents.
func (b *builder) addVertices(g *geometry, pose *pose, world transform) (err error) {
	t := world
	forNormals := world.forNormals()
	handedness := world.handedness()
	for _, element := range g.vertices {
		if pose.influences != nil {
			t, err = pose.skinned(element, world, g.at)
			if err != nil {
				return err
			}
			forNormals, handedness = t.forNormals(), t.handedness()
		}
		normal, given := g.normals.vector(element), g.tangents.value(element)
		tangent := mesh.Vector(given[:3])
		for _, target := range pose.morphs {
			normal = normal.Plus(target.normals.vector(element).Times(target.weight))
			tangent = tangent.Plus(target.tangents.vector(element).Times(target.weight))
		}
		b.out.Attributes[mesh.Positions].Add(t.point(pose.position(g, element)).Minus(*b.origin))
		b.out.Attributes[mesh.Normals].Add(forNormals.direction(normal).UnitOr(mesh.Vector{0, 1, 0}))
		b.out.Vertices++
		if b.tangents != nil {
			var w float64 // 0 asks for a computed tangent
			tangent = t.direction(tangent).UnitOr(mesh.Vector{})
			if g.tangents != nil && tangent != (mesh.Vector{}) {
				w = math.Copysign(1, given[3]) * handedness
			}
			b.tangents.Data = append(b.tangents.Data, float32(tangent[0]), float32(tangent[1]), float32(tangent[2]), float32(w))
		}
	}
	return nil
}

// addTriangles keeps front faces counter-clockwise under a mirror, and gives flat normals to a primitive that has none.
func (b *builder) addTriangles(g *geometry, first uint32, mirrored bool) {
	positions := &b.out.Attributes[mesh.Positions]
	for at := uint32(0); int(at) < g.corners(); at += 3 {
		i := first + at
		j := first + at + 1
		k := first + at + 2
		if g.normals != nil {
			i = first + g.indices[at]
			j = first + g.indices[at+1]
			k = first + g.indices[at+2]
		}
		if mirrored {
			j, k = k, j
		}
		b.out.Indices = append(b.out.Indices, i, j, k)
		if g.normals != nil {
			continue
		}
		normal := positions.At(j).Minus(positions.At(i)).Cross(positions.At(k).Minus(positions.At(i))).UnitOr(mesh.Vector{0, 1, 0})
		for _, vertex := range [...]uint32{i, j, k} {
			b.out.Attributes[mesh.Normals].Set(vertex, normal)
		}
	}
}

// addSurface adds the attributes that no transform of a node changes: texture coordinates and colours.
func (b *builder) addSurface(g *geometry) {
	addUVs := func(to *mesh.Attribute, mapping mesh.Mapping) {
		if to == nil {
			return
		}
		set := g.uvs[mapping.Set]
		for _, element := range g.vertices {
			uv := set.value(element)
			to.Add(mapping.Apply(uv[0], uv[1]))
		}
	}
	addUVs(&b.out.Attributes[mesh.UVs], g.material.MainMapping())
	addUVs(b.secondUVs, mesh.Untransformed(1))
	for slot := range mesh.Slots {
		addUVs(b.slotUVs[slot], g.material.MappingOf(slot))
	}
	if b.colors == nil {
		return
	}
	for _, element := range g.vertices {
		color := [4]float64{1, 1, 1, 1}
		if g.colors != nil {
			given := g.colors.value(element)
			copy(color[:], given[:g.colors.components])
		}
		b.colors.Data = append(b.colors.Data, float32(color[0]), float32(color[1]), float32(color[2]), float32(color[3]))
	}
}
