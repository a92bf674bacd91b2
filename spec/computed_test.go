package spec_test

import (
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"gopkg.in/yaml.v3"

	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/spec"
)

func walk(n *yaml.Node, visit func(*yaml.Node)) {
	for i, item := range n.Content {
		if n.Kind != yaml.MappingNode || i%2 == 1 && !slices.Contains([]string{"version", "api_version", "params", "defines", "node", "animation"}, n.Content[i-1].Value) {
			visit(item)
			walk(item, visit)
		}
	}
}

func parseTree(t *testing.T, path string, root *yaml.Node) (*spec.Scene, spec.Diagnostics) {
	t.Helper()
	data, err := yaml.Marshal(root)
	if err != nil {
		t.Fatal(err)
	}
	return spec.Parse(path, data)
}

// Whatever keys the test scenes come to use, each of their numbers can be written as an expression.
func TestEveryNumberMayBeComputed(t *testing.T) {
	paths, _ := filepath.Glob("../internal/tool/suite/testdata/scenes/*.yaml")
	numbers := 0
	for _, path := range append(paths, "../examples/requirements.yaml") {
		var root yaml.Node
		if data, _ := os.ReadFile(path); yaml.Unmarshal(data, &root) != nil {
			t.Fatal(path, "is not YAML")
		}
		want, _ := parseTree(t, path, &root)
		walk(&root, func(n *yaml.Node) {
			const exactDigits = 15
			if (n.Tag == "!!int" || n.Tag == "!!float") && len(n.Value) <= exactDigits {
				if _, isNonFinite := spec.NonFinite(n.Value); !isNonFinite {
					n.Tag, n.Value, numbers = "!!str", "1 * "+n.Value, numbers+1
				}
			}
		})
		got, found := parseTree(t, path, &root)
		if len(found) > 0 {
			t.Errorf("%v", found)
		} else if diff := cmp.Diff(want, got, cmpopts.IgnoreTypes(spec.Pos{}, spec.Data{}), cmpopts.IgnoreUnexported(spec.Scene{}), cmpopts.IgnoreFields(spec.Scene{}, "ModuleParams", "ModuleInputs")); diff != "" {
			t.Errorf("%s: %s", path, diff)
		}
	}
	if numbers < 500 {
		t.Errorf("only %d numbers were tried", numbers)
	}
}

// A param of any form may be named by any key, and what comes of it must be checked like a written value.
func TestAnyParamInAnyPlace(t *testing.T) {
	var root yaml.Node
	if err := yaml.Unmarshal([]byte(`
params: {p: 0}
swapchain: {image_count: 2}
device: {limits: {maxViewports: 1}}
images: {a: {size: [1, 1], mips: 1, persistent: true}}
buffers: {b: {data: [1]}, c: {elements: 1}}
meshes: {m: {attributes: {position: [[0, 0]]}, indices: [0]}}
passes: [{repeat: {count: 2, if: 1, passes: [{clear: {color: [1], name: "${p}"}}]}}]
expect: {tolerance: 1, values: [1], elements: [1]}
`), &root); err != nil {
		t.Fatal(err)
	}
	param := root.Content[0].Content[1].Content[1]
	for _, text := range []string{"-0.5", "1e300", "true", `"#336699"`, "[]", "[[[1]]]", `[{a: 1}, "#336699", true]`, "{a: 1}", "mat2(1)", "[p]", "p", "~"} {
		var value yaml.Node
		if err := yaml.Unmarshal([]byte(text), &value); err != nil {
			t.Fatal(err)
		}
		*param = *value.Content[0]
		walk(&root, func(n *yaml.Node) {
			written := *n
			*n = yaml.Node{Kind: yaml.ScalarNode, Value: "p"}
			scene, found := parseTree(t, "scene.yaml", &root)
			if *n = written; (scene == nil || scene.Broken) != found.HasErrors() || slices.ContainsFunc(found.Errors(), lacksPlaceOrHint) {
				t.Errorf("with p: %s on line %d: %#v", text, n.Line, found)
			}
		})
	}
}

func lacksPlaceOrHint(d diag.Diagnostic) bool { return d.Line == 0 || d.Hint == "" }
