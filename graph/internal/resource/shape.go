package resource

import (
	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/spec"
)

// CubeFaces is the layers of one cube: +x, -x, +y, -y, +z, -z.
const CubeFaces = 6

// ShapeOf returns the shape that an image's keys ask for.
func ShapeOf(image spec.Image) plan.Shape {
	switch {
	case image.Type.V == "1d":
		return plan.Image1D
	case image.Type.V == "3d", !image.Type.Written() && len(image.Sides.V) == 3:
		return plan.Image3D
	case image.Type.V == "cube":
		return plan.ImageCube
	}
	return plan.Image2D
}

// shapeImage sets the type, the depth and the layers of an image that has no file.
func (t *Table) shapeImage(r *plan.Resource, source spec.Image) {
	image := &r.Image
	sides := source.Sides.V
	image.Shape = ShapeOf(source)
	image.Layers = source.Layers.Or(1)
	var sizeFits bool
	var example string
	switch image.Shape {
	case plan.Image2D:
		sizeFits = !source.Sides.Written() || len(sides) == 2
		example = "[width, height]"
	case plan.Image1D:
		sizeFits = len(sides) == 1 || len(sides) == 2 && sides[1] == 1
		example = "[width]"
	case plan.ImageCube:
		sizeFits = len(sides) == 1 || len(sides) == 2 && sides[0] == sides[1]
		example = "[side, side], since its faces are square"
		image.Extent.Height = image.Extent.Width
		image.Layers = source.Layers.Or(CubeFaces)
		if image.Layers%CubeFaces != 0 {
			t.log.Errorf(source.Layers.Pos, diag.BadValue, "layers counts the faces of cubes, so it is a multiple of 6, not %d", image.Layers).
				Hintf("for an array of %d cubes, write layers: %d", image.Layers, CubeFaces*image.Layers)
		}
	case plan.Image3D:
		sizeFits = len(sides) == 3
		example = "[width, height, depth]"
		if sizeFits {
			image.Depth = sides[2]
		}
		if image.Layers > 1 {
			t.log.Errorf(source.Layers.Pos, diag.Conflict, "Vulkan has no arrays of 3D images").
				Hintf("remove layers; the third number of size is its depth")
		}
		t.Demand(r, Demand{Pos: r.Pos, Role: "a 3D image", Fits: IsColor})
	}
	if !sizeFits && !source.Broken {
		code := diag.BadValue
		if !source.Sides.Written() {
			code = diag.MissingKey
		}
		t.log.Errorf(t.log.Place(source.Sides.Pos, r.Pos), code, "a %s image needs a size of the form %s", image.Shape, example).
			Hintf("write that size, or another type")
	}
	if image.Samples > 1 && image.Shape != plan.Image2D {
		t.log.Errorf(source.Samples.Pos, diag.Conflict, "only a 2D image can be multisampled, not a %s one", image.Shape).
			Hintf("draw to a multisampled 2D image, with resolve: {image: %s, layer: 0}", r.Name)
	}
}
