package binding

import (
	"cmp"
	"slices"

	"github.com/vkrun/vkrun/graph/internal/program"
	"github.com/vkrun/vkrun/graph/internal/resource"
	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/shader"
	"github.com/vkrun/vkrun/spec"
)

// Arrays of descriptors.

// SizeArrays gives each unsized array of descriptors the length of the longest list that is bound to it.
func SizeArrays(resources *resource.Table, linked *program.Program, layout *plan.Program, binds ...[]spec.Entry[[]spec.Binding]) {
	shared := true
	for i, b := range slices.DeleteFunc(slices.Clone(linked.Bindings), func(b *program.Binding) bool { return !b.Used }) {
		if !b.Unsized {
			continue
		}
		length := max(b.Layout.Count, 1)
		for _, entry := range slices.Concat(binds...) {
			if b.AnswersTo(entry.Name) {
				length = max(length, uint32(listLength(resources, entry.Value)))
			}
		}
		if b.AnswersTo(shader.HitTextures) {
			length = max(length, uint32(countHitTextures(resources, binds)))
		}
		if length == b.Layout.Count {
			continue
		}
		if shared {
			layout.Bindings = slices.Clone(layout.Bindings)
			shared = false
		}
		layout.Bindings[i].Count = length
	}
}

// fitList returns what is bound to each of that many descriptors, or nil after an error.
func (c *Call) fitList(b *program.Binding, entry spec.Entry[[]spec.Binding], count int) []spec.Binding {
	list := entry.Value
	if !c.checkIndexes(b, entry) && b.Unsized && len(list) < int(b.Layout.Count) {
		return nil
	}
	least := count
	if b.Unsized {
		least = max(int(b.Layout.Count), 1)
	}
	if len(list) < least || len(list) > count {
		c.pass.Log.Errorf(entry.Pos, diag.Unbound, "the shader's %s takes %d, and %d are bound", b.Name(), least, len(list)).
			Hintf("list one for each element of the array")
		return nil
	}
	// Another object may bind more to an unsized array, and each element must be valid.
	return append(slices.Clip(list), slices.Repeat(list[:1], count-len(list))...)
}

// checkIndexes refuses a constant index past an array of descriptors, whose length the compiler could not know.
func (c *Call) checkIndexes(b *program.Binding, entry spec.Entry[[]spec.Binding]) bool {
	for _, v := range b.Variables {
		length := uint32(v.Declared.Count)
		if b.Unsized && (length == 0 || len(entry.Value) < int(length)) {
			length = uint32(len(entry.Value))
		}
		if index := v.Declared.HighestIndex; index >= length && length > 0 {
			c.pass.Log.Errorf(entry.Pos, diag.OutOfBounds, "the %s shader takes element %d of %s, which has %d",
				v.Module.Stage, int32(index), b.Name(), length).
				Hintf("bind more, or change the index or the constant that gives it")
			return false
		}
	}
	return true
}

// checkOneList reports two arrays at one binding that are each given a list of their own, since only the later would count.
func (c *Call) checkOneList(b *program.Binding, earlier, later spec.Entry[[]spec.Binding]) {
	sameResource := func(a, b spec.Binding) bool { return nameOf(a).V == nameOf(b).V }
	isArray := b.Main().Declared.Array != nil
	if !isArray || !b.AreTwoVariables(earlier.Name, later.Name) || slices.EqualFunc(earlier.Value, later.Value, sameResource) {
		return
	}
	report := c.pass.Log.Warnf
	if b.Layout.PartiallyBound {
		report = c.pass.Log.Errorf
	}
	report(later.Pos, diag.Conflict, "%s and %s are one array, at set %d, binding %d, so this list replaces that of %[1]s",
		earlier.Name, later.Name, b.Layout.Set, b.Layout.Number).
		Relate(earlier.Pos, "the other list").
		Hintf("bind one list with the elements of both, under one of the names")
}

func nameOf(source spec.Binding) spec.Value[string] {
	return cmp.Or(source.Name, source.Image, source.Buffer)
}

// elementUse is ShaderUse for one storage image of a binding. Where an array is both read and written, an element that no
// constant picks may be either. It is then taken for a write that keeps the earlier contents, but can do without any.
// It also reports whether a dispatch that covers the image can be taken to write it.
func elementUse(b *program.Binding, descriptor *plan.Descriptor, at diag.Pos) (use plan.Use, isTarget bool) {
	use = ShaderUse(b, descriptor.View, at)
	if descriptor.Binding.Count == 1 || !use.Writes {
		return use, true
	}
	var reads, writes, dynamicIndex bool
	for _, v := range b.Variables {
		element, _ := v.Declared.Array.Element(descriptor.Element)
		reads = reads || element.Reads
		writes = writes || element.Writes
		dynamicIndex = dynamicIndex || v.Declared.DynamicIndex
	}
	isTarget = writes || dynamicIndex && !use.Reads
	use.Reads = reads
	return use, isTarget
}

// pickedBy returns the declarations through which a constant index takes an element.
func pickedBy(b *program.Binding, element uint32) (variables []program.Variable) {
	for _, v := range b.Variables {
		if _, picks := v.Declared.Array.Element(element); picks {
			variables = append(variables, v)
		}
	}
	return variables
}

// blockBytes returns the size of the block that the shaders see in one element of a binding.
// Of several arrays that share the binding, any one may be meant for it.
func blockBytes(b *program.Binding, element uint32) int {
	if b.Main().Declared.Array == nil {
		return b.Bytes()
	}
	least := b.Bytes()
	for _, v := range b.Variables {
		if v.Declared.Used {
			least = min(least, v.Declared.Type.Size())
		}
	}
	for _, v := range pickedBy(b, element) {
		least = max(least, v.Declared.Type.Size())
	}
	return least
}
