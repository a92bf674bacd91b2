package resource

// Stores the scene's numbers as the integers that a buffer's readers expect, where the scene names no type.

import (
	"slices"

	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/shader/element"
	"github.com/vkrun/vkrun/internal/shader/spirv"
	"github.com/vkrun/vkrun/spec"
)

// Typing says where the readers of a buffer without a type see integers.
type Typing struct {
	Words     *element.Words
	SeenAt    diag.Pos // of the first reader
	Readers   []*spirv.Module
	MayBeBits bool // a pass treats floats as integers, so these may be floats too
}

// mayRetype reports whether some numbers can be stored in the readers' types, given a type other than float that they land on.
// It warns if they cannot, or if the floats' bits may be meant.
func (t *Table) mayRetype(r *plan.Resource, at diag.Pos, seenAs element.Type, fit bool) bool {
	typing := t.details[r].Typing
	if fit && !typing.MayBeBits && !slices.ContainsFunc(typing.Readers, (*spirv.Module).CastsFloatBits) {
		return true
	}
	t.WarnOfType(r, at, "this is stored as floats", seenAs)
	return false
}

// WarnOfType says that a buffer's readers see another type than the floats that the scene's numbers are taken for.
func (t *Table) WarnOfType(r *plan.Resource, at diag.Pos, result string, seenAs element.Type) {
	seenAt := t.details[r].Typing.SeenAt
	t.log.Warnf(at, diag.Format, "%s has no type, so %s, but line %d takes it for %s", r.Name, result, seenAt.Line, seenAs).
		Relate(seenAt, "where it is taken for "+seenAs.String()).
		Hintf("give %s type: %s, or type: float if the bits of floats are meant", r.Name, seenAs)
}

// checkTriples warns of data that is written in threes, for an array of vectors that have a fourth number of padding.
func (t *Table) checkTriples(r *plan.Resource, buffer spec.Buffer, layout element.Layout) {
	vector := layout.Element
	isPadded := vector.Rows == 3 && vector.Columns == 1 && vector.Size() < layout.Stride
	count := len(buffer.Data.V)
	mayHavePadding := count%4 == 0 || count%4 == 3 // the last vector needs none
	isInThrees := buffer.DataWidth == 3 || count%3 == 0 && !mayHavePadding
	if isPadded && isInThrees && layout.Start == 0 && layout.Length != 1 {
		t.log.Warnf(buffer.Data.Pos, diag.Interface, "the data of %s is in threes, and the shader's array has one %s every %d bytes",
			r.Name, vector, layout.Stride).
			Hintf("write elements: [[x, y, z], ...] in place of data, and the padding is added")
	}
}

// retypeData stores listed numbers again, in the types of the buffer's readers.
func (t *Table) retypeData(r *plan.Resource, data spec.Value[[]float64]) {
	typing := t.details[r].Typing
	if typing == nil {
		return
	}
	retyped := slices.Clone(r.Data)
	seenAs := element.Float()
	fit := true
	for i, number := range data.V {
		word := typing.Words.At(i)
		if number == 0 || word == element.Float() {
			continue
		}
		seenAs = word
		value, fits := word.Encode(element.Number{Float: number})
		if !fits || word.Bits != 32 {
			fit = false
			break
		}
		value.Store(retyped[4*i:])
	}
	if seenAs != element.Float() && t.mayRetype(r, data.Pos, seenAs, fit) {
		r.Data = retyped
	}
}

// RetypeSeries gives a series the types of the buffer's readers.
func (t *Table) RetypeSeries(r *plan.Resource, series *element.Series, at diag.Pos) {
	typing := t.details[r].Typing
	if typing == nil || series == nil || series.From.Float == 0 && series.Step.Float == 0 {
		return
	}
	others := slices.DeleteFunc(typing.Words.Types(series.Count), func(word element.Type) bool { return word == element.Float() })
	if len(others) == 0 {
		return
	}
	typed := *series
	typed.Words = typing.Words
	_, misfits := typed.Misfit()
	isOddSized := slices.ContainsFunc(others, func(word element.Type) bool { return word.Bits != 32 })
	if t.mayRetype(r, at, others[0], !misfits && !isOddSized) {
		*series = typed
	}
}
