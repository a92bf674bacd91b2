package shape

import (
	"path/filepath"
	"reflect"
	"testing"

	"github.com/santhosh-tekuri/jsonschema/v5"

	"github.com/vkrun/vkrun/internal/base/files"
	"github.com/vkrun/vkrun/schemas"
	"github.com/vkrun/vkrun/spec/internal/tree"
)

// The schema is linked by hand for speed. The library's own compiler must accept it, and agree.
func TestLinkedSchemaAgreesWithCompiler(t *testing.T) {
	compiled := jsonschema.MustCompileString("scene.schema.json", schemas.Scene)
	paths, _ := filepath.Glob("../../testdata/invalid/*.yaml")
	examples, _ := filepath.Glob("../../../examples/*.yaml")
	verdicts := map[bool]int{}
	for _, path := range append(paths, examples...) {
		data, _ := files.Read(path, 1<<20)
		r := &reader{file: path}
		if root := r.read(data); root != nil {
			value := r.normalize(root, tree.SceneRule())
			linkedPlaces := failedPlaces(tree.SceneRule().Schema.Validate(value))
			compiledPlaces := failedPlaces(compiled.Validate(value))
			verdicts[compiledPlaces == nil]++
			if !reflect.DeepEqual(linkedPlaces, compiledPlaces) {
				t.Errorf("%s: linked %v, compiled %v", path, linkedPlaces, compiledPlaces)
			}
		}
	}
	if verdicts[true] == 0 || verdicts[false] == 0 {
		t.Errorf("verdicts: %v", verdicts)
	}
}

func failedPlaces(err error) map[string]bool {
	if err == nil {
		return nil
	}
	places := map[string]bool{}
	collectPlaces(err.(*jsonschema.ValidationError), places) //nolint:errorlint // Validate wraps nothing
	return places
}
