package report

import (
	"fmt"
	"io"
	"strings"

	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/base/fold"
)

// Within is a round of a loop or a use of a module, of which a pass is a part.
type Within struct {
	Kind  string   `json:"kind"` // repeat or use
	Name  string   `json:"name,omitempty"`
	File  string   `json:"file"`
	Line  int      `json:"line"`
	Index string   `json:"index,omitempty"`
	Value *float64 `json:"value,omitempty"`
}

func within(at diag.Pos) (all []Within) {
	for _, e := range at.Expansions() {
		w := Within{Kind: "use", Name: e.Name, File: e.At.File, Line: e.At.Line}
		if !e.IsUse {
			w.Kind = "repeat"
			w.Index = e.Index
			w.Value = &e.Value
		}
		all = append(all, w)
	}
	return all
}

// Fold groups the passes by their loops.
func Fold(passes []Pass) []fold.Entry {
	places := make([]diag.Pos, len(passes))
	for i := range passes {
		places[i] = passes[i].pos
	}
	return fold.Loops(places)
}

// LoopTitle describes a loop among those passes, with the numbers of its first and last.
func LoopTitle(loop fold.Entry, passes []Pass) string {
	return fmt.Sprintf("%d to %d. %s", passes[loop.First].Number, passes[loop.End-1].Number, loop.Title())
}

// writeEntries writes a loop as its first round, unless all rounds are asked for.
func (o *Outline) writeEntries(w io.Writer, entries []fold.Entry, passes []Pass, indent string) {
	for _, entry := range entries {
		if entry.Rounds == nil {
			writePass(w, passes[entry.First], indent)
			continue
		}
		barriers := 0
		for _, pass := range passes[entry.First:entry.End] {
			barriers += len(pass.Barriers)
		}
		counts := counted(entry.End-entry.First, "pass", "passes") + ", " + counted(barriers, "barrier", "barriers")
		fmt.Fprintf(w, "%s%s: %s\n", indent, Plain(LoopTitle(entry, passes)), counts)
		for i, round := range entry.Rounds {
			if i > 0 && !o.Unfold {
				fmt.Fprintf(w, "%s   and %s, which --unfold shows\n", indent, counted(len(entry.Rounds)-1, "more round", "more rounds"))
				break
			}
			fmt.Fprintf(w, "%s   %s\n", indent, round.Of)
			o.writeEntries(w, round.Entries, passes, indent+strings.Repeat(" ", 5))
		}
	}
}

func counted(n int, one, many string) string {
	if n == 1 {
		return "1 " + one
	}
	return fmt.Sprintf("%d %s", n, many)
}

// asOnePass returns what a loop does, seen from outside: it reads what it needs before it has written it, and writes the rest.
func asOnePass(passes []Pass) (loop Pass) {
	read, written := map[string]bool{}, map[string]bool{}
	for _, pass := range passes {
		for _, use := range pass.Uses {
			if (use.Reads || !use.Writes) && !read[use.Resource] && !written[use.Resource] {
				read[use.Resource] = true
				loop.Uses = append(loop.Uses, Use{Resource: use.Resource, View: use.Resource, Role: use.Role, Reads: true})
			}
		}
		for _, use := range pass.Uses {
			if use.Writes && !written[use.Resource] {
				written[use.Resource] = true
				loop.Uses = append(loop.Uses, Use{Resource: use.Resource, View: use.Resource, Role: use.Role, Writes: true})
			}
		}
	}
	return loop
}
