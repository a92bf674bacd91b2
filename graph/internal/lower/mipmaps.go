package lower

import (
	"github.com/vkrun/vkrun/graph/internal/load"
	"github.com/vkrun/vkrun/graph/internal/resource"
	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/spec"
)

// mipmapsPass fills each level from the one above, so it becomes a blit for each.
type mipmapsPass struct{ source *spec.Mipmaps }

func (mipmapsPass) shaders() []load.Shader { return nil }
func (k mipmapsPass) mentions() []string   { return written(k.source.Image) }

func (k mipmapsPass) lower(p *pass) bool {
	name := k.source.Image
	image := p.resources.LookUp(name, resource.Image)
	if image == nil {
		return false
	}
	if image.Image.Levels == 1 && !p.resources.Details(image).AllMips {
		p.log.Errorf(name.Pos, diag.Conflict, "%s has no mips to fill", image.Name).Hintf("declare it with mips: true")
	}
	if image.Image.Shape == plan.Image3D {
		p.log.Inapplicable("the mips of a 3D image, in which slices merge", diag.KeyAt("layer", k.source.Layer.Pos))
	}
	layers, ok := p.resources.Range(image, spec.Value[int]{}, k.source.Layer)
	region := func(level int) plan.Region {
		whole := plan.WholeLevel(image, level)
		whole.View.Layer = layers.Layer
		whole.View.Layers = layers.Layers
		return whole
	}
	for level := 1; ok && level < image.Image.Levels; level++ {
		blit := p
		if level > 1 {
			blit = p.sequel()
		}
		work := &plan.Blit{From: region(level - 1), To: region(level)}
		useBlit(blit, work, &spec.Blit{From: spec.Region{Pos: name.Pos}, To: spec.Region{Pos: name.Pos}})
		blit.draft.UseOf(work.From.View).OwnBarriers = true
		blit.draft.UseOf(work.To.View).OwnBarriers = true
	}
	return ok
}
