package graph_test

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/vkrun/vkrun/graph"
	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/gpu/profile"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/spec"
)

// Each line of these scenes that ends in "# lacks NAME" must be refused for NAME, and no other line may be.
func TestProfilesAreCheckedAtTheLineThatAsks(t *testing.T) {
	paths, _ := filepath.Glob("testdata/profiles/*.yaml")
	if len(paths) == 0 {
		t.Fatal("there are no scenes")
	}
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			data, err := os.ReadFile(path)
			if err != nil {
				t.Fatal(err)
			}
			got := lacksByLine(t, path, data)
			for i, line := range strings.Split(string(data), "\n") {
				_, want, marked := strings.Cut(line, " # lacks ")
				if messages := strings.Join(got[i+1], "; "); marked != (messages != "") || !strings.Contains(messages, want) {
					t.Errorf("line %d: got %q, want %q", i+1, messages, want)
				}
			}
		})
	}
}

// lacksByLine compiles a scene, which is valid without a device, for the profile that has the file's name.
func lacksByLine(t *testing.T, path string, data []byte) map[int][]string {
	devices, problems := profile.Load("testdata/profiles/devices.json#" + strings.TrimSuffix(filepath.Base(path), ".yaml"))
	scene, found := spec.Parse(path, data)
	if found = append(found, problems...); found.HasErrors() {
		t.Fatal(found)
	}
	g := graph.New(scene)
	if _, found := g.Compile(graph.Target{NoCulling: true}); found.HasErrors() {
		t.Fatal(found.Errors())
	}
	_, found = g.Compile(graph.Target{NoCulling: true, Setting: plan.Setting{Device: devices[0]}})
	lacks := map[int][]string{}
	for _, d := range found.Errors() {
		if d.Code != diag.Unsupported {
			t.Error(d)
		}
		lacks[d.Line] = append(lacks[d.Line], d.Message)
	}
	return lacks
}

func TestAMissingStageHidesItsLimits(t *testing.T) {
	const path = "testdata/profiles/bare.yaml"
	data, _ := os.ReadFile(path)
	for _, messages := range lacksByLine(t, path, data) {
		if i := slices.IndexFunc(messages, func(m string) bool {
			return strings.Contains(m, "maxGeometry") || strings.Contains(m, "maxTessellation")
		}); i >= 0 {
			t.Error(messages[i])
		}
	}
}

func TestSamplersAreCounted(t *testing.T) {
	for count, want := range map[int]bool{4000: false, 4001: true} {
		lacks := lacksByLine(t, "testdata/profiles/bare.yaml", fmt.Appendf(nil, `
images: {a: {persistent: true}}
passes:
  - repeat: {count: %d, passes: {draw: {fragment: ../shaders/sample.frag, bind: {"0.0": {image: a, lod: i / 8}}}}}
  - present`, count))
		if strings.Contains(fmt.Sprint(lacks), "maxSamplerAllocationCount") != want {
			t.Errorf("%d samplers: %v", count, lacks)
		}
	}
}
