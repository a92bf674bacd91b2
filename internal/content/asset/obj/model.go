package obj

// Joins an OBJ's faces to the materials of its MTL files.

import (
	"cmp"
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/vkrun/vkrun/internal/base/limit"
	"github.com/vkrun/vkrun/internal/content/asset/mesh"
)

// Model is an OBJ file, whose materials are only names.
type Model struct {
	Libraries []string // what each mtllib statement gives: one path, or several with spaces between

	geometry *mesh.Mesh
	runs     []run
	hasUVs   bool
}

// run is the faces from one usemtl statement to the next.
type run struct {
	material string
	first    int // index
}

func (m *Model) addLibrary(text string) {
	if before, _, _ := strings.Cut(text, "#"); strings.EqualFold(path.Ext(strings.Trim(before, "\" \t")), ".mtl") {
		text = before
	}
	name := strings.ReplaceAll(strings.Trim(withoutComment(text), `"`), `\`, "/")
	if name != "" && len(m.Libraries) < limit.MaterialFiles && !slices.Contains(m.Libraries, name) {
		m.Libraries = append(m.Libraries, name)
	}
}

// useMaterial gives a material to the faces from that index on.
func (m *Model) useMaterial(name string, first int) {
	if last := &m.runs[len(m.runs)-1]; last.first == first {
		last.material = name
	} else if last.material != name {
		m.runs = append(m.runs, run{name, first})
	}
}

// Mesh returns the faces with their materials, and the first name that no library defines. Those names get a plain material.
func (m *Model) Mesh(libraries []*Library) (result *mesh.Mesh, undefined string) {
	defined := map[string]*mesh.Material{}
	plain := mesh.Plain()
	for _, library := range libraries {
		for name, material := range library.Materials {
			defined[name] = cmp.Or(defined[name], material)
		}
	}
	// Words after a # are a part of the name where both files have them, and else a comment.
	bare := func(name string) string {
		name, _, _ = strings.Cut(name, "#")
		return strings.TrimSpace(name)
	}
	commented := map[string]*mesh.Material{}
	for _, name := range slices.Sorted(maps.Keys(defined)) {
		if short := bare(name); short != "" {
			commented[short] = cmp.Or(commented[short], defined[name])
		}
	}
	var order []*mesh.Material
	ranges := map[*mesh.Material][][]uint32{}
	all := m.geometry.Indices
	for i, r := range m.runs {
		end := len(all)
		if i+1 < len(m.runs) {
			end = m.runs[i+1].first
		}
		if end == r.first {
			continue
		}
		material := cmp.Or(defined[r.material], defined[bare(r.material)], commented[r.material], plain)
		if material == plain {
			undefined = cmp.Or(undefined, r.material)
		}
		if ranges[material] == nil {
			order = append(order, material)
		}
		ranges[material] = append(ranges[material], all[r.first:end])
	}
	slices.SortStableFunc(order, mesh.BlendedLast)

	joined := *m.geometry
	joined.ByMaterial = make([]uint32, 0, len(all))
	for _, material := range order {
		first := len(joined.ByMaterial)
		for _, indices := range ranges[material] {
			joined.ByMaterial = append(joined.ByMaterial, indices...)
		}
		if !m.hasUVs && material.Maps != [mesh.Slots]*mesh.Map{} {
			material = new(*material) // other models may share the library
			material.Doubts = slices.Clip(material.Doubts)
			material.Doubt(mesh.AddCoordinates, `has textures, but the model has no coordinates for them ("vt" lines)`)
		}
		joined.Parts = append(joined.Parts, mesh.Part{First: first, Count: len(joined.ByMaterial) - first, Material: material})
	}
	transformUVs(&joined)
	if slices.Equal(joined.ByMaterial, all) {
		joined.ByMaterial = nil
	}
	return &joined, undefined
}

// transformUVs gives vertices of their own to the parts whose textures are scaled or moved,
// since other parts may share them, and a draw that ignores materials takes the file's coordinates.
func transformUVs(m *mesh.Mesh) {
	shared := true // the attributes are still the model's
	for _, part := range m.Parts {
		mapping := part.Material.MainMapping()
		if mapping == mesh.Untransformed(0) {
			continue
		}
		if shared {
			m.Attributes = slices.Clone(m.Attributes)
			shared = false
			for i := range m.Attributes {
				m.Attributes[i].Data = slices.Clip(m.Attributes[i].Data)
			}
		}
		copies := map[uint32]uint32{}
		indices := m.ByMaterial[part.First:][:part.Count]
		for i, vertex := range indices {
			if _, ok := copies[vertex]; !ok {
				copies[vertex] = uint32(m.Vertices)
				m.Vertices++
				for k := range m.Attributes {
					value := m.Attributes[k].At(vertex)
					if k == mesh.UVs {
						value = mapping.Apply(value[0], value[1])
					}
					m.Attributes[k].Add(value)
				}
			}
			indices[i] = copies[vertex]
		}
	}
}
