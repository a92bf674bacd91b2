package resource

import (
	"github.com/vkrun/vkrun/internal/content/input"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/spec"
)

// KeyboardName is the built-in image that holds the keys, unless the scene has a resource of that name.
const KeyboardName = "keyboard"

// Keyboard returns that image, and declares it on first use. Shaders whose origin is at the bottom left read every image
// from its last row up, so they get another, which is upside down.
func (t *Table) Keyboard(upsideDown bool, at spec.Pos) *plan.Resource {
	name := KeyboardName
	rows := plan.KeyboardTopDown
	if upsideDown {
		name = KeyboardName + " (bottom up)"
		rows = plan.KeyboardBottomUp
	}
	if t.named[name] == nil {
		t.DeclareImage(spec.Entry[spec.Image]{Name: name, Pos: at, Value: spec.Image{
			Formats:    spec.Value[[]string]{V: []string{"r8_unorm"}, Pos: at},
			Size:       spec.Value[[2]int]{V: [2]int{input.KeyboardWidth, input.KeyboardHeight}, Pos: at},
			Persistent: spec.Value[bool]{V: true},
		}}, nil)
		t.named[name].Keyboard = rows
	}
	return t.named[name]
}

// MeansKeyboard reports whether a name is that of the built-in image.
func (t *Table) MeansKeyboard(name string) bool {
	r := t.named[name]
	return name == KeyboardName && t.meshes[name] == nil && (r == nil || r.Keyboard != plan.NoKeyboard)
}
