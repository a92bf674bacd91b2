package expectation

// Expectations of a buffer.

import (
	"cmp"
	"slices"

	"github.com/vkrun/vkrun/graph/internal/resource"
	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/shader/element"
	"github.com/vkrun/vkrun/spec"
)

func (x *Set) expectBuffer(source *spec.Expectation) {
	x.log.Inapplicable("a buffer",
		diag.KeyAt("image", source.Image.Pos),
		diag.KeyAt("mip", source.Mip.Pos),
		diag.KeyAt("layer", source.Layer.Pos),
		diag.KeyAt("pixel", source.Pixel.Pos),
		diag.KeyAt("rect", source.Rect.Pos),
		resource.ColorKey("color", source.Color),
		diag.KeyAt("depth", source.Depth.Pos),
		diag.KeyAt("stencil", source.Stencil.Pos),
		diag.KeyAt("channels", source.Channels.Pos),
		tolerancesKey(source),
	)
	if source.EqualsImage != nil {
		x.log.Errorf(source.EqualsImage.Image.Pos, diag.Conflict, "a buffer can equal only a buffer").
			Hintf("write equals: NAME; a copy pass brings an image into a buffer")
		return
	}
	x.log.Exclusive(
		diag.KeyAt("values", source.Values.Pos),
		diag.KeyAt("elements", source.Elements.Pos),
		diag.KeyAt("equals", source.Equals.Pos),
		diag.KeyAt("golden", source.Golden.Pos),
	)
	if (x.elsewhere || x.optional) && x.resources.AwaitsLayout(source.Buffer.V) {
		return
	}
	buffer := x.resources.LookUp(source.Buffer, resource.Buffer)
	if buffer == nil {
		return
	}
	e := x.newExpectation(source, buffer.Whole(), defaultTolerance)
	e.Layout = x.checkedLayout(buffer)
	e.IsUntyped = !x.saysWhatItHolds(buffer)
	e.Start = source.Offset.V * buffer.Elements.Type.Bytes()
	if buffer.Elements.Declared && source.Offset.Written() {
		e.Start = e.Layout.Offset(source.Offset.V)
	}
	bounded := e
	stated := true
	switch {
	case source.Values.Written():
		x.expectValues(source, &e)
	case source.Elements.Written():
		x.expectElements(source, &e)
	case source.Equals.Written():
		e.Tolerance = source.Tolerance.V // by default exact, or a sort of small keys could be wrong and pass
		x.expectEqualBuffer(source, &e)
	case source.Golden.Written():
		e.Golden = x.goldenPath(source.Golden, "buffer", "raw bytes", ".bin")
		x.compareRawBytes(source, &e, buffer)
	default:
		stated = false
	}
	bounded.Bounds = x.bounds(source)
	if !stated && bounded.Bounds == nil {
		x.log.Errorf(source.Pos, diag.MissingKey, "this expectation does not say what %s should hold", buffer.Name).
			Hintf("add values: [...], elements, equals, golden, min or max")
	}
	comparesNothing := stated && e.Cells == nil && startsPastEnd(&e)
	boundsNothing := bounded.Bounds != nil && startsPastEnd(&bounded)
	if comparesNothing || boundsNothing {
		x.log.Errorf(cmp.Or(source.Offset.Pos, source.Pos), diag.OutOfBounds, "%s has no element %d, so nothing would be checked",
			buffer.Name, source.Offset.V).
			Hintf("offset counts elements from 0")
	}
	x.expect(source, buffer.Whole(), nil, func() {
		if stated {
			x.settled = append(x.settled, e)
		}
		if bounded.Bounds != nil {
			bounded.Tolerance = source.Tolerance.V
			x.settled = append(x.settled, bounded)
		}
	})
}

func startsPastEnd(e *plan.Expectation) bool {
	last := e.Layout.Count(int(e.View.Resource.Bytes)) - 1
	return last < 0 || e.Start >= e.Layout.Offset(last)+e.Layout.Element.Size()
}

// checkedLayout is by the buffer's type if the scene says how to read it, and else by the shader's block.
// Small integers that were read as floats would all be within the tolerance of each other.
func (x *Set) checkedLayout(buffer *plan.Resource) element.Layout {
	e := buffer.Elements
	if only, isUniform := e.Layout.OnlyType(); !e.Declared && (x.resources.Details(buffer).Typed || isUniform && only == e.Type) {
		return element.Plain(e.Type)
	}
	return e.Layout
}

// expectValues reads the buffer as numbers of its type, whatever its elements are. Without one, each has its readers' type.
func (x *Set) expectValues(source *spec.Expectation, e *plan.Expectation) {
	buffer := e.View.Resource
	t := buffer.Elements.Type
	e.Layout = element.Plain(t)
	e.Start = source.Offset.V * t.Bytes()
	e.Cells = []element.Cell{}
	if typing := x.resources.Details(buffer).Typing; typing != nil {
		x.readAsWords(source, e, typing.Words)
	}
	end := source.Offset.V + len(source.Values.V)
	if count := int(buffer.Bytes) / t.Bytes(); end > count {
		x.log.Errorf(source.Values.Pos, diag.OutOfBounds, "these values end at element %d, out of the bounds of %s, which has %d",
			end, buffer.Name, count).
			Hintf("offset counts elements from 0")
	}
	for i, written := range source.Values.V {
		number := element.Number{Float: written, Digits: source.ValueDigits[i]}
		value, fits := t.Encode(number)
		if e.Words != nil {
			if whole, isWhole := e.Words.At(source.Offset.V + i).Encode(number); isWhole {
				value = whole
			}
		}
		if !fits && (source.Tolerance.V > 0 || source.Relative.V > 0 || source.MaxDiffering > 0) { // it need not be met exactly
			value, fits = element.Named("double").Encode(number)
		}
		if !fits {
			x.log.Errorf(source.Values.Pos, diag.BadValue, "%s cannot be in %s, a buffer of type %s", number, buffer.Name, t).
				Hintf("that type holds %s", t.Range())
			return
		}
		e.Cells = append(e.Cells, element.Cell{Offset: e.Start + i*t.Bytes(), Value: value})
	}
}

// readAsWords gives each of the values its readers' type, unless one of those is not 32 bits wide.
func (x *Set) readAsWords(source *spec.Expectation, e *plan.Expectation, words *element.Words) {
	for i := range source.Values.V {
		if word := words.At(source.Offset.V + i); word.Bits != 32 {
			x.resources.WarnOfType(e.View.Resource, source.Values.Pos, "these values are floats", word)
			return
		}
	}
	e.Words = words
}

func (x *Set) expectElements(source *spec.Expectation, e *plan.Expectation) {
	buffer := e.View.Resource
	before := x.log.Errors()
	e.Layout = buffer.Elements.Layout
	e.Start = e.Layout.Offset(source.Offset.V)
	e.Cells = []element.Cell{}
	end := source.Offset.V + len(source.Elements.V)
	if count := e.Layout.Count(int(buffer.Bytes)); end > count {
		x.log.Errorf(source.Elements.Pos, diag.OutOfBounds, "these elements end at %d, out of the bounds of %s, which has %d",
			end, buffer.Name, count).
			Hintf("offset counts elements from 0")
		return
	}
	e.Cells = append(e.Cells, x.params.Cells(source.Elements.V, e.Layout, source.Offset.V)...)
	if len(e.Cells) == 0 && x.log.Errors() == before {
		x.log.Errorf(source.Elements.Pos, diag.MissingKey, "these elements give no member, so nothing would be checked").
			Hintf("name the members to check")
	}
}

func (x *Set) expectEqualBuffer(source *spec.Expectation, e *plan.Expectation) {
	buffer := e.View.Resource
	other := x.resources.LookUp(source.Equals, resource.Buffer)
	if other == nil {
		return
	}
	e.Equals = other.Whole()
	if other.Bytes != buffer.Bytes {
		x.log.Errorf(source.Equals.Pos, diag.Conflict, "%s has %d bytes and %s has %d, so they cannot be equal",
			buffer.Name, buffer.Bytes, other.Name, other.Bytes).
			Hintf("give both the same type and count")
	}
	if !x.saysWhatItHolds(buffer) && source.Offset.V == 0 {
		e.Layout = x.checkedLayout(other)
		buffer = other
	}
	if x.saysWhatItHolds(other) && !sharesFloats(e.Layout, x.checkedLayout(other)) {
		e.Layout = element.Plain(element.Named("uint8"))
	}
	x.compareRawBytes(source, e, buffer)
	x.compareWith(source, e)
}

// sharesFloats reports whether the other layout has each type of float that the first has.
// If not, its numbers would be misread as floats, which are mostly within the tolerance of each other, or NaN.
func sharesFloats(layout, other element.Layout) bool {
	onlyInFirst := func(name string) bool { return layout.Has(element.Named(name)) && !other.Has(element.Named(name)) }
	return !slices.ContainsFunc([]string{"half", "float", "double"}, onlyInFirst)
}

// saysWhatItHolds reports whether the scene or a shader gives the buffer's numbers a type.
func (x *Set) saysWhatItHolds(buffer *plan.Resource) bool {
	details := x.resources.Details(buffer)
	e := buffer.Elements
	byScene := details.Typed || details.Inline || e.Series != nil
	byShader := e.Layout.Name != "" || e.Layout.Element.Members != nil
	return byScene || byShader
}

// compareRawBytes compares byte by byte where the default type would hide differences: pixels or integers
// that are read as floats are mostly tiny, or NaN. So it does where the buffer ends within a number.
func (x *Set) compareRawBytes(source *spec.Expectation, e *plan.Expectation, buffer *plan.Resource) {
	endsWithinNumber := !buffer.Elements.Declared && int(buffer.Bytes)%buffer.Elements.Type.Bytes() != 0
	isUntyped := !x.saysWhatItHolds(buffer) && !x.resources.Details(buffer).Counted
	isExact := source.Tolerance.V == 0 && source.Relative.V == 0
	if endsWithinNumber || isUntyped && isExact {
		e.Layout = element.Plain(element.Named("uint8"))
	}
}
