package diag

import (
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
)

// Expansion is how one written place came to be in a frame more than once: a round of a repeat, or a use of a module.
type Expansion struct {
	At   Pos    // the repeat or the use. Its Via is the expansion around this one
	Name string // the repeat's, if it has one, or the use's

	Index         string // the name of a repeat's index
	Value         float64
	Round, Rounds int // Round counts from 0

	IsUse bool
	// LastingName stands for a use whatever conditions do to the others. Its Name may be numbered by those that run.
	LastingName string
	// Note is set in place of all the above but At.Via. It says why a name does not mean what it seems to.
	Note string
}

// Expansions returns the rounds and uses that led to a place, the outermost first.
func (p Pos) Expansions() (all []*Expansion) {
	for e := p.Via; e != nil; e = e.At.Via {
		if e.Note == "" {
			all = append(all, e)
		}
	}
	slices.Reverse(all)
	return all
}

// EnclosingNames returns the full names of the uses and the named repeats that a place is in.
func (p Pos) EnclosingNames() (names []string) {
	prefix := ""
	for _, e := range p.Expansions() {
		if e.IsUse {
			names = append(names, e.Name)
			prefix = e.Name + "/"
		} else if e.Name != "" {
			names = append(names, prefix+e.Name)
		}
	}
	return names
}

// String is "level = 3" for a round, and the name of a use.
func (e *Expansion) String() string {
	if e.IsUse {
		return e.Name
	}
	return e.Index + " = " + strconv.FormatFloat(e.Value, 'f', -1, 64)
}

// explainExpansions moves the rounds and uses that led to the finding from its place to its message and related places.
func (d *Diagnostic) explainExpansions() {
	var parts []string
	for e := d.Via; e != nil; e = e.At.Via {
		switch {
		case e.Note != "":
			parts = append(parts, e.Note)
		case e.IsUse:
			parts = append(parts, fmt.Sprintf("through the use %q at %s:%d", e.Name, filepath.Base(e.At.File), e.At.Line))
			d.Relate(e.At, fmt.Sprintf("through the use %q", e.Name))
		default:
			parts = append(parts, "in round "+e.String())
			d.Relate(e.At, "in round "+e.String())
		}
	}
	if parts != nil {
		d.Message += " (" + strings.Join(parts, ", ") + ")"
	}
	d.Via = nil
}

// withoutLaterRounds keeps, of the findings of one kind at one written place, those of the first round that has any.
// Another use of a module keeps its findings only if they say something new.
func (l List) withoutLaterRounds() List {
	type kind struct {
		at   Pos
		code Code
		text string // the places of the uses, or the message
	}
	firstRound := map[kind]*Expansion{}
	firstToSay := map[kind]*Expansion{}
	kept := make(List, 0, len(l))
	for _, d := range l {
		expansions := d.Expansions()
		if expansions == nil {
			kept = append(kept, d)
			continue
		}
		written := d.written().Point()
		here := expansions[len(expansions)-1]
		route := ""
		for _, e := range expansions {
			route += e.At.String()
		}
		isFirst := func(seen map[kind]*Expansion, text string) bool {
			key := kind{written, d.Code, text}
			if seen[key] == nil {
				seen[key] = here
			}
			return seen[key] == here
		}
		if isFirst(firstRound, route) && isFirst(firstToSay, d.Message) {
			kept = append(kept, d)
		}
	}
	return kept
}
