package shader

// vkrun's own shaders are embedded as SPIR-V, so that they need no compiler.

import (
	"embed"
	"sync"

	"github.com/vkrun/vkrun/internal/shader/spirv"
)

//go:generate glslc --target-env=vulkan1.0 fullscreen.vert -o fullscreen.spv
//go:generate glslc --target-env=vulkan1.0 standin.frag -o standin.spv
//go:generate glslc --target-env=vulkan1.0 overlay.vert -o overlay.vert.spv
//go:generate glslc --target-env=vulkan1.0 overlay.frag -o overlay.frag.spv
//go:generate glslc --target-env=vulkan1.0 firstsample.comp -o firstsample.spv
//go:generate glslc --target-env=vulkan1.0 sumviews.comp -o sumviews.spv
//go:generate glslc --target-env=vulkan1.0 -DATTRIBUTES=1 move.comp -o move1.spv
//go:generate glslc --target-env=vulkan1.0 -DATTRIBUTES=2 move.comp -o move2.spv
//go:generate glslc --target-env=vulkan1.0 -DATTRIBUTES=3 move.comp -o move3.spv
//go:generate glslc --target-env=vulkan1.0 remember.comp -o remember.spv
//go:generate glslc --target-env=vulkan1.0 convert.comp -o convert.spv

//go:embed *.spv
var builtIns embed.FS

func builtIn(name string, stage spirv.Stage) func() *spirv.Module {
	return sync.OnceValue(func() *spirv.Module {
		code, _ := builtIns.ReadFile(name)
		module, err := spirv.Parse(code, stage)
		if err != nil {
			panic("the embedded " + name + " is unusable: " + err.Error())
		}
		return module
	})
}

var (
	// FullScreen returns the vertex shader whose three vertices cover the screen at z = 0.
	// It gives vec2 uv at location 0, with (0, 0) at the top left.
	FullScreen = builtIn("fullscreen.spv", spirv.Vertex)
	// StandIn returns the fragment shader that shows a stand-in image on the swapchain.
	StandIn = builtIn("standin.spv", spirv.Fragment)
	// OverlayVertex returns the vertex shader that places the panel's rectangles.
	OverlayVertex = builtIn("overlay.vert.spv", spirv.Vertex)
	// OverlayFragment returns the fragment shader that shows the panel's pixels.
	OverlayFragment = builtIn("overlay.frag.spv", spirv.Fragment)
	// FirstSample returns the compute shader that copies a multisampled depth image to a buffer.
	FirstSample = builtIn("firstsample.spv", spirv.Compute)
	// SumViews returns the compute shader that adds up the results of a query with multiview.
	SumViews = builtIn("sumviews.spv", spirv.Compute)
	// Remember returns the compute shader that keeps a mesh's positions for the next frame.
	Remember = builtIn("remember.spv", spirv.Compute)
	// Convert returns the compute shader that turns a mesh's floats into integers, or back.
	Convert = builtIn("convert.spv", spirv.Compute)

	movers = [...]func() *spirv.Module{
		builtIn("move1.spv", spirv.Compute),
		builtIn("move2.spv", spirv.Compute),
		builtIn("move3.spv", spirv.Compute),
	}
)

// Move returns the compute shader that moves the first 1, 2 or 3 of an animated model's positions, normals and tangents.
func Move(attributes int) *spirv.Module { return movers[attributes-1]() }
