package gltf

// Which extensions are read, which a model can be shown without, and which refuse it.

import (
	"encoding/json"
	"slices"
	"strings"

	"github.com/vkrun/vkrun/internal/content/asset"
)

const (
	specularGlossiness = "KHR_materials_pbrSpecularGlossiness"
	emissiveStrength   = "KHR_materials_emissive_strength"
	unlit              = "KHR_materials_unlit"
	draco              = "KHR_draco_mesh_compression"
)

// mostNamed bounds the extensions that one list names for the user.
const mostNamed = 32

func isRead(extension string) bool {
	switch extension {
	case specularGlossiness, emissiveStrength, unlit, "KHR_mesh_quantization", "KHR_texture_transform",
		"KHR_node_visibility", "EXT_mesh_gpu_instancing", "EXT_texture_webp", "MSFT_texture_dds":
		return true
	}
	return false
}

// onlyAdds reports whether the shapes and the textures are whole without an extension:
// it adds lights, a layer of a material, behaviour or metadata.
func onlyAdds(extension string) bool {
	return slices.ContainsFunc([]string{
		"KHR_lights_", "EXT_lights_", "KHR_materials_", "EXT_materials_", "ADOBE_materials_", "KHR_xmp",
		"KHR_animation_pointer", "KHR_node_hoverability", "KHR_node_selectability",
	}, func(prefix string) bool { return strings.HasPrefix(extension, prefix) })
}

func (f *File) checkExtensions() error {
	lacking := slices.DeleteFunc(slices.Clone(f.doc.ExtensionsRequired), func(name string) bool { return isRead(name) || onlyAdds(name) })
	if len(lacking) > 0 {
		return lacks(lacking...)
	}
	f.requiresGlossy = slices.Contains(f.doc.ExtensionsRequired, specularGlossiness)
	var used []string
	_ = json.Unmarshal(f.doc.ExtensionsUsed, &used) // a damaged list changes nothing that is drawn
	f.ignored = unread(append(used, f.doc.ExtensionsRequired...))
	return nil
}

// unread returns those of the extensions that vkrun ignores, in order.
func unread(extensions []string) (names []string) {
	for _, name := range extensions {
		name = name[:min(len(name), 80)]
		if len(names) < mostNamed && name != "" && !isRead(name) && !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	slices.Sort(names)
	return names
}

func lacks(extensions ...string) error {
	hint := "export the model without it"
	switch extensions[0] {
	case draco, "EXT_meshopt_compression", "KHR_meshopt_compression":
		hint = `export the model without compression, or unpack it with "npx @gltf-transform/cli copy IN OUT.glb"`
	case "KHR_texture_basisu":
		hint = `export the model with PNG or JPEG textures, or unpack them with "npx @gltf-transform/cli ktxdecompress IN OUT.glb", ` +
			`which runs ktx. ` + asset.WhereKTXIs
	}
	return asset.Errorf(hint, "it requires %.200q, an extension that vkrun lacks", strings.Join(extensions, ", "))
}

// extensions is those of one object, still as JSON.
type extensions map[string]json.RawMessage

// read decodes one, and reports whether the object has it.
func (e extensions) read(name string, into any, user place) (bool, error) {
	text, ok := e[name]
	if !ok || string(text) == "null" {
		return false, nil
	}
	if err := json.Unmarshal(text, into); err != nil {
		return false, mistyped(err, "the "+name+" of "+user.String())
	}
	return true, nil
}

// letsLightThrough returns the extension by which a material is glass or the like, or "".
func (e extensions) letsLightThrough() string {
	for _, name := range []string{"KHR_materials_transmission", "ADOBE_materials_thin_transparency"} {
		var layer struct{ TransmissionFactor *float64 }
		fallback := 0.0
		if strings.HasPrefix(name, "ADOBE") {
			fallback = 1
		}
		if json.Unmarshal(e[name], &layer) == nil && valueOr(layer.TransmissionFactor, fallback) > 0 {
			return name
		}
	}
	return ""
}
