package graph_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/vkrun/vkrun/graph"
	"github.com/vkrun/vkrun/spec"
)

// filledOnce has a persistent resource for each way in which a pass that runs once can fill one.
const filledOnce = `
window: {size: [32, 16]}
params: {gain: 2}
images:
  x: {size: [4, 4], persistent: true}
  y: {size: [4, 4], persistent: true}
  z: {size: [4, 4], persistent: true, format: d32_sfloat}
  drawn: {size: [4, 4], persistent: true}
  wide: {persistent: true, scale: 1}
buffers:
  counted: {count: 4}
  shaded: {count: 4}
passes:
  - clear: {image: x, color: [0, 0, 1], once: true}
  - clear: {image: y, color: [0, 1, 0], once: true}
  - clear: {image: z, depth: 0.75, once: true}
  - draw:
      once: true
      color: drawn
      depth: z
      bind: {a: x, b: x, c: y}
      uniforms: {tint: "#102030", phase: gain * time}
      fragment: |
        layout(binding = 0) uniform sampler2D a;
        layout(binding = 1) uniform sampler2D b;
        layout(binding = 2) uniform sampler2D c;
        layout(push_constant) uniform Values { vec4 tint; float phase; };
        layout(location = 0) out vec4 color;
        void main() { color = tint * phase + texture(a, vec2(0)) - texture(b, vec2(0)) + texture(c, vec2(0)); }
  - compute:
      once: true
      over: wide
      bind: {Out: counted}
      uniforms: {width: resolution.x, height: target_size.y, step: 1}
      shader: |
        layout(binding = 0) buffer Out { float sum; };
        layout(push_constant) uniform Values { float width, height, step; };
        void main() { sum = width + height + step; }
  - draw:
      once: true
      color: wide
      scissor: [0, 0, 100, 100]
      bind: {Out: shaded}
      fragment: |
        layout(binding = 0) writeonly buffer Out { float last; };
        layout(location = 0) out vec4 color;
        void main() { color = vec4(last = 1); }
`

func identities(t *testing.T, text string) map[string]string {
	scene, found := spec.Parse("scene.yaml", []byte(text))
	if found.HasErrors() {
		t.Fatal(found)
	}
	compiled, found := graph.New(scene).Compile(graph.Target{})
	if compiled == nil {
		t.Fatal(found)
	}
	all := map[string]string{}
	for _, r := range compiled.Resources {
		all[r.Name] = r.Identity
	}
	return all
}

func TestWhatAnEditStartsAgain(t *testing.T) {
	before := identities(t, filledOnce)
	for _, edit := range []struct{ old, new, restarted string }{
		{"passes:", "# a comment moves every line\n\npasses:", ""},
		{"over: wide", "over: wide\n      name: count", ""},
		{"gain * time", "(1 + 1) * time", ""},
		{"[32, 16]", "[200, 300]", "wide"},

		{"b: x", "b: y", "drawn z"},
		{"b: x", "b: {image: x, wrap: repeat}", "drawn z"},
		{"gain: 2", "gain: 3", "drawn z"},
		{"#102030", "#102031", "drawn z"},
		{"color: drawn", "color: drawn\n      viewport: [0, 0, 2, 2]", "drawn z"},
		{"depth: 0.75", "depth: 0.25", "drawn z"},
		{"[0, 1, 0]", "[1, 1, 0]", "drawn y z"},
		{"step: 1", "step: 2", "counted"},
		{"resolution.x", "resolution.y", "counted"},
		{"over: wide", "over: x", "counted"},
		{"scale: 1", "scale: 0.5", "counted shaded wide"},
		{"100, 100]", "100, 8]", "shaded wide"},
		{"color: wide", "color: wide\n      viewport: [0, 0, 2, 2]", "shaded wide"},
		{"shaded: {count: 4}", "shaded: {count: 4, fill: 1}", "shaded wide"},
	} {
		var restarted []string
		for name, identity := range identities(t, strings.Replace(filledOnce, edit.old, edit.new, 1)) {
			if identity != before[name] {
				restarted = append(restarted, name)
			}
		}
		slices.Sort(restarted)
		if got := strings.Join(restarted, " "); got != edit.restarted {
			t.Errorf("%q to %q starts %q again, and should %q", edit.old, edit.new, got, edit.restarted)
		}
	}
}
