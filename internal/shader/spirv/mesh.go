package spirv

// What a task or a mesh shader hands on.

import "slices"

const (
	classTaskPayload       = 5402
	decorationPerPrimitive = 5271
	builtInDrawIndex       = 4426
	opEmitMeshTasks        = 5294
	opSetMeshOutputs       = 5295
)

// Meshing is what a task or a mesh shader does beyond a compute shader. A count that is no constant is taken for the least it can be.
type Meshing struct {
	Payload      *Type // nil if the code uses none
	PayloadBytes int

	EmitsTasks  bool
	MaySkipEmit bool      // some path through the entry point returns without that
	Groups      [3]uint64 // the most that it starts on each axis
	TotalGroups float64   // and in one call

	SetsOutputs          bool
	SetsOutputsTwice     bool // in one block, so on every path through it
	MaySetOutputsTwice   bool // on some path through one function
	Vertices, Primitives uint64

	// VertexScalars and PrimitiveScalars count the built-in outputs that take up output memory.
	VertexScalars, PrimitiveScalars int
	DeclaresDrawIndex               bool
}

// HasWorkgroups reports whether the stage runs in workgroups, with shared memory.
func (s Stage) HasWorkgroups() bool { return s == Compute || s == Task || s == Mesh }

// meshing takes the ids of the entry point's interface.
func (r *reflector) meshing(ids []uint32) {
	found := &r.module.Meshing
	for _, id := range ids {
		if variable := r.index.def(id); variable[3] == classTaskPayload {
			found.Payload = r.sizedType(r.index.pointee(variable))
			if r.err != nil {
				return
			}
			found.PayloadBytes, _ = found.Payload.std430()
		}
	}
	for _, function := range r.flow.functions {
		r.meshCalls(function)
	}
}

// meshBlock is a block of a task or a mesh shader.
type meshBlock struct {
	next                 []uint32
	setsOutputs, returns bool
}

func (r *reflector) meshCalls(function uint32) {
	found := &r.module.Meshing
	blocks := map[uint32]*meshBlock{}
	block := &meshBlock{}
	var first, afterSets []uint32
	for _, in := range r.index.body(function) {
		switch in.op() {
		case opLabel:
			block = &meshBlock{}
			blocks[in[1]] = block
			if first == nil {
				first = in[1:2]
			}
		case opEmitMeshTasks:
			r.emitMeshTasks(in)
		case opSetMeshOutputs:
			found.SetsOutputs = true
			found.SetsOutputsTwice = found.SetsOutputsTwice || block.setsOutputs
			found.Vertices = max(found.Vertices, r.countOr(in.word(1), 0))
			found.Primitives = max(found.Primitives, r.countOr(in.word(2), 0))
			block.setsOutputs = true
		case opReturn:
			block.returns = true
		default:
			block.next = r.index.successors(in)
			if block.setsOutputs {
				afterSets = append(afterSets, block.next...)
			}
		}
	}
	setsAgain := reachesBlock(blocks, afterSets, func(b *meshBlock) bool { return b.setsOutputs })
	found.MaySetOutputsTwice = found.MaySetOutputsTwice || setsAgain
	if isEntry := function == r.flow.functions[0]; isEntry && found.EmitsTasks { // if another function emits, the entry point returns anyway
		found.MaySkipEmit = reachesBlock(blocks, first, func(b *meshBlock) bool { return b.returns })
	}
}

// reachesBlock reports whether a path from one of the labels leads to a block that is wanted.
func reachesBlock(blocks map[uint32]*meshBlock, labels []uint32, isWanted func(*meshBlock) bool) bool {
	seen := map[uint32]bool{}
	for queue := slices.Clone(labels); len(queue) > 0; queue = queue[1:] {
		block := blocks[queue[0]]
		if block == nil || seen[queue[0]] {
			continue
		}
		if isWanted(block) {
			return true
		}
		seen[queue[0]] = true
		queue = append(queue, block.next...)
	}
	return false
}

func (r *reflector) emitMeshTasks(in instruction) {
	found := &r.module.Meshing
	found.EmitsTasks = true
	total := 1.0
	for axis := range found.Groups {
		count := r.countOr(in.word(1+axis), 1)
		found.Groups[axis] = max(found.Groups[axis], count)
		total *= float64(count)
	}
	found.TotalGroups = max(found.TotalGroups, total)
}

// countOr returns the value of a 32-bit constant, and otherwise the other number.
func (r *reflector) countOr(id uint32, other uint64) uint64 {
	if value, isConstant := r.index.constants[id]; isConstant {
		return uint64(uint32(value))
	}
	return other
}

// meshBuiltIn notes a built-in variable of a mesh shader. The indices and gl_CullPrimitiveEXT take no output memory.
func (f *flattener) meshBuiltIn(which uint32, t *Type, used bool) {
	found := &f.reflector.module.Meshing
	switch {
	case which == builtInDrawIndex:
		found.DeclaresDrawIndex = true
	case !used || f.counts != written:
	case which <= builtInCullDistance:
		found.VertexScalars += t.Size() / 4
	case which == builtInPrimitiveID, which == builtInLayer, which == builtInViewportIndex:
		found.PrimitiveScalars++
	}
	if which == builtInLayer { // GLSL declares it together with the other outputs of a primitive
		f.builtIns.Layer = used
	}
}
