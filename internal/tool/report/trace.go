package report

import (
	"fmt"
	"io"
	"strings"

	"github.com/vkrun/vkrun/internal/gpu/caps"
	"github.com/vkrun/vkrun/internal/plan"
)

// Trace is how a trace is launched, and its shader binding table. Without a device, that has the largest alignments.
type Trace struct {
	Size      []uint32      `json:"size,omitempty"` // unless it is indirect
	Recursion uint32        `json:"recursion"`
	Table     []TableRegion `json:"binding_table"`
}

// TableRegion is a region of a shader binding table that has groups.
type TableRegion struct {
	Name   string `json:"name"`
	Groups int    `json:"groups"`
	Offset uint64 `json:"offset"`
	Stride uint64 `json:"stride"`
}

func traceOf(pass *plan.Pass, device *caps.Device) *Trace {
	work, isTrace := pass.Work.(*plan.Trace)
	if !isTrace {
		return nil
	}
	trace := &Trace{Recursion: work.Recursion}
	if work.Indirect == nil {
		trace.Size = work.Size[:]
	}
	for region, span := range work.Table(plan.GroupSizesOf(device)).Regions {
		if span.Size > 0 {
			trace.Table = append(trace.Table, TableRegion{plan.TableRegion(region).String(), int(span.Size / span.Stride), span.Offset, span.Stride})
		}
	}
	return trace
}

func (t *Trace) String() string {
	size := "indirect"
	if t.Size != nil {
		size = fmt.Sprintf("%dx%dx%d", t.Size[0], t.Size[1], t.Size[2])
	}
	regions := make([]string, len(t.Table))
	for i, region := range t.Table {
		regions[i] = fmt.Sprintf("%s %d x %d B at %d", region.Name, region.Groups, region.Stride, region.Offset)
	}
	return fmt.Sprintf("%s, recursion %d; binding table: %s", size, t.Recursion, strings.Join(regions, ", "))
}

func writeTrace(w io.Writer, trace *Trace, indent string) {
	if trace != nil {
		fmt.Fprintf(w, "%s   rays: %s\n", indent, trace)
	}
}
