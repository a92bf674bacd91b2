package resource

// The tables through which vkrun/hit.glsl finds the surface that a ray has hit. The structs there have these layouts.

import (
	"cmp"
	"encoding/binary"
	"fmt"
	"math"
	"slices"

	"github.com/vkrun/vkrun/graph/internal/load"
	"github.com/vkrun/vkrun/internal/content/asset/mesh"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/shader/element"
)

// HitTables describes the meshes of one top level.
type HitTables struct {
	Instances, Meshes, Materials *plan.Resource
	Textures                     []HitTexture // never empty, as an array of descriptors cannot be
}

// HitTexture is an element of the array of textures.
type HitTexture struct {
	Image   *plan.Resource
	Sampler mesh.Sampler
}

type hitTableWriter struct {
	table             *Table
	meshes, materials []byte
	materialCount     int
	addresses         []plan.Address // in meshes
	textures          []HitTexture
	texturePlaces     map[HitTexture]int
}

// HitTables returns those of a top level, and makes them the first time.
func (t *Table) HitTables(top *plan.Resource) *HitTables {
	details := t.details[top]
	if details.hitTables != nil {
		return details.hitTables
	}
	w := &hitTableWriter{table: t, texturePlaces: map[HitTexture]int{}}
	var meshOfInstance []uint32
	places := map[string]uint32{}
	for _, instance := range top.Structure.Instances {
		if _, isListed := places[instance.Mesh]; !isListed {
			places[instance.Mesh] = uint32(len(places))
			w.addMesh(t.meshes[instance.Mesh])
		}
		meshOfInstance = append(meshOfInstance, places[instance.Mesh])
	}
	if len(places) == 0 { // no buffer can be empty
		meshOfInstance = []uint32{0}
		w.addMesh(&Mesh{})
	}
	if w.textures == nil {
		anyMesh := &Mesh{Name: top.Name, Pos: top.Pos}
		w.textures = []HitTexture{{Image: t.MaterialTexture(anyMesh, mesh.Plain(), mesh.BaseColor)}}
	}
	instances := t.hitTable(top, "instances", load.BytesOf(meshOfInstance), nil)
	if w.addresses == nil { // no triangle can be hit, but a shader that follows addresses must have one
		w.addresses = []plan.Address{{Buffer: instances}}
	}
	details.hitTables = &HitTables{
		Instances: instances,
		Meshes:    t.hitTable(top, "meshes", w.meshes, w.addresses),
		Materials: t.hitTable(top, "materials", w.materials, nil),
		Textures:  w.textures,
	}
	return details.hitTables
}

func (t *Table) hitTable(top *plan.Resource, name string, data []byte, addresses []plan.Address) *plan.Resource {
	r := newBuffer(fmt.Sprintf("%s (%s)", top.Name, name), top.Pos)
	r.IsMeshPart = true
	r.Data = data
	r.Bytes = uint64(len(data))
	r.Addresses = addresses
	words := element.Named("uint")
	r.Elements = plan.Elements{Type: words, Layout: element.Plain(words)}
	contents := slices.Clone(data)
	for _, address := range addresses {
		address.Buffer.BufferUsage |= vk.BufferUsageShaderDeviceAddress
		t.details[address.Buffer].Addressed = true
		contents = fmt.Appendf(contents, "%d %q", address.Offset, address.Buffer.Name)
	}
	return t.add(r, &Details{Digest: load.Digest(contents)})
}

// addMesh adds a VkrunMesh, and its materials. A mesh of boxes has no attributes.
func (w *hitTableWriter) addMesh(m *Mesh) {
	materials := []*mesh.Material{mesh.Plain()}
	var indices, triangleMaterials *plan.Resource
	var lastTriangle, lastVertex int
	if m.Data != nil {
		lastVertex = m.Data.Mesh.Vertices - 1
		lastTriangle = cmp.Or(len(m.Data.Mesh.Indices), m.Data.Mesh.Vertices)/3 - 1
		materials = m.Data.Mesh.Materials()
		w.table.ReportMaterialFaults(m)
		if len(m.Data.Mesh.Indices) > 0 {
			indices = w.table.MeshPart(m, IndicesPart)
		}
	}
	if len(materials) > 1 {
		triangleMaterials = w.table.MeshPart(m, TriangleMaterialsPart)
	}
	positions := w.attribute(m, "position")
	normals := w.attribute(m, "normal")
	colors := w.attribute(m, "color")
	var tangents *plan.Resource
	if slices.ContainsFunc(materials, func(material *mesh.Material) bool { return material.Maps[mesh.Normal] != nil }) {
		tangents = w.attribute(m, "tangent")
	}
	w.addAddresses(positions, normals, tangents, colors)
	uvs := w.attribute(m, "uv")
	for slot := range mesh.Slots {
		if m.Data != nil && m.Data.Mesh.Parts != nil {
			w.addAddresses(w.attribute(m, slot.UVName()))
		} else {
			w.addAddresses(uvs)
		}
	}
	w.addAddresses(indices, triangleMaterials)
	for _, buffer := range []*plan.Resource{positions, normals, tangents, colors, uvs, indices, triangleMaterials} {
		w.meshes = binary.LittleEndian.AppendUint32(w.meshes, numbersInElement(buffer))
	}
	for _, number := range []int{w.materialCount, lastTriangle, lastVertex} {
		w.meshes = binary.LittleEndian.AppendUint32(w.meshes, uint32(number))
	}
	for _, material := range materials {
		w.addMaterial(m, material)
	}
}

// attribute returns nil unless the mesh has it, as floats.
func (w *hitTableWriter) attribute(m *Mesh, name string) *plan.Resource {
	if r := w.table.MeshPart(m, name); r != nil && r.Elements.Type.IsFloat() {
		return r
	}
	return nil
}

func numbersInElement(buffer *plan.Resource) uint32 {
	if buffer == nil {
		return 0
	}
	return uint32(buffer.Elements.Layout.Stride / 4)
}

func (w *hitTableWriter) addAddresses(buffers ...*plan.Resource) {
	for _, buffer := range buffers {
		if buffer != nil {
			w.addresses = append(w.addresses, plan.Address{Offset: len(w.meshes), Buffer: buffer})
		}
		w.meshes = binary.LittleEndian.AppendUint64(w.meshes, 0)
	}
}

// addMaterial adds a VkrunMaterial.
func (w *hitTableWriter) addMaterial(m *Mesh, material *mesh.Material) {
	add := func(word uint32) { w.materials = binary.LittleEndian.AppendUint32(w.materials, word) }
	for _, name := range []string{"base_color", "emissive", "metallic", "roughness", "normal_scale", "occlusion_strength", "alpha_cutoff"} {
		for _, number := range material.Uniform(name) {
			add(math.Float32bits(float32(min(max(number, -math.MaxFloat32), math.MaxFloat32))))
		}
	}
	for _, flag := range []bool{material.Blends, material.Unlit, material.DoubleSided} {
		add(uint32(vk.Bool(flag)))
	}
	for slot := range mesh.Slots {
		add(uint32(w.placeOfTexture(m, material, slot)))
	}
	w.materialCount++
}

// placeOfTexture returns -1 if the material has no such texture, or that could not be read.
func (w *hitTableWriter) placeOfTexture(m *Mesh, material *mesh.Material, slot mesh.Slot) int {
	used := material.Maps[slot]
	if used == nil || m.Data.Maps[used.Source] == nil {
		return -1
	}
	texture := HitTexture{w.table.MaterialTexture(m, material, slot), used.Sampler}
	if _, isListed := w.texturePlaces[texture]; !isListed {
		w.texturePlaces[texture] = len(w.textures)
		w.textures = append(w.textures, texture)
	}
	return w.texturePlaces[texture]
}
