// Package tree holds a file's YAML values with their places, and the rules of the schema that apply to them.
package tree

import (
	"iter"
	"slices"
	"strconv"

	"github.com/vkrun/vkrun/internal/base/diag"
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
	Pos      diag.Pos
	Text     string  // a scalar as written
	Number   float64 // 1 or 0 for a bool
	Items    []*Node // a list's items, or a map's values
	Keys     []*Node
	Key      *Node // set on a map's values
	Rule     *Rule // the part of the schema that applies; nil inside a param or a uniform
	Indent   int32 // the column of a literal block's text, or of the dashes of a block list; else 0
	Kind     Kind
	Quoted   bool
	Computed bool // it is text that may be an expression, where the rule takes a number or the like
	Bad      bool // an error was reported for it, so it is left out of the scene
	Unsure   bool // an error was reported for what it lacks

	MayNameBuffer bool // in a uniform: the text is a full name, and not that of a param or an index
}

// Origin returns where a literal block's text starts. Any other value has no such place.
func (n *Node) Origin() diag.Pos {
	if n.Kind == List || n.Indent == 0 {
		return diag.Pos{}
	}
	return diag.Pos{File: n.Pos.File, Line: n.Pos.Line + 1, Column: int(n.Indent)}
}

// Entries yields the keys and values of a map. A node that is nil, bad or no map has none.
func (n *Node) Entries() iter.Seq2[*Node, *Node] {
	return func(yield func(key, value *Node) bool) {
		for i := 0; n != nil && !n.Bad && i < len(n.Keys); i++ {
			if !yield(n.Keys[i], n.Items[i]) {
				return
			}
		}
	}
}

// Set replaces or adds an entry of a map.
func (n *Node) Set(key, value *Node) {
	if i := slices.IndexFunc(n.Keys, func(k *Node) bool { return k.Text == key.Text }); i >= 0 {
		n.Items[i] = value
		value.Key = n.Keys[i]
	} else {
		n.Add(key, value)
	}
}

// Get returns a map's value for the key. It is nil if there is none, or no node.
func (n *Node) Get(key string) *Node {
	if n == nil {
		return nil
	}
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
	n.Keys = append(n.Keys, key)
	n.Items = append(n.Items, value)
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
