package obj

import (
	"math"

	"github.com/vkrun/vkrun/internal/base/limit"
	"github.com/vkrun/vkrun/internal/content/asset/mesh"
)

// polygonNormal returns the unit normal of a polygon, concave or not, or zero if it has no area.
func polygonNormal(points []mesh.Vector) (sum mesh.Vector) {
	for i := 2; i < len(points); i++ {
		sum = sum.Plus(points[i-1].Minus(points[0]).Cross(points[i].Minus(points[0])))
	}
	return sum.UnitOr(mesh.Vector{})
}

type point struct{ x, y float64 }

// turn is positive where a, b, c run counter-clockwise.
func turn(a, b, c point) float64 { return (b.x-a.x)*(c.y-a.y) - (b.y-a.y)*(c.x-a.x) }

// splitter cuts polygons into triangles, keeping its memory and its count of work between them.
type splitter struct {
	points       []point
	before, next []int // the ring of corners not yet cut off
	dents        []int // corners that are not convex: if any corner lies in an ear, one of these does
	steps        int
}

// split emits len(points)-2 triangles in the polygon's winding, unless it reports false for the limit.
func (s *splitter) split(points []mesh.Vector, normal mesh.Vector, emit func(i, j, k int)) bool {
	if len(points) > 3 && s.load(points, normal) {
		return s.clipEars(emit)
	}
	for i := 2; i < len(points); i++ {
		emit(0, i-1, i)
	}
	return true
}

// load flattens a polygon along its normal's main axis, counter-clockwise, and reports whether it has dents.
func (s *splitter) load(points []mesh.Vector, normal mesh.Vector) (dented bool) {
	axis := 0
	for i := range normal {
		if math.Abs(normal[i]) > math.Abs(normal[axis]) {
			axis = i
		}
	}
	if normal[axis] == 0 {
		return false
	}
	x, y := (axis+1)%3, (axis+2)%3
	if normal[axis] < 0 {
		x, y = y, x
	}
	s.points = s.points[:0]
	s.before = s.before[:0]
	s.next = s.next[:0]
	s.dents = s.dents[:0]
	for i, p := range points {
		s.points = append(s.points, point{p[x], p[y]})
		s.before = append(s.before, (i+len(points)-1)%len(points))
		s.next = append(s.next, (i+1)%len(points))
	}
	for i := range points {
		if turn(s.points[s.before[i]], s.points[i], s.points[s.next[i]]) <= 0 {
			s.dents = append(s.dents, i)
		}
	}
	return len(s.dents) > 0
}

func (s *splitter) clipEars(emit func(i, j, k int)) bool {
	i, misses := 0, 0
	for left := len(s.points); left > 3; {
		s.steps += 1 + len(s.dents)
		if s.steps > limit.MeshSplitSteps {
			return false
		}
		before, next := s.before[i], s.next[i]
		// A polygon that crosses itself may have no ear, so after a fruitless round any corner goes.
		if misses < left && !s.isEar(before, i, next) {
			i = next
			misses++
			continue
		}
		emit(before, i, next)
		s.next[before] = next
		s.before[next] = before
		s.next[i] = absent
		i = s.next[next]
		misses = 0
		left--
	}
	emit(s.before[i], i, s.next[i])
	return true
}

func (s *splitter) isEar(i, j, k int) bool {
	a, b, c := s.points[i], s.points[j], s.points[k]
	if turn(a, b, c) <= 0 {
		return a == b || b == c || a == c // a repeated corner can go at no cost
	}
	for _, dent := range s.dents {
		if s.next[dent] == absent {
			continue
		}
		p := s.points[dent]
		isInside := turn(c, a, p) >= 0 && turn(a, b, p) >= 0 && turn(b, c, p) >= 0
		isCorner := p == a || p == b || p == c
		if isInside && !isCorner {
			return false
		}
	}
	return true
}
