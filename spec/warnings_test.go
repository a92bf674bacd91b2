package spec_test

import (
	"strings"
	"testing"

	"github.com/vkrun/vkrun/spec"
)

// Each of these is valid, and all but the quiet ones give something else than they seem to.
func TestLikelyFaultsAreWarnedOf(t *testing.T) {
	loop := func(keys string) string { return "params: {n: 4}\npasses: [{repeat: {" + keys + ", passes: present}}]" }
	for text, want := range map[string]string{
		"params:\n  a: ! key(\"w\")":                       "takes ! for a tag",
		"params:\n  on: 0\n  b: !on + 1":                   "takes !on for a tag",
		"params:\n  a: &a !include 1":                      "takes !include for a tag",
		"name: !!str 1":                                    "",
		"params:\n  a: '!1'":                               "",
		"expect:\n#- {color: [0, 0, 0]}":                   "expect is empty",
		"expect: []":                                       "",
		loop("from: 3, to: 0"):                             "has no rounds",
		loop("from: n - 1, to: 0"):                         "has no rounds",
		loop("from: 0, to: 3, step: -1"):                   "has no rounds",
		loop("from: n, to: 3"):                             "",
		loop("from: 1, to: n - 9"):                         "",
		loop("from: 3, to: 0, step: -1"):                   "",
		"camera: {fov: radians(45)}":                       "is in degrees",
		"camera: {fov: 1.5}":                               "",
		"camera: {eye: [0, 50, 200]}":                      "beyond its far plane",
		"camera: {eye: [0, 0, 0.05]}":                      "before its near plane",
		"camera: {mode: fly, target: [0, 0, -99], far: 9}": "",
		"input: [{press: w}, {frame: 2, release: s}]":      "s is released, but has not been pressed",
		"input: [{frame: 2, release: W}, {press: w}]":      "",
	} {
		if !strings.Contains(text, "passes") {
			text += "\npasses: present"
		}
		_, found := spec.Parse("scene.yaml", []byte(text))
		isWarned := len(found) == 1 && !found.HasErrors() && strings.Contains(found[0].Message, want)
		if want == "" && len(found) > 0 || want != "" && !isWarned {
			t.Errorf("%s\ngot %v, want %q", text, found, want)
		}
	}
}
