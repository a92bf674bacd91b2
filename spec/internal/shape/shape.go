// Package shape reads a file's YAML into nodes, and holds those to the schema. It reads no file, and knows nothing of the Scene.
//
// Reading resolves aliases and merges, gives each value its range, and names the slips that people make in YAML itself.
// Checking gives each node its rule, rewrites the spellings that mean the same into one, and then asks the validator.
// That says only which values fail; why is put into words from their rules. A value with an error is marked Bad.
package shape

import (
	"slices"
	"strings"

	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/base/limit"
	"github.com/vkrun/vkrun/spec/internal/tree"
)

// Document is a file whose shape has been checked. Nothing changes it afterwards.
type Document struct {
	Root  *tree.Node // nil if nothing could be read
	Found diag.List
}

// Scene checks the text of a scene.
func Scene(file string, data []byte) Document { return (&reader{file: file}).check(data) }

func (r *reader) check(data []byte) Document {
	root := r.read(data)
	if root != nil {
		r.checkShape(root)
	}
	if root == nil || root.Kind != tree.Map || r.overLimit {
		root = nil
	}
	return Document{root, r.found}
}

// Modules checks the modules of one scene, which share the limits of one file.
type Modules struct{ values, bytes int }

// Check checks the text of a module.
func (m *Modules) Check(file string, data []byte) Document {
	r := &reader{file: file, values: m.values}
	m.bytes += len(data)
	if m.bytes > limit.SceneBytes {
		r.exceed(diag.Start(file), "with this one, the scene's modules are over the limit of %d MiB", limit.SceneBytes>>20)
		return Document{Found: r.found}
	}
	module := r.check(data).AsModule()
	m.values = r.values
	return module
}

// AsModule returns the document with an error for each key that only a scene can have.
func (d Document) AsModule() Document {
	valid := []string{"acceleration_structures", "buffers", "images", "includes", "inputs", "meshes", "name", "params", "passes", "version"}
	for key, value := range d.Root.Entries() {
		if !value.Bad && !slices.Contains(valid, key.Text) && !strings.HasPrefix(key.Text, "x-") {
			d.Found.Errorf(key.Pos, diag.UnknownKey, "a module has no key %q", key.Text).
				Hintf("move it to the scene that uses the module; a module's keys are %s", strings.Join(valid, ", "))
		}
	}
	return d
}

// Param checks a list or a map that is given for a param from outside the scene.
func Param(text string) Document {
	r := &reader{}
	value := r.read([]byte(text))
	if value != nil {
		r.checkData(value)
	}
	return Document{value, r.found}
}

// Computed adds to found what the rule of a value that was worked out does not allow, and marks the value as bad.
// Messages call it name.
func Computed(value *tree.Node, name string, found *diag.List) {
	r := reader{found: *found}
	r.checkComputed(spot{value, name})
	*found = r.found
}

func (r *reader) checkComputed(s spot) {
	r.explain(s)
	if s.node.Bad || s.node.Kind != tree.List {
		return
	}
	for _, item := range s.node.Items {
		r.checkComputed(spot{item, itemOf(s.name)})
		if item.Bad { // one is enough, since all are at one place
			s.node.Bad = true
			return
		}
	}
}
