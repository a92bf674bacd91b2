package shape

import (
	"strings"

	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/base/limit"
	"github.com/vkrun/vkrun/spec/internal/tree"
)

const inputExample = "write a line for each entry, such as - {frame: 2, press: w}; vkrun run --record writes such a file"

// Input checks a piece of an input file, which comes after that many lines. The root is the least scene with that input,
// or nil if there are errors.
func Input(file, piece string, linesBefore int) Document {
	r := &reader{file: file}
	root := r.checkInput(r.read([]byte(piece)))
	for i := range r.found {
		moveDown(&r.found[i], linesBefore)
	}
	if r.found.HasErrors() {
		return Document{Found: r.found}
	}
	root.Walk(func(n *node) {
		n.Pos.Line += linesBefore
		for _, key := range n.Keys {
			key.Pos.Line += linesBefore
		}
	})
	return Document{root, r.found}
}

func (r *reader) checkInput(list *node) (root *node) {
	if list == nil {
		for i := range r.found {
			if strings.Contains(r.found[i].Message, "empty") {
				r.found[i].Message = "the input file is empty"
				r.found[i].Hint = inputExample
			}
		}
		return nil
	}
	if list.Kind != tree.List {
		r.found.Errorf(list.Pos, diag.WrongType, "an input file is a list, and this is %s", list.Describe()).Hint = inputExample
		return nil
	}
	text := func(value string) *node { return &node{Kind: tree.String, Text: value, Pos: list.Pos} }
	root = &node{Kind: tree.Map, Pos: list.Pos}
	root.Add(text("input"), list)
	root.Add(text("passes"), &node{Kind: tree.List, Pos: list.Pos, Items: []*node{text("present")}})
	r.checkShape(root)
	list.Walk(func(n *node) {
		if n.Computed && len(r.found) < limit.ErrorsPerScene {
			r.found.Errorf(n.Pos, diag.WrongType, "%q is no number, and an input file takes no expression here", n.Text).
				Hintf("write the value itself")
		}
	})
	return root
}

func moveDown(d *diag.Diagnostic, lines int) {
	d.Line += lines
	for i := range d.Related {
		d.Related[i].Pos.Line += lines
	}
	for _, fix := range d.Fixes {
		for i := range fix.Edits {
			fix.Edits[i].Pos.Line += lines
		}
	}
}
