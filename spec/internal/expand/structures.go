package expand

// The declarations that name other resources: acceleration structures, and meshes whose boxes are in a buffer.

import (
	"slices"

	"github.com/vkrun/vkrun/spec/internal/tree"
)

const structuresSection = "acceleration_structures"

// resolveBoxes gives the name of a mesh's buffer its full form. The mesh keeps that buffer, so a swap must move the contents.
func (e *expander) resolveBoxes(declaration *tree.Node, s *scope) {
	boxes := declaration.Get("boxes")
	if boxes == nil || boxes.Kind != tree.String || boxes.Bad {
		return
	}
	name := *boxes
	e.resolveName(&name, boxes, s)
	e.addressed[name.Text] = true
	declaration.Items = slices.Clone(declaration.Items)
	declaration.Items[slices.Index(declaration.Items, boxes)] = &name
}

// expandStructures works out a file's acceleration structures, in place. Its resources must all be declared.
func (e *expander) expandStructures(declarations []*tree.Node, s *scope) {
	e.topKey = structuresSection
	for _, declaration := range declarations {
		*declaration = *e.copy(declaration, s, isResource, "an acceleration structure")
	}
}
