package graph

// Works out the computed values that depend on sizes, for one size of the windows.
//
// Only declared resources know their sizes, and a declaration may have such a value itself. So the resources are declared as far
// as they can be, and the scene is expanded again with what they answer, until the answers stay the same.

import (
	"maps"
	"sync/atomic"

	"github.com/vkrun/vkrun/graph/internal/lower"
	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/base/limit"
	"github.com/vkrun/vkrun/internal/content/expression"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/spec"
)

// resized is a graph for other sizes than its scene's own.
type resized struct {
	graph   *Graph
	extent  vk.Extent2D
	windows map[string]vk.Extent2D
}

// SceneAt returns the scene with its computed values as they are at a target's sizes. Scene has them at the scene's own.
func (g *Graph) SceneAt(target Target) *spec.Scene { return g.at(target).scene }

// at returns the graph for a target's sizes. It keeps the last, since each size is compiled more than once.
func (g *Graph) at(target Target) *Graph {
	extent := target.extent(g.scene)
	isOwnSize := extent == Target{}.extent(g.scene) && len(target.WindowSizes) == 0
	if isOwnSize || g.lastResized == nil {
		return g
	}
	last := g.lastResized.Load()
	if last == nil || last.extent != extent || !maps.Equal(last.windows, target.WindowSizes) {
		last = &resized{graph: g.measured(target), extent: extent, windows: maps.Clone(target.WindowSizes)}
	}
	if g.ctx.Err() == nil { // or its loading may have been cut short
		g.lastResized.Store(last)
	}
	return last.graph
}

// atOwnSize finishes a graph whose scene has just been read, or given other params.
func (g *Graph) atOwnSize() *Graph {
	if !g.scene.NeedsMeasures() {
		g.lastResized = nil
		return g
	}
	next := g.measured(Target{})
	next.lastResized = &atomic.Pointer[resized]{}
	return next
}

func (g *Graph) measured(target Target) *Graph {
	next := *g
	next.lastResized = nil
	sizes := lower.Target{Extent: target.extent(g.scene), Setting: plan.Setting{WindowSizes: target.WindowSizes}}
	var unsettled expression.Measure
	for range limit.SizeSteps {
		measure := lower.Measurer(next.scene, next.inputs, sizes)
		var differs bool
		unsettled, differs = next.scene.Disagreement(measure)
		if !differs {
			return next.withRings()
		}
		scene, found := next.scene.WithMeasures(measure)
		next.found = found
		if scene == nil {
			return next.broken()
		}
		next.inputs = g.loader.stage().Again(g.ctx, scene, next.scene, next.inputs)
		next.scene = scene
	}
	next.found = nil
	next.found.Errorf(diag.Start(g.scene.File), diag.Limit, "%s has not settled after the limit of %d steps", unsettled, limit.SizeSteps).
		Hintf("let fewer sizes depend on each other in a row, and no condition on a resource that it switches off")
	return next.broken()
}

func (g *Graph) withRings() *Graph {
	rings, waits := g.scene.Unmeasured()
	if !waits {
		return g
	}
	g.found = append(rings, g.found...)
	return g.broken()
}

// broken marks a graph that measured is making as one whose scene lacks some values.
func (g *Graph) broken() *Graph {
	g.scene = new(*g.scene)
	g.scene.Broken = true
	return g
}
