package project

import (
	"os/exec"
	"slices"
	"strings"
	"testing"
)

const module = "github.com/vkrun/vkrun/"

func list(t *testing.T, field, packages string) []string {
	out, err := exec.Command("go", "list", "-f", `{{join .`+field+` "\n"}}`, module+packages).Output()
	if err != nil || len(out) == 0 {
		t.Fatalf("go list %s: %v", packages, err)
	}
	return strings.Fields(string(out))
}

// Each stage imports only these packages of the project and its libraries. That is all it can know.
func TestStagesKnowOnlyTheirOwn(t *testing.T) {
	const uses = "internal/plan internal/gpu/vk internal/base/diag graph/internal/subresource "
	const vulkan = "internal/gpu/vk internal/gpu/vk/api backend/internal/device "
	const lowering = "spec internal/plan internal/gpu/vk internal/base/diag graph/internal/resource "
	for stage, allowed := range map[string]string{
		"spec/internal/expand": "spec/internal/tree internal/base/diag internal/content/expression internal/base/limit",

		"internal/shader/glsl":    "internal/base/limit",
		"internal/shader/dialect": "internal/shader/glsl",
		"internal/shader/toolchain": "internal/shader/glsl internal/shader/spirv internal/base/diag internal/base/files " +
			"internal/base/limit internal/base/parallel golang.org/x/sys/unix",

		"graph/internal/alias":       "",
		"graph/internal/subresource": "internal/plan internal/gpu/vk",
		"graph/internal/masks":       "internal/plan internal/gpu/vk",
		"graph/internal/identity":    "internal/plan internal/base/diag internal/content/expression internal/shader/spirv internal/content/asset/rig",
		"graph/internal/contents":    uses,
		"graph/internal/barrier":     uses + "graph/internal/masks",
		"graph/internal/merge":       "internal/plan internal/plan/renderpass internal/base/diag",
		"internal/plan/renderpass":   "internal/plan internal/gpu/vk internal/gpu/caps",
		"internal/plan/vkinfo":       "internal/plan internal/gpu/vk internal/shader/spirv",
		"graph/internal/needs": "internal/plan internal/gpu/vk internal/base/diag internal/gpu/caps " +
			"internal/shader/spirv internal/shader/spirvenv",

		"graph/internal/draft": "internal/plan internal/gpu/vk internal/gpu/caps internal/base/diag " +
			"graph/internal/identity graph/internal/masks graph/internal/resource",
		"graph/internal/binding": lowering + "graph/internal/draft graph/internal/masks graph/internal/program graph/internal/uniform " +
			"internal/gpu/caps internal/shader internal/shader/spirv internal/shader/spirvenv internal/shader/element " +
			"internal/content/asset/mesh internal/content/expression",
		"graph/internal/expectation": lowering + "graph/internal/load graph/internal/uniform internal/base/limit " +
			"internal/shader/spirv internal/shader/element",

		"backend/internal/device":   "internal/gpu/vk internal/gpu/vk/api internal/gpu/caps internal/gpu/caps/live internal/base/diag",
		"backend/internal/resource": vulkan + "internal/plan internal/plan/vkinfo internal/gpu/pixel",
		"backend/internal/pipeline": vulkan + "internal/plan internal/plan/vkinfo internal/shader/spirv",
		"backend/internal/record": vulkan + "backend/internal/resource backend/internal/pipeline internal/plan internal/plan/vkinfo " +
			"internal/plan/renderpass internal/gpu/caps internal/content/expression internal/content/asset/rig " +
			"internal/content/input internal/gpu/pixel internal/shader internal/shader/spirv internal/live/stats",
		"backend/internal/present": vulkan + "spec internal/live/stats",
	} {
		for _, path := range list(t, "Imports", stage) {
			isStandard := !strings.Contains(path, ".")
			isAllowed := slices.Contains(strings.Fields(allowed), strings.TrimPrefix(path, module))
			if !isStandard && !isAllowed {
				t.Errorf("%s imports %s", stage, path)
			}
		}
	}
}

func TestLayers(t *testing.T) {
	for _, rule := range []struct {
		packages, field string // Deps is transitive, and Imports is direct
		forbidden       []string
	}{
		{"spec", "Deps", []string{module + "graph", module + "backend"}},
		{"spec", "Imports", []string{"yaml", "jsonschema"}},
		{"internal/shader/dialect", "Imports", []string{"os", "io/"}},
		{"internal/shader", "Imports", []string{"os"}}, // it reads through a files.Source, and launches through the toolchain
		{"spec/internal/shape", "Deps", []string{"spec/internal/expand"}},
		{"graph", "Deps", []string{module + "backend", "purego", "glfw"}},
		{"graph/internal/lower", "Deps", []string{"internal/barrier", "internal/contents", "internal/alias", "internal/needs"}},
		{"cmd/vkrun", "Deps", []string{"testkit", module + "tests"}},
		{"backend", "Deps", []string{"glfw", module + "backend/window"}},
		{"backend/...", "Imports", []string{"yaml"}},
		{"internal/live/panel", "Deps", []string{module + "backend", module + "graph", module + "spec",
			"internal/plan", "internal/gpu/vk/api"}},
		{"internal/gpu/vk", "Deps", []string{module, "purego"}},
		{"internal/...", "Deps", []string{module + "cmd"}},
	} {
		imports := strings.Join(list(t, rule.field, rule.packages), " ")
		for _, forbidden := range rule.forbidden {
			if strings.Contains(imports, forbidden) {
				t.Errorf("%s imports %s", rule.packages, forbidden)
			}
		}
	}
}

func TestOnlyTheWindowNeedsCgo(t *testing.T) {
	const ifCgo = "{{if and .CgoFiles (not .Standard)}}{{.ImportPath}}{{end}}"
	out, err := exec.Command("go", "list", "-tags", "nowindow", "-deps", "-f", ifCgo, module+"cmd/vkrun").Output()
	if err != nil {
		t.Fatal(err)
	}
	for _, path := range strings.Fields(string(out)) {
		if !strings.Contains(path, "purego") { // which uses cgo where that is on, and needs none
			t.Errorf("%s uses cgo", path)
		}
	}
}
