package spirv

// Finds what a module's instructions ask of a device beyond its capabilities: their scopes, operands and types.

import (
	"fmt"
	"math"
	"math/bits"
	"slices"
	"strings"
)

// Operations is what the code does. Vulkan judges a module whole, so most of this holds for all its functions.
type Operations struct {
	DeviceScope, QueueFamilyScope bool // as the memory scope of an atomic or a barrier
	SubgroupClock, DeviceClock    bool
	TerminatesInvocation          bool
	LocalSizeID                   bool // any entry point has that execution mode
	InitializesShared             bool

	Subgroup, Quad   bool // such group operations, in the entry point's own call tree
	ExtendedTypes    bool // a group operation on integers that are not 32 bits wide, or on halves
	DynamicBroadcast bool // a broadcast from an invocation that is no constant
	ClusteredRotate  bool

	PreservedFloats Widths // those whose fast-math mode keeps signed zeros, infinities or NaNs

	Atomics []AtomicOperation // each kind once

	TexelOffsets, GatherOffsets, InterpolationOffsets Range // the constant ones
	VariableOffset                                    bool  // outside a gather

	PointSizes        Range // the constant ones
	VariablePointSize bool

	EmittedStreams uint64 // a bit for each vertex stream that a geometry shader emits to

	BitFieldWidth int // of an integer whose bits are counted, searched, reversed, inserted or extracted, if it is not 32

	WritesThroughAddress bool
	ReadsThroughStored   bool // it reads through an address that it loads from a storage buffer, or through another address
	WritesThroughStored  bool
	UntracedAddress      bool // it goes through an address that comes from no buffer, uniform or push constant
	UnderAligned         bool // an access through an address promises less alignment than its widest scalar has
}

// Range is the least and the greatest of some numbers and zero.
type Range struct{ Min, Max float64 }

func (r *Range) include(value float64) {
	if !math.IsNaN(value) {
		r.Min, r.Max = min(r.Min, value), max(r.Max, value)
	}
}

// AtomicOperation is a kind of atomic instruction, in the words that Vulkan's features are named with.
type AtomicOperation struct {
	Memory string // "Buffer", "Shared" or "Image"
	Float  bool
	Vector bool
	Bits   int
	Kind   string // "AtomicAdd" or "AtomicMinMax" for those on floats, and else "Atomics"
}

func (r *reflector) operations() {
	s := scanner{index: r.index, found: &r.module.Operations}
	for id := range r.index.functions {
		_, s.reached = r.flow.calls[id]
		for _, in := range r.index.body(id) {
			s.visit(in)
		}
	}
	r.module.LastStream = bits.Len64(s.found.EmittedStreams|1) - 1
	for _, n := range r.index.notes {
		r.module.LastStream = max(r.module.LastStream, int(n.value(decorationStream)))
	}
	slices.SortFunc(s.found.Atomics, compareAtomics) // the functions came in the order of a map
	s.found.PreservedFloats = r.index.preservedFloats()
	s.found.LocalSizeID = slices.ContainsFunc(r.index.modes, func(mode instruction) bool { return mode[2] == modeLocalSizeID })
	s.found.InitializesShared = slices.ContainsFunc(r.index.globals, func(v instruction) bool { return v[3] == classWorkgroup && len(v) > 4 })
}

func compareAtomics(a, b AtomicOperation) int {
	return strings.Compare(fmt.Sprint(a), fmt.Sprint(b))
}

type scanner struct {
	index   *index
	found   *Operations
	reached bool // the function is in the entry point's call tree
}

func (s *scanner) visit(in instruction) {
	x := s.index
	op := in.plainOp()
	switch {
	case op == opAtomicStore:
		s.atomic(op, in[1], in[2])
	case in.isAtomic():
		s.atomic(op, in[3], in[4])
	case op == opControlBarrier:
		s.memoryScope(in[2])
	case op == opMemoryBarrier:
		s.memoryScope(in[1])
	case op == opReadClock && x.constants[in[3]] == scopeSubgroup:
		s.found.SubgroupClock = true
	case op == opReadClock:
		s.found.DeviceClock = true
	case op == opEmitVertex:
		s.found.EmittedStreams |= 1
	case op == opEmitStreamVertex, op == opEndStreamPrimitive:
		s.found.EmittedStreams |= 1 << min(x.unsigned(in[1]), 63)
	case op == opTerminateInvocation:
		s.found.TerminatesInvocation = true
	case op >= opGroupElect && op <= opGroupQuadSwap, op == opGroupRotate, op == opGroupQuadAll, op == opGroupQuadAny:
		s.group(in)
	case op >= opImageSampleImplicitLod && op <= opImageRead:
		s.imageOffsets(op, in)
	case x.isGLSL(in, glslInterpolateAtOffset):
		x.includeConstant(&s.found.InterpolationOffsets, in.word(6), 0)
	case op >= opBitFieldInsert && op <= opBitCount:
		s.bitField(in[3])
	case x.isGLSL(in, glslFindSMsb, glslFindUMsb):
		s.bitField(in.word(5))
	case op == opLoad:
		s.memoryOperands(in)
	case op == opStore:
		s.memoryOperands(in)
		if s.reached && x.isPointSize(in[1]) {
			x.includeConstant(&s.found.PointSizes, in[2], 0)
			s.found.VariablePointSize = s.found.VariablePointSize || !x.isConstant(in[2])
		}
	}
}

func (s *scanner) bitField(base uint32) {
	if width := int(s.index.scalarOf(s.index.typeOf(base)).word(2)); width != 32 {
		s.found.BitFieldWidth = max(s.found.BitFieldWidth, width)
	}
}

func (s *scanner) memoryScope(id uint32) {
	switch s.index.constants[id] {
	case scopeDevice:
		s.found.DeviceScope = true
	case scopeQueueFamily:
		s.found.QueueFamilyScope = true
	}
}

func (s *scanner) atomic(op, pointer, scope uint32) {
	s.memoryScope(scope)
	value := s.index.def(s.index.typeOf(pointer).word(3))
	scalar := s.index.scalarOf(value)
	a := AtomicOperation{
		Memory: "Buffer",
		Float:  scalar.op() == opTypeFloat,
		Vector: value.op() == opTypeVector,
		Bits:   int(min(scalar.word(2), 128)),
		Kind:   "Atomics",
	}
	switch s.index.storageClass(pointer) {
	case classWorkgroup:
		a.Memory = "Shared"
	case classImage:
		a.Memory = "Image"
	}
	switch op {
	case opAtomicFAdd:
		a.Kind = "AtomicAdd"
	case opAtomicFMin, opAtomicFMax:
		a.Kind = "AtomicMinMax"
	}
	if !slices.Contains(s.found.Atomics, a) {
		s.found.Atomics = append(s.found.Atomics, a)
	}
}

func (s *scanner) group(in instruction) {
	x := s.index
	op := in.op()
	if s.reached {
		s.found.Subgroup = true
		s.found.Quad = s.found.Quad || slices.Contains([]uint32{opGroupQuadBroadcast, opGroupQuadSwap, opGroupQuadAll, opGroupQuadAny}, op)
	}
	if clusterSize := in.word(6); op == opGroupRotate && clusterSize != 0 {
		s.found.ClusteredRotate = true
	}
	value := x.def(in[1])
	if op == opGroupAllEqual {
		value = x.typeOf(in[4])
	}
	scalar := x.scalarOf(value)
	isHalf := scalar.op() == opTypeFloat && scalar[2] == 16
	isOtherInteger := scalar.op() == opTypeInt && scalar[2] != 32
	if isHalf || isOtherInteger {
		s.found.ExtendedTypes = true
	}
	if (op == opGroupBroadcast || op == opGroupQuadBroadcast) && !x.isConstant(in[5]) {
		s.found.DynamicBroadcast = true
	}
}

func (s *scanner) imageOffsets(op uint32, in instruction) {
	const constOffset, offset, constOffsets = 3, 4, 5 // bits of the mask
	at := 5
	offsets := &s.found.TexelOffsets
	gathers := op == opImageGather || op == opImageDrefGather
	if gathers {
		offsets = &s.found.GatherOffsets
	}
	if gathers || isComparison(op) {
		at++
	}
	mask := in.word(at)
	at++
	for bit, words := range [...]int{1, 1, 2, 1, 1, 1} { // Bias, Lod and Grad come first
		if mask>>bit&1 == 0 {
			continue
		}
		if bit >= constOffset && bit <= constOffsets {
			s.index.includeConstant(offsets, in.word(at), 0)
		}
		s.found.VariableOffset = s.found.VariableOffset || bit == offset && !gathers
		at += words
	}
}

func (s *scanner) memoryOperands(in instruction) {
	pointer, maskAt := in.memoryAccess()
	mask := in.word(maskAt)
	next := maskAt + 1
	if mask&accessAligned != 0 {
		isAddress := s.index.storageClass(pointer) == classPhysicalBuffer
		if isAddress && int(in.word(next)) < s.index.widestScalarBytes(pointer) {
			s.found.UnderAligned = true
		}
		next++
	}
	if mask&accessScoped != 0 {
		s.memoryScope(in.word(next))
	}
}

// includeConstant widens a range by each number of a constant. Any other id leaves it as it is.
func (x *index) includeConstant(r *Range, id uint32, depth int) {
	in := x.def(id)
	integer, isInteger := x.constants[id]
	isScalar := in.op() == opConstant || in.op() == opSpecConstant
	switch {
	case isInteger:
		r.include(float64(integer))
	case isScalar && x.def(in[1]).word(2) == 32:
		r.include(float64(math.Float32frombits(in[3])))
	case in.isCompositeConstant() && depth < 2 && len(in.from(3)) <= 4:
		for _, part := range in.from(3) {
			x.includeConstant(r, part, depth+1)
		}
	}
}

func (x *index) isPointSize(pointer uint32) bool {
	holder := whole(pointer)
	if chain := x.def(pointer); chain.isAccessChain() {
		holder = x.chainBase(chain)
		if holder.member != noMember {
			holder.id = x.innermost(x.pointee(x.def(holder.id))).word(1)
		}
	}
	n := x.notesOn(holder)
	return n.is(decorationBuiltIn) && n.value(decorationBuiltIn) == builtInPointSize
}
