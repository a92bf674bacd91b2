package report_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/vkrun/vkrun/graph"
	"github.com/vkrun/vkrun/internal/tool/report"
	"github.com/vkrun/vkrun/spec"
)

func TestAPlanNamesEachShadersDialect(t *testing.T) {
	t.Setenv("VKRUN_CACHE", t.TempDir())
	scene, _ := spec.Parse("scene.yaml", []byte(`passes:
  - draw: {fragment: "void mainImage(out vec4 c, vec2 p) { c = vec4(1); }\n"}
  - draw:
      vertices: 3
      vertex: "void main() { gl_Position = vec4(1); }\n"
      fragment: "void main() { gl_FragColor = vec4(1); }\n"
  - present`))
	compiled, found := graph.New(scene).Compile(graph.Target{})
	if compiled == nil {
		t.Fatal(found)
	}
	var both strings.Builder
	outline := report.NewOutline(compiled)
	if err := errors.Join(outline.Text(&both), outline.JSON(&both)); err != nil {
		t.Fatal(err)
	}
	got := strings.Join(strings.Fields(both.String()), " ")
	for _, want := range []string{
		"shaders: fragment (shadertoy, origin at the bottom left)",
		"shaders: vertex (vulkan), fragment (opengl, origin at the bottom left)",
		`"shaders": [ { "stage": "fragment", "source": "scene.yaml, line 2", "dialect": "shadertoy" } ]`,
	} {
		if !strings.Contains(got, want) {
			t.Errorf("%s is not in:\n%s", want, both.String())
		}
	}
}
