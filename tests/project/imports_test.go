package project

import (
	"os/exec"
	"strings"
	"testing"
)

const module = "github.com/vkrun/vkrun/"

func TestLayers(t *testing.T) {
	for _, rule := range []struct {
		packages, field string // Deps is transitive, and Imports is direct
		forbidden       []string
	}{
		{"spec", "Deps", []string{module + "graph", module + "backend"}},
		{"graph", "Deps", []string{module + "backend", "purego", "glfw"}},
		{"backend", "Imports", []string{"yaml", "glfw", module + "backend/window"}},
		{"internal/vk", "Deps", []string{module, "purego"}},
		{"internal/...", "Deps", []string{module + "cmd"}},
	} {
		out, err := exec.Command("go", "list", "-f", `{{join .`+rule.field+` "\n"}}`, module+rule.packages).Output()
		if err != nil || len(out) == 0 {
			t.Fatalf("go list %s: %v", rule.packages, err)
		}
		for _, forbidden := range rule.forbidden {
			if strings.Contains(string(out), forbidden) {
				t.Errorf("%s imports %s", rule.packages, forbidden)
			}
		}
	}
}

func TestOnlyTheWindowNeedsCgo(t *testing.T) {
	out, err := exec.Command("go", "list", "-tags", "nowindow", "-deps", "-f", "{{if and .CgoFiles (not .Standard)}}{{.ImportPath}}{{end}}", module+"cmd/vkrun").Output()
	if err != nil {
		t.Fatal(err)
	}
	for _, path := range strings.Fields(string(out)) {
		if !strings.Contains(path, "purego") { // which uses cgo where that is on, and needs none
			t.Errorf("%s uses cgo", path)
		}
	}
}
