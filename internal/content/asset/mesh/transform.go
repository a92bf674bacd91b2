package mesh

// Transform is an affine one: where the three axes go, and then the origin.
type Transform [4]Vector

func Identity() Transform { return Transform{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}} }

// FromMatrix takes the 16 numbers of a matrix, column by column.
func FromMatrix(m []float64) Transform {
	return Transform{Vector(m), Vector(m[4:]), Vector(m[8:]), Vector(m[12:])}
}

// FromParts scales, then rotates by a quaternion, and then translates.
func FromParts(translation Vector, rotation [4]float64, scale Vector) Transform {
	x, y, z, w := rotation[0], rotation[1], rotation[2], rotation[3]
	var s float64 // allows for a quaternion whose length is not quite 1
	if squared := x*x + y*y + z*z + w*w; squared > 0 {
		s = 2 / squared
	}
	return Transform{
		Vector{1 - s*(y*y+z*z), s * (x*y + z*w), s * (x*z - y*w)}.Times(scale[0]),
		Vector{s * (x*y - z*w), 1 - s*(x*x+z*z), s * (y*z + x*w)}.Times(scale[1]),
		Vector{s * (x*z + y*w), s * (y*z - x*w), 1 - s*(x*x+y*y)}.Times(scale[2]),
		translation,
	}
}

func (t *Transform) Direction(v Vector) Vector {
	return Vector{
		t[0][0]*v[0] + t[1][0]*v[1] + t[2][0]*v[2],
		t[0][1]*v[0] + t[1][1]*v[1] + t[2][1]*v[2],
		t[0][2]*v[0] + t[1][2]*v[1] + t[2][2]*v[2],
	}
}

func (t *Transform) Point(v Vector) Vector { return t.Direction(v).Plus(t[3]) }

// After returns the transform that applies first, and then t.
func (t *Transform) After(first Transform) Transform {
	return Transform{t.Direction(first[0]), t.Direction(first[1]), t.Direction(first[2]), t.Point(first[3])}
}

// Handedness is -1 for a transform that mirrors, and else 1.
func (t *Transform) Handedness() float64 {
	if t[0].Cross(t[1]).Dot(t[2]) < 0 {
		return -1
	}
	return 1
}

// ForNormals returns the inverse transpose, but for a positive factor. It exists even for a transform that flattens.
func (t *Transform) ForNormals() Transform {
	sign := t.Handedness()
	return Transform{t[1].Cross(t[2]).Times(sign), t[2].Cross(t[0]).Times(sign), t[0].Cross(t[1]).Times(sign)}
}
