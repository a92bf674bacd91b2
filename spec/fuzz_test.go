package spec

import (
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/vkrun/vkrun/internal/base/files"
	"github.com/vkrun/vkrun/internal/testkit/edits"
	"github.com/vkrun/vkrun/spec/internal/shape"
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
		const path = "testdata/invalid/scene.yaml"
		scene, found := Parse(path, data)
		if (scene == nil || scene.Broken) != found.HasErrors() {
			t.Errorf("the scene is %v with the findings %v", scene, found)
		}
		for _, d := range found {
			hasPlace := d.Line >= 1 && d.Column >= 1
			hasCause := d.Message != "" && d.Message != shape.Unexplained
			if !hasPlace || !hasCause || d.Hint == "" {
				t.Errorf("no place, cause or fix: %#v", d)
			}
			for _, fix := range d.Fixes {
				if edit := fix.Edits[0]; edit.Pos.File == path {
					edits.Apply(files.Decode(data), edit) // it panics at a range outside the text
				}
			}
		}
	})
}
