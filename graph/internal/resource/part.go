package resource

// The buffers of a mesh, which a scene names as MESH.PART. Each is made when something first asks for it.

import (
	"maps"
	"slices"
	"strings"

	"github.com/vkrun/vkrun/graph/internal/load"
	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/content/asset/mesh"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/shader/element"
	"github.com/vkrun/vkrun/internal/shader/spirv"
	"github.com/vkrun/vkrun/spec"
)

// The names of a mesh's index buffers.
const (
	IndicesPart = "indices"
	PointsPart  = load.PointsPart
	LinesPart   = load.LinesPart
)

// Part is what a buffer of a mesh starts with.
type Part struct {
	Data   []byte // which is never changed, so it may be the mesh's own memory
	Type   element.Type
	Layout element.Layout // over and count() go by its elements
	Count  int            // of those, if Data is padded with more
	Digest string         // of whatever decides Data, beside the mesh and the Type
}

// Packed returns a part whose elements are that many 32-bit numbers each, with nothing between them.
func Packed(data []byte, scalar spirv.Scalar, components int) Part {
	numbers := element.Type{Scalar: scalar, Bits: 32}
	layout := element.Plain(numbers)
	layout.Element.Rows = components
	layout.Stride *= components
	return Part{Data: data, Type: numbers, Layout: layout}
}

// Offer lets the scene name one more part of the mesh. An attribute of that name comes first.
func (m *Mesh) Offer(name string, contents func() Part) { m.offered[name] = contents }

// Made returns the part of that name if something has asked for it, and else nil.
func (m *Mesh) Made(name string) *plan.Resource { return m.parts[name] }

func (m *Mesh) offerIndices(name string, indices []uint32) {
	if len(indices) > 0 {
		m.Offer(name, func() Part { return Packed(load.BytesOf(indices), spirv.Uint, 1) })
	}
}

// MeshPart returns MESH.NAME: an attribute, the indices, or a part that was offered. It is nil if the mesh has none such.
func (t *Table) MeshPart(m *Mesh, name string) *plan.Resource {
	switch {
	case m.HasBoxes && name == boxesPart:
		return m.boxes
	case m.Data == nil:
		return nil
	case name == IndicesPart && len(m.Data.Mesh.Indices) > 0:
		return t.DerivedPart(m, name, func() Part { return Packed(load.BytesOf(m.Data.Mesh.Indices), spirv.Uint, 1) })
	case slices.Contains(m.attributes, name):
		return t.attributePart(m, m.Data.Attribute(name))
	case m.offered[name] != nil:
		return t.DerivedPart(m, name, m.offered[name])
	}
	return nil
}

// DerivedPart returns a buffer that belongs to a mesh, and makes it the first time. The scene can name it only if it is offered.
func (t *Table) DerivedPart(m *Mesh, name string, contents func() Part) *plan.Resource {
	if known := m.parts[name]; known != nil {
		return known
	}
	part := contents()
	r := newBuffer(m.Name+"."+name, m.Pos)
	r.IsMeshPart = true
	r.Data = part.Data
	r.Bytes = uint64(len(part.Data))
	r.Elements = plan.Elements{Type: part.Type, Layout: part.Layout, Declared: true, Count: part.Count}
	if part.Count == 0 {
		r.Elements.Count = part.Layout.Count(len(part.Data))
	}
	m.parts[name] = t.add(r, &Details{Digest: partDigest(m, part), Typed: true, Counted: true})
	t.checkPacking(r)
	return r
}

func partDigest(m *Mesh, part Part) string { return m.Data.Digest + part.Type.String() + part.Digest }

func (t *Table) attributePart(m *Mesh, attribute mesh.Attribute) *plan.Resource {
	name := attribute.Name
	if name == IndicesPart && len(m.Data.Mesh.Indices) > 0 {
		name += ".attribute"
	}
	return t.DerivedPart(m, name, func() Part {
		scalar := t.scalarOf(m, attribute)
		return Packed(m.Data.Pack(attribute, scalar.String()), scalar, attribute.Components)
	})
}

// scalarOf returns what an attribute is stored as. Whole numbers that the scene lists are integers if its shaders take them so.
func (t *Table) scalarOf(m *Mesh, attribute mesh.Attribute) spirv.Scalar {
	scalar, isSeen := t.blocks.PartScalars[m.Name+"."+attribute.Name]
	if !isSeen || scalar == spirv.Float || m.Data.Mesh.HasMaterials() {
		return spirv.Float
	}
	for _, number := range attribute.Data {
		if _, fits := load.ElementBits(scalar.String(), float64(number)); !fits {
			return spirv.Float
		}
	}
	return scalar
}

// VertexBuffer returns what feeds an attribute to an input of that type. That is the attribute's own buffer, unless one of the
// two is floats and the other integers. It is then a converted copy.
func (t *Table) VertexBuffer(m *Mesh, attribute mesh.Attribute, scalar spirv.Scalar) *plan.Resource {
	original := t.attributePart(m, attribute)
	if original.Elements.Type.IsFloat() == (scalar == spirv.Float) {
		return original
	}
	converted := t.DerivedPart(m, attribute.Name+"."+scalar.String(), func() Part {
		return Packed(m.Data.Pack(attribute, scalar.String()), scalar, attribute.Components)
	})
	t.Originals[converted] = original
	return converted
}

// checkPacking warns of a block whose elements cut across a part's, as those of an array of vec3 do.
func (t *Table) checkPacking(r *plan.Resource) {
	packed := r.Elements.Layout
	for _, seen := range t.blocks.OfParts[r.Name] {
		stride := seen.Layout.Stride
		isPadded := seen.Layout.Element.Size() < stride
		cutsAcross := stride%packed.Stride != 0 && packed.Stride%stride != 0
		isTheShaders := packed.Name != "" || packed.Element.Members != nil
		if !isTheShaders && seen.Layout.Length != 1 && (isPadded || cutsAcross) {
			t.log.Warnf(seen.At, diag.Interface, "%s has one %s every %d bytes, and the shader's array has one %s every %d",
				r.Name, packed.Element, packed.Stride, seen.Layout.Element, stride).
				Hintf("declare an array of %s, or give the block layout(scalar), from GL_EXT_scalar_block_layout", r.Elements.Type)
		}
	}
}

// splitPart returns the mesh that a name such as ship.position starts with, or nil, and the rest of the name.
func (t *Table) splitPart(name string) (*Mesh, string) {
	for end := strings.LastIndexByte(name, '.'); end > 0; end = strings.LastIndexByte(name[:end], '.') {
		if m := t.meshes[name[:end]]; m != nil {
			return m, name[end+1:]
		}
	}
	return nil, ""
}

// reportPart reports a part that a mesh does not have.
func (t *Table) reportPart(name spec.Value[string], m *Mesh, part string) {
	if m.hasError() {
		return
	}
	if m.HasBoxes {
		t.log.Errorf(name.Pos, diag.UnknownName, "the mesh %s has no part %q", m.Name, part).Hintf("it has only %s.%s", m.Name, boxesPart)
		return
	}
	if part == load.TexturesPart {
		t.log.Errorf(name.Pos, diag.WrongKind, "%s is an array of textures, which only a shader's array of sampled images takes", name.V).
			Hintf("bind it to an array such as sampler2D textures[]")
		return
	}
	parts := slices.Concat(m.attributes, slices.Sorted(maps.Keys(m.offered)), []string{load.TexturesPart})
	if len(m.Data.Mesh.Indices) > 0 {
		parts = append(parts, IndicesPart)
	}
	t.log.Errorf(name.Pos, diag.UnknownName, "the mesh %s has no part %q", m.Name, part).Suggest(part, "parts", parts)
}
