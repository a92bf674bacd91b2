package spec

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestModelAsSceneGetsALineToPaste(t *testing.T) {
	for _, name := range []string{"chair.glb", "chair, old #2 [low].glb"} {
		path := filepath.Join(t.TempDir(), name)
		if err := os.WriteFile(path, []byte("glTF\x02\x00\x00\x00"), 0o644); err != nil {
			t.Fatal(err)
		}
		_, line, _ := strings.Cut(modelAsScene(nil, path)[0].Hint, "pbr.yaml: ")
		scene, found := Parse("pbr.yaml", []byte(line+"\npasses: [{clear: {}}, present]"))
		if found.HasErrors() || scene.Meshes[0].Value.File.V != name {
			t.Errorf("%q: got %v", line, found)
		}
	}
}
