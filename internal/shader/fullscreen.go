package shader

import (
	_ "embed"
	"sync"

	"github.com/vkrun/vkrun/internal/spirv"
)

//go:generate glslc --target-env=vulkan1.0 fullscreen.vert -o fullscreen.spv

//go:embed fullscreen.spv
var fullScreenCode []byte

var fullScreen = sync.OnceValue(func() *spirv.Module {
	module, err := spirv.Parse(fullScreenCode, spirv.Vertex)
	if err != nil {
		panic("the embedded fullscreen.spv is unusable: " + err.Error())
	}
	return module
})

// FullScreen returns the vertex shader whose three vertices cover the screen at z = 0.
// It gives vec2 uv at location 0, with (0, 0) at the top left, and needs no compiler.
func FullScreen() *spirv.Module { return fullScreen() }
