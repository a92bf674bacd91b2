package mesh

import "math"

// Vector is a point or a direction.
type Vector [3]float64

func (a Vector) Plus(b Vector) Vector   { return Vector{a[0] + b[0], a[1] + b[1], a[2] + b[2]} }
func (a Vector) Minus(b Vector) Vector  { return Vector{a[0] - b[0], a[1] - b[1], a[2] - b[2]} }
func (a Vector) Times(s float64) Vector { return Vector{a[0] * s, a[1] * s, a[2] * s} }
func (a Vector) Dot(b Vector) float64   { return a[0]*b[0] + a[1]*b[1] + a[2]*b[2] }
func (a Vector) Length() float64        { return math.Sqrt(a.Dot(a)) }
func (a Vector) Angle(b Vector) float64 { return math.Atan2(a.Cross(b).Length(), a.Dot(b)) }

func (a Vector) Cross(b Vector) Vector {
	return Vector{a[1]*b[2] - a[2]*b[1], a[2]*b[0] - a[0]*b[2], a[0]*b[1] - a[1]*b[0]}
}

// UnitOr returns a at length 1, or the fallback if it has no direction.
func (a Vector) UnitOr(fallback Vector) Vector {
	if length := a.Length(); length > 0 && length <= math.MaxFloat64 {
		return a.Times(1 / length)
	}
	return fallback
}

// Box is the space between two corners.
type Box struct{ Min, Max Vector }

func (b Box) Centre() Vector { return b.Min.Plus(b.Max).Times(0.5) }

func (b Box) LongestSide() float64 {
	size := b.Max.Minus(b.Min)
	return max(size[0], size[1], size[2])
}

// Distance returns how far the nearest point of the box is from the origin.
func (b Box) Distance() float64 {
	var nearest Vector
	for i := range nearest {
		nearest[i] = min(max(0, b.Min[i]), b.Max[i])
	}
	return nearest.Length()
}
