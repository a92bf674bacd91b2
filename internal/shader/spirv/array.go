package spirv

// Arrays of descriptors: whether the source left their length open, and what the code does with single elements.

import (
	"cmp"
	"maps"
	"slices"
)

// Array describes a binding that is an array.
type Array struct {
	// MayBeUnsized is set for a runtime array, and for one that only constants index:
	// to an array that is written without a length, glslang then gives the least length that holds those.
	MayBeUnsized bool
	Elements     []ElementUse // those that a constant picks, in order
}

// ElementUse is what the code does with one element by a constant index. Other indexes may do more with it.
type ElementUse struct {
	Index         uint32
	Reads, Writes bool
}

// Element returns what a constant index does with an element, if there is such an index. The array may be nil.
func (a *Array) Element(index uint32) (ElementUse, bool) {
	if a == nil {
		return ElementUse{}, false
	}
	i, found := slices.BinarySearchFunc(a.Elements, index, func(e ElementUse, index uint32) int { return cmp.Compare(e.Index, index) })
	if !found {
		return ElementUse{}, false
	}
	return a.Elements[i], true
}

// arrays describes the module's arrays of descriptors.
func (r *reflector) arrays() {
	x := r.index
	var picked map[uint32]map[uint32]use // by variable and index
	for i := range r.module.Bindings {
		b := &r.module.Bindings[i]
		if !x.def(x.pointee(x.def(b.id))).isArrayType() {
			continue
		}
		if picked == nil {
			picked = r.pickedElements()
		}
		b.Array = &Array{MayBeUnsized: b.Count == 0 || !b.DynamicIndex}
		for _, index := range slices.Sorted(maps.Keys(picked[b.id])) {
			u := picked[b.id][index]
			b.Array.Elements = append(b.Array.Elements, ElementUse{index, u&read != 0, u&written != 0})
		}
	}
}

func (r *reflector) pickedElements() map[uint32]map[uint32]use {
	x := r.index
	picked := map[uint32]map[uint32]use{}
	for _, function := range r.flow.functions {
		for _, in := range x.body(function) {
			if !in.isAccessChain() || !x.indexesDescriptors(in) {
				continue
			}
			if _, isKnown := x.constants[in[4]]; !isKnown {
				continue
			}
			if picked[in[3]] == nil {
				picked[in[3]] = map[uint32]use{}
			}
			picked[in[3]][uint32(x.unsigned(in[4]))] |= r.flow.uses[whole(in[2])]
		}
	}
	return picked
}

// NoteWrittenLengths tells a module that has just been imported which of its arrays have a length in the source.
func (m *Module) NoteWrittenLengths(hasLength func(name string) bool) {
	m.Origin.hasLength = map[uint32]bool{}
	for _, b := range m.Bindings {
		if b.Array != nil && b.Count > 0 && hasLength(b.Name) {
			m.Origin.hasLength[b.id] = true
			b.Array.MayBeUnsized = false
		}
	}
}
