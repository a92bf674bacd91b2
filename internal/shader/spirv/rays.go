package spirv

// Reflects the rays that a shader casts, the shaders that it calls, and what passes between them.

import (
	"slices"
	"strings"
)

const (
	opTraceRay           = 4445
	opExecuteCallable    = 4446
	opConvertUToAS       = 4447
	opRayQueryInitialize = 4473
	opReportIntersection = 5334

	classIncomingCallableData = 5329
	classHitAttribute         = 5339
	classIncomingRayPayload   = 5342
	classShaderRecord         = 5343

	builtInLaunchID = 5319
)

// RayFlags is SPIR-V's Ray Flags.
type RayFlags = uint32

// The ray flags that decide which shaders run, or that exclude each other.
const (
	RayOpaque          RayFlags = 0x1
	RayNoOpaque        RayFlags = 0x2
	RaySkipClosestHit  RayFlags = 0x8
	RayCullBackFacing  RayFlags = 0x10
	RayCullFrontFacing RayFlags = 0x20
	RayCullOpaque      RayFlags = 0x40
	RayCullNoOpaque    RayFlags = 0x80
	RaySkipTriangles   RayFlags = 0x100
	RaySkipBoxes       RayFlags = 0x200
)

// Rays is what a module does with rays. It leaves out the code that a constant switches off.
type Rays struct {
	Record     *Binding     // the shaderRecordEXT block, or nil
	Incoming   *RayVariable // the incoming payload or callable data; nil unless the code uses it
	Attributes *RayVariable // the hit attributes; nil unless the code uses them

	Traces   []Trace
	Queries  []Ray
	Calls    []CallableCall
	HitKinds []Known[uint32] // of each intersection that it reports

	MakesStructure bool // from a number, which is taken for its address
}

// RayVariable is a payload, callable data or hit attributes.
type RayVariable struct {
	Name string
	Type *Type // without offsets
}

// Bytes returns the size of the variable's numbers, with no room between them.
func (v *RayVariable) Bytes() int { return packedBytes(v.Type) }

func packedBytes(t *Type) int {
	if t.Elem != nil {
		return product(t.Length, packedBytes(t.Elem))
	}
	bytes := t.Rows * t.Columns * t.Bits / 8
	for _, member := range t.Members {
		bytes += packedBytes(member.Type)
	}
	return bytes
}

// Ray is the operands that a trace and a ray query share.
type Ray struct {
	Flags, CullMask   Known[uint32]
	Origin, Direction [3]Known[float32]
	TMin, TMax        Known[float32]
}

// Trace is an OpTraceRayKHR.
type Trace struct {
	Ray                        Ray
	Structures                 []int // the indexes in Module.Bindings of those that it may be in
	HitOffset, HitStride, Miss Known[uint32]
	Payload                    RayVariable
	Always                     bool // no test comes before it
}

// CallableCall is an OpExecuteCallableKHR.
type CallableCall struct {
	Index Known[uint32]
	Data  RayVariable
}

// rays comes after bindings.
func (r *reflector) rays(entry uint32) {
	isOfRays := func(capability string) bool { return strings.HasPrefix(capability, "Ray") }
	if !slices.ContainsFunc(r.module.Capabilities, isOfRays) {
		return
	}
	r.rayVariables()
	rays := &r.module.Rays
	live := r.index.liveCode(entry)
	known := newConstantFinder(r.flow, live)
	for _, l := range live {
		switch in := l.in; in.op() {
		case opTraceRay:
			rays.Traces = append(rays.Traces, Trace{
				Ray:        known.ray(in[2], in[3], in.from(7)),
				Structures: r.bindingsBehind(in[1]),
				HitOffset:  known.integer(in[4]),
				HitStride:  known.integer(in[5]),
				Miss:       known.integer(in[6]),
				Payload:    r.rayVariable(in[11]),
				Always:     l.always,
			})
		case opRayQueryInitialize:
			rays.Queries = append(rays.Queries, known.ray(in[3], in[4], in.from(5)))
		case opExecuteCallable:
			rays.Calls = append(rays.Calls, CallableCall{known.integer(in[1]), r.rayVariable(in[2])})
		case opReportIntersection:
			rays.HitKinds = append(rays.HitKinds, known.integer(in[4]))
		case opConvertUToAS:
			rays.MakesStructure = true
		}
	}
}

// ray takes the ids of the origin, the least t, the direction and the greatest t as line.
func (c *constantFinder) ray(flags, mask uint32, line []uint32) Ray {
	return Ray{
		Flags:     c.integer(flags),
		CullMask:  c.integer(mask),
		Origin:    c.vector(line[0]),
		TMin:      c.float(line[1]),
		Direction: c.vector(line[2]),
		TMax:      c.float(line[3]),
	}
}

func (r *reflector) rayVariables() {
	rays := &r.module.Rays
	for _, v := range r.index.globals {
		isUsed := r.flow.uses[whole(v[2])] != 0
		switch class := v[3]; {
		case class == classShaderRecord && (isUsed || rays.Record == nil): // each entry point may have its own
			rays.Record = new(r.binding(v))
			rays.Record.Kind = ShaderRecord
		case !isUsed:
		case class == classIncomingRayPayload, class == classIncomingCallableData:
			rays.Incoming = new(r.rayVariable(v[2]))
		case class == classHitAttribute:
			rays.Attributes = new(r.rayVariable(v[2]))
		}
	}
}

func (r *reflector) rayVariable(pointer uint32) RayVariable {
	return RayVariable{Name: r.index.notesOn(whole(pointer)).name, Type: r.dataType(r.index.typeOf(pointer).word(3), notes{}, 0)}
}

// bindingsBehind returns the indexes of the bindings that a handle may come from.
func (r *reflector) bindingsBehind(handle uint32) (found []int) {
	seen := map[uint32]bool{}
	for queue := []target{whole(handle)}; len(queue) > 0 && r.step(); queue = queue[1:] {
		if id := queue[0].id; !seen[id] {
			seen[id] = true
			queue = append(queue, r.flow.sources[whole(id)]...)
		}
	}
	for i := range r.module.Bindings {
		if seen[r.module.Bindings[i].id] {
			found = append(found, i)
		}
	}
	return found
}
