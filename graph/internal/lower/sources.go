package lower

// What a pass adds to the text of its shaders, before they are compiled.

import (
	"path/filepath"
	"slices"

	"github.com/vkrun/vkrun/graph/internal/load"
	"github.com/vkrun/vkrun/internal/shader"
	"github.com/vkrun/vkrun/spec"
)

// givenShaders leaves out the stages that the scene does not give, and hands the defines to the rest.
// SPIR-V beside source text does without them; on its own it gets them, so that its compile reports the slip.
func givenShaders(defines []spec.Entry[spec.Macro], shaders ...load.Shader) []load.Shader {
	shaders = slices.DeleteFunc(shaders, func(s load.Shader) bool { return s.Source == nil })
	if len(defines) == 0 {
		return shaders
	}
	hasText := slices.ContainsFunc(shaders, isSourceText)
	for i, s := range shaders {
		for _, define := range defines {
			if isSourceText(s) || !hasText {
				shaders[i].Defines = append(shaders[i].Defines, shader.Define{Name: define.Name, Value: string(define.Value)})
			}
		}
	}
	return shaders
}

func isSourceText(s load.Shader) bool {
	extension := filepath.Ext(s.Source.Path)
	return extension != ".spv" && extension != ".spvasm"
}
