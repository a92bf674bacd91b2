package graph

import (
	"slices"

	"github.com/vkrun/vkrun/graph/internal/barrier"
	"github.com/vkrun/vkrun/graph/internal/contents"
	"github.com/vkrun/vkrun/graph/internal/load"
	"github.com/vkrun/vkrun/graph/internal/lower"
	"github.com/vkrun/vkrun/graph/internal/merge"
	"github.com/vkrun/vkrun/graph/internal/needs"
	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/base/limit"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/plan/renderpass"
	"github.com/vkrun/vkrun/spec"
)

// Compile checks the scene and compiles it for a target. The plan is nil if there are errors.
func (g *Graph) Compile(target Target) (*Plan, spec.Diagnostics) {
	if g.ctx.Err() != nil {
		return nil, spec.Diagnostics{load.Cancelled(g.scene)}
	}
	target.Reloads = target.Reloads || g.scene.InputChangesPlan()
	g = g.at(target)
	log := diag.NewLog(g.scene.File, slices.Concat(g.found, g.inputs.Found))
	log.InsertPass = g.scene.InsertPass
	c := &compilation{graph: g, target: target, log: log}

	if !c.lower() {
		return nil, log.Findings()
	}
	target.Reached(plan.Lowered, c.plan)
	c.cull()
	target.Reached(plan.Pruned, c.plan)
	c.merge()
	target.Reached(plan.Merged, c.plan)
	if !c.checkNeeds() {
		return nil, log.Findings()
	}
	target.Reached(plan.Checked, c.plan)
	Place(c.plan, target)
	return c.plan, log.Findings()
}

// compilation is what the stages of one Compile hand on, beside the plan.
type compilation struct {
	graph  *Graph
	target Target
	log    *diag.Log

	plan     *Plan
	lowered  *lower.Lowered
	unneeded map[*plan.Pass]bool
}

// frame returns the plan's passes as they now stand.
func (c *compilation) frame() contents.Frame {
	return contents.Frame{Resources: c.plan.Resources, Passes: c.plan.Passes, ReadBacks: c.lowered.ReadBacks, Manual: c.plan.Manual}
}

// lower starts the plan, and reports whether the scene as it is written has no error.
func (c *compilation) lower() bool {
	scene, target := c.graph.scene, c.target
	extent := target.extent(scene)
	c.lowered = lower.Scene(scene, c.graph.inputs, lower.Target{Extent: extent, Keep: target.Keep, Setting: target.Setting}, c.log)
	c.plan = &Plan{
		Name:        scene.Name,
		Extent:      extent,
		Manual:      scene.Sync == "manual",
		Device:      target.Device,
		Passes:      c.lowered.Passes,
		Resources:   c.lowered.Resources,
		ExactFormat: c.lowered.ExactFormat,
		Expect:      c.lowered.Expect,
		Keys:        c.lowered.Keys,
		Models:      c.lowered.Models,
	}
	shapesFrame := func(param spec.Entry[spec.Data]) bool { return scene.ShapesFrame(param.Name) }
	c.plan.MayRegainPasses = scene.FollowsWindow() || slices.ContainsFunc(scene.Params, shapesFrame)
	if !contents.WithinLimit(c.frame(), limit.LayerUses, c.log) {
		return false
	}
	checkOrder(c.frame(), c.lowered.OrderUnknown, c.log)
	return c.log.Errors() == 0 && !scene.Broken
}

func (c *compilation) cull() {
	p := c.plan
	live, culled := contents.Cull(c.frame(), contents.CullOptions{
		KeepAll:     c.target.NoCulling,
		StoreAll:    c.target.Capture,
		Kept:        c.target.KeepsContents(),
		SwitchedOff: c.lowered.SwitchedOff,
	}, c.log)
	c.unneeded = culled.Unneeded
	p.Passes = live.Passes
	p.Resources = live.Resources
	p.Culled = append(culled.Reported, c.lowered.ReportUnusedMeshes(c.log)...)
	for _, r := range p.Resources {
		if r.IsExtraWindow {
			p.ExtraWindows = append(p.ExtraWindows, r)
		} else if r.IsSwapchain {
			p.Swapchain = r
		}
	}
}

func (c *compilation) merge() {
	c.plan.Schedule = contents.Schedule(c.frame())
	contents.MeasureLives(c.frame(), len(c.graph.scene.Passes), c.target.NoAliasing)
	merge.Draws(c.plan.Schedule, merge.Options{
		Manual:  c.plan.Manual,
		Capture: c.target.Capture,
		Off:     c.target.NoMerging,
		Quirks:  renderpass.QuirksOf(c.target.Device),
	})
}

// checkNeeds reports whether the device meets them.
func (c *compilation) checkNeeds() bool {
	c.plan.Needs = needs.Derive(needs.Frame{
		Stated:    c.lowered.Needs,
		Resources: c.plan.Resources,
		Passes:    c.plan.Passes,
		Unneeded:  c.unneeded,
		Device:    c.target.Device,
		Reloads:   c.target.Reloads || c.target.Capture,
		Pos:       c.log.Place(),
	})
	needs.Check(c.plan.Needs, c.target.Device, c.log)
	return c.log.Errors() == 0
}

// checkOrder judges the passes as they are written, so that what is culled later changes no verdict.
func checkOrder(written contents.Frame, orderUnknown map[*plan.Resource]bool, log *diag.Log) {
	schedule := contents.Check(written, orderUnknown, log)
	if written.Manual || slices.ContainsFunc(written.Passes, func(p *plan.Pass) bool { return p.Barrier() != nil }) {
		barrier.Check(barrier.Input{Resources: written.Resources, Schedule: schedule, Manual: written.Manual}, orderUnknown, log)
	}
}
