package contents

import "github.com/vkrun/vkrun/internal/plan"

// clearRanges returns what a clear fills: the aspects that the scene names, and where nothing was written before, the others too.
func clearRanges(work *plan.Clear, use *plan.Use, fresh []plan.View) (ranges []plan.View) {
	if use.Fresh || work.Aspects == use.View.AspectMask() {
		return []plan.View{use.View}
	}
	written := []plan.View{use.View}
	for _, part := range fresh {
		part.Aspects = part.AspectMask() | work.Aspects
		ranges = append(ranges, part)
		written = without(written, part)
	}
	for _, view := range written {
		view.Aspects = work.Aspects
		ranges = append(ranges, view)
	}
	return ranges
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
