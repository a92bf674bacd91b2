package spec

import "github.com/vkrun/vkrun/spec/internal/tree"

// Animation picks one of a model's: by its name if that is set, and else by its index. true stands for the first.
type Animation struct {
	Name  string
	Index int
	Off   bool // it is written as false
}

func (a *Animation) decode(n *node) {
	switch n.Kind {
	case tree.String:
		a.Name = n.Text
	case tree.Bool:
		a.Off = n.Number == 0
	default:
		a.Index = int(n.Number)
	}
}
