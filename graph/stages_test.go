package graph_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/vkrun/vkrun/graph"
	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/spec"
)

func TestStagesThatFitButNotAsWasMeant(t *testing.T) {
	const (
		placed   = `vertex: "void main() { gl_Position = vec4(1); }\n", `
		unplaced = `vertex: "void main() { gl_PointSize = 1; }\n", `
		painted  = `fragment: "layout(location = 0) out vec4 c;\nvoid main() { c = vec4(1); }"`
		twoOuts  = `vertex: "layout(location = 0) out vec3 tint;\nlayout(location = 1) out vec3 normal;\n` +
			`void main() { tint = normal = vec3(1); gl_Position = vec4(1); }", `
	)
	geometry := func(code string) string {
		return `geometry: "layout(triangles) in;\nlayout(triangle_strip, max_vertices = 3) out;\n` +
			`void main() { ` + code + ` EmitVertex(); }", `
	}
	reading := func(first, second string) string {
		return fmt.Sprintf(`fragment: "varying vec3 %s, %s;\nvoid main() { gl_FragColor = vec4(%[1]s + %s, 1); }"`, first, second)
	}
	cases := []struct{ draw, want string }{
		{placed + painted, ""},
		{unplaced + painted, "the vertex shader never writes gl_Position, so what is drawn is undefined"},
		{unplaced + "depth: depths", "the vertex shader never writes gl_Position"},
		{unplaced + geometry("gl_Position = vec4(1);") + painted, ""},
		{placed + geometry("") + painted, "the geometry shader never writes gl_Position"},
		{unplaced + geometry("gl_Position = gl_in[0].gl_Position;") + painted, "so the geometry shader reads an undefined one"},
		{`vertex: {language: hlsl, source: "void main() {}"}, ` + painted, "never writes SV_Position"},
		{twoOuts + reading("normal", "tint"), ""},
		{strings.Replace(twoOuts, "tint = ", "", 1) + painted, ""},
		{strings.Replace(twoOuts, "tint = ", "", 1) + reading("normal", "tint"), "never writes tint, so the fragment shader reads an undefined"},
		{twoOuts + reading("colour", "normal"), ""},
		{twoOuts + reading("normal", "colour"), "no output colour, so inputs meet outputs in order, and normal does not get"},
	}
	var scenes []*spec.Scene
	for _, c := range cases {
		text := "images: {depths: {format: d32_sfloat}}\npasses: [{clear: {}}, {draw: {vertices: 3, " + c.draw + "}}, present]"
		scene, found := spec.Parse("scene.yaml", []byte(text))
		if found.HasErrors() {
			t.Fatal(found)
		}
		scenes = append(scenes, scene)
	}
	for i, g := range graph.NewAll(scenes) {
		compiled, found := g.Compile(graph.Target{})
		if compiled == nil {
			t.Fatal(found)
		}
		got := ""
		for _, d := range found {
			if d.Code == diag.Interface {
				got += d.Message
			}
		}
		if want := cases[i].want; !strings.Contains(got, want) || want == "" && got != "" {
			t.Errorf("%s\nwarns %q, want %q", cases[i].draw, got, want)
		}
	}
}
