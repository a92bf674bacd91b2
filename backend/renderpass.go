package backend

import (
	"fmt"

	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/vk"
)

// targets is a draw's attachments. A render pass changes no layout: the plan's barriers do that.
type targets struct {
	descriptions     []vk.AttachmentDescription
	views            []plan.View
	values           []vk.ClearValue
	colors, resolves []vk.AttachmentReference
	depth            *vk.AttachmentReference
}

func targetsOf(step *plan.Step, draw *plan.Draw) *targets {
	t := &targets{}
	for _, color := range draw.Colors {
		t.colors = append(t.colors, t.add(step, color))
	}
	if draw.Depth != nil {
		t.depth = new(t.add(step, *draw.Depth))
	}
	resolves := make([]vk.AttachmentReference, len(draw.Colors))
	for i, color := range draw.Colors {
		if resolves[i].Attachment = vk.AttachmentUnused; color.Resolve.Resource != nil {
			resolves[i], t.resolves = t.add(step, plan.Attachment{View: color.Resolve}), resolves
		}
	}
	return t
}

func (t *targets) add(step *plan.Step, attachment plan.Attachment) vk.AttachmentReference {
	image := attachment.View.Resource
	use := step.Use(attachment.View)
	description := vk.AttachmentDescription{
		Format: image.Image.Format, Samples: vk.SampleCountFlags(image.Image.Samples), InitialLayout: use.Layout, FinalLayout: use.Layout,
		LoadOp: use.Load(attachment.Cleared&mainAspect(image.Image.Format) != 0), StoreOp: use.StoreOp(),
		StencilLoadOp: vk.AttachmentLoadOpDontCare, StencilStoreOp: vk.AttachmentStoreOpDontCare,
	}
	if image.Image.Format.HasStencil() {
		description.StencilLoadOp, description.StencilStoreOp = use.Load(attachment.Cleared&vk.ImageAspectStencil != 0), use.StoreOp()
	}
	t.descriptions, t.views, t.values = append(t.descriptions, description), append(t.views, attachment.View), append(t.values, attachment.Value)
	return vk.AttachmentReference{Attachment: count(t.views) - 1, Layout: use.Layout}
}

// compatibility describes all that a pipeline depends on.
func (t *targets) compatibility() string {
	text := fmt.Sprint(len(t.colors), t.depth != nil)
	for _, description := range t.descriptions {
		text += fmt.Sprintf(" %d %d", description.Format, description.Samples)
	}
	for _, resolve := range t.resolves {
		text += fmt.Sprint(" ", resolve.Attachment)
	}
	return text
}

func (l *library) renderPass(pass *plan.Pass, t *targets) (vk.RenderPass, error) {
	return lookUp(l, fmt.Sprintf("render pass%s %d", t.compatibility(), t.descriptions), func(made *cleanup) (handle vk.RenderPass, err error) {
		if err := l.check("vkCreateRenderPass", l.CreateRenderPass(l.handle, &vk.RenderPassCreateInfo{
			SType: vk.StructureTypeRenderPassCreateInfo, AttachmentCount: count(t.descriptions), PAttachments: first(t.descriptions), SubpassCount: 1,
			PSubpasses: &vk.SubpassDescription{ColorAttachmentCount: count(t.colors), PColorAttachments: first(t.colors), PResolveAttachments: first(t.resolves), PDepthStencilAttachment: t.depth},
		}, nil, &handle)); err != nil {
			return 0, err
		}
		made.add(func() { l.DestroyRenderPass(l.handle, handle, nil) })
		l.name(vk.ObjectTypeRenderPass, uint64(handle), pass.Label())
		return handle, nil
	})
}
