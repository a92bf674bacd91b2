package expression

import (
	"math"
	"slices"
)

func matrixFunctions() []function {
	return []function{
		{"translate", "a vec3, or three floats", either(fixed(mat4, translate, vec3), ofFloats(3, translate))},
		{"scale", "a float, a vec3, or three floats", either(fixed(mat4, scaleEvenly, float), fixed(mat4, scale, vec3), ofFloats(3, scale))},
		{"rotate", "(float radians, vec3 axis)", rotation},
		{"look_at", "(vec3 eye, vec3 target, vec3 up)", fixed(mat4, lookAt, vec3, vec3, vec3)},
		{"perspective", "four floats (fovy, aspect, near, far)", ofFloats(4, perspective)},
		{"ortho", "six floats (left, right, bottom, top, near, far)", ofFloats(6, ortho)},
		{"transpose", "one matrix", transpose},
		{"inverse", "one square matrix", ofSquare(func(m *node) *node {
			return apply(m.typ, func(a, _, _ Value) Value {
				inverse, _ := invert(a, m.typ.Rows)
				return inverse
			}, m)
		})},
		{"determinant", "one square matrix", ofSquare(func(m *node) *node {
			return apply(float, func(a, _, _ Value) Value {
				_, determinant := invert(a, m.typ.Rows)
				return Value{determinant}
			}, m)
		})},
	}
}

// ofFloats takes count floats to a mat4. The operation gets them as the elements of one value.
func ofFloats(count int, op operation) builder {
	return func(args []*node) *node {
		if !hasTypes(args, slices.Repeat([]Type{float}, count)...) {
			return nil
		}
		return apply(mat4, op, join(Type{count, 1}, args...))
	}
}

func ofSquare(build func(m *node) *node) builder {
	return func(args []*node) *node {
		if len(args) != 1 || !args[0].typ.isMatrix() || args[0].typ.Rows != args[0].typ.Columns {
			return nil
		}
		return build(args[0])
	}
}

func identity(size int) (m Value) {
	for i := range size {
		m[i*size+i] = 1
	}
	return m
}

func translate(v, _, _ Value) Value {
	return Value{0: 1, 5: 1, 10: 1, 12: v[0], 13: v[1], 14: v[2], 15: 1}
}

func scale(v, _, _ Value) Value       { return Value{0: v[0], 5: v[1], 10: v[2], 15: 1} }
func scaleEvenly(s, _, _ Value) Value { return Value{0: s[0], 5: s[0], 10: s[0], 15: 1} }

// rotation normalizes the axis in a node of its own, since that is mostly constant when the angle is not.
func rotation(args []*node) *node {
	if !hasTypes(args, float, vec3) {
		return nil
	}
	axis := apply(vec3, confined(vec3, func(a, _, _ Value) Value { return normalize(a) }), args[1]).named("normalize")
	return apply(mat4, func(angle, axis, _ Value) (m Value) {
		rotate(&m, &angle, &axis, nil)
		return m
	}, args[0], axis).withInPlace(rotate)
}

func rotate(m, angle, axis, _ *Value) {
	x, y, z := axis[0], axis[1], axis[2]
	s, c := math.Sincos(angle[0])
	t := 1 - c
	*m = Value{
		t*x*x + c, t*x*y + s*z, t*x*z - s*y, 0,
		t*x*y - s*z, t*y*y + c, t*y*z + s*x, 0,
		t*x*z + s*y, t*y*z - s*x, t*z*z + c, 0,
		0, 0, 0, 1,
	}
}

// lookAt puts the eye at the origin, looking down -z.
func lookAt(eye, target, up Value) Value {
	back := normalize(addScaled(eye, target, -1))
	right := normalize(cross(up, back))
	up = cross(back, right)
	return Value{
		right[0], up[0], back[0], 0,
		right[1], up[1], back[1], 0,
		right[2], up[2], back[2], 0,
		-dot(right, eye), -dot(up, eye), -dot(back, eye), 1,
	}
}

// perspective and ortho negate y, which points down in Vulkan's clip space.
func perspective(args, _, _ Value) Value {
	focal := 1 / math.Tan(args[0]/2)
	aspect := args[1]
	near := args[2]
	far := args[3]
	return Value{0: focal / aspect, 5: -focal, 10: far / (near - far), 11: -1, 14: near * far / (near - far)}
}

func ortho(args, _, _ Value) Value {
	left, right := args[0], args[1]
	bottom, top := args[2], args[3]
	near, far := args[4], args[5]
	width := right - left
	height := top - bottom
	depth := far - near
	return Value{
		0: 2 / width, 5: -2 / height, 10: -1 / depth,
		12: -(right + left) / width, 13: (top + bottom) / height, 14: -near / depth, 15: 1,
	}
}

// invert divides the adjugate by the determinant. Unlike elimination, that finds
// a singular matrix of whole numbers to be exactly singular.
func invert(m Value, size int) (inverse Value, det float64) {
	det = determinant(&m, size)
	for c := range size {
		for r := range size {
			inverse[r*size+c] = cofactor(&m, size, c, r) / det
		}
	}
	return inverse, det
}

func determinant(m *Value, size int) (sum float64) {
	switch size {
	case 1:
		return m[0]
	case 2:
		return m[0]*m[3] - m[1]*m[2]
	}
	for r := range size {
		sum += m[r] * cofactor(m, size, 0, r)
	}
	return sum
}

func cofactor(m *Value, size, column, row int) float64 {
	var minor Value
	next := 0
	for c := range size {
		for r := range size {
			if c != column && r != row {
				minor[next] = m[c*size+r]
				next++
			}
		}
	}
	return float64(1-(column+row)%2*2) * determinant(&minor, size-1)
}
