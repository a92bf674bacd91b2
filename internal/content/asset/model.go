package asset

import (
	"bytes"
	"path/filepath"
	"strings"
)

// The formats of model that vkrun reads.
const (
	GLTF = "glTF"
	OBJ  = "OBJ"
)

// ModelFormat names the format of a model, whether vkrun reads it or not, from the start of the file or else from
// its name. It returns "" for a file that shows no sign of being a model.
func ModelFormat(path string, start []byte) string {
	for _, known := range [...]struct{ signature, format string }{
		{"glTF\x01\x00", GLTF}, {"glTF\x02\x00", GLTF}, {"ply\n", "PLY"}, {"ply\r", "PLY"}, {"Kaydara FBX Binary", "FBX"}, {"; FBX", "FBX"},
		{"BLENDER", "Blender"}, {"PXR-USDC", "USD"}, {"#usda", "USD"},
	} {
		if bytes.HasPrefix(start, []byte(known.signature)) {
			return known.format
		}
	}
	if bytes.HasPrefix(start, []byte("solid")) && bytes.Contains(start[:min(len(start), 512)], []byte("facet normal")) {
		return "STL"
	}
	switch extension := strings.ToLower(filepath.Ext(path)); extension {
	case ".gltf", ".glb", ".vrm":
		return GLTF
	case ".obj", ".ply", ".stl", ".fbx", ".3ds", ".3mf":
		return strings.ToUpper(extension[1:])
	case ".dae":
		return "COLLADA"
	case ".blend":
		return "Blender"
	case ".usd", ".usda", ".usdc", ".usdz":
		return "USD"
	}
	return ""
}

// UnreadModel returns the refusal of a format of model that vkrun does not read.
func UnreadModel(format string) *Error {
	return Errorf(`convert it to glTF, with Blender or "assimp export IN OUT.glb"`,
		"it is in the %s format, and vkrun reads only glTF and OBJ models", format)
}
