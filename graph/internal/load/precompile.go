package load

import (
	"github.com/vkrun/vkrun/internal/shader"
	"github.com/vkrun/vkrun/spec"
)

// Precompile compiles the scenes' shaders only so that they are cached.
func Precompile(scenes []*spec.Scene, shadersOf func(*spec.Scene) []Shader) {
	dropped := make([]*Inputs, len(scenes))
	for i := range dropped {
		dropped[i] = &Inputs{Cache: newCache(nil), Shaders: map[*spec.Shader]shader.Result{}}
	}
	compileShaders(scenes, shadersOf, dropped)
}
