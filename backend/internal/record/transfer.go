package record

// Records clears, fills, copies and blits.

import (
	"github.com/vkrun/vkrun/backend/internal/resource"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
)

// Clear clears the aspects that the scene names. Where nothing was written before, it clears the others too, so that none is left undefined.
func (r *recorder) Clear(work *plan.Clear) {
	o, use := r.object(work.View.Resource), r.step.Use(work.View)
	if use.Fresh || work.Aspects == use.View.AspectMask() {
		r.add(o.Clear(use.View, use.Layout, work.Value))
		return
	}
	written := []plan.View{use.View}
	for _, fresh := range r.step.FreshParts {
		fresh.Aspects = fresh.AspectMask() | work.Aspects
		r.add(o.Clear(fresh, use.Layout, work.Value))
		written = without(written, fresh)
	}
	for _, view := range written {
		view.Aspects = work.Aspects
		r.add(o.Clear(view, use.Layout, work.Value))
	}
}

// without cuts a range of levels and layers out of views. Each leaves at most four: the levels on either side of the
// hole, and within its levels, the layers on either side.
func without(views []plan.View, hole plan.View) (rest []plan.View) {
	for _, v := range views {
		if !v.Overlaps(hole) {
			rest = append(rest, v)
			continue
		}
		keep := func(level, levelEnd, layer, layerEnd int) {
			if level < levelEnd && layer < layerEnd {
				rest = append(rest, plan.View{
					Resource: v.Resource,
					Aspects:  v.Aspects,
					Level:    level,
					Levels:   levelEnd - level,
					Layer:    layer,
					Layers:   layerEnd - layer,
				})
			}
		}
		levelEnd, layerEnd := v.Level+v.Levels, v.Layer+v.Layers
		holeLevel := max(v.Level, hole.Level)
		holeEnd := min(levelEnd, hole.Level+hole.Levels)
		keep(v.Level, holeLevel, v.Layer, layerEnd)
		keep(holeEnd, levelEnd, v.Layer, layerEnd)
		keep(holeLevel, holeEnd, v.Layer, hole.Layer)
		keep(holeLevel, holeEnd, hole.Layer+hole.Layers, layerEnd)
	}
	return rest
}

func (r *recorder) Fill(work *plan.Fill) { r.add(r.object(work.Buffer).Fill(0, work.Value)) }

func (r *recorder) Copy(work *plan.Copy) {
	switch from, to := work.From.View.Resource, work.To.View.Resource; {
	case from.IsBuffer() && to.IsBuffer():
		r.add(resource.CopyBuffer(r.object(from), r.object(to), vk.BufferCopy{
			SrcOffset: work.From.Offset,
			DstOffset: work.To.Offset,
			Size:      work.From.Size,
		}))
	case from.IsBuffer():
		r.add(resource.CopyBufferToImage(r.object(from), work.From.Offset, r.area(work.To)))
	case to.IsBuffer():
		r.add(resource.CopyImageToBuffer(r.area(work.From), r.object(to), work.To.Offset))
	default:
		r.add(resource.CopyImage(r.area(work.From), r.area(work.To)))
	}
}

func (r *recorder) Blit(work *plan.Blit) {
	r.add(resource.Blit(r.area(work.From), r.area(work.To), work.Filter))
}

func (r *recorder) area(region plan.Region) resource.Area {
	return resource.Area{Image: r.object(region.View.Resource), Layout: r.step.Use(region.View).Layout, Region: region}
}
