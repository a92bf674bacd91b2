package spec

import "strconv"

type nodeKind int

const (
	nullNode nodeKind = iota
	boolNode
	numberNode
	stringNode
	listNode
	mapNode
)

// node is a YAML value with aliases and merges resolved.
type node struct {
	kind   nodeKind
	pos    Pos
	text   string  // a scalar as written
	number float64 // 1 or 0 for a bool
	quoted bool
	origin Pos     // where a literal block's text starts
	items  []*node // a list's items, or a map's values
	keys   []*node
	key    *node // set on a map's values
	rule   *rule // the part of the schema that applies
	bad    bool  // an error was reported for it, so it is left out of the scene
	unsure bool  // an error was reported for what it lacks
}

func (n *node) get(key string) *node {
	for i, k := range n.keys {
		if k.text == key {
			return n.items[i]
		}
	}
	return nil
}

func (n *node) walk(visit func(*node)) {
	visit(n)
	for _, item := range n.items {
		item.walk(visit)
	}
}

func (n *node) damaged() bool {
	if n.bad || n.unsure {
		return true
	}
	for _, item := range n.items {
		if item.damaged() {
			return true
		}
	}
	return false
}

// describe says what the value is, for a message.
func (n *node) describe() string {
	const longest = 40
	switch n.kind {
	case nullNode:
		return "nothing"
	case listNode:
		return "a list"
	case mapNode:
		return "a map"
	case stringNode:
		if runes := []rune(n.text); len(runes) > longest {
			return strconv.Quote(string(runes[:longest]) + "...")
		}
		return strconv.Quote(n.text)
	}
	return n.text
}
