package binding

import (
	"github.com/vkrun/vkrun/graph/internal/program"
	"github.com/vkrun/vkrun/graph/internal/resource"
	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/shader/spirv"
	"github.com/vkrun/vkrun/spec"
)

// viewTypeOf returns the type of image view that a shader's variable takes, and the shape of image that it is named for.
func viewTypeOf(declared spirv.Image) (vk.ImageViewType, plan.Shape) {
	types := [2]vk.ImageViewType{vk.ImageViewType2D, vk.ImageViewType2DArray}
	shape := plan.Image2D
	switch declared.Dim {
	case "1D":
		types = [2]vk.ImageViewType{vk.ImageViewType1D, vk.ImageViewType1DArray}
		shape = plan.Image1D
	case "3D":
		return vk.ImageViewType3D, plan.Image3D
	case "Cube":
		types = [2]vk.ImageViewType{vk.ImageViewTypeCube, vk.ImageViewTypeCubeArray}
		shape = plan.ImageCube
	}
	if declared.Arrayed {
		return types[1], shape
	}
	return types[0], shape
}

// chooseViewType gives a descriptor the view type of the shader's variable, and reports whether its image can have such a view.
func (c *Call) chooseViewType(b *program.Binding, source spec.Binding, descriptor *plan.Descriptor, at diag.Pos) (ok bool) {
	declared := b.Main().Declared.Image
	view := &descriptor.View
	log := c.pass.Log
	viewType, shape := viewTypeOf(declared)
	image := view.Resource
	layers := 1
	if shape == plan.ImageCube {
		layers = resource.CubeFaces
	}
	descriptor.ViewType = viewType
	switch has := image.Image.Shape; {
	case has != shape && (has != plan.ImageCube || shape != plan.Image2D): // a cube's faces are 2D layers too
		log.Errorf(at, diag.WrongKind, "%s is a %s image, and the shader's %s takes a %s one", image.Name, has, b.Name(), shape).
			Hintf("declare the image with type: %s, or the variable as a %s", shape, glslSamplerFor(image.Image))
	case has == plan.Image3D && source.Layer.Written():
		log.Errorf(source.Layer.Pos, diag.Conflict, "a shader cannot be given one slice of a 3D image").
			Hintf("remove layer, and pick the slice with the third coordinate")
	case shape == plan.ImageCube && source.Layer.Written(): // one cube of an array, by its first face
		view.Layer = 0
		view.Layers = image.Image.Layers
		*view, ok = c.pass.Resources.Layers(*view, source.Layer, layers)
		if ok && source.Layer.V%layers != 0 {
			log.Errorf(source.Layer.Pos, diag.BadValue, "layer is the first face of the cube to bind, so it is a multiple of 6").
				Hintf("for cube %d, write layer: %d", source.Layer.V, layers*source.Layer.V)
		}
		return ok
	case !declared.Arrayed && view.Layers != layers:
		log.Errorf(at, diag.WrongKind, "%s has %d layers, and the shader's %s takes %d", image.Name, view.Layers, b.Name(), layers).
			Hintf("pick with {image: %s, layer: 0}, or declare the variable as a %s", image.Name, glslSamplerFor(image.Image))
	default:
		return true
	}
	return false
}

// glslSamplerFor names the type that samples all of an image.
func glslSamplerFor(image plan.Image) string {
	name := [...]string{plan.Image1D: "sampler1D", plan.Image2D: "sampler2D", plan.Image3D: "sampler3D", plan.ImageCube: "samplerCube"}[image.Shape]
	if image.Layers > 1 && (image.Shape != plan.ImageCube || image.Layers > resource.CubeFaces) {
		name += "Array"
	}
	return name
}
