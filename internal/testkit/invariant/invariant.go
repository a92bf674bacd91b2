// Package invariant checks what must hold of a plan after each stage. Its checks share no code with the stages.
package invariant

import (
	"errors"
	"fmt"
	"slices"

	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
)

// Must is a plan.Setting's AfterStage that panics if an invariant is broken.
func Must(stage plan.Stage, p *plan.Plan) {
	if err := Check(stage, p); err != nil {
		panic(fmt.Sprintf("an invariant is broken after stage %d: %v", stage, err))
	}
}

// Check returns the invariants of that stage which the plan breaks.
func Check(stage plan.Stage, p *plan.Plan) error {
	c := &checker{plan: p}
	switch stage {
	case plan.Lowered, plan.Pruned:
		c.checkPasses()
	case plan.Merged:
		for _, steps := range p.Schedule.Frames() {
			c.checkRuns(steps)
		}
	case plan.Checked:
		c.checkUsage()
	case plan.Aliased:
		c.checkHeaps()
	case plan.Finished:
		for _, frame := range p.Frames {
			c.checkFrame(frame)
		}
	}
	return errors.Join(c.broken...)
}

type checker struct {
	plan   *plan.Plan
	broken []error
}

func (c *checker) require(holds bool, format string, args ...any) {
	if !holds {
		c.broken = append(c.broken, fmt.Errorf(format, args...))
	}
}

func (c *checker) checkPasses() {
	listed := map[*plan.Resource]bool{}
	for _, r := range c.plan.Resources {
		c.require(r.Kind != 0, "%s has no kind", r.Name)
		c.require(!listed[r], "%s is listed twice", r.Name)
		listed[r] = true
	}
	for _, pass := range c.plan.Passes {
		for i, use := range pass.Uses {
			view := use.View
			c.require(listed[view.Resource], "%s uses %s, which is not listed", pass, view)
			c.require(isInside(view), "%s uses %s, which is out of range", pass, view)
			c.require(plan.FindUse(pass.Uses[:i], view) == nil, "%s has two uses of %s", pass, view)
			if pass.Barrier() == nil {
				hasLayout := use.Layout != vk.ImageLayoutUndefined
				c.require(hasLayout == view.Resource.IsImage(), "%s uses %s in the layout %s", pass, view, use.Layout)
			}
		}
		for _, view := range viewsOf(pass.Work) {
			c.require(view.Resource == nil || plan.FindUse(pass.Uses, view) != nil, "%s touches something that it has no use of", pass)
		}
	}
}

func isInside(v plan.View) bool {
	image := v.Resource.Image
	return min(v.Level, v.Layer) >= 0 && min(v.Levels, v.Layers) > 0 && v.Level+v.Levels <= image.Levels && v.Layer+v.Layers <= image.Layers
}

// checkRuns checks which draws share a render pass.
func (c *checker) checkRuns(steps []plan.Step) {
	for run := range plan.Runs(steps) {
		first := run[0].Pass.Draw()
		if first == nil {
			c.require(len(run) == 1, "a draw shares the render pass of %s", run[0].Pass)
			continue
		}
		c.require(len(run) == 1 || !c.plan.Manual, "%s is merged under sync: manual", run[0].Pass)
		for i, step := range run {
			draw, isLast := step.Pass.Draw(), i == len(run)-1
			c.require(draw != nil && sameFramebuffer(draw, first), "%s does not fit its render pass", step.Pass)
			c.require((step.EndsBecause != "") == isLast, "%s has the reason %q", step.Pass, step.EndsBecause)
			c.require(isLast || step.Pass.ReadBacks == nil, "the host reads after %s, inside a render pass", step.Pass)
			c.checkHazards(run[:i], step)
			for _, use := range step.Uses {
				r := use.View.Resource
				spans := r.First <= run[0].Pass.Number && r.Last >= run[len(run)-1].Pass.Number
				c.require(spans, "%s lives for only a part of the render pass of %s", r.Name, step.Pass)
			}
		}
	}
}

func sameFramebuffer(a, b *plan.Draw) bool {
	return a.Extent == b.Extent && a.Layers == b.Layers && a.Views == b.Views
}

// checkHazards allows only attachments to be both written and used again in a render pass.
func (c *checker) checkHazards(earlier []plan.Step, step plan.Step) {
	const byShader = vk.AccessShaderRead | vk.AccessShaderWrite
	for _, before := range earlier {
		for _, use := range step.Uses {
			other := before.Use(use.View)
			if other == nil || !use.Writes && !other.Writes {
				continue
			}
			if use.IsQueryResult && other.IsQueryResult {
				c.checkCountsApart(before.Pass, step.Pass)
				continue
			}
			areAttachments := use.Attachment && other.Attachment && (use.Scope.Access|other.Scope.Access)&byShader == 0
			c.require(areAttachments && use.View == other.View, "%s races with %s on %s", step.Pass, before.Pass, use.View)
		}
	}
}

func (c *checker) checkCountsApart(first, second *plan.Pass) {
	for _, a := range first.Counters().Targets {
		for _, b := range second.Counters().Targets {
			overlap := a.View == b.View && a.Offset < b.Offset+b.Size && b.Offset < a.Offset+a.Size
			c.require(!overlap, "%s and %s count into the same bytes of %s", first, second, a.View)
		}
	}
}

var usageOfAccess = []struct {
	access vk.AccessFlags
	image  vk.ImageUsageFlags  // one of these
	buffer vk.BufferUsageFlags // likewise
}{
	{vk.AccessTransferRead, vk.ImageUsageTransferSrc, vk.BufferUsageTransferSrc},
	{vk.AccessTransferWrite, vk.ImageUsageTransferDst, vk.BufferUsageTransferDst},
	{vk.AccessInputAttachmentRead, vk.ImageUsageInputAttachment, 0},
	{vk.AccessShaderWrite, vk.ImageUsageStorage, ^vk.BufferUsageTransferDst},
	{vk.AccessShaderRead, vk.ImageUsageSampled | vk.ImageUsageStorage, ^vk.BufferUsageTransferDst},
	{vk.AccessIndirectCommandRead, 0, vk.BufferUsageIndirectBuffer},
	{vk.AccessConditionalRenderingReadEXT, 0, vk.BufferUsageConditionalRenderingEXT},
	{vk.AccessIndexRead, 0, vk.BufferUsageIndexBuffer},
	{vk.AccessVertexAttributeRead, 0, vk.BufferUsageVertexBuffer},
}

func (c *checker) checkUsage() {
	for _, steps := range c.plan.Schedule.Frames() {
		for _, step := range steps {
			for _, use := range step.Uses {
				c.checkUsageOf(step.Pass, use)
			}
		}
	}
}

func (c *checker) checkUsageOf(pass *plan.Pass, use plan.Use) {
	r := use.View.Resource
	for _, needed := range usageOfAccess {
		has := r.Image.Usage&needed.image != 0 || r.BufferUsage&needed.buffer != 0
		c.require(has || use.Scope.Access&needed.access == 0, "%s lacks the usage for %s in %s", r.Name, needed.access, pass)
	}
}

func (c *checker) checkHeaps() {
	for _, r := range c.plan.Resources {
		isTransient := r.IsImage() && !r.Persistent && !r.IsSwapchain
		c.require(isTransient == slices.Contains(c.plan.Heaps, r.Heap), "%s is in the wrong kind of memory", r.Name)
	}
	for _, heap := range c.plan.Heaps {
		for i, a := range heap.Images {
			c.require(a.Offset+a.Bytes <= heap.Bytes, "%s ends past its heap", a.Name)
			c.require(!heap.Lazy || a.Image.Usage&vk.ImageUsageTransientAttachment != 0, "%s is in lazy memory", a.Name)
			for _, b := range heap.Images[:i] {
				sharesMemory := a.Offset < b.Offset+b.Bytes && b.Offset < a.Offset+a.Bytes
				livesAtOnce := a.First <= b.Last && b.First <= a.Last
				c.require(!sharesMemory || !livesAtOnce, "%s and %s have the same memory at the same time", a.Name, b.Name)
			}
		}
	}
}
