// Package draft holds a pass while it is being lowered. It gathers what the pass does to each resource, as uses of which
// no two overlap, and refuses those that would race. It also takes what the pass needs of the device and of formats.
package draft

import (
	"cmp"
	"slices"

	"github.com/vkrun/vkrun/graph/internal/identity"
	"github.com/vkrun/vkrun/graph/internal/resource"
	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/gpu/caps"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
)

// Pass is a pass being lowered.
type Pass struct {
	Out       *plan.Pass
	Log       *diag.Log
	Resources *resource.Table
	Device    *caps.Device // that it is lowered for, or nil

	Incomplete     bool                // a part of it could not be read
	ChangedAspects vk.ImageAspectFlags // of its depth target; its shaders may read the others
	// ExactFormat is set if it takes the bytes of an image in the swapchain's format for another's, or the reverse.
	ExactFormat bool

	SwapchainUsed *plan.Resource // the image of a window that it uses, even if it has failed since
	StandIns      identity.StandIns

	uses     useList // they go to Out once the pass is lowered
	buffers  AccessLog
	settlers []func()
}

// Finish gives Out the uses.
func (p *Pass) Finish() { p.Out.Uses = p.uses.compact() }

// AfterFormats puts off what can be settled only once the formats are chosen.
func (p *Pass) AfterFormats(settle func()) { p.settlers = append(p.settlers, settle) }

// Settle does what was put off, unless an earlier error has left it without its facts.
func (p *Pass) Settle() {
	isInvalid := func(use plan.Use) bool { return p.Resources.Details(use.View.Resource).Invalid }
	if p.Incomplete || slices.ContainsFunc(p.Out.Uses, isInvalid) {
		return
	}
	for _, settle := range p.settlers {
		settle()
	}
	for i := range p.Out.Uses {
		if use := &p.Out.Uses[i]; use.View.Slices > 0 { // whatever it does to its slices, it leaves the rest of the level alone
			use.Replaces = false
			use.Defines = false
			use.ReadsPart = true
		}
	}
}

// Place returns the first of those places that is written, or else the pass's.
func (p *Pass) Place(candidates ...diag.Pos) diag.Pos {
	return p.Log.Place(cmp.Or(candidates...), p.Out.Pos)
}

// Need adds something that the device must offer.
func (p *Pass) Need(at diag.Pos, why string, need caps.Need) {
	p.Out.Needs = append(p.Out.Needs, plan.Need{Need: need, Pos: at, Why: why})
}

// NeedLimit adds the values that one of the device's limits must allow.
func (p *Pass) NeedLimit(at diag.Pos, why, name string, values ...float64) {
	p.Need(at, why, caps.Need{Limit: name, Value: values})
}

// Want adds something that is enabled where the device offers it.
func (p *Pass) Want(at diag.Pos, why string, need caps.Need) {
	p.Out.Needs = append(p.Out.Needs, plan.Need{Need: need, Pos: at, Why: why, Optional: true})
}

// Demand adds what the pass asks of an image's format.
func (p *Pass) Demand(image *plan.Resource, d resource.Demand) {
	d.Pass = p.Out
	d.Unreliable = p.Incomplete
	p.Resources.Demand(image, d)
}

// FollowsWindow marks a field of the pass's work, by its address, as one that a resize changes.
// The pass's identity then takes the rest of what decides that field in its place.
func (p *Pass) FollowsWindow(field any, rest ...any) {
	if !p.Out.Once {
		return
	}
	if p.StandIns == nil {
		p.StandIns = identity.StandIns{}
	}
	p.StandIns[field] = rest
}
