package binding

import (
	"slices"

	"github.com/vkrun/vkrun/graph/internal/program"
	"github.com/vkrun/vkrun/graph/internal/resource"
	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/shader/spirv"
	"github.com/vkrun/vkrun/spec"
)

// Arrays of several types of image that share a binding. Each element has the type of one of them.

// typeOf returns the binding with only the declarations through which the shaders read one element: those that pick it
// by a constant, or else those that suit what is bound there best. A sampler has no resource. The result is nil after an error.
func (c *Call) typeOf(b *program.Binding, source spec.Binding, element uint32, r *plan.Resource) *program.Binding {
	if !b.Layout.PartiallyBound {
		return b
	}
	candidates := pickedBy(b, element)
	for _, v := range candidates {
		if first := candidates[0].Declared; v.Declared.Image != first.Image {
			c.pass.Log.Errorf(c.pass.Place(nameOf(source).Pos), diag.Interface,
				"the shaders take element %d both from %s and from %s, and a descriptor has one type", element, first.Name, v.Declared.Name).
				Hintf("list it twice, and take one element as each type")
			return nil
		}
	}
	if candidates == nil {
		candidates = slices.DeleteFunc(slices.Clone(b.Variables), func(v program.Variable) bool { return !v.Declared.Used })
	}
	best := slices.MinFunc(candidates, func(a, b program.Variable) int {
		return slices.CompareFunc(c.misfits(a.Declared, source, r), c.misfits(b.Declared, source, r), falseFirst)
	})
	narrowed := *b
	narrowed.Variables = slices.DeleteFunc(slices.Clone(b.Variables), func(v program.Variable) bool {
		return v.Declared.Image != best.Declared.Image
	})
	return &narrowed
}

func (c *Call) likelyFormat(source spec.Binding, r *plan.Resource) (format vk.Format) {
	switch r.Kind {
	case plan.ImageKind:
		format = c.pass.Resources.PreferredFormat(r)
	case plan.StructureKind: // its name is refused here
	case plan.BufferKind:
		format = elementFormat(r.Elements.Type)
	}
	return resource.ViewFormat(source.Format.V).Of(format)
}

func falseFirst(a, b bool) int {
	switch {
	case a == b:
		return 0
	case b:
		return -1
	}
	return 1
}

// misfits lists the ways in which a declaration may not be the one for what is bound. What rules it out comes first.
func (c *Call) misfits(declared *spirv.Binding, source spec.Binding, r *plan.Resource) []bool {
	comparesOtherwise := declared.Image.Shadow != source.Compare.Written()
	if r == nil {
		return []bool{comparesOtherwise}
	}
	fits := fitsSampling
	if declared.Kind.IsStorage() {
		fits = fitsStorage
	}
	_, shape := viewTypeOf(declared.Image)
	image := r.Image
	if source.Layer.Written() {
		image.Layers = 1
	}
	layers := 1
	if shape == plan.ImageCube {
		layers = resource.CubeFaces
	}
	takesFaces := image.Shape == plan.ImageCube && shape == plan.Image2D
	hasMoreLayers := image.Layers > layers
	return []bool{
		shape != image.Shape && !takesFaces,
		declared.Image.Multisampled != (image.Samples > 1),
		hasMoreLayers && !declared.Image.Arrayed,
		fits(c.likelyFormat(source, r), declared) != "",
		comparesOtherwise,
		takesFaces != (image.Shape == plan.ImageCube && source.Layer.Written()),
		declared.Image.Arrayed != hasMoreLayers,
	}
}
