package load

import (
	"fmt"

	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/shader"
	"github.com/vkrun/vkrun/spec"
)

// Again loads a scene that was expanded from the same text as an earlier one, with other params.
// The files and the shaders that both have are as they were then, whatever has been saved since.
func Again(scene, earlier *spec.Scene, had *Inputs, shadersOf func(*spec.Scene) []Shader) *Inputs {
	compiled := map[string]shader.Result{}
	for _, s := range shadersOf(earlier) {
		compiled[sourceKey(earlier, s, had.Cache)] = had.Shaders[s.Source]
	}
	inputs := &Inputs{Shaders: map[*spec.Shader]shader.Result{}, Data: map[diag.Pos]*Data{}, Cache: had.Cache}
	var missing []Shader
	for _, s := range shadersOf(scene) {
		if result, ok := compiled[sourceKey(scene, s, had.Cache)]; ok {
			inputs.Shaders[s.Source] = result
		} else {
			missing = append(missing, s)
		}
	}
	compileShaders([]*spec.Scene{scene}, func(*spec.Scene) []Shader { return missing }, []*Inputs{inputs})
	r := &reader{scene: scene, cache: had.Cache, into: inputs}
	r.readData()
	r.finish()
	inputs.addShaderFindings(shadersOf(scene))
	return inputs
}

func sourceKey(scene *spec.Scene, s Shader, cache *Cache) string {
	source := sourceOf(scene, s, cache)
	source.At.Via, source.Origin.Via = nil, nil
	return fmt.Sprintf("%#v", source)
}
