package spec

import (
	"os"
	"path/filepath"
	"slices"
	"testing"
)

func FuzzParse(f *testing.F) {
	invalid, _ := filepath.Glob("testdata/invalid/*.yaml")
	examples, _ := filepath.Glob("../examples/*.yaml")
	scenes, _ := filepath.Glob("../internal/tool/suite/testdata/scenes/*.yaml")
	for _, path := range slices.Concat(invalid, examples, scenes) {
		data, _ := os.ReadFile(path)
		f.Add(data)
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		scene, found := Parse("testdata/invalid/scene.yaml", data)
		if (scene == nil || scene.Broken) != found.HasErrors() {
			t.Errorf("the scene is %v with the findings %v", scene, found)
		}
		for _, d := range found {
			if d.Line < 1 || d.Column < 1 || d.Message == "" || d.Message == unexplained || d.Hint == "" {
				t.Errorf("no place, cause or fix: %#v", d)
			}
		}
	})
}
