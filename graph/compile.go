package graph

import (
	"cmp"
	"slices"

	"github.com/vkrun/vkrun/graph/internal/barrier"
	"github.com/vkrun/vkrun/graph/internal/contents"
	"github.com/vkrun/vkrun/graph/internal/lower"
	"github.com/vkrun/vkrun/graph/internal/needs"
	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/base/limit"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/spec"
)

// Compile checks the scene and compiles it for a target. The plan is nil if there are errors.
func (g *Graph) Compile(target Target) (*Plan, spec.Diagnostics) {
	target.Reloads = target.Reloads || g.scene.InputChangesPlan()
	log := diag.NewLog(g.scene.File, g.inputs.Found)
	log.InsertPass = g.scene.InsertPass
	size := g.scene.Window.Size.V
	extent := vk.Extent2D{Width: uint32(cmp.Or(target.Width, size[0])), Height: uint32(cmp.Or(target.Height, size[1]))}

	lowered := lower.Scene(g.scene, g.inputs, lower.Target{Extent: extent, Keep: target.Keep, Setting: target.Setting}, log)
	written := contents.Frame{
		Resources: lowered.Resources,
		Passes:    lowered.Passes,
		ReadBacks: lowered.ReadBacks,
		Manual:    g.scene.Sync == "manual",
	}
	if !contents.WithinLimit(written, limit.LayerUses, log) {
		return nil, log.Findings()
	}
	checkOrder(written, lowered.OrderUnknown, log)
	if log.Errors() > 0 || g.scene.Broken {
		return nil, log.Findings()
	}

	live, culled := contents.Cull(written, contents.CullOptions{
		KeepAll:     target.NoCulling,
		StoreAll:    target.Capture,
		Kept:        target.Kept,
		SwitchedOff: lowered.SwitchedOff,
	}, log)
	p := &Plan{
		Name:        g.scene.Name,
		Extent:      extent,
		Manual:      written.Manual,
		Resources:   live.Resources,
		ExactFormat: lowered.ExactFormat,
		Culled:      append(culled.Reported, lowered.ReportUnusedMeshes(log)...),
		Expect:      lowered.Expect,
		Keys:        lowered.Keys,
		Models:      lowered.Models,
	}
	for _, r := range p.Resources {
		if r.IsExtraWindow {
			p.ExtraWindows = append(p.ExtraWindows, r)
		} else if r.IsSwapchain {
			p.Swapchain = r
		}
	}

	p.Needs = needs.Derive(needs.Frame{
		Stated:    lowered.Needs,
		Resources: live.Resources,
		Passes:    live.Passes,
		Unneeded:  culled.Unneeded,
		Device:    target.Device,
		Reloads:   target.Reloads || target.Capture,
		Pos:       log.Place(),
	})
	needs.Check(p.Needs, target.Device, log)
	if log.Errors() > 0 {
		return nil, log.Findings()
	}

	p.Schedule = contents.Schedule(live)
	contents.MeasureLives(live, len(g.scene.Passes), target.NoAliasing)
	Place(p, target)
	return p, log.Findings()
}

// checkOrder judges the passes as they are written, so that what is culled later changes no verdict.
func checkOrder(written contents.Frame, orderUnknown map[*plan.Resource]bool, log *diag.Log) {
	schedule := contents.Check(written, orderUnknown, log)
	if written.Manual || slices.ContainsFunc(written.Passes, func(p *plan.Pass) bool { return p.Barrier() != nil }) {
		barrier.Check(barrier.Input{Resources: written.Resources, Schedule: schedule, Manual: written.Manual}, orderUnknown, log)
	}
}
