package diag

import "slices"

// Related is another place that a finding speaks of.
type Related struct {
	Pos     Pos
	Message string // what is there, as in "the first declaration"
}

// Subject is something written in a scene, such as a pass. A message or a hint that is formatted with one gets its place as related.
type Subject interface{ Related() Related }

// Phrase is a Subject for words that are put together before the message is.
type Phrase struct {
	Text   string
	Speaks Related // of this, if it has a place
}

func (p Phrase) String() string { return p.Text }

// Related returns what the words speak of.
func (p Phrase) Related() Related { return p.Speaks }

// Relate adds a related place, unless that is written nowhere, is the finding's own, or is there already.
func (d *Diagnostic) Relate(at Pos, message string) *Diagnostic {
	related := Related{at.written(), message}
	if at.Line > 0 && related.Pos != d.Pos.written() && !slices.Contains(d.Related, related) {
		d.Related = append(slices.Clip(d.Related), related) // copies of a finding share the list
	}
	return d
}

func (d *Diagnostic) relateSubjects(args []any) {
	for _, arg := range args {
		if subject, ok := arg.(Subject); ok {
			related := subject.Related()
			d.Relate(related.Pos, related.Message)
		}
	}
}
