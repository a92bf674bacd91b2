package renderpass

// What a device changes about a render pass.

import (
	"slices"

	"github.com/vkrun/vkrun/internal/gpu/caps"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
)

// Quirks is what render passes need to know of a device.
type Quirks struct {
	HasStoreOpNone bool
	IsLavapipe     bool
}

// QuirksOf returns those of a device. An unknown one, which is nil, has none.
func QuirksOf(device *caps.Device) Quirks {
	if device == nil {
		return Quirks{}
	}
	canEnable := func(extension string) bool {
		_, extensions, version := device.Enabling(caps.Need{Extension: extension})
		return slices.Contains(extensions, extension) && version.WithoutPatch() <= device.UsableVersion()
	}
	return Quirks{HasStoreOpNone: slices.ContainsFunc(plan.StoreOpNoneExtensions(), canEnable), IsLavapipe: device.IsLavapipe()}
}

// ResolvesLate reports whether a colour attachment is resolved after its render pass, by vkCmdResolveImage.
func (q Quirks) ResolvesLate(color plan.Attachment) bool {
	return q.IsLavapipe && color.ResolvesAtOffset()
}

// SplitsViews reports whether the draw's render pass runs once for each view. Mesa 22.3 draws every clipped primitive to the first.
func (q Quirks) SplitsViews(draw *plan.Draw) bool { return q.IsLavapipe && draw.Views > 1 }

func (b *builder) setViews(draw *plan.Draw) {
	if !b.quirks.SplitsViews(draw) {
		b.out.ViewMasks = []uint32{1<<draw.Views - 1}
		return
	}
	for view := range draw.Views {
		b.out.ViewMasks = append(b.out.ViewMasks, 1<<view)
	}
	b.out.BetweenViews = plan.MemoryBarrier{ // each run loads and stores the same image views
		Src: plan.Scope{Stage: vk.PipelineStageAllCommands, Access: vk.AccessMemoryWrite},
		Dst: plan.Scope{Stage: vk.PipelineStageAllCommands, Access: vk.AccessMemoryRead | vk.AccessMemoryWrite},
	}
}

// addLateResolves does what resolve attachments would have, and leaves both images as the next barriers expect them.
func (b *builder) addLateResolves(last *plan.Step) {
	colorWrite := plan.Scope{Stage: vk.PipelineStageColorAttachmentOutput, Access: vk.AccessColorAttachmentWrite}
	for _, color := range last.Pass.Draw().Colors {
		if !b.quirks.ResolvesLate(color) {
			continue
		}
		setStoreOp(&b.out.Attachments[b.indexOf(color.View)].Description, vk.AttachmentStoreOpStore)
		resolve := plan.Step{
			Pass: &plan.Pass{Name: "resolve " + color.View.String(), Work: &plan.Resolve{From: color.View, To: color.Resolve}},
			Uses: []plan.Use{
				plan.TransferRead(color.View, last.Pass.Pos, "resolve source"),
				plan.TransferWrite(color.Resolve, last.Pass.Pos, "resolve target", true),
			},
		}
		restore := plan.Step{Pass: &plan.Pass{Name: "restore " + color.View.String(), Work: plan.NoCommands{}}}
		for _, use := range resolve.Uses {
			layout := last.Use(use.View).Layout
			resolve.Barriers = append(resolve.Barriers, plan.Barrier{View: use.View, From: layout, To: use.Layout, Src: colorWrite, Dst: use.Scope})
			restore.Barriers = append(restore.Barriers, plan.Barrier{View: use.View, From: use.Layout, To: layout, Src: use.Scope, Dst: colorWrite})
		}
		b.out.LateResolves = append(b.out.LateResolves, resolve, restore)
	}
}
