package spec

import (
	"path/filepath"
	"strconv"
	"strings"

	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/content/asset"
)

// modelAsScene returns the error for a model that is given in place of a scene, or nil.
func modelAsScene(from *Files, path string) (found Diagnostics) {
	start := from.Start(path)
	format := asset.ModelFormat(path, start)
	if format == "" || start == nil {
		return nil
	}
	first := ""
	name := filepath.Base(path)
	if format != asset.GLTF && format != asset.OBJ {
		first = asset.UnreadModel(format).Hint + "; then "
		name = "OUT.glb"
	}
	if strings.ContainsAny(name, ",:#[]{}&*!|>'\"%@`?") { // which mean something in YAML
		name = strconv.Quote(name)
	}
	found.Errorf(diag.Start(path), diag.WrongKind, "this is a model (%s), not a scene", format).
		Hintf(`%sto show it, run "vkrun init pbr" in its folder, and name it in pbr.yaml: meshes: {model: {file: %s, fit: true}}`, first, name)
	return found
}
