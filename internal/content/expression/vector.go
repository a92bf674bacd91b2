package expression

import "math"

func vectorFunctions() []function {
	return []function{
		{"length", "one vector", measuring(1, func(a, _, _ Value) Value { return Value{length(a)} })},
		{"distance", "two vectors of one size", measuring(2, func(a, b, _ Value) Value { return Value{length(addScaled(a, b, -1))} })},
		{"dot", "two vectors of one size", measuring(2, func(a, b, _ Value) Value { return Value{dot(a, b)} })},
		{"cross", "(vec3, vec3)", fixed(vec3, func(a, b, _ Value) Value { return cross(a, b) }, vec3, vec3)},
		{"normalize", "one vector", directing(1, func(a, _, _ Value) Value { return normalize(a) })},
		{"reflect", "(incident, normal), vectors of one size", directing(2, reflect)},
		{"faceforward", "(normal, incident, reference), vectors of one size", directing(3, faceforward)},
		{"refract", "(incident, normal, eta), two vectors of one size and a float", func(args []*node) *node {
			if len(args) != 3 || !sameVectors(args[:2], 2) || args[2].typ != float {
				return nil
			}
			return apply(args[0].typ, confined(args[0].typ, refract), args...)
		}},
	}
}

// sameVectors reports whether args are count floats, or count vectors of one size.
func sameVectors(args []*node, count int) bool {
	for _, arg := range args {
		if arg.typ.isMatrix() || arg.typ != args[0].typ {
			return false
		}
	}
	return len(args) == count
}

// measuring takes vectors of one size to a float.
func measuring(count int, op operation) builder {
	return func(args []*node) *node {
		if !sameVectors(args, count) {
			return nil
		}
		return apply(float, op, args...)
	}
}

// directing takes vectors of one size to another.
func directing(count int, op operation) builder {
	return func(args []*node) *node {
		if !sameVectors(args, count) {
			return nil
		}
		return apply(args[0].typ, confined(args[0].typ, op), args...)
	}
}

// confined keeps a NaN out of the elements beyond t, which the functions below take to be zero.
func confined(t Type, op operation) operation {
	return func(a, b, c Value) Value {
		result := op(a, b, c)
		clear(result[t.size():])
		return result
	}
}

// fixed takes arguments of exactly these types.
func fixed(result Type, op operation, types ...Type) builder {
	return func(args []*node) *node {
		if !hasTypes(args, types...) {
			return nil
		}
		return apply(result, op, args...)
	}
}

func dot(a, b Value) float64 { return a[0]*b[0] + a[1]*b[1] + a[2]*b[2] + a[3]*b[3] }

func length(a Value) float64 { return math.Sqrt(dot(a, a)) }

func scaled(a Value, s float64) Value { return Value{a[0] * s, a[1] * s, a[2] * s, a[3] * s} }

func addScaled(a, b Value, s float64) Value {
	return Value{a[0] + b[0]*s, a[1] + b[1]*s, a[2] + b[2]*s, a[3] + b[3]*s}
}

func normalize(a Value) Value {
	l := length(a)
	return Value{a[0] / l, a[1] / l, a[2] / l, a[3] / l}
}

func cross(a, b Value) Value {
	return Value{a[1]*b[2] - a[2]*b[1], a[2]*b[0] - a[0]*b[2], a[0]*b[1] - a[1]*b[0]}
}

func reflect(incident, normal, _ Value) Value {
	return addScaled(incident, normal, -2*dot(normal, incident))
}

func refract(incident, normal, ratio Value) Value {
	eta := ratio[0]
	cosine := dot(normal, incident)
	k := 1 - eta*eta*(1-cosine*cosine)
	if k < 0 {
		return Value{}
	}
	return addScaled(scaled(incident, eta), normal, -(eta*cosine + math.Sqrt(k)))
}

func faceforward(normal, incident, reference Value) Value {
	if dot(reference, incident) < 0 {
		return normal
	}
	return scaled(normal, -1)
}
