package inspect

// A loop is one column of the grid, and among the steps a part that opens with a click.

import (
	"fmt"
	"slices"
	"time"

	"github.com/vkrun/vkrun/internal/base/fold"
	"github.com/vkrun/vkrun/internal/live/stats"
	"github.com/vkrun/vkrun/internal/tool/report"
)

// loopEndSteps is how many steps at each end of a loop show their results, so that a long one leaves room for the passes after it.
const loopEndSteps = 32

// column is a step, or a loop with all its steps.
type column struct {
	Anchor, Name, Kind, Time string
	Seat                     string  // a draw's render pass and subpass
	Share                    float64 // of the slowest column's time, in percent

	first, end int // its steps
}

// loopHead starts a loop among the steps.
type loopHead struct{ Anchor, Title, Time string }

func sumOf(times []time.Duration) (sum time.Duration) {
	for _, took := range times {
		sum += took
	}
	return sum
}

func timeText(took time.Duration) string {
	if took == 0 {
		return ""
	}
	return stats.Milliseconds(took)
}

func (p *page) foldLoops(passes []report.Pass, times []time.Duration) {
	entries, slowest := report.Fold(passes), time.Duration(1)
	for _, entry := range entries {
		slowest = max(slowest, sumOf(times[entry.First:entry.End]))
	}
	p.markLoops(entries, passes, times)
	for _, entry := range entries {
		took := sumOf(times[entry.First:entry.End])
		pass := passes[entry.First]
		c := column{
			Anchor: fmt.Sprint("step-", entry.First),
			Name:   pass.Called(),
			Kind:   pass.Kind,
			Seat:   pass.Seat(),
			Time:   timeText(took),
			Share:  100 * float64(took) / float64(slowest),
			first:  entry.First,
			end:    entry.End,
		}
		if entry.Rounds != nil {
			c.Anchor = p.Steps[entry.First].Opens[0].Anchor
			c.Name = entry.Name()
			c.Seat = ""
			c.Kind = fmt.Sprint(entry.End-entry.First, " steps")
		}
		for i := entry.First + loopEndSteps; i < entry.End-loopEndSteps; i++ {
			p.Steps[i].InMiddleOfLoop = true
		}
		p.Columns = append(p.Columns, c)
	}
}

func (p *page) markLoops(entries []fold.Entry, passes []report.Pass, times []time.Duration) {
	for _, entry := range entries {
		if entry.Rounds == nil {
			continue
		}
		first := &p.Steps[entry.First]
		first.Opens = append(first.Opens, loopHead{Anchor: fmt.Sprintf("loop-%d-%d", entry.First, len(first.Opens)),
			Title: report.LoopTitle(entry, passes), Time: timeText(sumOf(times[entry.First:entry.End]))})
		p.Steps[entry.End-1].Closes++
		for _, round := range entry.Rounds {
			for i := round.Entries[0].First; i < round.Entries[len(round.Entries)-1].End; i++ {
				p.Steps[i].Rounds = append(p.Steps[i].Rounds, round.Of.String())
			}
			p.markLoops(round.Entries, passes, times)
		}
	}
}

// add notes a use in a cell. A loop's cell has each role once, and the first of them stands for all in the cell's colour.
func (c *cell) add(use report.Use, step int) {
	if use.Writes {
		c.Step = step
	}
	if !c.isLoop || !slices.ContainsFunc(c.Uses, func(u report.Use) bool { return u.Role == use.Role }) {
		c.Uses = append(c.Uses, use)
	}
	if c.isLoop {
		c.Uses[0].Reads = c.Uses[0].Reads || use.Reads
		c.Uses[0].Writes = c.Uses[0].Writes || use.Writes
	}
}
