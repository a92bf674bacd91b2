package gltf

// Writes the vertices of every primitive that is shown into one mesh, a material at a time.

import (
	"cmp"
	"encoding/json"
	"errors"
	"math"
	"slices"

	"github.com/vkrun/vkrun/internal/base/files"
	"github.com/vkrun/vkrun/internal/base/limit"
	"github.com/vkrun/vkrun/internal/content/asset"
	"github.com/vkrun/vkrun/internal/content/asset/mesh"
	"github.com/vkrun/vkrun/internal/content/asset/rig"
)

// builder makes the mesh of a model. It reads each object of the file once, however many others refer to it.
type builder struct {
	model *Model
	doc   *document
	files map[string][]byte

	buffers    map[integer][]byte
	accessors  map[integer]*accessor
	materials  map[integer]*mesh.Material
	unlit      map[*mesh.Material]*mesh.Material
	images     map[integer]*mesh.Image
	choices    map[[2]integer]*mesh.Image // by an extension's image and its fallback
	skinTexts  []json.RawMessage
	skins      map[integer]*skin
	geometries map[primitivePlace]*geometry
	numbers    []uint32 // scratch for numberVertices, all zeros between calls
	steps      int

	usedSkins, ignoresSkins bool
	doubts                  []*asset.Error

	out    *mesh.Mesh
	origin *mesh.Vector // what positions are counted from; nil until a model that is to be fitted has a first one
	// The attributes that only some models have are nil in the others.
	tangents, colors, secondUVs *mesh.Attribute
	slotUVs                     [mesh.Slots]*mesh.Attribute
}

// storedTangents is their place among the attributes of a mesh whose file gives any.
const storedTangents = mesh.UVs + 1

// Build makes the mesh at rest from the contents of the file's Buffers, and its rig if an animation is selected.
// Without one, a damaged skin is only a doubt, and the model is built as if it had no skins. Its errors are *asset.Error.
func (m *Model) Build(buffers map[string][]byte, fit bool) (*mesh.Mesh, *rig.Rig, error) {
	b := m.newBuilder(buffers)
	built, moving, err := b.build(fit)
	fault, isFault := errors.AsType[*asset.Error](err)
	mayBeSkin := isFault && b.usedSkins && !errors.Is(err, files.ErrLimit)
	if !mayBeSkin || m.animation != nil {
		return built, moving, err
	}
	b = m.newBuilder(buffers)
	b.ignoresSkins = true
	b.doubts = append(b.doubts, asset.Errorf(fault.Hint, "%s, so it is drawn without its skins", fault.Message))
	return b.build(fit)
}

func (m *Model) newBuilder(buffers map[string][]byte) *builder {
	return &builder{
		model:      m,
		doc:        &m.file.doc,
		files:      buffers,
		buffers:    map[integer][]byte{},
		accessors:  map[integer]*accessor{},
		materials:  map[integer]*mesh.Material{},
		unlit:      map[*mesh.Material]*mesh.Material{},
		images:     map[integer]*mesh.Image{},
		choices:    map[[2]integer]*mesh.Image{},
		skins:      map[integer]*skin{},
		geometries: map[primitivePlace]*geometry{},
	}
}

func (b *builder) build(fit bool) (*mesh.Mesh, *rig.Rig, error) {
	if !fit {
		b.origin = &mesh.Vector{}
	}
	placements, err := b.arrange()
	if err != nil {
		return nil, nil, err
	}
	var rigger *rigger
	if b.model.animation != nil {
		rigger, err = b.openRig(placements)
		if err != nil {
			return nil, nil, err
		}
		b.steps = 0 // the same poses come again
	}
	for _, p := range b.model.placements {
		if err := b.eachInstance(p, b.checkPositions); err != nil {
			return nil, nil, err
		}
	}
	b.steps = 0
	b.allocate()
	for _, p := range placements {
		if err := b.addPlacement(p); err != nil {
			return nil, nil, err
		}
	}
	for _, attribute := range append([]*mesh.Attribute{b.tangents, b.colors, b.secondUVs}, b.slotUVs[:]...) {
		if attribute != nil {
			b.out.Attributes = append(b.out.Attributes, *attribute)
		}
	}
	b.out.Measure(*b.origin, fit)
	if rigger == nil {
		return b.out, nil, nil
	}
	moving, err := rigger.finish(b.out, placements)
	return b.out, moving, err
}

// arrange opens the primitives, and returns the placements in the order of their vertices:
// triangles, lines and then points, and within each by material, with those that blend last.
func (b *builder) arrange() ([]placement, error) {
	type group struct {
		sides    int
		material *mesh.Material
	}
	var order []group
	placed := map[group][]placement{}
	for _, p := range b.model.placements {
		g, err := b.geometry(p.primitive)
		if err != nil {
			return nil, err
		}
		key := group{g.sides, g.material}
		if placed[key] == nil {
			order = append(order, key)
		}
		placed[key] = append(placed[key], p)
	}
	slices.SortStableFunc(order, func(x, y group) int { return cmp.Or(y.sides-x.sides, mesh.BlendedLast(x.material, y.material)) })
	placements := make([]placement, 0, len(b.model.placements))
	for _, key := range order {
		placements = append(placements, placed[key]...)
	}
	return placements, nil
}

// listOf returns the mesh's indices and parts for shapes of that many sides.
func (b *builder) listOf(sides int) (*[]uint32, *[]mesh.Part) {
	switch sides {
	case 1:
		return &b.out.Points.Indices, &b.out.Points.Parts
	case 2:
		return &b.out.Lines.Indices, &b.out.Lines.Parts
	}
	return &b.out.Indices, &b.out.Parts
}

func (b *builder) addPlacement(p placement) error {
	g := b.geometries[p.primitive]
	indices, parts := b.listOf(g.sides)
	if len(*parts) == 0 || (*parts)[len(*parts)-1].Material != g.material {
		*parts = append(*parts, mesh.Part{First: len(*indices), Material: g.material})
	}
	(*parts)[len(*parts)-1].Count += p.instances * g.corners()
	return b.eachInstance(p, b.add)
}

// spend counts work that the number of triangles does not bound.
func (b *builder) spend(at place, steps int) error {
	b.steps += steps
	if b.steps > limit.ModelSteps {
		return overLimit("with "+at.String()+", the model", limit.ModelSteps, "values of sparse accessors, morph targets and skins")
	}
	return nil
}

func (b *builder) allocate() {
	var vertices int
	corners := map[int]int{} // by sides
	for _, p := range b.model.placements {
		g := b.geometries[p.primitive]
		vertices += p.instances * len(g.vertices)
		corners[g.sides] += p.instances * g.corners()
	}
	b.out = mesh.New(vertices)
	for sides, count := range corners {
		indices, _ := b.listOf(sides)
		*indices = make([]uint32, 0, count)
	}
	b.out.Parts = []mesh.Part{} // even without triangles, it is a model
	b.out.Doubts = b.doubts
	b.out.LeftOut = slices.Concat(b.model.leftOut, b.model.file.ignored)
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

func (b *builder) eachInstance(p placement, work func(*geometry, *pose, mesh.Transform) error) error {
	g := b.geometries[p.primitive]
	pose, err := b.pose(p, g)
	if err != nil {
		return err
	}
	transformOf, err := b.instances(p, b.model.file.world[p.node])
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
func (b *builder) checkPositions(g *geometry, pose *pose, world mesh.Transform) (err error) {
	t := world
	if b.origin == nil { // any point near the model serves
		if pose.influences != nil {
			t, _ = pose.skinned(g.vertices[0], world, g.at) // the loop reports its fault
		}
		b.origin = new(t.Point(pose.position(g, g.vertices[0])))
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
		position := t.Point(pose.position(g, element))
		reach := math.Abs(position[0]-b.origin[0]) + math.Abs(position[1]-b.origin[1]) + math.Abs(position[2]-b.origin[2])
		if math.IsNaN(reach) || reach > math.MaxFloat32 {
			return invalid("element %d of %s, a position of %s, is not a finite number once it is transformed", element, g.positions.at, g.at)
		}
	}
	return nil
}

func (b *builder) add(g *geometry, pose *pose, world mesh.Transform) error {
	first := uint32(b.out.Vertices)
	if err := b.addVertices(g, pose, world); err != nil {
		return err
	}
	if g.sides == 3 {
		b.addTriangles(g, first, world.Handedness() < 0) // the node decides, even under a skin
	} else {
		indices, _ := b.listOf(g.sides)
		for _, index := range g.indices {
			*indices = append(*indices, first+index)
		}
	}
	b.addSurface(g)
	return nil
}

// addVertices adds the attributes that transforms change: positions, normals and tangents.
func (b *builder) addVertices(g *geometry, pose *pose, world mesh.Transform) (err error) {
	t := world
	forNormals := world.ForNormals()
	handedness := world.Handedness()
	for _, element := range g.vertices {
		if pose.influences != nil {
			t, err = pose.skinned(element, world, g.at)
			if err != nil {
				return err
			}
			forNormals, handedness = t.ForNormals(), t.Handedness()
		}
		normal, tangent, sign := pose.directions(g, element)
		b.out.Attributes[mesh.Positions].Add(t.Point(pose.position(g, element)).Minus(*b.origin))
		b.out.Attributes[mesh.Normals].Add(forNormals.Direction(normal).UnitOr(mesh.Vector{0, 1, 0}))
		b.out.Vertices++
		if b.tangents != nil {
			var w float64 // 0 asks for a computed tangent
			tangent = t.Direction(tangent).UnitOr(mesh.Vector{})
			if g.tangents != nil && tangent != (mesh.Vector{}) {
				w = sign * handedness
			}
			b.tangents.Data = append(b.tangents.Data, float32(tangent[0]), float32(tangent[1]), float32(tangent[2]), float32(w))
		}
	}
	return nil
}

// addTriangles keeps front faces counter-clockwise under a mirror, and gives flat normals to a primitive that has none.
func (b *builder) addTriangles(g *geometry, first uint32, mirrored bool) {
	for at := uint32(0); int(at) < g.corners(); at += 3 {
		i := first + at
		j := first + at + 1
		k := first + at + 2
		if !g.isFlat {
			i = first + g.indices[at]
			j = first + g.indices[at+1]
			k = first + g.indices[at+2]
		}
		if mirrored {
			j, k = k, j
		}
		b.out.Indices = append(b.out.Indices, i, j, k)
		if g.isFlat {
			flatten(b.out, i, j, k)
		}
	}
}

// flatten gives three vertices the normal of their triangle.
func flatten(m *mesh.Mesh, i, j, k uint32) {
	positions := &m.Attributes[mesh.Positions]
	normal := positions.At(j).Minus(positions.At(i)).Cross(positions.At(k).Minus(positions.At(i))).UnitOr(mesh.Vector{0, 1, 0})
	for _, vertex := range [...]uint32{i, j, k} {
		m.Attributes[mesh.Normals].Set(vertex, normal)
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
