package resource

// Acceleration structures: the top levels that the scene declares, and a bottom level for each mesh that is in one.

import (
	"cmp"
	"slices"

	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/content/asset/mesh"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/spec"
)

func newStructure(name string, at diag.Pos, level vk.AccelerationStructureTypeKHR) *plan.Resource {
	return &plan.Resource{
		Kind:        plan.StructureKind,
		Name:        name,
		Pos:         at,
		Persistent:  true,
		Image:       plan.Image{Levels: 1, Layers: 1},
		BufferUsage: vk.BufferUsageAccelerationStructureStorageKHR | vk.BufferUsageStorageBuffer | vk.BufferUsageShaderDeviceAddress,
		Structure:   &plan.Structure{Type: level, Flags: vk.BuildAccelerationStructurePreferFastTraceKHR},
	}
}

// IsStructure reports whether the scene declares an acceleration structure of that name.
func (t *Table) IsStructure(name string) bool {
	return t.named[name] != nil && t.named[name].IsStructure()
}

func (t *Table) declareStructure(entry spec.Entry[spec.Structure]) {
	details := &Details{Invalid: entry.Value.Broken}
	r := newStructure(entry.Name, entry.Pos, vk.AccelerationStructureTypeTopLevelKHR)
	top := r.Structure
	listed := map[*plan.Resource]bool{}
	for i, source := range entry.Value.Instances {
		bottom := t.bottomOf(source, entry.Value.Broken)
		if bottom == nil {
			details.Invalid = true
			continue
		}
		top.Instances = append(top.Instances, instanceOf(source, i, bottom))
		if !listed[bottom] {
			listed[bottom] = true
			top.Bottoms = append(top.Bottoms, bottom)
		}
	}
	t.add(r, details)
}

func instanceOf(source spec.StructureInstance, place int, bottom *plan.Resource) plan.Instance {
	instance := plan.Instance{
		Pos:         source.Pos,
		HitGroupPos: cmp.Or(source.HitGroup.Pos, source.Pos),
		Mesh:        source.Mesh.V,
		Bottom:      bottom,
		Index:       uint32(source.Index.Or(place)),
		HitGroup:    uint32(source.HitGroup.V),
		Mask:        uint8(source.Mask.Or(0xff)),
	}
	if source.Opaque.V {
		instance.Flags = vk.GeometryInstanceForceOpaqueKHR
	} else if source.Opaque.Written() {
		instance.Flags = vk.GeometryInstanceForceNoOpaqueKHR
	}
	return instance
}

// bottomOf returns the bottom level of an instance's mesh, and makes it the first time. It is nil after an error.
func (t *Table) bottomOf(source spec.StructureInstance, structureIsBroken bool) *plan.Resource {
	if !source.Mesh.Written() {
		if !structureIsBroken {
			t.log.Errorf(source.Pos, diag.MissingKey, "this instance has no mesh").Hintf("add mesh: NAME")
		}
		return nil
	}
	m := t.meshes[source.Mesh.V]
	if m == nil {
		t.reportName(source.Mesh, meshKind)
		return nil
	}
	m.Used = true
	if m.bottom != nil || m.isUnfit {
		return m.bottom
	}
	var geometries []plan.Geometry
	if m.boxes != nil {
		geometries = m.boxGeometries()
	} else if m.Data != nil {
		geometries = t.trianglesOf(m, source.Mesh.Pos)
	}
	if geometries == nil {
		m.isUnfit = true
		return nil
	}
	m.bottom = newStructure(m.Name+" (bottom level)", m.Pos, vk.AccelerationStructureTypeBottomLevelKHR)
	m.bottom.IsMeshPart = true
	m.bottom.Structure.Geometries = geometries
	return t.add(m.bottom, &Details{})
}

// trianglesOf returns nil after an error.
func (t *Table) trianglesOf(m *Mesh, at diag.Pos) []plan.Geometry {
	data := m.Data.Mesh
	corners := cmp.Or(len(data.Indices), data.Vertices)
	i := slices.IndexFunc(data.Attributes, func(a mesh.Attribute) bool { return a.Name == "position" })
	switch {
	case i < 0 || data.Attributes[i].Components < 2:
		t.log.Errorf(at, diag.Interface, "rays need the attribute position, of 2 to 4 numbers, and the mesh %s has none", m.Name).
			Hintf("give it position: [[x, y, z], ...]")
		return nil
	case m.Data.HasRestarts || corners%3 != 0:
		t.log.Errorf(at, diag.BadValue, "rays take a list of triangles, and the %d corners of the mesh %s are not one", corners, m.Name).
			Hintf("give it three vertices or indices for each triangle, and no index that restarts a strip")
		return nil
	case len(data.Indices) == 0 && len(data.Points.Indices)+len(data.Lines.Indices) > 0:
		t.log.Errorf(at, diag.BadValue, "the model %s has only points or lines, which no ray can hit", m.Name).
			Hintf("use a model with triangles, or a mesh of boxes")
		return nil
	}
	positions := data.Attributes[i]
	g := plan.Geometry{
		Type:       vk.GeometryTypeTrianglesKHR,
		Flags:      vk.GeometryOpaqueKHR,
		Primitives: uint32(corners / 3),
		Data:       t.MeshPart(m, positions.Name),
		Stride:     uint64(4 * positions.Components),
		Format:     vk.FormatR32G32B32Sfloat, // every device with acceleration structures takes this and the one below
		Vertices:   uint32(data.Vertices),
	}
	if numbers := g.Data.Elements.Type; !numbers.IsFloat() {
		t.log.Errorf(at, diag.Interface, "rays need positions that are floats, and a shader takes %s for %ss", g.Data.Name, numbers).
			Hintf("declare floats in that shader")
		return nil
	}
	if positions.Components == 2 {
		g.Format = vk.FormatR32G32Sfloat
	}
	if len(data.Indices) > 0 {
		g.Indices = t.MeshPart(m, IndicesPart)
	}
	if slices.ContainsFunc(data.Parts, isSeeThrough) {
		g.Flags = vk.GeometryNoDuplicateAnyHitInvocationKHR
	}
	return []plan.Geometry{g}
}
