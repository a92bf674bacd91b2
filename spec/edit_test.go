package spec

import (
	"testing"

	"github.com/vkrun/vkrun/internal/testkit/edits"
)

func TestInsertPassKeepsTheListsStyle(t *testing.T) {
	for text, want := range map[string]string{
		"passes:\n  - present":                            "passes:\n  - mipmaps: a\n  - present",
		"passes: &all\n-   clear:\n      color: 1":        "passes: &all\n-   mipmaps: a\n-   clear:\n      color: 1",
		"passes:\n- {clear: {}}":                          "passes:\n- mipmaps: a\n- {clear: {}}",
		"passes: [{clear: {}}]":                           "passes: [{mipmaps: a}, {clear: {}}]",
		"passes: present":                                 "",
		"x-p: &p {clear: {}}\npasses: [*p]":               "",
		"passes: [&p {clear: {}}, *p]":                    "",
		"passes: [{repeat: {count: 2, passes: present}}]": "",
	} {
		scene, _ := Parse("scene.yaml", []byte(text))
		got := ""
		if edit, ok := scene.InsertPass(scene.Passes[0].Pos, "mipmaps: a"); ok {
			got = edits.Apply(text, edit)
		}
		if got != want {
			t.Errorf("%q: got %q, want %q", text, got, want)
		}
	}
}
