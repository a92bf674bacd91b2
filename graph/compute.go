package graph

import (
	"cmp"

	"github.com/vkrun/vkrun/internal/diag"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/vk"
	"github.com/vkrun/vkrun/spec"
)

func (c *compiler) lowerCompute(p *pass, source *spec.Compute) bool {
	given := cmp.Or(source.Over.Pos, source.Groups.Pos, source.Indirect.Pos)
	if given.Line == 0 {
		c.errorf(p.Pos, diag.MissingKey, "this compute pass does not say how much to run").Hintf("add over: IMAGE, groups: [x, y, z] or indirect: BUFFER")
	}
	c.exclusive(key{"over", source.Over.Pos}, key{"groups", source.Groups.Pos}, key{"indirect", source.Indirect.Pos})
	program := c.programOf(p, nil, nil, source.Shader)
	if program == nil {
		return false
	}
	work, local := &plan.Dispatch{Program: program.Program, Groups: [3]uint32{1, 1, 1}}, program.Modules[0].LocalSize
	p.Work = work
	ok, size := true, c.plan.Extent
	switch {
	case source.Over.Written():
		if size, ok = c.extentOver(source); ok {
			work.Groups = [3]uint32{(size.Width-1)/max(local[0], 1) + 1, (size.Height-1)/max(local[1], 1) + 1, 1}
		}
	case source.Indirect.Written():
		work.Indirect = c.indirect(p, source.Indirect, 3)
		ok = work.Indirect != nil
	default:
		for i, count := range source.Groups.V {
			work.Groups[i] = uint32(count)
		}
	}
	p.needLimit(c.place(given, p.Pos), "the dispatch", "maxComputeWorkGroupCount", float64(work.Groups[0]), float64(work.Groups[1]), float64(work.Groups[2]))
	p.recipe = append(p.recipe, source.Groups.V, source.Over.V)
	call := c.newCall(p, program, p.Pos, size)
	if work.Indirect == nil && work.Groups[2] > 0 {
		call.reach = [2]uint64{uint64(work.Groups[0]) * uint64(local[0]), uint64(work.Groups[1]) * uint64(local[1])}
	}
	work.Arguments = c.lowerArguments(call, source.Bind, source.Uniforms)
	return ok && !call.failed
}

// extentOver measures what over names: a buffer's elements, or an image at the level that the pass binds.
func (c *compiler) extentOver(source *spec.Compute) (vk.Extent2D, bool) {
	r := c.lookUp(source.Over, "image or buffer")
	if r == nil {
		return c.plan.Extent, false
	}
	if r.measured = true; r.IsBuffer {
		return vk.Extent2D{Width: uint32((r.Bytes + 3) / 4), Height: 1}, true
	}
	level := 0
	for _, entry := range source.Bind {
		for _, binding := range entry.Value {
			if binding.Image.V == r.Name {
				level = max(level, binding.Mip.V) // a pass that binds two levels makes the smaller from the larger
			}
		}
	}
	return r.Image.LevelExtent(level), true
}
