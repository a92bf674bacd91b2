package expression

import (
	"strings"
	"testing"
)

func TestDoubts(t *testing.T) {
	scope := NewScope(map[string]string{"lens": "perspective(1, 1, 0, 9)"}).WithCamera(true)
	for source, want := range map[string]string{
		"perspective(1, aspect, 0, 100)":                   "near plane at 0",
		"perspective(1, aspect, -1, 1) * view":             "near plane at -1",
		"lens * scale(2)":                                  "near plane at 0",
		"perspective(1, aspect, 1, 0)":                     "far plane at 0",
		"perspective(aspect, 1, 0.1, 100)":                 "aspect as its field of view",
		"perspective(1, aspect, 5, 5)":                     `"perspective" gives`,
		"perspective(0, aspect, 1, 5)":                     `"perspective" gives`,
		"ortho(-aspect, aspect, 1, 1, 0, 1)":               `"ortho" gives`,
		"look_at([0, 3 + time, 0], vec3(0), [0, 1, 0])":    `"look_at" gives`,
		"translate(vec3(1)) * rotate(time, vec3(0))":       `"rotate" gives`,
		"2 * mod(time, 0)":                                 `"mod" gives`,
		"1 / frame":                                        `"/" gives a value that is infinite or not a number in the first frame`,
		"normalize(mouse).x":                               `"normalize" gives`,
		"clamp(time, 1, 0)":                                "low of 1",
		"perspective(1, aspect, 100, 0.1)":                 "", // reversed depth
		"ortho(-aspect, aspect, -1, 1, 0, 1)":              "",
		"inverse(projection * view) * previous(view)":      "",
		"frame > 0 ? 1 / frame : 1":                        "",
		"min(1 / time, 1) / delta":                         "",
		"false ? lens : mat4(1)":                           "",
		"1 / (1 + frames_since_change(mouse, resolution))": "",
	} {
		program, err := scope.Compile(source)
		if err != nil {
			t.Errorf("%s: %v", source, err)
			continue
		}
		size := [2]float64{640, 480}
		got := program.Doubt(size, size)
		if (got == nil) != (want == "") || got != nil && !strings.Contains(got.Message, want) {
			t.Errorf("%s: got %v, want %q", source, got, want)
		}
	}
}
