// Package renderpass spells out the render pass of some draws: its attachments with their load and store operations,
// its subpasses and their dependencies. Which draws share it, and in which layouts, was decided before.
//
// An attachment is loaded as its first draw needs it, and stored as its last one leaves it.
// A later draw that clears it does so with vkCmdClearAttachments.
package renderpass

import (
	"slices"

	"github.com/vkrun/vkrun/internal/gpu/caps"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
)

// Describe gives each draw among the steps its RenderPass and its AttachmentClears. The device may be nil.
func Describe(steps []plan.Step, device *caps.Device) {
	quirks := QuirksOf(device)
	number := 0
	for run := range plan.Runs(steps) {
		if run[0].Pass.Draw() == nil {
			continue
		}
		number++
		describe(run, quirks).Number = number
	}
}

type builder struct {
	quirks  Quirks
	out     *plan.RenderPass
	written []vk.ImageAspectFlags // by attachment
}

func describe(steps []plan.Step, quirks Quirks) *plan.RenderPass {
	first := steps[0].Pass.Draw()
	b := builder{quirks: quirks, out: &plan.RenderPass{Name: steps[0].Pass.Label(), Extent: first.Extent, Layers: first.Layers}}
	b.setViews(first)
	for i := range steps {
		b.addDraw(&steps[i])
	}
	b.addLateResolves(&steps[len(steps)-1])
	b.preserve()
	return b.out
}

// addDraw may overwrite its subpass's references, since a draw has all that those before it in the subpass have, but for depth.
func (b *builder) addDraw(step *plan.Step) {
	draw := step.Pass.Draw()
	step.RenderPass = b.out
	step.AttachmentClears = nil
	if step.Subpass == len(b.out.Subpasses) {
		b.out.Subpasses = append(b.out.Subpasses, plan.Subpass{})
	}
	subpass := &b.out.Subpasses[step.Subpass]

	subpass.Colors = make([]vk.AttachmentReference, len(draw.Colors))
	for i, color := range draw.Colors {
		subpass.Colors[i] = b.target(step, color, i)
	}
	if draw.Depth != nil {
		subpass.Depth = new(b.target(step, *draw.Depth, 0))
		if draw.Depth.Resolve.Resource != nil {
			subpass.DepthResolve = new(b.refer(step, plan.Attachment{View: draw.Depth.Resolve}))
		}
	}
	subpass.Resolves = b.resolves(step, draw.Colors)
	subpass.Inputs = make([]vk.AttachmentReference, len(draw.Inputs))
	for i, input := range draw.Inputs {
		subpass.Inputs[i] = b.refer(step, plan.Attachment{View: input})
	}
	b.addDependencies(step)
}

func (b *builder) resolves(step *plan.Step, colors []plan.Attachment) []vk.AttachmentReference {
	resolves := make([]vk.AttachmentReference, len(colors))
	for i, color := range colors {
		if b.quirks.ResolvesLate(color) {
			color.Resolve = plan.View{}
		}
		resolves[i] = b.refer(step, plan.Attachment{View: color.Resolve})
	}
	if !slices.ContainsFunc(resolves, isUsed) {
		return nil
	}
	return resolves
}

func isUsed(reference vk.AttachmentReference) bool {
	return reference.Attachment != vk.AttachmentUnused
}

// target is refer for what a draw may clear. The index is that among its colours.
func (b *builder) target(step *plan.Step, target plan.Attachment, index int) vk.AttachmentReference {
	if target.Cleared != 0 && b.indexOf(target.View) >= 0 {
		clear := vk.ClearAttachment{AspectMask: target.Cleared & target.View.Format().Aspects(), ColorAttachment: uint32(index), ClearValue: target.Value}
		step.AttachmentClears = append(step.AttachmentClears, clear)
	}
	return b.refer(step, target)
}

func (b *builder) indexOf(view plan.View) int {
	return slices.IndexFunc(b.out.Attachments, func(a plan.RenderAttachment) bool { return a.View == view })
}

// refer returns a reference to an attachment. A view that has two roles, such as read-only depth and input, is one attachment.
func (b *builder) refer(step *plan.Step, target plan.Attachment) vk.AttachmentReference {
	if target.View.Resource == nil {
		return vk.AttachmentReference{Attachment: vk.AttachmentUnused}
	}
	use := step.Use(target.View)
	index := b.indexOf(target.View)
	if index < 0 {
		index = len(b.out.Attachments)
		b.out.Attachments = append(b.out.Attachments, loaded(step.Pass, use, target))
		b.written = append(b.written, 0)
	}
	b.written[index] |= writtenAspects(use)

	attachment := &b.out.Attachments[index]
	attachment.Last = step.Pass
	attachment.Description.FinalLayout = use.Layout
	setStoreOp(&attachment.Description, b.storeOp(use, b.written[index]&^vk.ImageAspectStencil != 0))
	if attachment.Description.Format.HasStencil() {
		attachment.Description.StencilStoreOp = b.storeOp(use, b.written[index]&vk.ImageAspectStencil != 0)
	}
	return vk.AttachmentReference{Attachment: uint32(index), Layout: use.Layout}
}

// writtenAspects returns those that a use of an attachment may write, whether its format has them or not.
func writtenAspects(use *plan.Use) vk.ImageAspectFlags {
	switch {
	case !use.Writes:
		return 0
	case use.Layout == vk.ImageLayoutDepthReadOnlyStencilAttachmentOptimal:
		return vk.ImageAspectStencil
	case use.Layout == vk.ImageLayoutDepthAttachmentStencilReadOnlyOptimal:
		return vk.ImageAspectDepth
	}
	return vk.ImageAspectColor | vk.ImageAspectDepth | vk.ImageAspectStencil
}

// loaded returns an attachment as its first use needs it.
func loaded(pass *plan.Pass, use *plan.Use, target plan.Attachment) plan.RenderAttachment {
	image := target.View.Resource.Image
	description := vk.AttachmentDescription{
		Format:         image.Format,
		Samples:        vk.SampleCountFlags(image.Samples),
		InitialLayout:  use.Layout,
		LoadOp:         use.Load(target.ClearsMainAspect()),
		StencilLoadOp:  vk.AttachmentLoadOpDontCare,
		StencilStoreOp: vk.AttachmentStoreOpDontCare,
	}
	if image.Format.HasStencil() {
		description.StencilLoadOp = use.Load(target.Cleared&vk.ImageAspectStencil != 0)
	}
	return plan.RenderAttachment{View: target.View, Description: description, ClearValue: target.Value, First: pass}
}

// storeOp returns the store operation of an attachment's aspect, whose last use is that.
func (b *builder) storeOp(last *plan.Use, written bool) vk.AttachmentStoreOp {
	switch {
	case !written && b.quirks.HasStoreOpNone: // to the layer, even a store of the same values races with a shader that samples them
		return vk.AttachmentStoreOpNone
	case !written || last.Store:
		return vk.AttachmentStoreOpStore
	}
	return vk.AttachmentStoreOpDontCare
}

func setStoreOp(description *vk.AttachmentDescription, op vk.AttachmentStoreOp) {
	description.StoreOp = op
	if description.Format.HasStencil() {
		description.StencilStoreOp = op
	}
}

// preserve has each subpass keep the attachments that it skips, if they hold something that is needed after it.
func (b *builder) preserve() {
	subpasses := b.out.Subpasses
	for index, attachment := range b.out.Attachments {
		usesIt := func(subpass plan.Subpass) bool { return uses(subpass, uint32(index)) }
		isStored := attachment.Description.StoreOp != vk.AttachmentStoreOpDontCare
		for i := slices.IndexFunc(subpasses, usesIt) + 1; i < len(subpasses); i++ {
			isNeeded := isStored || slices.ContainsFunc(subpasses[i+1:], usesIt)
			if isNeeded && !usesIt(subpasses[i]) {
				subpasses[i].Preserve = append(subpasses[i].Preserve, uint32(index))
			}
		}
	}
}

func uses(subpass plan.Subpass, attachment uint32) bool {
	references := slices.Concat(subpass.Colors, subpass.Resolves, subpass.Inputs)
	for _, depth := range []*vk.AttachmentReference{subpass.Depth, subpass.DepthResolve} {
		if depth != nil {
			references = append(references, *depth)
		}
	}
	return slices.ContainsFunc(references, func(r vk.AttachmentReference) bool { return r.Attachment == attachment })
}

// link widens the dependency of a subpass on the one before it.
func (b *builder) link(to int, src, dst plan.Scope, flags vk.DependencyFlags) {
	index := slices.IndexFunc(b.out.Dependencies, func(d plan.Dependency) bool { return d.From == to-1 && d.To == to })
	if index < 0 {
		index = len(b.out.Dependencies)
		b.out.Dependencies = append(b.out.Dependencies, plan.Dependency{From: to - 1, To: to, Barrier: plan.MemoryBarrier{Flags: flags}})
	}
	barrier := &b.out.Dependencies[index].Barrier
	barrier.Src = barrier.Src.Union(src)
	barrier.Dst = barrier.Dst.Union(dst)
}

// addDependencies orders the step's attachments by a chain through each subpass since their last use.
// Given a dependency that skips a subpass, the validation layer repeats the layout transitions of the one skipped.
func (b *builder) addDependencies(step *plan.Step) {
	draw := step.Pass.Draw()
	flags := vk.DependencyByRegion | draw.ViewLocal() // a fragment sees only its own pixel of an attachment
	for _, needed := range step.Dependencies {
		src := needed.Barrier.Src
		for between := needed.From + 1; between < step.Subpass; between++ {
			b.link(between, src, src, flags)
		}
		b.link(step.Subpass, src, needed.Barrier.Dst, flags)
	}
	if draw.SelfDependency == 0 {
		return
	}
	self := plan.Dependency{From: step.Subpass, To: step.Subpass, Barrier: draw.BarrierBetweenCalls()}
	if !slices.Contains(b.out.Dependencies, self) {
		b.out.Dependencies = append(b.out.Dependencies, self)
	}
}
