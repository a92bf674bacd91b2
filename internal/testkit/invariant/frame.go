package invariant

// Follows each subresource through a finished frame.

import (
	"slices"

	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
)

type subresource struct {
	image        *plan.Resource
	aspect       vk.ImageAspectFlags
	level, layer int
}

type state struct {
	layout    vk.ImageLayout
	isKnown   bool // a persistent image's layout is not, until its first barrier or use
	discarded bool // by a store operation
}

type states map[subresource]*state

// of returns the state of each subresource of a view. A buffer has none.
func (all states) of(view plan.View) (found []*state) {
	if !view.Resource.IsImage() {
		return nil
	}
	for rest := view.AspectMask(); rest != 0; rest &= rest - 1 {
		for level := range view.Levels {
			for layer := range view.Layers {
				key := subresource{view.Resource, rest & -rest, view.Level + level, view.Layer + layer}
				if all[key] == nil {
					all[key] = &state{isKnown: !view.Resource.Persistent}
				}
				found = append(found, all[key])
			}
		}
	}
	return found
}

func (c *checker) checkFrame(frame *plan.Frame) {
	all := states{}
	for run := range plan.Runs(frame.Steps) {
		first := &run[0]
		for _, b := range first.Barriers {
			c.require(b.Src.Stage != 0 && b.Dst.Stage != 0, "a barrier before %s has an empty stage mask", first.Pass)
			c.changeLayout(all, b.View, b.From, b.To, first.Pass)
		}
		_, isClear := first.Pass.Work.(*plan.Clear)
		c.require(isClear == (first.ClearRanges != nil), "%s has the wrong ranges to clear", first.Pass)
		c.require((first.Pass.Draw() != nil) == (first.RenderPass != nil), "%s has the wrong render pass", first.Pass)
		for _, step := range run {
			c.checkUses(all, step)
		}
		if first.RenderPass != nil {
			c.checkRenderPass(all, run)
		}
	}
	for key, s := range all {
		c.require(!s.discarded || !key.image.OutlivesFrame(), "%s is not stored, and outlives the frame", key.image.Name)
	}
}

func (c *checker) changeLayout(all states, view plan.View, from, to vk.ImageLayout, at *plan.Pass) {
	for _, s := range all.of(view) {
		isRight := !s.isKnown || s.layout == from || from == vk.ImageLayoutUndefined
		c.require(isRight, "%s is in %s at %s, not %s", view, s.layout, at, from)
		s.layout = to
		s.isKnown = true
	}
}

func (c *checker) checkUses(all states, step plan.Step) {
	for _, d := range step.Dependencies {
		c.changeLayout(all, d.Barrier.View, d.Barrier.From, d.Barrier.To, step.Pass)
	}
	for _, use := range step.Uses {
		c.changeLayout(all, use.View, use.Layout, use.Layout, step.Pass)
		needsContents := use.Reads || use.Presents() || use.Attachment && !use.Replaces
		for _, s := range all.of(use.View) {
			c.require(!s.discarded || !needsContents, "%s needs %s, which was not stored", step.Pass, use.View)
			s.discarded = false
		}
	}
}

func (c *checker) checkRenderPass(all states, run []plan.Step) {
	pass := run[0].RenderPass
	for _, step := range run[1:] {
		c.require(step.Barriers == nil, "%s has a barrier inside its render pass", step.Pass)
		c.require(step.RenderPass == pass, "%s has another render pass", step.Pass)
	}
	c.require(len(pass.Subpasses) == run[len(run)-1].Subpass+1, "the render pass of %s has other subpasses", run[0].Pass)
	for _, attachment := range pass.Attachments {
		c.checkAttachment(attachment, run)
		if attachment.Description.StoreOp == vk.AttachmentStoreOpDontCare && attachment.View.Slices == 0 {
			for _, s := range all.of(attachment.View) {
				s.discarded = true
			}
		}
	}
}

func (c *checker) checkAttachment(attachment plan.RenderAttachment, run []plan.Step) {
	view, description := attachment.View, attachment.Description
	users := slices.DeleteFunc(slices.Clone(run), func(step plan.Step) bool { return step.Use(view) == nil })
	first, last := users[0].Use(view), users[len(users)-1].Use(view)
	c.require(description.InitialLayout == first.Layout && description.FinalLayout == last.Layout, "%s has other layouts than its uses", view)

	isLoaded := description.LoadOp == vk.AttachmentLoadOpLoad || description.StencilLoadOp == vk.AttachmentLoadOpLoad
	isKept := description.StoreOp != vk.AttachmentStoreOpDontCare
	isWritten := slices.ContainsFunc(users, func(step plan.Step) bool { return step.Use(view).Writes })
	c.require(first.Writes || isLoaded, "%s is read, and not loaded", view)
	c.require(isWritten || isKept, "%s is only read, and is discarded", view)
	for readOnlyIn, op := range map[vk.ImageLayout]vk.AttachmentStoreOp{
		vk.ImageLayoutDepthReadOnlyStencilAttachmentOptimal: description.StoreOp,
		vk.ImageLayoutDepthAttachmentStencilReadOnlyOptimal: description.StencilStoreOp,
	} {
		writesAspect := func(step plan.Step) bool { return step.Use(view).Writes && step.Use(view).Layout != readOnlyIn }
		c.require(op != vk.AttachmentStoreOpNone || !slices.ContainsFunc(users, writesAspect), "%s is written, and has no store operation", view)
	}
	isTransient := view.Resource.Image.Usage&vk.ImageUsageTransientAttachment != 0
	c.require(!isTransient || !isKept, "%s is a transient attachment, and is stored", view)

	for from := users[0].Subpass; from < users[len(users)-1].Subpass; from++ {
		links := func(d plan.Dependency) bool { return d.From == from && d.To == from+1 }
		c.require(slices.ContainsFunc(run[0].RenderPass.Dependencies, links), "no dependency orders %s after subpass %d", view, from)
	}
}
