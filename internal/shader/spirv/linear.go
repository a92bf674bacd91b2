package spirv

// Integers that are a linear function of the invocation.

// mostFactor keeps sums and products far from overflowing.
const mostFactor = 1 << 24

// linear is dot(scale, gl_GlobalInvocationID) + offset. No term is negative, so the last invocation has the greatest value.
type linear struct {
	isKnown bool
	scale   [3]int64
	offset  int64
}

// linears holds a scalar, or the first components of a vector.
type linears [3]linear

func invocationID() (id linears) {
	for axis := range id {
		id[axis].isKnown = true
		id[axis].scale[axis] = 1
	}
	return id
}

func (v linears) at(component uint32) linear {
	if component >= uint32(len(v)) {
		return linear{}
	}
	return v[component]
}

func (a linear) isConstant() bool { return a.scale == [3]int64{} }

func (a linear) plus(b linear) linear {
	sum := linear{isKnown: a.isKnown && b.isKnown, offset: a.offset + b.offset}
	for axis := range sum.scale {
		sum.scale[axis] = a.scale[axis] + b.scale[axis]
	}
	return sum.bounded()
}

func (a linear) times(b linear) linear {
	isLinear := a.isConstant() || b.isConstant()
	product := linear{isKnown: a.isKnown && b.isKnown && isLinear, offset: a.offset * b.offset}
	for axis := range product.scale {
		product.scale[axis] = a.scale[axis]*b.offset + b.scale[axis]*a.offset
	}
	return product.bounded()
}

// bounded forgets a value with a term that is negative or too large.
func (a linear) bounded() linear {
	least := min(a.offset, a.scale[0], a.scale[1], a.scale[2])
	greatest := max(a.offset, a.scale[0], a.scale[1], a.scale[2])
	if least < 0 || greatest > mostFactor {
		return linear{}
	}
	return a
}
