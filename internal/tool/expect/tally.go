package expect

import (
	"fmt"
	"math"
	"strconv"

	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/shader/element"
)

// tally counts what differs, and keeps the first.
type tally struct {
	count, total int
	first        string
}

func (t *tally) differs(describe func() string) {
	t.count++
	if t.count == 1 {
		t.first = describe()
	}
}

// report adds an error if more differ than the expectation allows.
func (t *tally) report(found *diag.List, e *plan.Expectation, noun string, tolerance float64) *diag.Diagnostic {
	if float64(t.count) <= e.MaxDiffering*float64(t.total)+slack {
		return nil
	}
	verdict := "differ"
	switch {
	case e.Bounds != nil:
		verdict = "are out of range"
	case e.Equals.Resource != nil:
		verdict += " from " + e.Equals.String()
	case e.Golden != "":
		verdict += " from " + e.Golden
	}
	d := found.Errorf(e.Pos, diag.Expectation, "%s: %s; %d of %d %s %s", subject(e), t.first, t.count, t.total, noun, verdict)
	allowed := number(tolerance)
	if e.Tolerances != nil {
		allowed = channels(checked(e, e.Tolerances), false, number)
	}
	d.Hintf("the tolerance is %s, and max_differing is %v", allowed, e.MaxDiffering)
	if e.Relative > 0 {
		d.Hintf("the tolerance is %s, relative is %v, and max_differing is %v", allowed, e.Relative, e.MaxDiffering)
	}
	return d
}

// subject says what an expectation looks at, and when.
func subject(e *plan.Expectation) string {
	if e.After != nil {
		return fmt.Sprintf("%s%s after %s in frame %d", e.View, channelNames(e), e.After.Label(), e.Frame)
	}
	return fmt.Sprintf("%s%s in frame %d", e.View, channelNames(e), e.Frame)
}

// number writes a value briefly.
func number(v float64) string {
	if v == math.Trunc(v) || math.IsNaN(v) {
		return element.FormatFloat(v, 32)
	}
	return strconv.FormatFloat(v, 'g', 6, 64)
}
