package resource

// A model's materials as data: MESH.materials, MESH.triangle_materials and MESH.textures.

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/vkrun/vkrun/graph/internal/load"
	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/content/asset/mesh"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/shader/element"
	"github.com/vkrun/vkrun/internal/shader/spirv"
)

// The names of the parts.
const (
	MaterialsPart         = "materials"
	TriangleMaterialsPart = "triangle_materials"
)

// doubleSided is a member that only the table has, since a draw that is split by material culls for the shader.
const doubleSided = "double_sided"

// materialTable is what the three have in common.
type materialTable struct {
	materials []*mesh.Material
	textures  []mesh.TextureUse
	places    [][mesh.Slots]int // in textures, for each material

	firstTexture int      // where the textures begin in the arrays that they are bound to
	placedAt     diag.Pos // of the first such array

	layout element.Layout
	seenAt diag.Pos
	fields []materialField
}

// materialField is one number of the shader's struct.
type materialField struct {
	offset    int
	stored    element.Type
	member    string
	component int
}

func (m *Mesh) table() *materialTable {
	if m.materials == nil {
		m.materials = &materialTable{materials: m.Data.Mesh.Materials()}
		m.materials.textures, m.materials.places = mesh.Textures(m.materials.materials)
	}
	return m.materials
}

func (t *Table) offerMaterials(m *Mesh) {
	m.Offer(TriangleMaterialsPart, func() Part { return Packed(load.BytesOf(m.Data.Mesh.TriangleMaterials()), spirv.Uint, 1) })
	m.Offer(MaterialsPart, func() Part {
		t.ReportMaterialFaults(m)
		t.layOutMaterials(m)
		return t.materialsPart(m)
	})
}

// HasTriangleMaterials reports whether a buffer is the mesh's triangle_materials.
func (m *Mesh) HasTriangleMaterials(buffer *plan.Resource) bool {
	return buffer != nil && m.parts[TriangleMaterialsPart] == buffer
}

// LacksStruct reports whether a buffer is a mesh's materials, for which no shader's block was found.
func (t *Table) LacksStruct(buffer *plan.Resource) bool {
	if !buffer.IsMeshPart || t.blocks.Incomplete || len(t.blocks.OfParts[buffer.Name]) > 0 {
		return false
	}
	m, part := t.splitPart(buffer.Name)
	return part == MaterialsPart && m.materials != nil && m.materials.fields != nil
}

// TexturesOf returns the mesh whose array of textures has that name, or nil. The mesh's Data is nil if it has an error.
func (t *Table) TexturesOf(name string) *Mesh {
	m, part := t.splitPart(name)
	if m == nil || part != load.TexturesPart || t.named[name] != nil {
		return nil
	}
	m.Used = true
	return m
}

// Textures returns the elements of MESH.textures. MaterialTexture gives the image of each.
func (m *Mesh) Textures() []mesh.TextureUse {
	if m.Data == nil {
		return []mesh.TextureUse{{Material: mesh.Plain()}}
	}
	return m.table().textures
}

// PlaceTextures notes that an array has the mesh's textures from that element on, which the indices in its materials then count from.
func (t *Table) PlaceTextures(m *Mesh, first int, at diag.Pos) {
	if m.Data == nil {
		return
	}
	table := m.table()
	if table.placedAt.Line > 0 {
		if first != table.firstTexture {
			t.log.Errorf(at, diag.Conflict,
				"the textures of %s begin at element %d here and at %d on line %d, and %[1]s.materials has one index for each",
				m.Name, first, table.firstTexture, table.placedAt.Line).
				Relate(table.placedAt, "the other list").
				Hintf("bind the same list in both places; a YAML anchor saves writing it twice")
		}
		return
	}
	t.ReportMaterialFaults(m)
	table.firstTexture = first
	table.placedAt = at
	if r := m.parts[MaterialsPart]; r != nil && first > 0 {
		part := t.materialsPart(m)
		r.Data = part.Data
		t.details[r].Digest = partDigest(m, part)
	}
}

// wholeMaterial returns the struct with every member, which is how the materials are shown if no shader has one.
func wholeMaterial() element.Layout {
	whole := &spirv.Type{Name: "Material"}
	offset := 0
	for _, name := range materialMembers() {
		member := &spirv.Type{Scalar: spirv.Float, Bits: 32, Rows: len(memberValue(mesh.Plain(), name)), Columns: 1}
		if _, isTexture := mesh.SlotNamed(name); isTexture {
			member = element.Plain(element.Named("uint")).Element
		}
		whole.Members = append(whole.Members, spirv.Member{Name: name, Offset: offset, Type: member})
		offset += member.Size()
	}
	return element.Layout{Name: MaterialsPart, Element: whole, Stride: offset}
}

func materialMembers() []string {
	names := append(mesh.UniformNames(), doubleSided)
	for slot := range mesh.Slots {
		names = append(names, slot.TextureName())
	}
	return names
}

// memberValue returns the numbers of a member that is no texture, or nil.
func memberValue(material *mesh.Material, name string) []float64 {
	switch {
	case name != doubleSided:
		return material.Uniform(name)
	case material.DoubleSided:
		return []float64{1}
	}
	return []float64{0}
}

// layOutMaterials takes the struct of the shaders that the materials are bound to.
func (t *Table) layOutMaterials(m *Mesh) {
	table := m.table()
	name := m.Name + "." + MaterialsPart
	seen := SeenBlock{Layout: wholeMaterial(), At: m.Pos}
	blocks := t.blocks.OfParts[name]
	if len(blocks) > 0 {
		seen = blocks[0]
	}
	for _, other := range blocks {
		if !isSameStruct(other.Layout, seen.Layout) {
			t.log.Errorf(other.At, diag.Interface, "this shader lays out %s otherwise than the one on line %d, and a buffer has one layout",
				name, seen.At.Line).
				Relate(seen.At, "the other binding").
				Hintf("declare the same struct in both, with the members that either needs")
			break
		}
		if room := other.Layout.Length; room > 0 && room < len(table.materials) {
			t.log.Errorf(other.At, diag.OutOfBounds, "%s has %d materials, and the shader's block has room for %d",
				m.Name, len(table.materials), room).
				Hintf("end the block with an array without a size: buffer Materials { Material materials[]; }")
			break
		}
		seen.Layout.Length = max(seen.Layout.Length, other.Layout.Length)
	}
	if len(seen.Layout.Head) > 0 {
		t.log.Errorf(seen.At, diag.Interface, "the shader's block has %s before its array, and %s has only materials",
			seen.Layout.Head[0].Name, name).
			Hintf("make the array the block's only member")
	}
	table.layout = seen.Layout
	table.seenAt = seen.At
	for _, member := range membersOf(seen.Layout) {
		if !t.checkMaterialMember(m, member, seen.At) {
			continue
		}
		for component, field := range (element.Layout{Element: member.Type}).Fields() {
			table.fields = append(table.fields, materialField{member.Offset + field.Offset, field.Type, member.Name, component})
		}
	}
}

// membersOf takes an array of plain values, such as vec4 base_color[], for one of structs with that one member.
func membersOf(layout element.Layout) []spirv.Member {
	if layout.Element.Members == nil {
		return []spirv.Member{{Name: layout.Name, Type: layout.Element}}
	}
	return layout.Element.Members
}

func isSameStruct(a, b element.Layout) bool {
	isSameMember := func(a, b spirv.Member) bool {
		return a.Name == b.Name && a.Offset == b.Offset && a.Type.String() == b.Type.String()
	}
	return a.Start == b.Start && a.Stride == b.Stride && slices.EqualFunc(membersOf(a), membersOf(b), isSameMember)
}

func (t *Table) checkMaterialMember(m *Mesh, member spirv.Member, at diag.Pos) bool {
	declared := member.Type
	isScalar := declared.Rows == 1 && declared.Columns == 1 && !declared.Address
	isFloat := declared.Scalar == spirv.Float
	var takes string
	var fits bool
	_, isTexture := mesh.SlotNamed(member.Name)
	switch value := memberValue(mesh.Plain(), member.Name); {
	case member.Name == "":
		t.log.Errorf(at, diag.Interface, "%s.materials is filled by the names of the struct's members, and the shader has none", m.Name).
			Hintf("compile it without stripping its names")
		return false
	case isTexture:
		takes = fmt.Sprintf("an int or a uint, for its index in %s.textures", m.Name)
		fits = isScalar && !isFloat
	case value == nil:
		t.log.Errorf(at, diag.UnknownName, "the shader's struct has a member %q, which no material of %s has", member.Name, m.Name).
			Suggest(member.Name, "members", materialMembers())
		return false
	case len(value) > 1:
		takes = "a vec3 or a vec4"
		fits = isFloat && declared.Rows >= 3 && declared.Columns == 1
	case member.Name == doubleSided || mesh.IsFlag(member.Name):
		takes = "a bool, or one number"
		fits = isScalar
	default:
		takes = "a float"
		fits = isScalar && isFloat
	}
	if !fits {
		t.log.Errorf(at, diag.Interface, "a material's %s does not fit the shader's member, of type %s", member.Name, declared).
			Hintf("declare it as %s", takes)
	}
	return fits
}

func (t *Table) materialsPart(m *Mesh) Part {
	table := m.table()
	layout := table.layout
	data := make([]byte, layout.Offset(max(len(table.materials), layout.Length)))
	for _, field := range table.fields {
		for i := range table.materials {
			number := table.number(i, field)
			value, fits := field.stored.Encode(element.Number{Float: number})
			if !fits {
				t.log.Errorf(cmp.Or(table.seenAt, m.Pos), diag.BadValue, "the %s of the material %.60q is %v, which does not fit the type %s",
					field.member, table.materials[i].Name, number, field.stored).
					Hintf("give the member a wider type")
				break
			}
			value.Store(data[layout.Offset(i)+field.offset:])
		}
	}
	numbers, isUniform := layout.OnlyType()
	if !isUniform {
		numbers = element.Float()
	}
	return Part{Data: data, Type: numbers, Layout: layout, Count: len(table.materials), Digest: load.Digest(data)}
}

func (table *materialTable) number(material int, field materialField) float64 {
	if slot, isTexture := mesh.SlotNamed(field.member); isTexture {
		return float64(table.firstTexture + table.places[material][slot])
	}
	value := memberValue(table.materials[material], field.member)
	if field.component >= len(value) { // the alpha of a colour that has none
		return 1
	}
	return min(max(value[field.component], -math.MaxFloat32), math.MaxFloat32)
}
