package load

import (
	"context"
	"fmt"

	"github.com/vkrun/vkrun/internal/shader"
	"github.com/vkrun/vkrun/spec"
)

// Again loads a scene that was expanded from the same text as an earlier one, with other params.
// The files and the shaders that both have are as they were then, whatever has been saved since.
func (l Loader) Again(ctx context.Context, scene, earlier *spec.Scene, had *Inputs) *Inputs {
	compiled := map[string]shader.Result{}
	for _, s := range l.ShadersOf(earlier) {
		compiled[sourceKey(earlier, s, had.Cache)] = had.Shaders[s.Source]
	}
	inputs := newInputs(had.Cache)
	var missing []Shader
	for _, s := range l.ShadersOf(scene) {
		if result, ok := compiled[sourceKey(scene, s, had.Cache)]; ok {
			inputs.Shaders[s.Source] = result
		} else {
			missing = append(missing, s)
		}
	}
	ofMissing := Loader{Tools: l.Tools, ShadersOf: func(*spec.Scene) []Shader { return missing }}
	ofMissing.compileShaders(ctx, []*spec.Scene{scene}, []*Inputs{inputs})
	r := &reader{ctx: ctx, scene: scene, cache: had.Cache, into: inputs}
	r.readData()
	r.finish()
	inputs.addShaderFindings(l.ShadersOf(scene))
	return inputs
}

func sourceKey(scene *spec.Scene, s Shader, cache *Cache) string {
	source := sourceOf(scene, s, cache)
	source.At.Via = nil
	source.Origin.Via = nil
	return fmt.Sprintf("%#v", source)
}
