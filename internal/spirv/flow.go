package spirv

import "github.com/vkrun/vkrun/internal/limit"

// use is what code does with a variable.
type use uint8

const (
	referenced use = 1 << iota
	read
	written
	atomic
	filtered
	compared
)

// flow finds what one call tree does with each variable. Pointers, images and samplers are handles:
// each has edges to the handles that it was made from, and whatever is done to it is done to them.
type flow struct {
	index    *index
	uses     map[target]use
	sources  map[target][]target
	calls    map[uint32][]instruction // by callee
	owners   map[uint32]parameter
	combined [][2]target // the image and the sampler of each OpSampledImage
	discards bool
	pending  []uint32 // functions yet to be walked
}

type parameter struct {
	function uint32
	position int
}

func traceFlow(x *index, entry uint32) *flow {
	f := &flow{
		index: x, uses: map[target]use{}, sources: map[target][]target{},
		calls: map[uint32][]instruction{entry: nil}, owners: map[uint32]parameter{}, pending: []uint32{entry},
	}
	for i := 0; i < len(f.pending); i++ {
		id := f.pending[i]
		for _, in := range instructions(x.words, x.functions[id].start, x.functions[id].end) {
			f.visit(id, in)
		}
	}
	f.spread()
	return f
}

func (f *flow) mark(id uint32, u use) { f.uses[whole(id)] |= u }

func (f *flow) link(handle uint32, source target) {
	f.sources[whole(handle)] = append(f.sources[whole(handle)], source)
	f.uses[source] |= referenced
}

func (f *flow) visit(function uint32, in instruction) {
	switch op := in.op(); {
	case op == opKill, op == opTerminateInvocation, op == opDemoteToHelper:
		f.discards = true
	case op == opFunctionCall:
		f.call(in)
	case op == opReturnValue && f.isHandle(in[1]):
		f.link(function, whole(in[1]))
	case op == opAccessChain, op == opInBoundsAccessChain:
		f.link(in[2], f.chainBase(in))
	case op == opSampledImage:
		f.combined = append(f.combined, [2]target{whole(in[3]), whole(in[4])})
		f.derive(in)
	case op == opStore && f.isHandle(in[2]):
		f.link(f.container(in[1]), whole(in[2]))
	case op == opExtInst:
		f.extended(in)
	case !f.access(in):
		f.derive(in)
	}
}

// access marks an instruction that reads, writes or measures, and reports whether it is one.
func (f *flow) access(in instruction) bool {
	op := in.op()
	if plain := op - sparseOffset; plain >= opImageSampleImplicitLod && plain <= opImageDrefGather {
		op = plain
	}
	switch {
	case op == opStore, op == opImageWrite, op == opCooperativeStore:
		f.mark(in[1], written)
	case op == opCopyMemory, op == opCopyMemorySized:
		f.mark(in[1], written)
		f.mark(in[2], read)
	case op == opAtomicLoad:
		f.mark(in[3], read|atomic)
	case op == opAtomicStore:
		f.mark(in[1], written|atomic)
	case op >= opAtomicExchange && op <= opAtomicXor, op == opAtomicFMin, op == opAtomicFMax, op == opAtomicFAdd:
		f.mark(in[3], read|written|atomic)
	case op == opImageFetch, op == opImageRead:
		f.mark(in[3], read)
	case op == opImageSampleDrefImplicitLod, op == opImageSampleDrefExplicitLod, op == opImageDrefGather,
		op == opImageSampleProjDrefImplicitLod, op == opImageSampleProjDrefExplicitLod:
		f.mark(in[3], read|filtered|compared)
	case op >= opImageSampleImplicitLod && op < opImageDrefGather:
		f.mark(in[3], read|filtered)
	case op == opArrayLength, op >= opImageQueryFormat && op <= opImageQuerySamples:
		f.mark(in[3], referenced)
	default:
		return false
	}
	return true
}

// derive serves every other instruction: one that makes a handle passes its uses on to the handles
// that it takes, and one that makes data, such as a load, reads them.
func (f *flow) derive(in instruction) {
	if _, known := shapeOf(in.op()); !known {
		f.assumeWorst(in)
		return
	}
	_, result := in.typeAndResult()
	for id := range in.operands {
		switch {
		case !f.isHandle(id):
		case f.isHandle(result):
			f.link(result, whole(id))
		default:
			f.mark(id, read)
		}
	}
}

// assumeWorst serves an instruction newer than the grammar, which may do anything with its operands.
func (f *flow) assumeWorst(in instruction) {
	for _, id := range in.from(1) {
		if f.isHandle(id) {
			f.mark(id, read|written)
		}
	}
}

func (f *flow) call(in instruction) {
	callee := in[3]
	if _, seen := f.calls[callee]; !seen {
		f.pending = append(f.pending, callee)
	}
	f.calls[callee] = append(f.calls[callee], in)
	for i, id := range f.index.functions[callee].parameters {
		if f.isHandle(id) {
			f.owners[id] = parameter{callee, i}
			f.link(id, whole(in[4+i]))
		}
	}
	if f.isHandle(in[2]) {
		f.link(in[2], whole(callee))
	}
}

// extended serves GLSL.std.450, where modf and frexp write through a pointer and interpolateAt reads one.
func (f *flow) extended(in instruction) {
	if in[3] != f.index.glsl {
		return
	}
	if in[4] == glslModf || in[4] == glslFrexp {
		f.mark(in.word(6), written)
	} else if f.isHandle(in.word(5)) {
		f.mark(in[5], read)
	}
}

// chainBase keeps apart the members of an input or output block, such as gl_PerVertex.
func (f *flow) chainBase(chain instruction) target {
	base := f.index.def(chain[3])
	member, constant := f.index.constants[chain.word(4)]
	if constant && base.op() == opVariable && (base[3] == classInput || base[3] == classOutput) &&
		f.index.def(f.index.pointee(base)).op() == opTypeStruct {
		return target{chain[3], uint32(member)}
	}
	return whole(chain[3])
}

// container returns the variable that a pointer leads into.
func (f *flow) container(pointer uint32) uint32 {
	for range limit.TypeDepth {
		in := f.index.def(pointer)
		if in.op() != opAccessChain && in.op() != opInBoundsAccessChain {
			break
		}
		pointer = in[3]
	}
	return pointer
}

func (f *flow) isHandle(id uint32) bool {
	typeID, _ := f.index.def(id).typeAndResult()
	t := f.index.def(typeID)
	for depth := 0; t.op() == opTypeArray && depth < limit.TypeDepth; depth++ {
		t = f.index.def(t[2])
	}
	switch t.op() {
	case opTypePointer:
		return t[2] != classPhysicalBuffer // an address is data, and leads to no binding
	case opTypeImage, opTypeSampler, opTypeSampledImage, opTypeAcceleration:
		return true
	}
	return false
}

// spread carries uses along the edges. A handle is queued again only when it gains a bit, so it ends.
func (f *flow) spread() {
	queue := make([]target, 0, len(f.uses))
	for t := range f.uses {
		queue = append(queue, t)
	}
	for len(queue) > 0 {
		handle := queue[len(queue)-1]
		queue = queue[:len(queue)-1]
		u := f.uses[handle]
		for _, source := range f.sources[handle] {
			if u&^f.uses[source] != 0 {
				f.uses[source] |= u
				queue = append(queue, source)
			}
		}
	}
}

// origins returns the pairs one step nearer to their variables, and none for a pair of variables.
// Parameters go last and together, so that the image of one call never meets the sampler of another.
func (f *flow) origins(pair [2]target) [][2]target {
	var next [][2]target
	for side, handle := range pair {
		if _, isParameter := f.owners[handle.id]; !isParameter && len(f.sources[handle]) > 0 {
			for _, pair[side] = range f.sources[handle] {
				next = append(next, pair)
			}
			return next
		}
	}
	owner, found := f.owners[pair[0].id]
	if !found {
		owner = f.owners[pair[1].id]
	}
	for _, call := range f.calls[owner.function] {
		arguments := pair
		for side, handle := range pair {
			if p := f.owners[handle.id]; p.function == owner.function {
				arguments[side] = whole(call.word(4 + p.position))
			}
		}
		next = append(next, arguments)
	}
	return next
}
