// Package tree holds a file's YAML values with their places, and the rules of the schema that apply to them.
package tree

import (
	"strconv"

	"github.com/vkrun/vkrun/internal/diag"
)

// Kind is the type of a value.
type Kind uint8

// The kinds. The scalars come first.
const (
	Null Kind = iota
	Bool
	Number
	String
	List
	Map
)

// Node is a YAML value with aliases and merges resolved.
type Node struct {
	Pos    diag.Pos
	Text   string   // a scalar as written
	Number float64  // 1 or 0 for a bool
	Origin diag.Pos // where a literal block's text starts
	Items  []*Node  // a list's items, or a map's values
	Keys   []*Node
	Key    *Node // set on a map's values
	Rule   *Rule // the part of the schema that applies; nil inside a param or a uniform
	Kind   Kind
	Quoted bool
	Bad    bool // an error was reported for it, so it is left out of the scene
	Unsure bool // an error was reported for what it lacks
}

// Get returns a map's value for the key, or nil.
func (n *Node) Get(key string) *Node {
	for i, k := range n.Keys {
		if k.Text == key {
			return n.Items[i]
		}
	}
	return nil
}

// Add appends an entry to a map.
func (n *Node) Add(key, value *Node) {
	value.Key = key
	n.Keys, n.Items = append(n.Keys, key), append(n.Items, value)
}

// AsList returns a list's items. Any other value stands alone for a list of one.
func (n *Node) AsList() []*Node {
	if n.Kind == List {
		return n.Items
	}
	return []*Node{n}
}

// Walk visits the value and all that it holds.
func (n *Node) Walk(visit func(*Node)) {
	visit(n)
	for _, item := range n.Items {
		item.Walk(visit)
	}
}

// Damaged reports whether the value or a part of it has an error.
func (n *Node) Damaged() bool {
	if n.Bad || n.Unsure {
		return true
	}
	for _, item := range n.Items {
		if item.Damaged() {
			return true
		}
	}
	return false
}

// Describe says what the value is, for a message.
func (n *Node) Describe() string {
	const longest = 40
	switch n.Kind {
	case Null:
		return "nothing"
	case List:
		return "a list"
	case Map:
		return "a map"
	case String:
		if runes := []rune(n.Text); len(runes) > longest {
			return strconv.Quote(string(runes[:longest]) + "...")
		}
		return strconv.Quote(n.Text)
	}
	return n.Text
}
