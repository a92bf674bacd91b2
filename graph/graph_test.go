package graph_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/vkrun/vkrun/graph"
	"github.com/vkrun/vkrun/internal/testkit/golden"
	"github.com/vkrun/vkrun/internal/tool/report"
	"github.com/vkrun/vkrun/spec"
)

func TestMain(m *testing.M) {
	cache, _ := os.MkdirTemp("", "vkrun-cache-")
	defer os.RemoveAll(cache)
	_ = os.Setenv("VKRUN_CACHE", cache)
	m.Run()
}

func compileFile(t *testing.T, path string) (*graph.Plan, string) {
	scene, found := spec.Load(path)
	if scene == nil {
		t.Fatal(found)
	}
	compiled, more := graph.New(scene).Compile(checked)
	var text strings.Builder
	report.Printer{Writer: &text}.Findings(append(found, more...).Sorted())
	return compiled, text.String()
}

func TestInvalidScenes(t *testing.T) {
	golden.Each(t, "testdata/invalid/*.yaml", ".out", func(t *testing.T, path string) string {
		compiled, findings := compileFile(t, path)
		if compiled != nil {
			t.Error("it was accepted")
		}
		return findings
	})
}

func TestPlans(t *testing.T) {
	golden.Each(t, "testdata/plans/*.yaml", ".plan", func(t *testing.T, path string) string {
		compiled, findings := compileFile(t, path)
		if compiled == nil {
			t.Fatal(findings)
		}
		var text strings.Builder
		if err := report.NewOutline(compiled).Text(&text); err != nil {
			t.Fatal(err)
		}
		return findings + text.String()
	})
}

// chain is a scene of that many images, each blitted from the one before.
func chain(t testing.TB, images int) *graph.Graph {
	text := "images:\n"
	passes := "passes:\n- clear: {image: i0, color: 0}\n"
	for i := range images {
		text += fmt.Sprintf("  i%d: {format: r8_unorm}\n", i)
		if i > 0 {
			passes += fmt.Sprintf("- blit: {from: i%d, to: i%d}\n", i-1, i)
		}
	}
	scene, found := spec.Parse("chain.yaml", fmt.Appendf(nil, "%s%s- blit: {from: i%d}\n- present\n", text, passes, images-1))
	if len(found) > 0 {
		t.Fatal(found)
	}
	return graph.New(scene)
}

func TestChainHoldsTwoImages(t *testing.T) {
	const image = 640 * 480
	for _, length := range []int{8, 500} {
		g := chain(t, length)
		compiled, _ := g.Compile(graph.Target{})
		if aliased, apart := compiled.TransientBytes(); aliased != 2*image || apart != uint64(length)*image {
			t.Errorf("%d images take %d bytes, and %d apart", length, aliased, apart)
		}
		compiled, _ = g.Compile(graph.Target{NoAliasing: true})
		if aliased, apart := compiled.TransientBytes(); aliased != apart {
			t.Errorf("without aliasing, %d images take %d bytes, not %d", length, aliased, apart)
		}
	}
}

func TestUniformsHaveALimit(t *testing.T) {
	scene, _ := spec.Parse("scene.yaml", []byte(`
passes:
  - draw:
      fragment: |
        layout(binding = 0) uniform Sparse { layout(offset = 1000000) float time; };
        layout(location = 0) out vec4 color;
        void main() { color = vec4(time); }
      objects: [`+strings.Repeat("{}, ", 5000)+"]\n  - present"))
	if _, found := graph.New(scene).Compile(graph.Target{}); len(found) != 1 || found[0].Code != "limit" {
		t.Errorf("got %.1v", found)
	}
}

func BenchmarkCompile(b *testing.B) {
	for _, length := range []int{500, 5000} {
		b.Run(fmt.Sprint(length), func(b *testing.B) {
			for g := chain(b, length); b.Loop(); {
				g.Compile(graph.Target{})
			}
		})
	}
}

func seeds() []string {
	plans, _ := filepath.Glob("testdata/plans/*.yaml")
	scenes, _ := filepath.Glob("../internal/tool/suite/testdata/scenes/*.yaml")
	return append(plans, scenes...)
}

// checkSoundly holds any text to getting a plan or an error, and each finding to having a place, a cause and a fix.
func checkSoundly(t *testing.T, path string, data []byte) {
	scene, found := spec.Parse(path, data)
	if scene == nil {
		return
	}
	compiled, more := graph.New(scene).Compile(checked)
	if found = append(found, more...); (compiled == nil) != found.HasErrors() {
		t.Fatalf("the plan is %v with the findings %v:\n%s", compiled, found, data)
	}
	for _, d := range found {
		if d.Line < 1 || d.Column < 1 || d.Message == "" || d.Hint == "" {
			t.Fatalf("no place, cause or fix: %#v:\n%s", d, data)
		}
	}
	if compiled != nil {
		report.NewOutline(compiled)
	}
}

func FuzzCompile(f *testing.F) {
	invalid, _ := filepath.Glob("testdata/invalid/*.yaml")
	for _, path := range append(seeds(), invalid...) {
		if data, _ := os.ReadFile(path); !strings.Contains(string(data), "void main") { // each change to inline GLSL would launch the compiler
			f.Add(data)
		}
	}
	f.Fuzz(func(t *testing.T, data []byte) { checkSoundly(t, "testdata/plans/fuzz.yaml", data) })
}
