package load

import (
	"context"
	"fmt"

	"github.com/vkrun/vkrun/internal/shader"
	"github.com/vkrun/vkrun/spec"
)

// Again loads a scene that was expanded from the same text as an earlier one, with other params or sizes.
// The files and the shaders that any expansion has had are as they were then, whatever has been saved since.
func (l Loader) Again(ctx context.Context, scene, earlier *spec.Scene, had *Inputs) *Inputs {
	compiled := &had.Cache.shaders
	for _, s := range l.ShadersOf(earlier) {
		if result := had.Shaders[s.Source]; result.Module != nil {
			compiled.Store(sourceKey(earlier, s, had.Cache), result)
		}
	}
	inputs := newInputs(had.Cache)
	var missing []Shader
	for _, s := range l.ShadersOf(scene) {
		if result, ok := compiled.Load(sourceKey(scene, s, had.Cache)); ok {
			inputs.Shaders[s.Source] = result.(shader.Result)
		} else {
			missing = append(missing, s)
		}
	}
	ofMissing := Loader{Tools: l.Tools, ShadersOf: func(*spec.Scene) []Shader { return missing }}
	ofMissing.compileShaders(ctx, []*spec.Scene{scene}, []*Inputs{inputs})
	for _, s := range missing {
		if result := inputs.Shaders[s.Source]; result.Module != nil {
			compiled.Store(sourceKey(scene, s, had.Cache), result)
		}
	}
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
