package stats

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"text/tabwriter"
	"time"

	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/base/fold"
)

func (r *Run) writePasses(w io.Writer) {
	if r.NoTimestamps {
		fmt.Fprintln(w, "GPU time per pass: this device has no timestamps")
		return
	}
	fmt.Fprintln(w, "GPU time per pass, mean:")
	passes := slices.DeleteFunc(slices.Clone(r.Passes), func(p *Pass) bool { return p.Frames == 0 })
	slices.SortStableFunc(passes, func(a, b *Pass) int { return a.Number - b.Number })
	places := make([]diag.Pos, len(passes))
	for i, pass := range passes {
		places[i] = pass.Pos
	}
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	r.writeEntries(table, fold.Loops(places), passes, "  ")
	_ = table.Flush()
}

func (r *Run) writeEntries(table io.Writer, entries []fold.Entry, passes []*Pass, indent string) {
	for _, entry := range entries {
		all := passes[entry.First:entry.End]
		if entry.Rounds == nil {
			writeRow(table, indent, all[0].Label, all)
			continue
		}
		writeRow(table, indent, entry.Title(), all)
		if !r.Unfold {
			writeByPlace(table, indent+"  ", all)
			continue
		}
		for _, round := range entry.Rounds {
			writeRow(table, indent+"  ", round.Of.String(), passes[round.Entries[0].First:round.Entries[len(round.Entries)-1].End])
			r.writeEntries(table, round.Entries, passes, indent+"    ")
		}
	}
}

// writeByPlace gives each written pass of a loop one row, for all its rounds.
func writeByPlace(table io.Writer, indent string, passes []*Pass) {
	var places []diag.Pos
	byPlace := map[diag.Pos][]*Pass{}
	for _, pass := range passes {
		at := pass.Pos
		at.Via = nil
		if byPlace[at] == nil {
			places = append(places, at)
		}
		byPlace[at] = append(byPlace[at], pass)
	}
	for _, at := range places {
		rounds := byPlace[at]
		label := rounds[0].Label
		if len(rounds) > 1 {
			label += fmt.Sprintf(" and %d more", len(rounds)-1)
		}
		if len(rounds) > 1 && rounds[0].Label == rounds[len(rounds)-1].Label {
			label = fmt.Sprintf("%s, %d times", rounds[0].Label, len(rounds))
		}
		writeRow(table, indent, label, rounds)
	}
}

func writeRow(table io.Writer, indent, label string, passes []*Pass) {
	var sum time.Duration
	for _, pass := range passes {
		sum += pass.Mean()
	}
	fmt.Fprintf(table, "%s%s\t%s\n", indent, strings.Join(strings.Fields(label), " "), Milliseconds(sum))
}
