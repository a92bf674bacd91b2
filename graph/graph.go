// Package graph checks a scene and compiles it to a plan: it culls, and derives usage, barriers,
// load and store operations and memory aliasing. It never loads Vulkan.
package graph

import (
	"cmp"
	"context"
	"slices"
	"sync/atomic"

	"github.com/vkrun/vkrun/graph/internal/load"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/spec"
)

// Plan is a compiled frame. Its fields are of internal types, and are not part of the stable API.
type Plan = plan.Plan

// Graph is a scene with its shaders compiled and its files read. It does not change, so goroutines may share it.
type Graph struct {
	scene  *spec.Scene
	inputs *load.Inputs
	loader Loader
	ctx    context.Context

	// Of a scene whose computed values depend on sizes.
	found       spec.Diagnostics // in working those out
	lastResized *atomic.Pointer[resized]
}

// Target is what a plan is compiled for. The zero Target is a headless run at the scene's size on an unknown device.
// These fields come from Setting:
//
//	Windowed             bool // nothing is read back
//	Capture              bool // every image and buffer is read back after each pass that writes it
//	Reloads              bool // persistent contents may be copied into a later plan's resources
//	NoMerging            bool // each draw has a render pass of its own
//	KeptLevel, KeptLayer int  // what is read of the images in Keep
//
// Its others are for vkrun's own commands: Device, Memory, StructureSizes, Format, WindowSizes, InputDone, Kept,
// KeptResized, KeepsContents, AfterStage.
type Target struct {
	Width, Height int      // 0 means the scene's window size
	Keep          []string // images and buffers to be read after the frame, beside the expected ones
	NoAliasing    bool
	NoCulling     bool

	plan.Setting
}

func (t Target) extent(scene *spec.Scene) vk.Extent2D {
	size := scene.Window.Size.V
	return vk.Extent2D{Width: uint32(cmp.Or(t.Width, size[0])), Height: uint32(cmp.Or(t.Height, size[1]))}
}

// Reload is New for a later version of g's scene. It decodes only the textures and models that have changed since g was made.
func (g *Graph) Reload(scene *spec.Scene) *Graph {
	return g.loader.newAll(g.ctx, []*spec.Scene{scene}, g.inputs.Cache)[0]
}

// WithContext returns the same graph, bound to another context. Once that has ended, Compile fails with an error that says so,
// and the methods that read or compile again stop early. The graphs that they return are bound to it too.
func (g *Graph) WithContext(ctx context.Context) *Graph {
	bound := *g
	bound.ctx = ctx
	return &bound
}

// Scene returns the scene that the graph was made from. If it has computed values that depend on sizes,
// it is a copy in which those are worked out.
func (g *Graph) Scene() *spec.Scene { return g.scene }

// Files returns every file that the frame depends on, the scene included, whether it exists or not.
func (g *Graph) Files() []string {
	paths := slices.Concat([]string{g.scene.File}, g.scene.Modules, g.inputs.Files)
	slices.Sort(paths)
	return slices.Compact(paths)
}
