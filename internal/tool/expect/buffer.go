package expect

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/shader/element"
)

// wrongShown is how many wrong numbers a failure lists.
const wrongShown = 5

// head is the index of the members that a block has before its array.
const head = -1

// spot is one number of a buffer.
type spot struct {
	index int // of the element
	field element.Field
}

type bufferCheck struct {
	e           *plan.Expectation
	data, other []byte

	tally tally
	wrong []spot // the first few
	// Whether every number checked is zero, and whether any is expected not to be.
	allZero, wantsOther bool
	wrongFloat          bool
}

// Buffer checks a buffer's bytes. Other has those of the buffer or the golden file that it must equal, if there is one.
func Buffer(e *plan.Expectation, data, other []byte) (found diag.List) {
	if other != nil && bytes.Equal(data, other) {
		return nil
	}
	c := &bufferCheck{e: e, data: data, other: other, allZero: true}
	layout := e.Layout
	first := max(e.Start-layout.Start, 0) / layout.Stride
	end := layout.Count(len(data))
	if len(e.Cells) > 0 {
		end = (e.Cells[len(e.Cells)-1].Offset-layout.Start)/layout.Stride + 1
	} else if other != nil {
		c.checkElement(head, layout.HeadFields())
	}
	for fields := layout.Fields(); first < end; first++ {
		c.checkElement(first, fields)
	}
	tolerance := e.Tolerance
	if e.DefaultTolerance && !c.wrongFloat {
		tolerance = 0
	}
	if d := c.tally.report(&found, e, "elements", tolerance); d != nil {
		d.Detail = c.table()
	} else if c.tally.count == 0 && c.allZero && c.wantsOther && e.DefaultTolerance {
		found.Warnf(e.Pos, diag.Expectation, "%s holds only zeros, and passes only because the default tolerance is 1/255", subject(e)).
			Hintf("give a tolerance that suits values this small, or relative")
	}
	return found
}

func (c *bufferCheck) checkElement(index int, fields []element.Field) {
	checked, counted := false, false
	for _, field := range fields {
		s := spot{index, field}
		want, isChecked := c.want(s)
		if !isChecked {
			continue
		}
		got := c.got(s)
		checked = true
		c.allZero = c.allZero && got.Float() == 0
		c.wantsOther = c.wantsOther || c.e.Bounds == nil && want.Float() != 0
		if c.passes(got, want) {
			continue
		}
		if len(c.wrong) < wrongShown {
			c.wrong = append(c.wrong, s)
			c.wrongFloat = c.wrongFloat || got.Type.IsFloat()
		}
		if !counted {
			counted = true
			c.tally.differs(func() string { return fmt.Sprintf("%s: expected %s, actual %s", c.name(s), c.describe(want), got) })
		}
	}
	if checked {
		c.tally.total++
	}
}

func (c *bufferCheck) offset(s spot) int {
	if s.index == head {
		return s.field.Offset
	}
	return c.e.Layout.Offset(s.index) + s.field.Offset
}

func (c *bufferCheck) got(s spot) element.Value {
	data := c.data[c.offset(s):]
	if c.e.Words != nil && c.e.Words.At(c.offset(s)/4).Bits == 32 {
		return c.e.Words.At(c.offset(s) / 4).Load(data)
	}
	value := s.field.Type.Load(data)
	if c.e.IsUntyped && c.other == nil && isDenormal(value) { // it is a small integer, which as a float would pass for 0
		value.Type = element.Named("uint")
	}
	return value
}

func isDenormal(v element.Value) bool {
	const smallestNormal = 1 << 23
	return v.Type == element.Float() && v.Bits > 0 && v.Bits < smallestNormal
}

// passesAsFloat allows for a shader that keeps a float's bits in an integer. By default 0 must be exact, or a large count could pass.
func (c *bufferCheck) passesAsFloat(got, want element.Value) bool {
	got.Type = element.Float()
	isExact := c.e.DefaultTolerance && want.Float() == 0
	return !isExact && !isDenormal(got) && got.Bits != 0 && marginOf(c.e).holdsValue(got, want)
}

// want returns the expected value, and whether the number is checked at all.
func (c *bufferCheck) want(s spot) (element.Value, bool) {
	offset := c.offset(s)
	switch {
	case offset < c.e.Start:
		return element.Value{}, false
	case c.other != nil:
		return s.field.Type.Load(c.other[offset:]), true
	case c.e.Bounds != nil:
		return element.Value{}, true
	}
	i, found := slices.BinarySearchFunc(c.e.Cells, offset, func(cell element.Cell, offset int) int { return cell.Offset - offset })
	if !found {
		return element.Value{}, false
	}
	return c.e.Cells[i].Value, true
}

func (c *bufferCheck) passes(got, want element.Value) bool {
	m := marginOf(c.e)
	if c.e.DefaultTolerance && !got.Type.IsFloat() {
		m.tolerance = 0
	}
	if c.e.Bounds != nil {
		return m.inBounds(got, c.e.Bounds)
	}
	return m.holdsValue(got, want) || c.e.Words != nil && c.passesAsFloat(got, want)
}

func (c *bufferCheck) describe(want element.Value) string {
	if c.e.Bounds != nil {
		return describeBounds(c.e.Bounds)
	}
	return want.String()
}

// name calls a number by its index, and by its member where the buffer has structs or vectors.
func (c *bufferCheck) name(s spot) string {
	switch {
	case s.index == head:
		return s.field.Name
	case s.field.Name != "":
		return c.e.Layout.Path(s.index, s.field)
	}
	name := fmt.Sprint("element ", s.index)
	shown := c.e.View.Resource.Elements.Layout
	if shown.Element == nil || shown.Element.Rows == 1 && shown.Start == 0 {
		return name
	}
	offset := c.offset(s)
	index := head
	fields := shown.HeadFields()
	if offset >= shown.Start {
		index = (offset - shown.Start) / shown.Stride
		offset = (offset - shown.Start) % shown.Stride
		fields = shown.Fields()
	}
	switch i := slices.IndexFunc(fields, func(f element.Field) bool { return f.Offset == offset }); {
	case i < 0:
		return name
	case index == head:
		return fmt.Sprintf("%s (%s)", name, fields[i].Name)
	default:
		return fmt.Sprintf("%s (%s)", name, shown.Path(index, fields[i]))
	}
}

// table lists the first wrong numbers, each between the same member of the elements before and after it.
func (c *bufferCheck) table() string {
	var spots []spot
	for _, wrong := range c.wrong {
		spots = append(spots, wrong)
		for _, index := range []int{wrong.index - 1, wrong.index + 1} {
			if wrong.index != head && index >= 0 && index < c.e.Layout.Count(len(c.data)) {
				spots = append(spots, spot{index, wrong.field})
			}
		}
	}
	slices.SortFunc(spots, func(a, b spot) int { return cmp.Compare(c.offset(a), c.offset(b)) })
	spots = slices.Compact(spots)
	var text strings.Builder
	columns := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	fmt.Fprintln(columns, "\texpected\tactual")
	for i, s := range spots {
		if i > 0 && s.index > spots[i-1].index+1 {
			fmt.Fprintln(columns, "  ...\t\t")
		}
		mark, expected := " ", ""
		if want, isChecked := c.want(s); isChecked {
			expected = c.describe(want)
			if !c.passes(c.got(s), want) {
				mark = ">"
			}
		}
		fmt.Fprintf(columns, "%s %s\t%s\t%s\n", mark, c.name(s), expected, c.got(s))
	}
	_ = columns.Flush()
	return text.String()
}
