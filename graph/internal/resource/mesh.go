package resource

import (
	"cmp"

	"github.com/vkrun/vkrun/graph/internal/load"
	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/content/asset/mesh"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/spec"
)

// Mesh is a declared mesh. Its buffers are made as passes ask for them: see MeshPart.
type Mesh struct {
	Name string
	Pos  diag.Pos
	Data *load.Data // nil if it has an error
	Used bool

	HasBoxes bool           // and so no Data
	boxes    *plan.Resource // nil after an error
	bottom   *plan.Resource // its bottom level, made on first use
	isUnfit  bool           // it can have none, which has been reported

	attributes     []string       // the names of those that it offers
	materials      *materialTable // made on first use
	offered        map[string]func() Part
	parts          map[string]*plan.Resource
	textures       [mesh.Slots]int // how many images it has for each
	givesMaterials bool            // some draw takes something from them
}

func (t *Table) declareMesh(entry spec.Entry[spec.Mesh], data *load.Data) {
	source := entry.Value
	if source.Boxes.Written() || source.BoxBuffer.Written() {
		t.declareBoxes(entry)
		return
	}
	showsOrder := t.namedParts[entry.Name+"."+IndicesPart] || t.namedParts[entry.Name+"."+TriangleMaterialsPart]
	if data != nil && (showsOrder || t.traced[entry.Name]) { // every draw must then go by that one order
		data = data.InMaterialOrder()
	}
	m := &Mesh{Name: entry.Name, Pos: entry.Pos, Data: data, offered: map[string]func() Part{}, parts: map[string]*plan.Resource{}}
	t.meshes[entry.Name] = m
	t.log.Exclusive(diag.KeyAt("attributes", source.Attributes.Pos), diag.KeyAt("shape", source.Shape.Pos), diag.KeyAt("file", source.File.Pos))
	if source.Shape.V != "plane" && !source.Broken {
		t.log.Inapplicable("anything but shape: plane", diag.KeyAt("divisions", source.Divisions.Pos))
	}
	if !source.File.Written() {
		t.log.Inapplicable("a mesh that is not from a file", diag.KeyAt("node", cmp.Or(source.Node.Pos, source.NodeIndex.Pos)))
	}
	if data != nil {
		m.attributes = data.Mesh.Offers()
		m.offerIndices(PointsPart, data.Mesh.Points.Indices)
		m.offerIndices(LinesPart, data.Mesh.Lines.Indices)
		t.offerMaterials(m)
		t.offerMeshlets(m)
		for _, doubt := range data.Mesh.Doubts {
			t.log.Warnf(source.File.Pos, diag.Asset, "in the model %s, %s", entry.Name, doubt.Message).Hint = doubt.Hint
		}
	}
	if source.Attributes.Written() {
		t.log.Inapplicable("a mesh that lists its attributes", diag.KeyAt("fit", source.Fit.Pos))
	}
	switch {
	case source.Shape.Written() || source.File.Written():
		t.log.Inapplicable("a shape or a file", diag.KeyAt("indices", source.Indices.Pos))
	case !source.Attributes.Written() && !source.Broken:
		t.log.Errorf(entry.Pos, diag.MissingKey, "the mesh %s has no vertices", entry.Name).Hintf("add attributes, shape, file or boxes")
	}
}

// Models describes the meshes that come from files.
func (t *Table) Models(scene *spec.Scene) (models []plan.Model) {
	const farAway = 20 // from the origin, and further than the model is long
	anyNear := false
	for _, entry := range scene.Meshes {
		if m := t.meshes[entry.Name]; m != nil && m.Data != nil && entry.Value.File.Written() {
			bounds := m.Data.Mesh.Bounds
			isFar := !m.Data.Mesh.Fitted && bounds.Distance() > max(farAway, bounds.LongestSide())
			models = append(models, plan.Model{
				Name:           m.Name,
				Mesh:           m.Data.Mesh,
				MayBeUnseen:    isFar && !entry.Value.Fit.Written(),
				GivesMaterials: m.givesMaterials,
				Animations:     m.Data.Animations,
				Rig:            m.Data.Rig,
			})
			anyNear = anyNear || !isFar
		}
	}
	for i := range models { // beside a near model, a far one is likely a part of the same place
		models[i].MayBeUnseen = models[i].MayBeUnseen && !anyNear
	}
	return models
}

// Mesh returns the mesh of that name, or nil.
func (t *Table) Mesh(name string) *Mesh { return t.meshes[name] }

// UseMesh finds a mesh for a draw. It is nil after an error.
func (t *Table) UseMesh(name spec.Value[string]) *Mesh {
	m := t.meshes[name.V]
	if m == nil {
		t.reportName(name, meshKind)
		return nil
	}
	m.Used = true
	if m.HasBoxes {
		t.log.Errorf(name.Pos, diag.WrongKind, "%s is a mesh of boxes, which only rays can hit", m.Name).
			Hintf("put it in an acceleration structure; to see the boxes, draw a cube for each")
		return nil
	}
	return m
}
