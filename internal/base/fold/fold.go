// Package fold groups a frame's passes by the loops that they came of, so that a report can show a loop as one entry.
package fold

import (
	"fmt"

	"github.com/vkrun/vkrun/internal/base/diag"
)

// Entry is the passes from First up to End, as indexes in the list that was folded. It is one pass, or a loop.
type Entry struct {
	First, End int
	Rounds     []Round // nil for a pass. A round of which no pass is left is not among them
}

// Round is one round of a loop.
type Round struct {
	Of      *diag.Expansion
	Entries []Entry
}

// Loops folds the passes at those places, which are in the order of the frame. A loop of one round is not folded.
func Loops(places []diag.Pos) []Entry {
	rounds := make([][]*diag.Expansion, len(places))
	for i, at := range places {
		for _, e := range at.Expansions() {
			if e.Rounds > 1 {
				rounds[i] = append(rounds[i], e)
			}
		}
	}
	return entriesOf(rounds, 0, len(places), 0)
}

func entriesOf(rounds [][]*diag.Expansion, first, end, depth int) (entries []Entry) {
	roundOf := func(i int) *diag.Expansion {
		if i < end && depth < len(rounds[i]) {
			return rounds[i][depth]
		}
		return nil
	}
	for first < end {
		entry := Entry{First: first, End: first}
		for round := roundOf(first); round != nil && round.At == roundOf(first).At; round = roundOf(entry.End) {
			start := entry.End
			for roundOf(entry.End) == round {
				entry.End++
			}
			entry.Rounds = append(entry.Rounds, Round{round, entriesOf(rounds, start, entry.End, depth+1)})
		}
		entry.End = max(entry.End, first+1)
		entries = append(entries, entry)
		first = entry.End
	}
	return entries
}

// Name is what a loop is called: by its own name, or "repeat".
func (e Entry) Name() string {
	if name := e.Rounds[0].Of.Name; name != "" {
		return `repeat "` + name + `"`
	}
	return "repeat"
}

// Title describes a loop, as in "repeat, 30 rounds (i = 0 to 29)".
func (e Entry) Title() string {
	first := e.Rounds[0].Of
	last := e.Rounds[len(e.Rounds)-1].Of
	if first == last {
		return fmt.Sprintf("%s, 1 round (%s)", e.Name(), first)
	}
	return fmt.Sprintf("%s, %d rounds (%s to %s)", e.Name(), len(e.Rounds), first, last.String()[len(last.Index+" = "):])
}
