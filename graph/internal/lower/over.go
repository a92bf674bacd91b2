package lower

// The size of a dispatch or a trace that is given by over.

import (
	"cmp"
	"slices"

	"github.com/vkrun/vkrun/graph/internal/binding"
	"github.com/vkrun/vkrun/graph/internal/program"
	"github.com/vkrun/vkrun/graph/internal/resource"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/spec"
)

// overKey is over in either of its forms, and the pass that has it.
type overKey struct {
	pass  *spec.Pass
	bind  []spec.Entry[[]spec.Binding]
	name  spec.Value[string]
	image *spec.Subresources
}

func (o overKey) subresources() spec.Subresources {
	return *cmp.Or(o.image, &spec.Subresources{Image: o.name})
}

// countOver returns the invocations that over asks for: a buffer's elements, or an image's pixels with its layers or slices as z.
func countOver(p *pass, over overKey, linked *program.Program) (count [3]uint32, ok bool) {
	kind := resource.ImageOrBuffer
	if over.image != nil {
		kind = resource.Image
	}
	r := p.resources.LookUp(over.subresources().Image, kind)
	if r == nil {
		return count, false
	}
	r.Measured = true
	switch r.Kind {
	case plan.StructureKind: // its name is refused here
	case plan.BufferKind:
		return [3]uint32{elementsOver(p, over, r), 1, 1}, true
	case plan.ImageKind:
		return pixelsOver(p, over, r, linked)
	}
	return count, false
}

func pixelsOver(p *pass, key overKey, r *plan.Resource, linked *program.Program) (count [3]uint32, ok bool) {
	over := key.subresources()
	bound, faces := measuredBinding(r, key.bind, linked)
	view, ok := p.resources.Level(r, cmp.Or(over.Mip, bound.Mip), cmp.Or(over.Layer, bound.Layer))
	if !ok {
		return count, false
	}
	count = [3]uint32{view.Extent().Width, view.Extent().Height, uint32(view.FlatCount())}
	if faces && !over.Layer.Written() { // layer picked a whole cube
		count[2] = max(count[2], resource.CubeFaces)
	}
	return count, true
}

// measuredBinding returns the binding of the image that over goes by: the largest level that the shader writes or,
// if it writes none, the smallest that it reads. It also says whether the shader sees that as a cube.
func measuredBinding(image *plan.Resource, bind []spec.Entry[[]spec.Binding], linked *program.Program) (found spec.Binding, isCube bool) {
	foundWrites := false
	for _, entry := range bind {
		i := slices.IndexFunc(linked.Bindings, func(b *program.Binding) bool { return b.AnswersTo(entry.Name) })
		for _, bound := range entry.Value {
			if i < 0 || cmp.Or(bound.Name, bound.Image).V != image.Name {
				continue
			}
			writes := binding.ShaderUse(linked.Bindings[i], plan.View{}, entry.Pos).Writes
			writesLarger := writes && (!foundWrites || bound.Mip.V < found.Mip.V)
			readsSmaller := !foundWrites && bound.Mip.V >= found.Mip.V
			if writesLarger || readsSmaller {
				found = bound
				foundWrites = writes
				isCube = linked.Bindings[i].Main().Declared.Image.Dim == "Cube"
			}
		}
	}
	return found, isCube
}
