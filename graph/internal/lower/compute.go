package lower

import (
	"cmp"
	"slices"

	"github.com/vkrun/vkrun/graph/internal/load"
	"github.com/vkrun/vkrun/graph/internal/program"
	"github.com/vkrun/vkrun/graph/internal/resource"
	"github.com/vkrun/vkrun/internal/diag"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/spirv"
	"github.com/vkrun/vkrun/internal/vk"
	"github.com/vkrun/vkrun/spec"
)

type computePass struct{ source *spec.Compute }

func (k computePass) shaders() []load.Shader {
	return givenShaders(load.Shader{Source: k.source.Shader, Stage: spirv.Compute})
}

func (k computePass) mentions() []string {
	return boundNames(k.source.Bind)
}

func (k computePass) lower(p *pass) bool {
	source := k.source
	given := cmp.Or(source.Over.Pos, source.Groups.Pos, source.Indirect.Pos)
	if given.Line == 0 {
		p.log.Errorf(p.out.Pos, diag.MissingKey, "this compute pass does not say how much to run").Hintf("add over: IMAGE, groups: [x, y, z] or indirect: BUFFER")
	}
	p.log.Exclusive(diag.KeyAt("over", source.Over.Pos), diag.KeyAt("groups", source.Groups.Pos), diag.KeyAt("indirect", source.Indirect.Pos))
	if source.Shader == nil { // it could not be read
		return false
	}
	linked, layout := p.link()
	if linked == nil {
		return false
	}
	work, local := &plan.Dispatch{Program: layout, Groups: [3]uint32{1, 1, 1}}, layout.Modules[0].LocalSize
	p.out.Work = work
	ok, size := true, p.env.target.Extent
	switch {
	case source.Over.Written():
		if size, ok = extentOver(p, source, linked); ok {
			work.Groups = [3]uint32{(size.Width-1)/max(local[0], 1) + 1, (size.Height-1)/max(local[1], 1) + 1, 1}
		}
	case source.Indirect.Written():
		work.Indirect = useIndirect(p, source.Indirect, 3)
		ok = work.Indirect != nil
	default:
		for i, count := range source.Groups.V {
			work.Groups[i] = uint32(count)
		}
	}
	p.needLimit(p.place(given), "the dispatch", "maxComputeWorkGroupCount", float64(work.Groups[0]), float64(work.Groups[1]), float64(work.Groups[2]))
	p.recipe = append(p.recipe, source.Groups.V, source.Over.V)
	call := newCall(p, linked, p.out.Pos, size)
	if work.Indirect == nil && work.Groups[2] > 0 {
		call.invocations = [2]uint64{uint64(work.Groups[0]) * uint64(local[0]), uint64(work.Groups[1]) * uint64(local[1])}
	}
	work.Arguments = call.lower(source.Bind, source.Uniforms)
	return ok && !call.failed
}

// extentOver measures what over names: a buffer's elements, or one level of an image.
func extentOver(p *pass, source *spec.Compute, linked *program.Program) (vk.Extent2D, bool) {
	r := p.resources.LookUp(source.Over, resource.ImageOrBuffer)
	if r == nil {
		return p.env.target.Extent, false
	}
	if r.Measured = true; r.IsBuffer {
		return vk.Extent2D{Width: uint32((r.Bytes + 3) / 4), Height: 1}, true
	}
	return r.Image.LevelExtent(boundLevel(r, source.Bind, linked)), true
}

// boundLevel returns the largest level of the image that the shader writes. If it writes none, that is the smallest that it reads.
func boundLevel(image *plan.Resource, bind []spec.Entry[[]spec.Binding], linked *program.Program) int {
	written, read := image.Image.Levels, 0
	for _, entry := range bind {
		writes := slices.ContainsFunc(linked.Bindings, func(b *program.Binding) bool {
			return b.AnswersTo(entry.Name) && shaderUse(b, plan.View{}, entry.Pos).Writes
		})
		for _, binding := range entry.Value {
			if cmp.Or(binding.Name, binding.Image).V != image.Name {
				continue
			}
			if read = max(read, binding.Mip.V); writes {
				written = min(written, binding.Mip.V)
			}
		}
	}
	if written < image.Image.Levels {
		return written
	}
	return read
}
