package spirv

// use is what code does with a variable.
type use uint16

const (
	referenced use = 1 << iota
	read
	written
	atomic
	filtered
	compared
	uncompared
	indexedDynamically
	wroteOne // a texel of one component. The next three bits are for two, three and four
)

// flow finds what one call tree does with each variable. Pointers, images and samplers are handles:
// each has edges to the handles that it was made from, and whatever is done to it is done to them.
type flow struct {
	index     *index
	uses      map[target]use
	sources   map[target][]target
	calls     map[uint32][]instruction // by callee
	owners    map[uint32]parameter
	combined  [][2]target // the image and the sampler of each OpSampledImage
	discards  bool
	functions []uint32 // the functions of the call tree, in the order of their discovery
}

type parameter struct {
	function uint32
	position int
}

func traceFlow(x *index, entry uint32) *flow {
	f := &flow{
		index:     x,
		uses:      map[target]use{},
		sources:   map[target][]target{},
		calls:     map[uint32][]instruction{entry: nil},
		owners:    map[uint32]parameter{},
		functions: []uint32{entry},
	}
	for i := 0; i < len(f.functions); i++ {
		id := f.functions[i]
		for _, in := range x.body(id) {
			f.visit(id, in)
		}
	}
	spread(f.uses, f.sources)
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
	case in.isAccessChain():
		f.link(in[2], f.index.chainBase(in))
		if f.index.indexesDescriptors(in) && !f.index.isConstant(in[4]) {
			f.mark(in[3], indexedDynamically)
		}
	case op == opSampledImage:
		f.combined = append(f.combined, [2]target{whole(in[3]), whole(in[4])})
		f.derive(in)
	case op == opStore && f.isHandle(in[2]):
		f.link(f.index.container(in[1]), whole(in[2]))
	case in.isExtended():
		f.extended(in)
	case !f.access(in):
		f.derive(in)
	}
}

// access marks an instruction that reads, writes or measures, and reports whether it is one.
func (f *flow) access(in instruction) bool {
	switch op := in.plainOp(); {
	case op == opImageWrite:
		components := uint32(1)
		if texel := f.index.typeOf(in[3]); texel.op() == opTypeVector {
			components = min(max(texel[3], 1), 4)
		}
		f.mark(in[1], written|wroteOne<<(components-1))
	case op == opStore, op == opCooperativeStore:
		f.mark(in[1], written)
	case op == opCopyMemory, op == opCopyMemorySized:
		f.mark(in[1], written)
		f.mark(in[2], read)
	case op == opAtomicLoad:
		f.mark(in[3], read|atomic)
	case op == opAtomicStore:
		f.mark(in[1], written|atomic)
	case in.isAtomic():
		f.mark(in[3], read|written|atomic)
	case op == opImageFetch, op == opImageRead:
		f.mark(in[3], read)
	case isComparison(op):
		f.mark(in[3], read|filtered|compared)
	case op >= opImageSampleImplicitLod && op < opImageDrefGather:
		f.mark(in[3], read|filtered|uncompared)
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
		f.functions = append(f.functions, callee)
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
	if f.index.isGLSL(in, glslModf, glslFrexp) {
		f.mark(in.word(6), written)
	} else if f.isHandle(in.word(5)) {
		f.mark(in[5], read)
	}
}

func (f *flow) isHandle(id uint32) bool {
	switch t := f.index.innermost(f.index.typeOf(id).word(1)); t.op() {
	case opTypePointer:
		return t[2] != classPhysicalBuffer // an address is data, and leads to no binding
	case opTypeImage, opTypeSampler, opTypeSampledImage, opTypeAcceleration:
		return true
	}
	return false
}

// spread carries uses along the edges. A handle is queued again only when it gains a bit, so it ends.
func spread(uses map[target]use, sources map[target][]target) {
	queue := make([]target, 0, len(uses))
	for t := range uses {
		queue = append(queue, t)
	}
	for len(queue) > 0 {
		handle := queue[len(queue)-1]
		queue = queue[:len(queue)-1]
		u := uses[handle]
		for _, source := range sources[handle] {
			if u&^uses[source] != 0 {
				uses[source] |= u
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
