package graph

import (
	"github.com/vkrun/vkrun/graph/internal/load"
	"github.com/vkrun/vkrun/graph/internal/lower"
	"github.com/vkrun/vkrun/spec"
)

// Precompile puts the scenes' shaders in the shader cache, with one launch of the compiler for all of them, and reads nothing else.
// New then launches none for these scenes, in this process or another.
func Precompile(scenes []*spec.Scene) { load.Precompile(scenes, lower.Shaders) }
