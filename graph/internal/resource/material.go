package resource

// The images of models' materials, which are declared as draws ask for them.

import (
	"fmt"

	"github.com/vkrun/vkrun/graph/internal/load"
	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/content/asset/mesh"
	"github.com/vkrun/vkrun/internal/content/asset/texture"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/spec"
)

// materialImage tells apart the images of materials. Models that have the same picture share one.
type materialImage struct {
	digest string
	srgb   bool
}

// MaterialTexture returns the image for one of a material's textures, which is neutral if the material lacks that.
func (t *Table) MaterialTexture(m *Mesh, material *mesh.Material, slot mesh.Slot) *plan.Resource {
	var data *load.Data
	if used := material.Maps[slot]; used != nil {
		data = m.Data.Maps[used.Source]
	}
	name := fmt.Sprintf("%s.%s.%d", m.Name, slot.TextureName(), m.textures[slot])
	srgb := slot.IsSRGB()
	if data == nil {
		data = neutralTexture(slot)
		srgb = false
		name = data.Digest
	}
	key := materialImage{data.Digest, srgb}
	if known := t.materialImages[key]; known != nil {
		return known
	}
	image := spec.Image{File: spec.Value[string]{V: name, Pos: m.Pos}, Mips: spec.Value[spec.Mips]{V: spec.AllMips, Pos: m.Pos}}
	numeric := data.Texture.Format.Numeric()
	if numeric == vk.Srgb || numeric == vk.Unorm && (srgb || !data.Texture.IsDeep()) { // the slot decides, whatever the file says
		image.Formats = spec.Value[[]string]{V: []string{"unorm"}, Pos: m.Pos}
		if srgb {
			image.Formats.V[0] = "srgb"
		}
		if data.Texture.Format.Info().Compressed && texture.WithCurve(data.Texture.Format, srgb) == vk.FormatUndefined {
			image.Formats = spec.Value[[]string]{}
		}
	}
	if name != data.Digest {
		m.textures[slot]++
	}
	r := &plan.Resource{Kind: plan.ImageKind, Name: name, Pos: m.Pos, IsMeshPart: true}
	t.declareImage(r, image, data)
	t.materialImages[key] = r
	return r
}

// neutralTexture returns a texel that leaves a material's factors as they are. Its digest is its name.
func neutralTexture(slot mesh.Slot) *load.Data {
	if slot == mesh.Normal { // in half floats, since no byte means exactly 0.5
		return &load.Data{
			Digest:  "(flat normals)",
			Texture: texture.Flat(vk.FormatR16G16B16A16Sfloat, 1, 1, []byte{0, 0x38, 0, 0x38, 0, 0x3c, 0, 0x3c}),
		}
	}
	return &load.Data{Digest: "(white)", Texture: texture.Flat(vk.FormatR8G8B8A8Unorm, 1, 1, []byte{0xff, 0xff, 0xff, 0xff})}
}

// ReportMaterialFaults warns of what could not be read of a model's materials. Only a draw that takes something from them has cause to.
func (t *Table) ReportMaterialFaults(m *Mesh) {
	if m.givesMaterials {
		return
	}
	m.givesMaterials = true
	for _, fault := range m.Data.MaterialFaults {
		t.log.Warnf(fault.Pos, fault.Code, "%s", fault.Message).Hint = fault.Hint
	}
	hinted := map[string]bool{} // one material stands for all that have the same fault
	for _, part := range m.Data.Mesh.Parts {
		for _, doubt := range part.Material.Doubts {
			if !hinted[doubt.Hint] {
				t.log.Warnf(m.Pos, diag.Asset, "the material %.60q of %s %s", part.Material.Name, m.Name, doubt.Message).Hint = doubt.Hint
			}
			hinted[doubt.Hint] = true
		}
	}
}
