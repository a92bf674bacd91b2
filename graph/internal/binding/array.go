package binding

// Arrays of descriptors.

import (
	"cmp"
	"slices"

	"github.com/vkrun/vkrun/graph/internal/program"
	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/spec"
)

// SizeArrays gives each unsized array of descriptors the length of the longest list that is bound to it.
func SizeArrays(linked *program.Program, layout *plan.Program, binds ...[]spec.Entry[[]spec.Binding]) {
	shared := true
	for i, b := range slices.DeleteFunc(slices.Clone(linked.Bindings), func(b *program.Binding) bool { return !b.Used }) {
		if b.Layout.Count > 0 {
			continue
		}
		if shared {
			layout.Bindings = slices.Clone(layout.Bindings)
			shared = false
		}
		layout.Bindings[i].Count = 1
		for _, entry := range slices.Concat(binds...) {
			if b.AnswersTo(entry.Name) {
				layout.Bindings[i].Count = max(layout.Bindings[i].Count, uint32(len(entry.Value)))
			}
		}
	}
}

// checkIndexes refuses a constant index past an array of descriptors, whose length the compiler could not know.
func (c *Call) checkIndexes(b *program.Binding, entry spec.Entry[[]spec.Binding]) {
	length := cmp.Or(b.Layout.Count, uint32(len(entry.Value)))
	for _, v := range b.Variables {
		if index := v.Declared.HighestIndex; index >= length && length > 0 {
			c.pass.Log.Errorf(entry.Pos, diag.OutOfBounds, "the %s shader takes element %d of %s, which has %d",
				v.Module.Stage, int32(index), b.Name(), length).
				Hintf("bind more, or change the index or the constant that gives it")
			return
		}
	}
}
