package spirv

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/vkrun/vkrun/internal/limit"
)

// stageVariables lists the entry point's inputs and outputs.
func (r *reflector) stageVariables(ids []uint32) {
	for _, id := range slices.Compact(slices.Sorted(slices.Values(ids))) {
		variable := r.index.def(id)
		f := flattener{reflector: r, variable: variable, location: -1}
		switch variable[3] {
		case classInput:
			f.list, f.counts = &r.module.Inputs, read
		case classOutput:
			f.list, f.counts = &r.module.Outputs, written
		default:
			continue
		}
		n, typeID := r.index.notesOn(whole(id)), r.index.pointee(variable)
		if t := r.dataType(typeID, notes{}, 0); r.err == nil {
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
	reflector *reflector
	variable  instruction
	list      *[]Variable
	counts    use // what makes it Used
	location  int // the next free one; -1 until one is given
}

// add takes the variable or a part of it. The flow knows its uses under the name of tracked.
func (f *flattener) add(name string, n notes, typeID uint32, t *Type, tracked target) {
	if !f.reflector.step() {
		return
	}
	if n.is(decorationLocation) {
		f.location = int(n.value(decorationLocation))
	}
	initialised := f.variable.word(4) != 0
	used := initialised || (f.reflector.flow.uses[tracked]|f.reflector.flow.uses[whole(tracked.id)])&f.counts != 0
	switch {
	case n.is(decorationBuiltIn):
		f.builtIn(n.value(decorationBuiltIn), used && f.counts == written)
	case !holdsStruct(t):
		f.leaf(Variable{
			Name: name, Location: f.location, Type: t, Used: used,
			Component: int(n.value(decorationComponent)), Index: int(n.value(decorationIndex)),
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
	outermost := typeID == f.reflector.index.pointee(f.variable)
	bare := name == "" || (outermost && f.reflector.index.notesOn(whole(typeID)).is(decorationBlock))
	for i, member := range t.Members {
		if outermost {
			tracked.member = uint32(i)
		}
		if !bare && member.Name != "" {
			member.Name = fmt.Sprintf("%.200s.%.200s", name, member.Name)
		}
		f.add(member.Name, f.reflector.index.notesOn(target{typeID, uint32(i)}), f.reflector.index.def(typeID)[2+i], member.Type, tracked)
	}
}

func (f *flattener) leaf(v Variable) {
	if v.Location < 0 || v.Locations() == 0 || v.Component > 3 {
		f.reflector.damaged("input or output %%%d %q has no valid location", f.variable[2], v.Name)
	}
	if f.location += v.Locations(); f.location > limit.StageLocations || len(*f.list) >= 4*limit.StageLocations {
		f.reflector.overLimit("its inputs or outputs are", limit.StageLocations, "locations")
	}
	*f.list = append(*f.list, v)
}

func (f *flattener) builtIn(which uint32, isWritten bool) {
	switch {
	case !isWritten:
	case which == builtInPointSize:
		f.reflector.module.WritesPointSize = true
	case which == builtInFragDepth:
		f.reflector.module.WritesDepth = true
	case which == builtInSampleMask:
		f.reflector.module.Discards = true
	}
}

func holdsStruct(t *Type) bool {
	for t.Elem != nil {
		t = t.Elem
	}
	return t.Rows == 0
}
