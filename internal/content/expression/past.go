package expression

// previous and frames_since_change, the two functions that remember earlier frames.

import "strconv"

// Past is what those functions remember. It outlives a plan, so a resize or a changed param leaves it alone.
// The zero Past is that of frame 0, and so is a nil one.
type Past struct{ calls map[callKey]*memory }

// callKey tells calls apart by how they are written. Two that are alike may differ only by target_size.
type callKey struct {
	written    string
	targetSize [2]float64
}

// memory holds one value of a call in the present frame and in the last.
type memory struct {
	frame       float64
	now, before Value
	isFirst     bool
}

// Forget makes the next frame like frame 0, as a reload does.
func (p *Past) Forget() { clear(p.calls) }

// recall returns a call's memory, moved on to this frame. A frame that is drawn again, as when paused, has the same past.
func (in *Inputs) recall(written string) *memory {
	if in.Past == nil {
		return &memory{isFirst: true}
	}
	key := callKey{written, in.TargetSize}
	m := in.Past.calls[key]
	switch {
	case m == nil || in.Frame < m.frame:
		if in.Past.calls == nil {
			in.Past.calls = map[callKey]*memory{}
		}
		m = &memory{isFirst: true}
		in.Past.calls[key] = m
	case in.Frame > m.frame:
		m.before = m.now
		m.isFirst = false
	}
	m.frame = in.Frame
	return m
}

func remembers(function string) bool {
	return function == "previous" || function == "frames_since_change"
}

// remember builds a call of one of the two.
func (c *compiler) remember(function string, offset int, args []*node) (*node, *Error) {
	switch {
	case function == "previous" && len(args) != 1:
		return nil, errorAt(offset, "previous takes one value, but got %s", describeTypes(args)).hint("write previous(x)")
	case len(args) == 0:
		return nil, errorAt(offset, "frames_since_change takes the values to watch, but got nothing").
			hint("write frames_since_change(mouse, resolution)")
	}
	written := c.scope.path() + "\x00" + string(c.text) + "\x00" + strconv.Itoa(offset)
	lastValues := make([]*node, len(args))
	for i, arg := range args {
		lastValues[i] = &node{
			typ:       arg.typ,
			varies:    function,
			animated:  true,
			remembers: true,
			args:      []*node{arg},
			memory:    written + "." + strconv.Itoa(i),
		}
	}
	if function == "previous" {
		return lastValues[0], nil
	}
	return &node{typ: float, varies: function, animated: true, remembers: true, args: lastValues, memory: written, counts: true}, nil
}

// watch returns the argument's value in this frame and in the last.
func (n *node) watch(in *Inputs) (now, before Value) {
	now = n.args[0].eval(in)
	return now, n.note(in, now)
}

// note keeps the argument's value in this frame, and returns that of the last.
func (n *node) note(in *Inputs, now Value) Value {
	m := in.recall(n.memory)
	m.now = now
	if m.isFirst {
		return now
	}
	return m.before
}

func (n *node) countStillFrames(in *Inputs) Value {
	changed := false
	for _, watched := range n.args {
		now, before := watched.watch(in)
		changed = changed || now != before
	}
	m := in.recall(n.memory)
	m.now[0] = m.before[0] + 1
	if changed || m.isFirst {
		m.now[0] = 0
	}
	return m.now
}
