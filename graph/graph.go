// Package graph checks a scene and compiles it to a plan: it culls, and derives usage, barriers,
// load and store operations and memory aliasing. It never loads Vulkan.
package graph

import (
	"slices"

	"github.com/vkrun/vkrun/graph/internal/load"
	"github.com/vkrun/vkrun/graph/internal/lower"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/spec"
)

// Plan is a compiled frame. Its fields are of internal types, and are not part of the stable API.
type Plan = plan.Plan

// Graph is a scene with its shaders compiled and its files read. It does not change, so goroutines may share it.
type Graph struct {
	scene  *spec.Scene
	inputs *load.Inputs
}

// Target is what a plan is compiled for. The zero Target is a headless run at the scene's size on an unknown device.
type Target struct {
	Width, Height int      // 0 means the scene's window size
	Keep          []string // images and buffers to be read after the frame, beside the expected ones
	NoAliasing    bool
	NoCulling     bool

	plan.Setting
}

// New reads what the scene refers to. Compile reports what went wrong.
func New(scene *spec.Scene) *Graph { return NewAll([]*spec.Scene{scene})[0] }

// NewAll is New for many scenes, with one launch of the shader compiler for all of them.
func NewAll(scenes []*spec.Scene) []*Graph { return newAll(scenes, nil) }

// Reload is New for a later version of g's scene. It decodes only the textures and models that have changed since g was made.
func (g *Graph) Reload(scene *spec.Scene) *Graph {
	return newAll([]*spec.Scene{scene}, g.inputs.Cache)[0]
}

func newAll(scenes []*spec.Scene, earlier *load.Cache) []*Graph {
	graphs := make([]*Graph, len(scenes))
	for i, inputs := range load.All(scenes, lower.Shaders, earlier) {
		graphs[i] = &Graph{scene: scenes[i], inputs: inputs}
	}
	return graphs
}

// Scene returns the scene that the graph was made from.
func (g *Graph) Scene() *spec.Scene { return g.scene }

// Files returns every file that the frame depends on, the scene included, whether it exists or not.
func (g *Graph) Files() []string {
	return slices.Compact(slices.Sorted(slices.Values(slices.Concat([]string{g.scene.File}, g.scene.Modules, g.inputs.Files))))
}
