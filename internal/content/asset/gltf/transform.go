package gltf

import "github.com/vkrun/vkrun/internal/content/asset/mesh"

// transform is an affine one: where the three axes go, and then the origin.
type transform [4]mesh.Vector

func identity() transform { return transform{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}} }

// fromMatrix takes the 16 numbers of a matrix, column by column.
func fromMatrix(m []float64) transform {
	return transform{mesh.Vector(m), mesh.Vector(m[4:]), mesh.Vector(m[8:]), mesh.Vector(m[12:])}
}

// fromParts scales, then rotates by a quaternion, and then translates.
func fromParts(translation mesh.Vector, rotation [4]float64, scale mesh.Vector) transform {
	x, y, z, w := rotation[0], rotation[1], rotation[2], rotation[3]
	var s float64 // allows for a quaternion whose length is not quite 1
	if squared := x*x + y*y + z*z + w*w; squared > 0 {
		s = 2 / squared
	}
	return transform{
		mesh.Vector{1 - s*(y*y+z*z), s * (x*y + z*w), s * (x*z - y*w)}.Times(scale[0]),
		mesh.Vector{s * (x*y - z*w), 1 - s*(x*x+z*z), s * (y*z + x*w)}.Times(scale[1]),
		mesh.Vector{s * (x*z + y*w), s * (y*z - x*w), 1 - s*(x*x+y*y)}.Times(scale[2]),
		translation,
	}
}

func (t *transform) direction(v mesh.Vector) mesh.Vector {
	return mesh.Vector{
		t[0][0]*v[0] + t[1][0]*v[1] + t[2][0]*v[2],
		t[0][1]*v[0] + t[1][1]*v[1] + t[2][1]*v[2],
		t[0][2]*v[0] + t[1][2]*v[1] + t[2][2]*v[2],
	}
}

func (t *transform) point(v mesh.Vector) mesh.Vector { return t.direction(v).Plus(t[3]) }

// after returns the transform that applies first, and then t.
func (t *transform) after(first transform) transform {
	return transform{t.direction(first[0]), t.direction(first[1]), t.direction(first[2]), t.point(first[3])}
}

// handedness is -1 for a transform that mirrors, and else 1.
func (t *transform) handedness() float64 {
	if t[0].Cross(t[1]).Dot(t[2]) < 0 {
		return -1
	}
	return 1
}

// forNormals returns the inverse transpose, but for a positive factor. It exists even for a transform that flattens.
func (t *transform) forNormals() transform {
	sign := t.handedness()
	return transform{t[1].Cross(t[2]).Times(sign), t[2].Cross(t[0]).Times(sign), t[0].Cross(t[1]).Times(sign)}
}
