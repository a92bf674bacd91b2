package input

import "slices"

// Kind is what an Event is.
type Kind uint8

// The kinds.
const (
	Move Kind = iota
	Press
	Release
	Scroll
)

// Event is one thing that the user did.
type Event struct {
	Kind  Kind
	Key   Key        // of a Press or a Release
	At    [2]float64 // where a Move ends, in pixels from the top left
	Wheel float64    // of a Scroll
}

// Events is what a window has seen between two polls, in order. A window returns the same one from each poll.
type Events struct {
	List []Event
	// Claimed is set by the reader. The window gives these keys no meaning of its own, such as closing.
	Claimed Keys
}

// Queue keeps events until a frame takes them. No press is lost: what one frame cannot show waits for the next.
type Queue struct{ waiting []Event }

// Add puts an event at the end.
func (q *Queue) Add(e Event) {
	if last := len(q.waiting) - 1; last >= 0 && e.Kind == Move && q.waiting[last].Kind == Move {
		q.waiting[last] = e
	} else {
		q.waiting = append(q.waiting, e)
	}
}

// Take returns the next frame's change. In it no key both goes down and comes up, and the pointer stays where a button did either.
func (q *Queue) Take() (c Change) {
	taken := 0
	clicked := false
	for _, e := range q.waiting {
		movesAfterClick := e.Kind == Move && clicked
		changesKeyAgain := (e.Kind == Press || e.Kind == Release) && c.Press.Union(c.Release).Has(e.Key)
		if movesAfterClick || changesKeyAgain {
			break
		}
		taken++
		switch e.Kind {
		case Move:
			c.Moves = true
			c.Mouse = e.At
		case Press:
			c.Press.Put(e.Key, true)
			clicked = clicked || e.Key.IsButton()
		case Release:
			c.Release.Put(e.Key, true)
			clicked = clicked || e.Key.IsButton()
		case Scroll:
			c.Wheel += e.Wheel
		}
	}
	q.waiting = slices.Delete(q.waiting, 0, taken)
	return c
}

// Steers reports whether what is waiting could move a camera in that state: the wheel, or anything with a button held.
func (q *Queue) Steers(s *State) bool {
	held := s.Held.Has(MouseLeft) || s.Held.Has(MouseRight) || s.Held.Has(MouseMiddle)
	return slices.ContainsFunc(q.waiting, func(e Event) bool { return held || e.Kind == Scroll || e.Kind == Press && e.Key.IsButton() })
}
