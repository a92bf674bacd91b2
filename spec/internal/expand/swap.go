package expand

// A swap moves no contents: the passes after it get each other's resource for the two names.
//
// When the frame ends, each name must be back with its own resource, for the expectations and for the next frame.
// An even number of swaps does that by itself. After an odd number, there are two ways:
//
//   - Resources that start the frame without contents start it in each other's places. That costs nothing.
//   - Others exchange their contents once, in a pass that is added before present.
//
// A swap among passes that run once happens in the first frame only, so the passes of every frame cannot be renamed for it.
// Its resources exchange their contents, once, before such a pass meets them.
//
// Nor can an address in a buffer be renamed, so a buffer that elements name exchanges its contents at each swap.
// So does the buffer of a mesh, which a draw reads without naming it.

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/base/limit"
	"github.com/vkrun/vkrun/spec/internal/tree"
)

// addSwaps notes the swaps at the end of a round.
func (e *expander) addSwaps(written *tree.Node, s *scope, once bool) {
	pairs := written.Items
	if pairs[0].Kind != tree.List {
		pairs = []*tree.Node{written}
	}
	for _, pair := range pairs {
		if len(pair.Items) != 2 || pair.Items[1].Kind == tree.List {
			e.errorf(written, s.place(pair.Pos), diag.BadValue, "swap takes two names").
				Hintf("write [first, second], or a list of such pairs")
			return
		}
		first := e.copy(pair.Items[0], s, isResource, "swap")
		second := e.copy(pair.Items[1], s, isResource, "swap")
		switch names := [2]string{first.Text, second.Text}; {
		case first.Bad || second.Bad:
		case first.Text == second.Text:
			e.errorf(pair, second.Pos, diag.Conflict, "%s cannot change places with itself", first.Text).
				Hintf("declare a second one like it")
		default:
			if !e.swapped[names] {
				e.swapped[names] = true
				e.result.Swaps = append(e.result.Swaps, [2]*tree.Node{first, second})
			}
			section := e.sectionWith(first.Text)
			isSwappable := section == "images" || section == "buffers"
			if isSwappable && section == e.sectionWith(second.Text) { // or the graph says why not
				e.steps = append(e.steps, step{names: []*tree.Node{first, second}, once: once, at: s.via.At, round: s.via})
			}
		}
	}
}

// slot is a name that some swap has.
type slot struct {
	name     string
	resource *slot // the one whose resource the name means now
	holder   *slot // the one whose name means this one's resource now
	group    *group
}

// group is the slots that swaps connect.
type group struct {
	slots    []*slot
	anchored bool    // its names must start the frame with their own resources
	moved    []*slot // since they all last had their own
	last     step    // the latest swap
}

func exchange(a, b *slot) {
	a.resource, b.resource = b.resource, a.resource
	a.resource.holder, b.resource.holder = a, b
}

// connectSlots returns the slots by name and in order, each with the resource that it has when the frame starts.
func (e *expander) connectSlots() (map[string]*slot, []*slot) {
	slots := map[string]*slot{}
	var all []*slot
	slotOf := func(name string) *slot {
		if slots[name] == nil {
			s := &slot{name: name}
			s.resource, s.holder = s, s
			s.group = &group{slots: []*slot{s}, anchored: e.startsWithContents(name)}
			slots[name] = s
			all = append(all, s)
		}
		return slots[name]
	}
	for _, swap := range e.steps {
		if swap.pass != nil {
			continue
		}
		a, b := slotOf(swap.names[0].Text), slotOf(swap.names[1].Text)
		exchange(a, b)
		large, small := a.group, b.group
		if len(large.slots) < len(small.slots) {
			large, small = small, large
		}
		large.anchored = large.anchored || small.anchored || swap.once
		if large != small {
			for _, s := range small.slots {
				s.group = large
				large.slots = append(large.slots, s)
			}
		}
	}
	for _, s := range all { // starting from the inverse of what the swaps do, the frame ends with every name at home
		s.resource, s.holder = s.holder, s.resource
		if s.group.anchored {
			s.resource, s.holder = s, s
		}
	}
	return slots, all
}

func (e *expander) startsWithContents(name string) bool {
	declaration := e.resources[name]
	persistent := declaration.Get("persistent")
	return e.sectionWith(name) == "buffers" || declaration.Get("file") != nil || persistent != nil && persistent.Number != 0
}

// applySwaps returns the passes, in which each name is that of the resource in its place.
func (e *expander) applySwaps(expectations []expectation) (passes []*tree.Node) {
	slots, all := e.connectSlots()
	checkedAfter := e.expectationsByStep(expectations)
	bringAllHome := func() {
		for _, s := range all {
			passes = s.group.bringHome(passes)
		}
	}
	for i, s := range e.steps {
		if len(passes) > limit.Passes {
			e.stop(passes[len(passes)-1].Pos, smaller, "with this, the scene is over the limit of %d passes", limit.Passes)
			return nil
		}
		if s.pass == nil {
			a, b := slots[s.names[0].Text], slots[s.names[1].Text]
			if a.group.last.once != s.once {
				passes = a.group.bringHome(passes)
			}
			exchange(a, b)
			a.group.last = s
			a.group.moved = append(a.group.moved, a, b)
			if e.keepsItsPlace(a.name) || e.keepsItsPlace(b.name) {
				passes = a.group.bringHome(passes)
			}
			continue
		}
		if kind, _ := kindOf(s.pass); i == len(e.steps)-1 && (kind == "present" || s.pass.Text == "present") {
			bringAllHome()
		}
		names := slices.Concat(s.names, checkedAfter[i])
		for _, name := range names {
			if slot := slots[name.Text]; slot != nil && slot.group.last.once && !s.once {
				passes = slot.group.bringHome(passes)
			}
		}
		for _, name := range names {
			rename(name, slots[name.Text])
		}
		passes = append(passes, s.pass)
	}
	bringAllHome()
	return passes
}

func (e *expander) keepsItsPlace(name string) bool { return e.addressed[name] || e.isMeshPart(name) }

func rename(name *tree.Node, s *slot) {
	if s != nil && s.resource != s {
		note := fmt.Sprintf("%s means %s here because of swap", s.name, s.resource.name)
		name.Text = s.resource.name
		name.Pos.Via = &diag.Expansion{At: name.Pos, Note: note}
	}
}

// bringHome adds the passes that move the contents of each name to its own resource.
func (g *group) bringHome(passes []*tree.Node) []*tree.Node {
	for _, s := range g.moved {
		if s.resource == s || !g.anchored {
			continue
		}
		at := g.last.at // of the outermost repeat or use, since the pass is no part of any round
		if expansions := g.last.at.Expansions(); len(expansions) > 0 {
			at = expansions[0].At
		}
		pass := &tree.Node{Kind: tree.Map, Pos: at}
		body := &tree.Node{Kind: tree.Map, Pos: at}
		body.Add(text("first", at), text(s.name, at))
		body.Add(text("second", at), text(s.resource.name, at))
		if g.last.once {
			body.Add(text("once", at), &tree.Node{Kind: tree.Bool, Number: 1, Pos: at})
		}
		pass.Add(text("swap", at), body)
		passes = append(passes, pass)
		exchange(s, s.holder)
	}
	g.moved = g.moved[:0]
	return passes
}

// expectationsByStep returns the names in the expectations that are checked after a pass: the last that has that name,
// or is in a repeat or a use that has it.
func (e *expander) expectationsByStep(expectations []expectation) map[int][]*tree.Node {
	byAfter := map[string][]*tree.Node{}
	byStep := map[int][]*tree.Node{}
	for _, x := range expectations {
		if after := x.node.Get("after"); after != nil {
			byAfter[after.Text] = append(byAfter[after.Text], x.names...)
		}
	}
	for i := len(e.steps) - 1; i >= 0 && len(byAfter) > 0; i-- {
		pass := e.steps[i].pass
		if pass == nil {
			continue
		}
		labels := pass.Pos.EnclosingNames()
		if _, body := kindOf(pass); body.Get("name") != nil {
			labels = append(labels, body.Get("name").Text)
		}
		for _, label := range labels {
			if names, ok := byAfter[label]; ok {
				lookPastSwaps(names, label, e.steps[i+1:])
				byStep[i] = append(byStep[i], names...)
				delete(byAfter, label)
			}
		}
	}
	return byStep
}

// lookPastSwaps makes names mean, after the last pass of a repeat or a use, what they will mean after the swaps that end it.
func lookPastSwaps(names []*tree.Node, label string, following []step) {
	meant := map[string]string{}
	for _, s := range following {
		if s.pass != nil || !slices.Contains(diag.Pos{Via: s.round}.EnclosingNames(), label) {
			break
		}
		a, b := s.names[0].Text, s.names[1].Text
		meant[a], meant[b] = cmp.Or(meant[b], b), cmp.Or(meant[a], a)
	}
	for _, name := range names {
		name.Text = cmp.Or(meant[name.Text], name.Text)
	}
}
