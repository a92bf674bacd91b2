package spirv

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/vkrun/vkrun/internal/base/limit"
)

// Variable is an input or an output of a stage. Where a stage has one for each vertex, this describes one vertex's.
type Variable struct {
	Name                string
	Location, Component int
	Index               int // 1 for the second source of dual-source blending
	Type                *Type
	Used                bool // an input is read; an output is written
	Patch               bool // one for a patch, and not for each vertex
	PerPrimitive        bool // one for each primitive of a mesh shader

	Within *Type // the block or struct, or the array of them, that it is a part of; nil if it stands alone
	Part   int   // how many parts of that come before it

	Semantic string // HLSL's, in capitals and with its index: "TEXCOORD0"
	id       uint32
}

// Locations returns how many consecutive locations the variable takes.
func (v Variable) Locations() int { return v.Type.locations() }

// BuiltIns describes a stage's built-in inputs, or its built-in outputs.
type BuiltIns struct {
	Block                        []string // the members of gl_PerVertex, if it is declared
	Components                   int      // that the position, the point size and the distances take, as declared
	ClipDistances, CullDistances int      // the lengths of those arrays, if they are used
	DeclaredDistances            int      // the sum of their lengths, used or not
	SampleMaskWords              int
	Position                     bool // is used
	PrimitiveID, ViewportIndex   bool // is used
	Layer                        bool // is declared
}

// Capture is an output that is decorated for transform feedback.
type Capture struct{ Buffer, Stream, Stride, End int }

// stageVariables lists the entry point's inputs and outputs.
func (r *reflector) stageVariables(ids []uint32) {
	for _, id := range slices.Compact(slices.Sorted(slices.Values(ids))) {
		variable := r.index.def(id)
		f := flattener{reflector: r, variable: variable, location: -1}
		switch variable[3] {
		case classInput:
			f.list = &r.module.Inputs
			f.builtIns = &r.module.BuiltInInputs
			f.counts = read
		case classOutput:
			f.list = &r.module.Outputs
			f.builtIns = &r.module.BuiltInOutputs
			f.counts = written
		default:
			continue
		}
		n := r.index.notesOn(whole(id))
		typeID := r.index.pointee(variable)
		f.notes = n
		f.block = r.index.innermost(typeID).word(1)
		f.first = len(*f.list)
		f.patch = n.is(decorationPatch) || r.index.notesOn(target{f.block, 0}).is(decorationPatch)
		f.perPrimitive = n.is(decorationPerPrimitive) || r.index.notesOn(target{f.block, 0}).is(decorationPerPrimitive)
		if array := r.index.def(typeID); array.isArrayType() && f.isPerVertex() {
			typeID = array[2]
		}
		if t := r.dataType(typeID, notes{}, 0); r.err == nil {
			if holdsStruct(t) {
				f.within = t
			}
			f.add(n.name, n, typeID, t, whole(id))
		}
	}
	for _, list := range [][]Variable{r.module.Inputs, r.module.Outputs} {
		slices.SortStableFunc(list, func(a, b Variable) int {
			return cmp.Or(a.Location-b.Location, a.Index-b.Index, a.Component-b.Component)
		})
	}
}

// flattener turns one input or output into its members that are not structs.
type flattener struct {
	reflector    *reflector
	variable     instruction
	notes        notes  // the variable's
	block        uint32 // its type, without arrays
	within       *Type
	patch        bool
	perPrimitive bool
	list         *[]Variable
	first        int // in the list
	builtIns     *BuiltIns
	counts       use // what makes it Used
	location     int // the next free one; -1 until one is given
}

// isPerVertex reports whether the variable's outer array counts vertices, and so takes no locations.
func (f *flattener) isPerVertex() bool {
	which := f.notes.value(decorationBuiltIn)
	if f.patch || which == builtInTessLevelOuter || which == builtInTessLevelInner {
		return false
	}
	switch f.reflector.module.Stage {
	case TessControl:
		return true
	case Mesh:
		return f.counts == written
	case TessEvaluation, Geometry:
		return f.counts == read
	}
	return f.notes.is(decorationPerVertex)
}

// add takes the variable or a part of it. The flow knows its uses under the name of tracked.
func (f *flattener) add(name string, n notes, typeID uint32, t *Type, tracked target) {
	if !f.reflector.step() {
		return
	}
	if n.is(decorationLocation) {
		f.location = int(n.value(decorationLocation))
	}
	if f.counts == written && n.is(decorationOffset) {
		f.capture(n, t)
	}
	initialised := f.variable.word(4) != 0
	used := initialised || (f.reflector.flow.uses[tracked]|f.reflector.flow.uses[whole(tracked.id)])&f.counts != 0
	switch {
	case n.is(decorationBuiltIn):
		f.builtIn(n.value(decorationBuiltIn), t, used)
		if f.reflector.module.Stage == Mesh {
			f.meshBuiltIn(n.value(decorationBuiltIn), t, used)
		}
	case !holdsStruct(t):
		f.leaf(Variable{
			Name:         name,
			Location:     f.location,
			Type:         t,
			Used:         used,
			id:           f.variable[2],
			Patch:        f.patch,
			PerPrimitive: f.perPrimitive,
			Within:       f.within,
			Part:         len(*f.list) - f.first,
			Component:    int(n.value(decorationComponent)),
			Index:        int(n.value(decorationIndex)),
		})
	case t.Elem != nil:
		for i := 0; i < t.Length && f.reflector.err == nil; i++ {
			f.add(fmt.Sprintf("%.200s[%d]", name, i), notes{}, f.reflector.index.def(typeID)[2], t.Elem, tracked)
		}
	default:
		f.members(name, typeID, t, tracked)
	}
}

// members names a block's members by themselves, and those of a struct after it, as in "light.color".
func (f *flattener) members(name string, typeID uint32, t *Type, tracked target) {
	x := f.reflector.index
	bare := name == "" || (t == f.within && x.notesOn(whole(typeID)).is(decorationBlock))
	for i, member := range t.Members {
		if typeID == f.block {
			tracked.member = uint32(i)
		}
		if !bare && member.Name != "" {
			member.Name = fmt.Sprintf("%.200s.%.200s", name, member.Name)
		}
		f.add(member.Name, x.notesOn(target{typeID, uint32(i)}), x.def(typeID)[2+i], member.Type, tracked)
	}
}

func (f *flattener) leaf(v Variable) {
	if v.Location < 0 || v.Locations() == 0 || v.Component > 3 {
		f.reflector.damaged("input or output %%%d %q has no valid location", f.variable[2], v.Name)
	}
	f.location += v.Locations()
	if f.location > limit.StageLocations || len(*f.list) >= 4*limit.StageLocations {
		f.reflector.overLimit("its inputs or outputs are", limit.StageLocations, "locations")
	}
	*f.list = append(*f.list, v)
}

// capture notes an output for transform feedback. A member takes from its block what it does not say itself.
func (f *flattener) capture(n notes, t *Type) {
	if !n.is(decorationXfbBuffer) && !f.notes.is(decorationXfbBuffer) {
		return
	}
	value := func(decoration uint32) int { return int(cmp.Or(n.value(decoration), f.notes.value(decoration))) }
	f.reflector.module.Captures = append(f.reflector.module.Captures, Capture{
		Buffer: value(decorationXfbBuffer),
		Stream: value(decorationStream),
		Stride: value(decorationXfbStride),
		End:    int(n.value(decorationOffset)) + t.Size(),
	})
}

const builtInPosition = 0

func (f *flattener) builtIn(which uint32, t *Type, used bool) {
	module := f.reflector.module
	writes := used && f.counts == written
	length := 0
	if used {
		length = t.Length
	}
	if which <= builtInCullDistance {
		f.builtIns.Components += t.Size() / 4
		if f.within != nil {
			f.builtIns.Block = append(f.builtIns.Block, [...]string{"gl_Position", "gl_PointSize", "", "gl_ClipDistance", "gl_CullDistance"}[which])
		}
	}
	switch which {
	case builtInPosition:
		f.builtIns.Position = used
	case builtInPointSize:
		module.WritesPointSize = module.WritesPointSize || writes
	case builtInFragDepth:
		module.WritesDepth = module.WritesDepth || writes
	case builtInSampleMask:
		module.Discards = module.Discards || writes
		f.builtIns.SampleMaskWords = t.Length
	case builtInClipDistance:
		f.builtIns.ClipDistances = length
		f.builtIns.DeclaredDistances += t.Length
	case builtInCullDistance:
		f.builtIns.CullDistances = length
		f.builtIns.DeclaredDistances += t.Length
	case builtInPrimitiveID:
		f.builtIns.PrimitiveID = used
	case builtInViewportIndex:
		f.builtIns.ViewportIndex = used
	case builtInLayer:
		f.builtIns.Layer = true
	}
}

func holdsStruct(t *Type) bool { return t.Innermost().Rows == 0 }
