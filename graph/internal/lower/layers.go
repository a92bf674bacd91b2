package lower

// Draws to several layers: by multiview, or by a shader that picks the layer.

import (
	"cmp"
	"slices"

	"github.com/vkrun/vkrun/graph/internal/resource"
	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/gpu/caps"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/shader/spirv"
	"github.com/vkrun/vkrun/spec"
)

// targetView returns what an attachment covers. With multiview that is a layer for each view, from the one given.
func (d *draw) targetView(image *plan.Resource, mip, layer spec.Value[int]) (plan.View, bool) {
	views := d.source.Views
	if !views.Written() {
		return d.pass.resources.Level(image, mip, layer)
	}
	all, ok := d.pass.resources.Range(image, mip, spec.Value[int]{})
	if !ok {
		return all, false
	}
	// Vulkan allows this, but Debian 12's validation layer counts one layer in every view of a 3D image.
	if image.Image.Shape == plan.Image3D && views.V > 1 {
		d.pass.log.Errorf(views.Pos, diag.WrongKind, "views draws to layers, and %s is a 3D image, which has slices", image.Name).
			Hintf("pick each slice with gl_Layer or layer:, or draw to an array and copy that to %s", image.Name)
		return all, false
	}
	return d.pass.resources.Layers(all.FirstLevel(), spec.Value[int]{V: layer.V, Pos: cmp.Or(layer.Pos, views.Pos)}, views.V)
}

func (d *draw) picksLayers() bool {
	return slices.ContainsFunc(d.modules(), func(m *spirv.Module) bool { return m.BuiltInOutputs.Layer })
}

// lowerLayers sets the framebuffer's layers and samples, once the attachments are known.
func (d *draw) lowerLayers() {
	work := d.work
	views := d.source.Views
	work.Samples = 1
	work.Layers = 1
	work.Views = views.V
	if d.first.Resource != nil {
		work.Samples = d.first.Resource.Image.Samples
	}
	if views.Written() {
		d.pass.draft.Need(views.Pos, "views", caps.Need{Feature: "multiview"})
		d.pass.draft.NeedLimit(views.Pos, "views", "maxMultiviewViewCount", float64(views.V))
	} else if d.first.Resource != nil && d.first.FlatCount() > 1 {
		work.Layers = d.first.FlatCount()
		d.pass.draft.NeedLimit(d.pass.out.Pos, "the targets", "maxFramebufferLayers", float64(work.Layers))
		if work.HasMeshShader() && d.picksLayers() {
			d.pass.draft.NeedLimit(d.pass.out.Pos, "the targets", "maxMeshOutputLayers", float64(work.Layers))
		}
		if d.program != nil && !d.picksLayers() {
			d.pass.log.Warnf(d.pass.out.Pos, diag.Attachment, "%s has %s, but no shader writes gl_Layer, so only the first is drawn to",
				d.first, resource.FlatText(d.first)).
				Hintf("add layer: to the target, or views: %d to draw to each", work.Layers)
		}
	}
}
