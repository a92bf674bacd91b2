package meshlet

import (
	"math"

	"github.com/vkrun/vkrun/internal/content/asset/mesh"
)

// noCone faces away from no eye.
var noCone = [4]float32{0, 0, 0, 1}

// slack widens the bounds past what rounding to float32 takes from them.
const slack = 1e-5

func including(box mesh.Box, point mesh.Vector) mesh.Box {
	for axis, x := range point {
		box.Min[axis] = min(box.Min[axis], x)
		box.Max[axis] = max(box.Max[axis], x)
	}
	return box
}

func boxAround(points []mesh.Vector) mesh.Box {
	box := mesh.Box{Min: points[0], Max: points[0]}
	for _, point := range points {
		box = including(box, point)
	}
	return box
}

func sphereAround(points []mesh.Vector) (sphere [4]float32) {
	centre := boxAround(points).Centre()
	for axis := range centre {
		sphere[axis] = float32(centre[axis])
		centre[axis] = float64(sphere[axis])
	}
	radius := 0.0
	for _, point := range points {
		radius = max(radius, point.Minus(centre).Length())
	}
	sphere[3] = float32(radius * (1 + slack))
	return sphere
}

// coneOf takes a triangle to face the side from which its corners run counter-clockwise.
func coneOf(points []mesh.Vector, triangles []uint32) [4]float32 {
	normals := make([]mesh.Vector, 0, MaxTriangles)
	for _, packed := range triangles {
		a, b, c := points[uint8(packed)], points[uint8(packed>>8)], points[uint8(packed>>16)]
		if normal := b.Minus(a).Cross(c.Minus(a)).UnitOr(mesh.Vector{}); normal != (mesh.Vector{}) { // one without area is never drawn
			normals = append(normals, normal)
		}
	}
	if len(normals) == 0 {
		return noCone
	}
	axis := boxAround(normals).Centre().UnitOr(mesh.Vector{})
	cosine := 1.0 // of the widest angle between the axis and a normal
	for _, normal := range normals {
		cosine = min(cosine, axis.Dot(normal))
	}
	if cosine <= 0 {
		return noCone
	}
	sine := math.Sqrt(1 - cosine*cosine)
	return [4]float32{float32(axis[0]), float32(axis[1]), float32(axis[2]), float32(min(sine+slack, 1))}
}
