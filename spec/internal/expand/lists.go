package expand

// Loops and conditions in a list other than passes, such as a draw's objects.
//
// A list takes them by its schema alone. Its items have two more keys, as definitions/object has:
//
//	if:     leaves the item out
//	repeat: a map with if, count, from, to, step, as, and the list's own key, which holds the items of one round
//
// The Scene then gets the flat list, which may be empty. The place of each item has its round, so its expressions see the index.

import (
	"slices"

	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/spec/internal/tree"
)

// hasLoopsOrConditions reports whether a value is such a list, or its one item, and needs flattening.
func hasLoopsOrConditions(n *tree.Node) bool {
	if n.Kind < tree.List || n.Rule == nil || n.Bad || !slices.ContainsFunc(n.AsList(), isLoopOrConditional) {
		return false
	}
	list := n.Rule.Branch("array")
	return list != nil && list.Items.HasKey("repeat")
}

func isLoopOrConditional(item *tree.Node) bool {
	return item.Get("repeat") != nil || item.Get("if") != nil
}

// flatten is copy for such a list.
func (e *expander) flatten(written *tree.Node, s *scope, r role) *tree.Node {
	list := &tree.Node{Kind: tree.List, Pos: s.place(written.Pos), Rule: written.Rule}
	e.addItems(list, written, s, r)
	return list
}

func (e *expander) addItems(list, written *tree.Node, s *scope, r role) {
	key := written.Key.Text
	for _, item := range written.AsList() {
		if e.stopped {
			return
		}
		loop := item.Get("repeat")
		holds, known := e.holds(item.Get("if"), s)
		switch {
		case !known:
			list.Unsure = true
		case !holds:
			e.switchOff(item, s)
		case loop == nil:
			list.Items = append(list.Items, e.copy(item, s, r, key))
		case !e.standsAlone(item, s) || !e.addRounds(list, loop, key, s, r):
			list.Unsure = true
		}
	}
}

// standsAlone refuses an item's own keys beside repeat, which would belong to no item.
func (e *expander) standsAlone(item *tree.Node, s *scope) bool {
	for key, value := range item.Entries() {
		if key.Text != "repeat" && key.Text != "if" && !value.Bad {
			e.errorf(key, s.place(key.Pos), diag.Conflict, "%s cannot stand beside repeat", key.Text).
				Hintf("move it into an item of the loop")
			return false
		}
	}
	return true
}

// addRounds reports whether the loop is free of errors of its own.
func (e *expander) addRounds(list, body *tree.Node, key string, s *scope, r role) bool {
	items := body.Get(key)
	if body.Bad || items == nil || items.Bad {
		return false
	}
	holds, known := e.holds(body.Get("if"), s)
	if known && !holds {
		e.switchOff(body, s)
		return true
	}
	loop, ok := e.readLoop(body, s)
	if !known || !ok {
		return false
	}
	if loop.first.Rounds == 0 {
		e.switchOff(body, s)
	}
	for round := 0; round < loop.first.Rounds && !e.stopped; round++ {
		e.addItems(list, items, loop.round(round, s), r)
	}
	return true
}
